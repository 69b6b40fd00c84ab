"""A simulated survey of leisure and culture, for trying the package without data of one's own.

Three traits drive the answers: a taste for the arts, for nights out and for the outdoors. They
are correlated, so the principal axes blend them and a rotation tells them apart.
"""

from typing import Literal, NamedTuple, overload

import numpy as np
import pandas as pd
import polars as pl
from numpy.typing import NDArray

from framestat._errors import check_choice, check_count

JUNK_ANSWER = "Don't know"
WEIGHT_COLUMN = "Weight"
IDENTIFIER_COLUMN = "Respondent"
SUPPLEMENTARY_COLUMNS = ("Gender", "Age group", "Education", "Income", "Region", "TV hours")


class _Question(NamedTuple):
    trait: str
    loading: float
    shares: dict[str, float]  # from the answer given with least of the trait to that with most
    unsure: float = 0.0
    skipped: float = 0.0


class _Answers(NamedTuple):
    codes: NDArray[np.int8]  # -1 is a gap
    labels: list[str]
    ordered: bool = True


_QUESTIONS = {
    "Museums": _Question(
        "arts", 0.77, {"Never": 0.36, "Once a year": 0.30, "Every season": 0.22, "Monthly": 0.12}
    ),
    "Reading": _Question(
        "arts",
        0.73,
        {"No books": 0.24, "Thrillers": 0.33, "Biographies": 0.21, "Novels": 0.19, "Poetry": 0.03},
        skipped=0.015,
    ),
    "Music": _Question(
        "arts", 0.72, {"Pop": 0.39, "Rock": 0.29, "Jazz": 0.15, "Classical": 0.17}, unsure=0.03
    ),
    "Saturday night": _Question(
        "nights", 0.80, {"At home": 0.38, "With friends": 0.28, "Pub": 0.21, "Club": 0.13}
    ),
    "Eating out": _Question(
        "nights", 0.74, {"Rarely": 0.35, "Most months": 0.39, "Most weeks": 0.26}, skipped=0.01
    ),
    "Festivals": _Question(
        "nights", 0.72, {"None this year": 0.52, "One": 0.28, "Several": 0.20}, unsure=0.015
    ),
    "Sport": _Question(
        "outdoors", 0.88, {"No sport": 0.37, "Now and then": 0.35, "Every week": 0.28}
    ),
    "Holiday": _Question(
        "outdoors",
        0.86,
        {"Resort": 0.33, "Touring": 0.28, "Camping": 0.21, "Hiking": 0.18},
        unsure=0.02,
        skipped=0.02,
    ),
}
ACTIVE_COLUMNS = tuple(_QUESTIONS)

VARIABLE_LABELS = {
    "Museums": "How often do you visit a museum or gallery?",
    "Reading": "What do you most like to read?",
    "Music": "Which music do you listen to most?",
    "Saturday night": "Where do you usually spend Saturday night?",
    "Eating out": "How often do you eat out?",
    "Festivals": "How many festivals have you been to this year?",
    "Sport": "How often do you do sport?",
    "Holiday": "What is your ideal holiday?",
    "Education": "Highest qualification",
    "Income": "Household income",
    "TV hours": "Hours of television a week",
}

_AGE_GROUPS = {"18-24": 0.10, "25-34": 0.16, "35-49": 0.26, "50-64": 0.27, "65+": 0.21}
_EDUCATION = {"Basic": 0.18, "Secondary": 0.36, "Degree": 0.32, "Postgraduate": 0.14}
_INCOME = {"Low": 0.24, "Lower middle": 0.29, "Upper middle": 0.28, "High": 0.19}
_REGIONS = {"Capital": 0.26, "Midlands": 0.24, "Coast": 0.20, "North": 0.17, "Highlands": 0.13}


