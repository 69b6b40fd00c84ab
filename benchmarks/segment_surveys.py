"""Simulated surveys whose people fall in classes, or lie on a continuum, tidy or not."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import default_rng
from scipy.special import softmax

import framestat as fs

FLAWS = ("gaps", "straightliners", "weights")
CONTINUA = (
    "one trait",
    "skewed trait",
    "flat trait",
    "two traits",
    "five traits",
    "curved",
    "ring",
    "unordered answers",
    "response styles",
    "no structure",
)


@dataclass(frozen=True)
class Classes:
    shares: np.ndarray
    chances: list[np.ndarray]
    """Per question, classes × answers."""

    @classmethod
    def planted(cls, random, count: int, n_questions: int, accuracy: float, flaws=()) -> "Classes":
        """With unequal sizes, skewed answers, and a fifth of the questions of no use.

        The classes are drawn apart until the true model places this share of people rightly,
        among those who answer half of the questions.
        """
        shares = random.dirichlet(np.full(count, 8))
        sizes = random.integers(2, 6, n_questions)
        bases = [random.normal(0, 0.7, size) for size in sizes]
        effects = [
            random.normal(size=(count, size)) * (at % 5 < 4) for at, size in enumerate(sizes)
        ]
        seed, low, high = random.integers(2**31), 0.0, 6.0
        for _ in range(9):
            apart = (low + high) / 2
            chances = [softmax(a + apart * b, axis=1) for a, b in zip(bases, effects, strict=True)]
            answers, members = (model := cls(shares, chances)).draw(default_rng(seed), 2_000)
            answers = Survey.of(default_rng(seed + 1), answers, {"gaps"} & {*flaws}).answers
            is_right = (model.likeliest(answers) == members)[np.mean(answers >= 0, axis=1) >= 0.5]
            is_low = is_right.mean() < accuracy
            low, high = (apart, high) if is_low else (low, apart)
        return model

    def draw(self, random, n_rows: int) -> tuple[np.ndarray, np.ndarray]:
        """rows × questions of answers, and each row's class."""
        members = random.choice(len(self.shares), n_rows, p=self.shares)
        return np.column_stack([_pick(random, own[members]) for own in self.chances]), members

    def draw_varied(self, random, n_rows: int, spread: float = 0.5) -> np.ndarray:
        """Answers by members who also differ by degrees, on two traits."""
        members = random.choice(len(self.shares), n_rows, p=self.shares)
        traits = random.normal(0, spread, (n_rows, 2))
        odds = [
            np.log(own[members] + 1e-300) + traits @ random.normal(size=(2, own.shape[1]))
            for own in self.chances
        ]
        return np.column_stack([_pick(random, softmax(own, axis=1)) for own in odds])

    def likeliest(self, answers: np.ndarray) -> np.ndarray:
        """A gap is −1."""
        logs = np.log(self.shares)[:, None]
        for chances, given in zip(self.chances, answers.T, strict=True):
            logs = logs + np.log(chances + 1e-300)[:, given] * (given >= 0)
        return logs.argmax(axis=0)


def continuum(random, kind: str, n_rows: int, n_questions: int) -> np.ndarray:
    """rows × questions of answers, by people who differ only by degrees."""
    shape, strengths = (n_rows, n_questions), random.uniform(0.55, 0.9, n_questions)
    sizes = random.integers(2, 6, n_questions)
    if kind == "unordered answers":
        traits = random.normal(size=(n_rows, 3)) * [1.3, 1.0, 0.7]
        odds = [traits @ random.normal(size=(3, x)) + random.normal(0, 0.7, x) for x in sizes]
        return np.column_stack([_pick(random, softmax(own, axis=1)) for own in odds])
    if kind == "curved":
        # Each statement suits the people near it, and those on both sides reject it.
        common = -np.abs(random.normal(size=(n_rows, 1)) - np.linspace(-2, 2, n_questions))
    elif kind == "ring":
        angles = random.uniform(0, 2 * np.pi, (n_rows, 1)) - random.uniform(0, 7, n_questions)
        common = np.cos(angles)
    else:
        count = {"two traits": 2, "five traits": 5, "response styles": 2}.get(kind, 1)
        draw = {"skewed trait": random.standard_exponential, "flat trait": random.random}
        traits = draw.get(kind, random.standard_normal)((n_rows, count))
        traits = traits + (count > 1) * 0.5 * random.normal(size=(n_rows, 1))
        common = traits[:, np.arange(n_questions) % count] * random.choice([-1, 1], n_questions)
    common = (common - common.mean(axis=0)) / common.std(axis=0) * (kind != "no structure")
    values = strengths * common + np.sqrt(1 - strengths**2) * random.normal(size=shape)
    if kind == "response styles":
        sizes = np.full(n_questions, 5)
        values = values * random.lognormal(0, 0.4, (n_rows, 1)) + random.normal(0, 0.3, (n_rows, 1))
    cuts = [np.linspace(-1.6, 1.6, size + 1)[1:-1] + random.normal(0, 0.45) for size in sizes]
    return np.column_stack([np.searchsorted(*pair) for pair in zip(cuts, values.T, strict=True)])


@dataclass(frozen=True)
class Survey:
    answers: np.ndarray
    """rows × questions. A gap is −1."""
    weights: np.ndarray
    is_sincere: np.ndarray

    @classmethod
    def of(cls, random, answers: np.ndarray, flaws=()) -> "Survey":
        """With `gaps`, all skip 4% of the questions, and a tenth of people up to 70% of them.

        `straightliners`, 3% of people, tick the first, middle or last answer throughout.
        `weights` vary at random and with the first answer, and cost about 30% of the sample.
        """
        answers, n_rows = answers.copy(), len(answers)
        is_sincere, weights = np.ones(n_rows, bool), np.ones(n_rows)
        if "straightliners" in flaws:
            is_sincere = random.random(n_rows) > 0.03
            places = random.choice([0, 0.5, 1], (n_rows, 1), p=[0.4, 0.4, 0.2])
            answers[~is_sincere] = np.rint(places * answers.max(axis=0))[~is_sincere]
        if "weights" in flaws:
            weights = random.lognormal(0, 0.55, n_rows) * np.where(answers[:, 0] == 0, 1.5, 1)
        if "gaps" in flaws:
            rates = np.where(random.random(n_rows) < 0.1, random.uniform(0.1, 0.7, n_rows), 0.04)
            answers[random.random(answers.shape) < rates[:, None]] = -1
        return cls(answers, weights, is_sincere)

    @property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                f"q{at:02}": pd.Categorical.from_codes(given, list("abcde"))
                for at, given in enumerate(self.answers.T)
            }
        )

    def mca(self, **options) -> fs.Analysis:
        return fs.mca(self.frame, weights=self.weights if np.ptp(self.weights) else None, **options)


def _pick(random, chances: np.ndarray) -> np.ndarray:
    return (chances.cumsum(axis=1)[:, :-1] < random.random((len(chances), 1))).sum(1, np.int8)
