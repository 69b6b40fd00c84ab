"""Principal axes that stand above chance and yet show nothing of what people answered."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._interpretation.findings.associations import Associations
from framestat._interpretation.findings.horseshoes import (
    Horseshoe,
    survey_horseshoes,
    table_horseshoes,
)
from framestat._interpretation.findings.skipping import Skips
from framestat._interpretation.findings.styles import find_styles
from framestat._support.arrays import Mask

_SHOWN_BY_THE_AXES = 0.5
_PART_OF_AN_AXIS = 0.25
_MOST_OF_AN_AXIS = 0.6
_BOTH_ENDS = 0.25
_EVEN = 0.75


class StyleAxes(NamedTuple):
    name: str
    axes: tuple[int, ...]
    """Positions among the principal axes."""
    correlation: float
    """Of the style's index with these axes together."""
    n_questions: int


@dataclass(frozen=True, eq=False)
class Artefacts:
    above: Mask
    """Per principal axis, up to the last one shown or above chance. All, if there is no test."""
    horseshoes: tuple[Horseshoe, ...]
    styles: tuple[StyleAxes, ...]
    skips: Skips | None

    @property
    def real(self) -> Mask:
        """Above chance, and neither a horseshoe nor a response style."""
        real = self.above.copy()
        real[[each.axis for each in self.horseshoes]] = False
        real[[axis for each in self.styles for axis in each.axes]] = False
        return real

    @property
    def n_real(self) -> int:
        return int(self.real.sum())


def find_artefacts(fit: Fit) -> Artefacts:
    chance, shown = fit.chance, fit.axes.count
    above = np.ones(shown, bool) if chance is None else chance.among(max(shown, chance.last))
    if fit.variables is None:
        points = fit.unrotated().active_points
        bent = table_horseshoes(points, fit.eigenvalues, above[:shown])
        return Artefacts(above, tuple(bent), (), None)
    inventory, spectrum = fit.variables.inventory, fit.variables.spectrum
    skips = Skips(inventory, spectrum)
    if fit.is_between or chance is None:
        # Both a style and a horseshoe are judged on how individuals' answers go together.
        return Artefacts(above, (), (), skips)
    taken_out = fit.grouping.loadings if fit.grouping else None
    answers = Associations(inventory, spectrum, inventory.active & ~skips.items, taken_out)
    styles = tuple(_style_axes(answers, above)) if above.any() else ()
    styled = {axis for each in styles for axis in each.axes}
    horseshoes = tuple(x for x in survey_horseshoes(answers, chance) if x.axis not in styled)
    return Artefacts(above, horseshoes, styles, skips)


def _style_axes(answers: Associations, above: Mask) -> Iterator[StyleAxes]:
    for style in find_styles(answers):
        shares = style.correlations[: len(above)] ** 2 * above
        if style.name == "ends":
            chosen = shares >= min(_PART_OF_AN_AXIS, shares.max())
            ends = style.ends[:, : len(above)] @ (style.correlations[: len(above)] * above)
            chosen &= shares.sum() > _SHOWN_BY_THE_AXES and ends.min() > _BOTH_ENDS * ends.max() > 0
        else:
            # A trait with many questions also follows the sum of all; a style weighs all alike.
            loadings = style.loadings[:, : len(above)]
            is_even = loadings.mean(axis=0) ** 2 > _EVEN * np.mean(loadings**2, axis=0)
            chosen = is_even & (shares > _MOST_OF_AN_AXIS)
        if chosen.any():
            correlation = float(np.sqrt(min(shares[chosen].sum(), 1)))
            axes = tuple(np.flatnonzero(chosen).tolist())
            yield StyleAxes(style.name, axes, correlation, len(style.loadings))
