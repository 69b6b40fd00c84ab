"""How many axes matter, and why."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._numerics.eigen import TIE
from framestat._numerics.rates import MODIFIED_RATE_TARGET
from framestat._support.arrays import Vector


@dataclass(frozen=True, eq=False)
class Dimensions:
    """The vectors run over the principal axes."""

    eigenvalues: Vector
    rates: Vector
    modified_rates: Vector | None
    complete: bool
    """Whether every eigenvalue is known."""
    average: float
    n_above_average: int
    n_shown: int
    n_by_rule: int
    """What the rule gives, before any floor or ceiling on the number of axes."""
    reason: str
    """Why `n_shown`: "rule", "tested", "all", "floor", "ceiling" or "chosen"."""

    @property
    def drops(self) -> Vector:
        """(λ − next λ)/λ, for every axis but the last."""
        return -np.diff(self.eigenvalues) / self.eigenvalues[:-1]

    @property
    def rate_shown(self) -> float:
        return float(self.rates[: self.n_shown].sum())

    @property
    def modified_rate_shown(self) -> float | None:
        rates = self.modified_rates
        return None if rates is None else float(rates[: self.n_shown].sum())


def find_dimensions(fit: Fit) -> Dimensions:
    values, shown = fit.eigenvalues, fit.axes.count
    modified = None if np.isnan(fit.modified_rates).any() else fit.modified_rates
    complete = fit.has_all_eigenvalues
    by_rule = above = int(np.sum(values > fit.average_eigenvalue * (1 + TIE)))
    if modified is not None:
        by_rule = int(np.sum(np.cumsum(modified) < MODIFIED_RATE_TARGET - TIE)) + 1
    is_tested = any(note.key == "axes_tested" for note in fit.notes)
    if is_tested and fit.chance and shown == fit.chance.count == fit.chance.last:
        reason = "tested"
    elif complete and shown == len(values):
        reason = "all"
    elif shown == by_rule and (complete or shown < len(values)):
        reason = "rule"
    elif shown == fit.default_n_axes:
        reason = "floor" if by_rule < shown else "ceiling"
    else:
        reason = "chosen"
    rates, average = values / fit.total_variance, fit.average_eigenvalue
    return Dimensions(values, rates, modified, complete, average, above, shown, by_rule, reason)
