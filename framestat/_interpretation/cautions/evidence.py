"""What the cautions are judged on, and how principal axes bear on the shown ones."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._coding.inventory import Variable
from framestat._interpretation.findings.artefacts import Artefacts
from framestat._interpretation.findings.concentration import Few
from framestat._support.arrays import Indices, Mask, Vector

if TYPE_CHECKING:
    from framestat._inference.resampling.stability import Bootstrap

_SPREAD_SHARE = 0.25
_MOSTLY_CHANCE = 0.6


@dataclass(frozen=True, eq=False)
class Evidence:
    fit: Fit
    points: Points
    """The active ones."""
    artefacts: Artefacts
    few: Mapping[int, Few]
    stability: Bootstrap | None

    @cached_property
    def readable(self) -> Mask:
        return readable_axes(self.fit, self.artefacts)

    @property
    def categorical(self) -> list[Variable]:
        """The active variables that are read as categories."""
        variables = self.fit.variables.inventory.variables if self.fit.variables else ()
        return [each for each in variables if not each.numeric]

    @property
    def has_scales(self) -> bool:
        return any(each.column.ordered for each in self.categorical)


def readable_axes(fit: Fit, artefacts: Artefacts) -> Mask:
    """The shown axes that are not mostly chance."""
    return shares_from(fit, np.flatnonzero(~artefacts.above)) < _MOSTLY_CHANCE


def shares_from(fit: Fit, principal: Sequence[int] | Indices) -> Vector:
    """How much of each shown axis comes from these principal ones."""
    squares = (fit.axes.matrix / fit.axes.lengths) ** 2
    return squares[[at for at in principal if at < len(squares)]].sum(axis=0)


def bearers(fit: Fit, principal: Sequence[int]) -> tuple[int, ...]:
    """The numbers of the shown axes over which a rotation has spread these principal ones."""
    shares = shares_from(fit, principal)
    return numbers_of((shares > 0) & (shares >= min(_SPREAD_SHARE, shares.max())))


def numbers_of(axes: Mask) -> tuple[int, ...]:
    return tuple((np.flatnonzero(axes) + 1).tolist())
