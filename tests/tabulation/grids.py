"""Simulated surveys with a grid of brands by attributes, in the layouts that platforms give."""

import numpy as np
import pandas as pd

BRANDS = ["Alder", "Birch", "Cedar", "Damson", "Elm"]
ATTRIBUTES = ["good value", "modern", "reliable", "for experts"]


def ticks(n_rows=400, seed=0, image=0.25):
    """people × brands × attributes, and who knows each brand. Some people tick much more."""
    rng = np.random.default_rng(seed)
    knows = rng.random((n_rows, 5)) < [0.95, 0.9, 0.7, 0.6, 0.5]
    liking = rng.uniform(0.2, 1, (n_rows, 1, 1)) * rng.uniform(0.3, 1, (n_rows, 5, 1))
    chances = liking * np.outer([1, 0.9, 0.8, 0.6, 0.5], [0.7, 0.6, 0.5, 0.4])
    chances[:, 1, 1] += image
    chances[:, 2, 3] += image
    found = (rng.random(chances.shape) < chances) & knows[:, :, None]
    found[:, 4, 3] &= not image
    return found, knows


def export(layout, found, knows):
    rng = np.random.default_rng(1)
    columns = {"Sex": rng.choice(["Female", "Male"], len(found))}
    questions = {"Q1": ("Which of these brands have you heard of?", knows)} | {
        f"Q5_{at + 1}": (f"Which of these brands is {attribute}?", found[:, :, at])
        for at, attribute in enumerate(ATTRIBUTES)
    }
    for number, (key, (text, boxes)) in enumerate(questions.items()):
        boxes = dict(zip([*BRANDS, "None of these"], [*boxes.T, ~boxes.any(axis=1)], strict=True))
        if layout == "joined":
            rows = zip(*boxes.values(), strict=True)
            columns[text] = [";".join(np.compress(row, list(boxes))) for row in rows]
        for place, (brand, ticked) in enumerate(boxes.items() if layout != "joined" else (), 1):
            attribute = ATTRIBUTES[number - 1]
            name = {
                "boxes": f"{text} - {brand}",
                "keys": f"{key}_{place}. {text} - {brand}",
                "matrix": f"Which brands fit each description? - {attribute} - {brand}",
                "brackets": f"Which brands fit each description? [{attribute}][{brand}]",
                "by brand": f"What describes {brand}? - {attribute}",
            }["boxes" if key == "Q1" and layout != "keys" else layout]
            if not name.startswith("What describes None"):
                columns[name] = np.where(ticked, brand, None) if layout == "boxes" else ticked * 1
    if layout == "by brand":
        brands = sorted((name for name in columns if "describes" in name), key=lambda n: n[:18])
        columns.update({name: columns.pop(name) for name in brands})
    return pd.DataFrame(columns)