@overload
def demo_survey(
    n_rows: int = ..., seed: int = ..., backend: Literal["pandas"] = ...
) -> pd.DataFrame: ...
@overload
def demo_survey(
    n_rows: int = ..., seed: int = ..., *, backend: Literal["polars"]
) -> pl.DataFrame: ...
def demo_survey(
    n_rows: int = 1500, seed: int = 0, backend: str = "pandas"
) -> pd.DataFrame | pl.DataFrame:
    """A simulated survey of leisure and culture. Nobody gave these answers.

    It has eight questions, with a few gaps and "Don't know" answers; six columns that describe
    the respondents; a sampling weight; and an identifier. The same `seed` gives the same survey
    with either `backend`, "pandas" or "polars". A pandas frame holds the questions' texts in
    `attrs["variable_labels"]`.
    """
    check_choice("backend", backend, ("pandas", "polars"))
    random = np.random.default_rng(check_count("seed", seed, minimum=0))
    columns, _ = simulate(check_count("n_rows", n_rows), random)
    if backend == "polars":
        return pl.DataFrame({name: _for_polars(column) for name, column in columns.items()})
    frame = pd.DataFrame({name: _for_pandas(column) for name, column in columns.items()})
    frame.attrs["variable_labels"] = dict(VARIABLE_LABELS)
    return frame


def simulate(
    n_rows: int, random: np.random.Generator
) -> tuple[dict[str, _Answers | np.ndarray], dict[str, np.ndarray]]:
    """The columns, and the traits behind them."""

    def normal(*parts: tuple[float, NDArray[np.float64]]) -> NDArray[np.float64]:
        """A standard normal variable with these loadings on uncorrelated causes."""
        unexplained = np.sqrt(1 - sum(loading**2 for loading, _ in parts))
        noise = unexplained * random.standard_normal(n_rows)
        return sum((loading * cause for loading, cause in parts), noise)

    age, status, rural, male, energy = (normal() for _ in range(5))
    traits = {
        "arts": normal((0.42, energy), (0.50, status), (0.25, age), (-0.15, male)),
        "nights": normal((0.55, energy), (0.10, status), (-0.50, age), (-0.25, rural)),
        "outdoors": normal((0.42, energy), (0.05, status), (0.40, rural), (0.25, male)),
    }
    columns: dict[str, _Answers | np.ndarray] = {IDENTIFIER_COLUMN: np.arange(1, n_rows + 1)}
    for name, question in _QUESTIONS.items():
        answers = _cut(normal((question.loading, traits[question.trait])), question.shares)
        columns[name] = _with_non_answers(answers, question.unsure, question.skipped, random)
    columns["Gender"] = _cut(male, {"Woman": 0.53, "Man": 0.47})._replace(ordered=False)
    columns["Age group"] = _cut(age, _AGE_GROUPS)
    columns["Education"] = _cut(normal((0.85, status), (-0.15, age)), _EDUCATION)
    income = _cut(normal((0.65, status), (0.15, male)), _INCOME)
    columns["Income"] = _with_non_answers(income, 0.0, 0.05, random)
    columns["Region"] = _cut(rural, _REGIONS)._replace(ordered=False)
    television = normal((-0.45, energy), (0.30, age), (-0.25, status))
    columns["TV hours"] = np.round(2 * np.exp(2.5 + 0.45 * television)) / 2
    # The young and the less qualified answer surveys less often, so they weigh more.
    weights = np.exp(0.3 * normal((-0.5, age), (-0.4, status)))
    columns[WEIGHT_COLUMN] = np.round(weights / weights.mean(), 3)
    return columns, traits


def _cut(scores: NDArray[np.float64], shares: dict[str, float]) -> _Answers:
    edges = np.quantile(scores, np.cumsum(list(shares.values()))[:-1])
    return _Answers(np.searchsorted(edges, scores).astype(np.int8), list(shares))


def _with_non_answers(
    answers: _Answers, unsure: float, skipped: float, random: np.random.Generator
) -> _Answers:
    draws = random.random(len(answers.codes))
    codes = answers.codes.copy()
    codes[draws < unsure] = len(answers.labels)
    codes[draws > 1 - skipped] = -1
    return _Answers(codes, [*answers.labels, JUNK_ANSWER] if unsure else answers.labels)


def _for_pandas(column: _Answers | np.ndarray) -> pd.Categorical | np.ndarray:
    if not isinstance(column, _Answers):
        return column
    return pd.Categorical.from_codes(column.codes, pd.Index(column.labels), ordered=column.ordered)


def _for_polars(column: _Answers | np.ndarray) -> pl.Series:
    if not isinstance(column, _Answers):
        return pl.Series(column)
    # Code -1 takes the last item, which is the null.
    return pl.Series([*column.labels, None], dtype=pl.Enum(column.labels)).gather(column.codes)
