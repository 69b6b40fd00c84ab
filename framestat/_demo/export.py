"""The simulated survey of leisure as a platform would export it, with all that needs tidying."""

import csv
import datetime
import json
from pathlib import Path

import numpy as np

from framestat._demo.survey import WEIGHT_COLUMN, simulate
from framestat._errors import check_count
from framestat._support.files import PathLike, replacing

_HOW_OFTEN = ("Never", "Rarely", "Sometimes", "Often")
# Each with its trait, its loading, and how far from the average it takes to say yes.
_OUTINGS = {
    "An exhibition": ("arts", 0.75, 0.3),
    "A play, opera or ballet": ("arts", 0.7, 0.7),
    "A book reading": ("arts", 0.6, 1.1),
    "A nightclub": ("nights", 0.8, 0.7),
    "A music festival": ("nights", 0.7, 0.5),
    "A comedy night": ("nights", 0.55, 0.6),
    "A campsite": ("outdoors", 0.75, 0.6),
    "A nature reserve": ("outdoors", 0.7, 0.1),
}
_HABITS = {
    "Read a novel": ("arts", 0.7),
    "Listen to classical music": ("arts", 0.7),
    "Go to the pub": ("nights", 0.7),
    "Eat out with friends": ("nights", 0.65),
    "Go for a long walk": ("outdoors", 0.75),
    "Work in the garden": ("outdoors", 0.6),
}
_IN_A_CLUB = ("Do you train every week?", "Do you play in matches?", "Do you help to run the club?")
_BACKGROUND = {
    "Gender": "What is your gender?",
    "Age group": "How old are you?",
    "Education": "What is your highest qualification?",
    "Region": "Where do you live?",
}

Column = tuple[str, str, list[str]]
"""Its name, its question, and its cells."""


def demo_export(path: PathLike, n_rows: int = 1200, seed: int = 0) -> Path:
    """Write a simulated raw export as a CSV file, and return its path. Nobody gave these answers.

    It has what platforms leave for the analyst: three header rows, metadata, previews and
    break-offs, ticks joined in one cell, a grid, a filter, write-ins, −99, and a weight.
    """
    random = np.random.default_rng(check_count("seed", seed, minimum=0))
    n_rows = check_count("n_rows", n_rows)
    asked, weights = _questions(n_rows, random)
    stops = np.where(random.random(n_rows) < 0.04, random.integers(1, 5, n_rows), len(asked))
    for place, (_, _, cells) in enumerate(asked):
        for row in np.flatnonzero(stops <= place):
            cells[row] = ""
    columns = [*_metadata(stops < len(asked), random), *asked, ("weight", "weight", weights)]
    names, texts, cells_by_column = zip(*columns, strict=True)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        header = [names, texts, [json.dumps({"ImportId": name}) for name in names]]
        csv.writer(file).writerows([*header, *zip(*cells_by_column, strict=True)])
    return Path(path)


def _questions(n_rows: int, random: np.random.Generator) -> tuple[list[Column], list[str]]:
    survey, traits = simulate(n_rows, random)

    def leaning(trait: str, loading: float) -> np.ndarray:
        return loading * traits[trait] + np.sqrt(1 - loading**2) * random.standard_normal(n_rows)

    def sometimes(cells: np.ndarray, share: float, text: str) -> np.ndarray:
        return np.where(random.random(n_rows) < share, text, cells)

    ticks = np.array([leaning(t, loading) > edge for t, loading, edge in _OUTINGS.values()])
    options, went = np.array(list(_OUTINGS)), "Which of these did you go to last year?"
    typed = sometimes(sometimes(np.full(n_rows, ""), 0.004, "a car boot sale"), 0.004, "the circus")
    columns = [
        ("Q1", f"{went} - Selected Choice", [",".join(options[own]) for own in ticks.T]),
        ("Q1_9_TEXT", f"{went} - Other - Text", typed.tolist()),
    ]
    for number, (habit, (trait, loading)) in enumerate(_HABITS.items(), 1):
        cells = np.array(_HOW_OFTEN)[np.searchsorted([-0.8, 0, 0.8], leaning(trait, loading))]
        cells = sometimes(sometimes(cells, 0.015, "Don't know"), 0.015, "-99")
        columns.append(
            (f"Q2_{number}", f"How often do you <b>yourself</b>... - {habit}", cells.tolist())
        )
    is_member, keenness = leaning("outdoors", 0.5) > 0.6, random.standard_normal(n_rows)
    columns.append(("Q3", "Are you in a sports club?", np.where(is_member, "Yes", "No").tolist()))
    for number, text in enumerate(_IN_A_CLUB, 4):
        cells = np.where(keenness + random.standard_normal(n_rows) > 0, "Yes", "No")
        columns.append((f"Q{number}", text, np.where(is_member, cells, "").tolist()))
    for number, (name, text) in enumerate(_BACKGROUND.items(), 7):
        answers = survey[name]
        assert not isinstance(answers, np.ndarray)
        columns.append((f"Q{number}", text, [answers.labels[code] for code in answers.codes]))
    return columns, [f"{weight:g}" for weight in np.asarray(survey[WEIGHT_COLUMN])]


def _metadata(stopped: np.ndarray, random: np.random.Generator) -> list[Column]:
    rows, start = range(len(stopped)), datetime.datetime(2025, 3, 1, 8)
    return [
        (
            "StartDate",
            "Start Date",
            [str(start + datetime.timedelta(minutes=17 * n)) for n in rows],
        ),
        ("Status", "Response Type", ["Survey Preview" if n < 3 else "IP Address" for n in rows]),
        ("Finished", "Finished", [str(not each) for each in stopped]),
        ("ResponseId", "Response ID", [f"R_{random.integers(16**10):010x}" for _ in rows]),
    ]
