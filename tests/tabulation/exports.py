"""A small simulated export, with a filter, boxes, a grid, non-answers, a write-in and a weight."""

import numpy as np
import pandas as pd

TOOLS = ["Rake", "Hoe", "Spade"]
AGREEMENT = [
    "Strongly disagree",
    "Disagree",
    "Neither agree nor disagree",
    "Agree",
    "Strongly agree",
]
OWNER, PLOT = "Do you have a garden?", "What do you grow most?"
BOXES, GRID = "Which tools do you own?", "How far do you agree?"
REMARK = "Any other comments?"


def garden_export(n_rows=600):
    rng = np.random.default_rng(0)
    age = rng.choice(["18-34", "35-54", "55+"], n_rows)
    owns = rng.random(n_rows) < 0.7
    grown = rng.choice(["Flowers", "Fruit", "=Herbs", "Don't know"], n_rows, p=[0.3, 0.4, 0.2, 0.1])
    columns = {
        "IP Address": [f"10.0.{at // 200}.{at % 200}" for at in range(n_rows)],
        "Age": age,
        OWNER: np.where(owns, "Yes", "No"),
        PLOT: np.where(owns, grown, None),
    }
    for tool, share in zip(TOOLS, (0.3, 0.5, 0.2 + 0.5 * (age == "55+")), strict=True):
        columns[f"{BOXES} - {tool}"] = np.where(rng.random(n_rows) < share, tool, None)
    for lean, item in enumerate(["Weeding is fun", "Rain is welcome", "Lawns are dull"]):
        steps = np.clip(rng.normal(1.5 + [0, 1, 0.5][lean], 1.2, n_rows).round(), 0, 4).astype(int)
        columns[f"{GRID} - {item}"] = np.array(AGREEMENT)[steps]
    columns[REMARK] = [f"My secret is number {at}" if at % 4 == 0 else None for at in range(n_rows)]
    return pd.DataFrame(columns | {"Weight": rng.lognormal(0, 0.3, n_rows)})
