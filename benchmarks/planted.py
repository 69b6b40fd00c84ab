"""Simulated surveys whose truth is known, of any size, with any number of answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

import framestat as fs

SKIP_CODES = (99, -1, "IAP", "Does not apply", None)


@dataclass(frozen=True)
class Plan:
    """One survey's size, answers and weights; and the source of all else that is random in it."""

    random: np.random.Generator
    n_rows: int
    n_answers: int
    weights: np.ndarray | None
    alike: np.ndarray | None = None
    """Those who give one answer, at their own level, all the way down each grid."""
    skew: float = 0
    """By how many standard deviations the answers lean toward the top of every scale."""
    gaps: float = 0
    """The share of answers that are missing, at random."""

    @classmethod
    def draw(cls, random: np.random.Generator, n_rows: int, fewest_answers: int = 2) -> "Plan":
        """Half the surveys have weights, which leave them 78% of their size."""
        weights = random.lognormal(0, 0.5, n_rows) if random.random() < 0.5 else None
        return cls(random, n_rows, int(random.integers(fewest_answers, 8)), weights)

    def untidy(self) -> "Plan":
        """Each of three faults of real surveys comes in half of them."""
        random = self.random
        alike, skew, gaps = random.uniform([0.05, 0.3, 0.02], [0.25, 0.8, 0.1])
        has_alike, has_skew, has_gaps = random.random(3) < 0.5
        alike = random.random(self.n_rows) < alike if has_alike else None
        return replace(self, alike=alike, skew=skew * has_skew, gaps=gaps * has_gaps)

    def normal(self, *width: int) -> np.ndarray:
        return self.random.standard_normal((self.n_rows, *width))

    def mca(self, frame: pd.DataFrame, **options) -> fs.Analysis:
        """Of the columns q0, q1, ...; the others are supplementary."""
        active = [name for name in frame if name.startswith("q")]
        others = [name for name in frame if name not in active]
        return fs.mca(frame, active, supplementary=others, weights=self.weights, **options)

    def mixed(self, frame: pd.DataFrame, **options) -> fs.Analysis:
        return fs.mixed(frame, weights=self.weights, **options)

    def answers(self, latent: np.ndarray, unevenness: float = 0.2) -> pd.DataFrame:
        """From 1 up. Each question's answers lean their own way, by about the `unevenness`."""
        cuts = 1.15 * ndtri(np.arange(1, self.n_answers) / self.n_answers)
        shifts = self.random.normal(0, unevenness, latent.shape[1])
        if self.alike is not None:
            shifts = shifts * ~self.alike[:, None]
        codes = 1 + np.searchsorted(cuts, latent + shifts + self.skew)
        return self.thinned(pd.DataFrame(codes).add_prefix("q"))

    def thinned(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame.mask(self.random.random(frame.shape) < self.gaps) if self.gaps else frame

    def latent(
        self,
        sizes: Sequence[int],
        loading: float = 0.8,
        correlation: float = 0,
        keyed: bool = False,
    ) -> tuple[np.ndarray, np.ndarray]:
        """What lies behind so many questions on each trait, every other reversed if `keyed`."""
        traits = correlation**0.5 * self.normal(1) + (1 - correlation) ** 0.5 * self.normal(
            len(sizes)
        )
        signs = np.where(np.arange(sum(sizes)) % 2 * keyed, -1, 1)
        noise = (1 - loading**2) ** 0.5 * self.normal(sum(sizes))
        levels = np.repeat(traits, sizes, axis=1)
        latent = loading * levels * signs + noise
        # One answer down a grid would link unrelated questions, and be a style on reversed ones.
        if self.alike is not None and loading and not keyed:
            latent[self.alike] = levels[self.alike]
        return latent, traits


def noise(plan: Plan) -> pd.DataFrame:
    return plan.answers(plan.normal(int(plan.random.integers(4, 31))))


def traits(plan: Plan, sizes: Sequence[int] = (9, 6), **options) -> pd.DataFrame:
    return plan.answers(plan.latent(sizes, **options)[0])


def segments(plan: Plan, count: int, least_loyalty: float = 0.5) -> pd.DataFrame:
    """Twelve questions. A member gives their segment's answer, or else any."""
    random, shape = plan.random, (plan.n_rows, 12)
    members = random.choice(count, plan.n_rows, p=random.dirichlet([8] * count))
    is_loyal = random.random(shape) < random.uniform(least_loyalty, 0.9)
    anything = random.integers(max(count, plan.n_answers), size=shape)
    answers = 1 + np.where(is_loyal, members[:, None], anything)
    return plan.thinned(pd.DataFrame(answers).add_prefix("q"))


def styled(plan: Plan, *, ends: float = 0, agreeing: float = 0) -> pd.DataFrame:
    """Three traits, half of whose questions are reversed, answered in personal styles."""
    latent = plan.latent((6, 6, 6), 0.75, keyed=True)[0] + agreeing * plan.normal(1)
    # A liking for the ends stretches answers away from the scale's middle, not from the mean.
    return plan.answers((latent + plan.skew) * np.exp(ends * plan.normal(1)) - plan.skew)


def skipped(plan: Plan, *, filtered: bool) -> pd.DataFrame:
    """35 to 50% of people skip the last six questions: if `filtered`, by their first answer."""
    random = plan.random
    frame = traits(plan, (5, 5), loading=0.6).astype(object)
    skips = random.random(plan.n_rows) < random.uniform(0.35, 0.5)
    frame.loc[skips, "q4":] = SKIP_CODES[random.integers(len(SKIP_CODES))]
    says_no = skips if filtered else random.permutation(skips)
    frame.insert(0, "q_owner", np.where(says_no, "No", "Yes"))
    return frame


def with_odd_answers(plan: Plan, count: int, n_questions: int) -> pd.DataFrame:
    """So many people share an answer of their own to some questions."""
    frame = traits(plan, (5, 4), loading=0.6)
    frame.iloc[:count, :n_questions] = 0
    return frame


def with_outliers(plan: Plan, count: int) -> pd.DataFrame:
    """Numbers, of which a few people's were typed far too large."""
    latent = plan.latent((5, 4), 0.6)[0]
    latent[:count] += 2 * plan.n_rows**0.5
    return pd.DataFrame(latent).add_prefix("q")


def with_unrelated_background(plan: Plan) -> pd.DataFrame:
    """Four categorical variables and three numbers, two of them known for 5 and 20 rows."""
    random, n_rows = plan.random, plan.n_rows
    groups = {f"region_{k}": random.integers(k, size=n_rows).astype(str) for k in (2, 5, 20, 50)}
    numbers = {
        f"number_{k}": np.where(np.arange(n_rows) < k, plan.normal(), np.nan)
        for k in (5, 20, n_rows)
    }
    return traits(plan).assign(**groups, **numbers)


def with_background(plan: Plan, gap: float) -> pd.DataFrame:
    """Half the people lie `gap` standard deviations of the first trait from the others."""
    latent, _ = plan.latent((9, 6))
    side = plan.random.random(plan.n_rows) < 0.5
    latent[:, :9] += 0.8 * gap * (side[:, None] - 0.5)
    silent = np.where(side, None, plan.random.choice(["a", "b"], plan.n_rows))
    number = latent[:, :9].mean(axis=1) + 0.8 * plan.normal()
    return plan.answers(latent).assign(side=side, silent=silent, number=number)
