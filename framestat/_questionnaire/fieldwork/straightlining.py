"""One answer down long grids, where sound respondents would seldom give it.

Sound respondents are simulated, with the items' own shares and correlations.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby
from statistics import NormalDist

import numpy as np

from framestat._questionnaire.codebook.variables import GAP, Variable, by_question
from framestat._support.arrays import Mask, Matrix, Vector, ratio

SHORTEST_GRID = 5
_FEWEST_STEPS, _FEWEST_PEOPLE = 3, 30
_MOST_ITEMS, _ROWS_FITTED, _N_SIMULATED = 150, 5_000, 3_000
_NEARLY_ALL, _MOST = 0.8, 2 / 3
_BY_CHANCE, _UNLIKELY = 0.01, 0.03
_LEAST_EIGENVALUE = 0.05
_STYLES = np.array([0.3, 0.5])
"""How people differ, on a log scale, in going to the ends and in varying within a grid."""
_CONSISTENCY = np.exp(_STYLES[1] ** 2)


def long_grids(variables: Iterable[Variable]) -> list[list[Variable]]:
    """Items on one scale: those of a question, or lone questions that follow one another."""
    scales = {v.name: v for v in variables if v.rule.role == "answer"}
    sizes = {name: len(own) for name, own in by_question(scales).items()}

    def grid_of(each: Variable) -> tuple[tuple[str, ...], str]:
        rule = each.rule
        steps = each.labels[: each.n_answers] if rule.kind == "scale" else ()
        return steps, rule.question if sizes[rule.question] > 1 else ""

    runs = (
        list(own) for key, own in groupby(scales.values(), grid_of) if len(key[0]) >= _FEWEST_STEPS
    )
    return [own for own in runs if len(own) >= SHORTEST_GRID]


def steps_of(grid: Sequence[Variable], rows: Mask) -> np.ndarray:
    """items × rows, with a gap for a non-answer."""
    return np.array([np.where(each.answered, each.codes, GAP)[rows] for each in grid], np.int16)


def lines_in(steps: np.ndarray) -> np.ndarray:
    """Each row's one answer down the grid, or a gap if it has several, or too few."""
    highest = steps.max(axis=0)
    n_given, n_same = (steps >= 0).sum(axis=0), (steps == highest).sum(axis=0)
    is_line = (n_same == n_given) & (n_given >= max(SHORTEST_GRID, _NEARLY_ALL * len(steps)))
    return np.where(is_line, highest, GAP)


def find_straightliners(grids: Sequence[np.ndarray]) -> tuple[Mask, float] | None:
    """Who they are, and the share of sound respondents that would be taken for them."""
    grids = [own for own in grids if np.count_nonzero(own.max(axis=0) >= 0) >= _FEWEST_PEOPLE]
    if not grids:
        return None
    grids = [own[:_MOST_ITEMS] for own in sorted(grids, key=len, reverse=True)]
    ends = np.cumsum([len(own) for own in grids])
    ends = ends[ends <= _MOST_ITEMS]
    steps = np.vstack(grids[: len(ends)])
    sound = _SoundSample(steps, [*map(slice, [0, *ends], ends)])
    simulated = sound.surprises(sound.steps)
    limit = max(-np.log(_UNLIKELY), np.quantile(simulated, 1 - _BY_CHANCE, method="higher"))
    return sound.surprises(steps) > limit, float(np.mean(simulated > limit))


class _SoundSample:
    """Each answer is a cut of a normal variable, and these are correlated as the answers are."""

    def __init__(self, steps: np.ndarray, grids: Sequence[slice]) -> None:
        self._grids, random = grids, np.random.default_rng(0)
        some = steps[:, :: -(-steps.shape[1] // _ROWS_FITTED)]
        size = steps.max() + 1
        counts = np.array([np.bincount(own + 1, minlength=size + 1)[1:] for own in some])
        shares = ratio(counts, counts.sum(axis=1, keepdims=True))
        below = np.clip(np.cumsum(np.pad(shares, [(0, 0), (1, 0)]), axis=1), 1e-9, 1 - 1e-9)
        cuts = np.vectorize(NormalDist().inv_cdf)(below)
        means = ratio(-np.diff(np.exp(-(cuts**2) / 2)), shares * np.sqrt(2 * np.pi))
        self._means = np.pad(means, [(0, 0), (0, 1)])

        scores, given = self._scores(some), (some >= 0).astype(float)
        # Cutting weakens a correlation by about the two variances that it leaves.
        left = np.sum(shares * means**2, axis=1)
        pairs = np.maximum(given @ given.T, _FEWEST_PEOPLE)
        correlations = np.clip(ratio(scores @ scores.T, pairs * np.outer(left, left)), -1, 1)
        np.fill_diagonal(correlations, 1)
        values, vectors = np.linalg.eigh(correlations)
        root = (vectors * np.sqrt(np.maximum(values, _LEAST_EIGENVALUE))) @ vectors.T
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        # Few people know many correlations too poorly to foretell one grid from the others.
        trust = some.shape[1] / (some.shape[1] + 2 * len(some))
        self._correlations = trust * root @ root.T + (1 - trust) * np.eye(len(root))

        latent = root @ random.standard_normal((len(root), _N_SIMULATED))
        ends, consistency = np.exp(_STYLES * random.standard_normal((_N_SIMULATED, 2))).T
        for grid in grids:
            leading = np.linalg.eigh(self._correlations[grid, grid])[1][:, -1:]
            common = leading @ (leading.T @ latent[grid])
            latent[grid] = ends * (common + (latent[grid] - common) * consistency / _CONSISTENCY)
        cuts = np.take_along_axis(np.sort(latent), (below * _N_SIMULATED).astype(int), axis=1)
        drawn = np.array([*map(np.searchsorted, cuts[:, 1:-1], latent)], np.int16)
        lines = (lines_in(drawn[grid]) for grid in grids)
        self._rates = [
            (np.bincount(own + 1, minlength=size + 1)[1:] + 0.5) / _N_SIMULATED for own in lines
        ]
        self.steps = np.where(
            some[:, random.integers(some.shape[1], size=_N_SIMULATED)] < 0, GAP, drawn
        )

    def _scores(self, steps: np.ndarray) -> Matrix:
        return np.take_along_axis(self._means, steps, axis=1)

    def surprises(self, steps: np.ndarray) -> Vector:
        """−log of the chance of a row's lines, given its other answers. 0 if it mostly varies."""
        lines = np.array([lines_in(steps[grid]) for grid in self._grids])
        given = np.array([(steps[grid] >= 0).sum(axis=0) for grid in self._grids])
        rows = np.flatnonzero((given * (lines >= 0)).sum(axis=0) >= _MOST * given.sum(axis=0))
        scores, found = self._scores(steps[:, rows]), np.zeros(steps.shape[1])
        precision = np.linalg.inv(self._correlations)
        for grid, line, rates in zip(self._grids, lines[:, rows], self._rates, strict=True):
            own, pull = scores[grid], precision[grid] @ scores
            alone = np.sum(own * np.linalg.solve(self._correlations[grid, grid], own), axis=0)
            with_others = np.sum(pull * np.linalg.solve(precision[grid, grid], pull), axis=0)
            surprise = np.maximum((with_others - alone) / 2 - np.log(rates[line]), 0)
            found[rows] += surprise * (line >= 0)
        return found
