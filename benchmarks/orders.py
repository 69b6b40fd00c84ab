"""How often a grid's rows give its scale's order: python -m benchmarks.orders EXPORT [EXPORT ...].

Each grid whose words show its order is read again with its answers replaced by nonsense.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

import framestat as fs

FEWEST_ITEMS, FEWEST_ROWS = 3, 100
NONSENSE = ["Zo", "Kap", "Mur", "Bel", "Tiv", "Nax", "Wug", "Fep", "Dax", "Lom", "Rif"]


def _worded_grids(path: str) -> Iterator[tuple[pd.DataFrame, list[str]]]:
    """The items that list the same steps, with those of the steps that anybody chose."""
    coded = fs.questionnaire(path)._coded
    for variables in coded.questions.values():
        steps = variables[0].rule.answers
        items = [each for each in variables if each.rule.answers == steps]
        if len(items) >= FEWEST_ITEMS and "scale.words" in items[0].rule.reasons:
            grid = pd.DataFrame({each.name: coded.frame[each.name] for each in items}, dtype=object)
            grid = grid.where(grid.isin(steps)).dropna(how="all")
            if len(grid) >= FEWEST_ROWS:
                yield grid, [step for step in steps if grid.eq(step).any(axis=None)]


def _outcome(grid: pd.DataFrame, steps: list[str], random: np.random.Generator) -> str:
    words = random.permutation(NONSENSE)[: len(steps)].tolist()
    hidden = grid.replace(dict(zip(steps, words, strict=True)))
    survey = fs.questionnaire(hidden.set_axis([f"Q1_{at}" for at in range(grid.shape[1])], axis=1))
    if survey.variables["kind"].iloc[0] != "scale":
        return "left unordered, with a doubt" if len(survey.doubts) else "left unordered"
    found = list(survey.frame.iloc[:, 0].cat.categories)
    return "right" if found in (words, words[::-1]) else "wrong"


def main() -> None:
    warnings.simplefilter("ignore", fs.FramestatWarning)
    random = np.random.default_rng(0)
    grids = (grid for path in sys.argv[1:] for grid in _worded_grids(path))
    for outcome, count in Counter(_outcome(*grid, random) for grid in grids).most_common():
        print(f"{count:4} {outcome}")


if __name__ == "__main__":
    main()
