"""Which axes of a multiple factor analysis are common to its headings, and which belong to one.

Contributions alone cannot tell. The first axes of unrelated headings are all equally strong, so
chance blends them, and each then contributes to several. So the headings' own parts of an axis
must also go together.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.headings import Headings
from framestat._support.arrays import Mask, Matrix, Vector, ratio

OWN_SHARE = 2 / 3
_PRESENT = 0.2
"""Of the largest contribution to the axis, what a heading needs to be named."""
_LEAST_LINK = 0.15
_BY_CHANCE = 0.6
"""Of the largest chance correlation, what the choice of an axis gathers; from simulations."""


class Bearing(NamedTuple):
    """How the headings bear on one axis."""

    axis: int
    kind: Literal["common", "own", "blended"]
    members: tuple[int, ...]
    """The headings' positions, by decreasing contribution."""
    share: float
    link: float | None
    """On a common axis, the mean correlation between their parts of it."""
    others: tuple[int, ...] = ()
    """On a common axis, those that weigh on it with no clear link to these."""


def find_bearings(fit: Fit, readable: Mask) -> Iterator[Bearing]:
    if (headings := fit.headings) is None:
        return
    for index in np.flatnonzero(readable).tolist():
        shares, covariances = headings.contributions[:, index], headings.covariances[index]
        order = np.argsort(-shares.round(9), kind="stable").tolist()
        present = [at for at in order if shares[at] > _PRESENT * shares.max()]
        linked = [] if fit.is_between else _linked(headings, covariances, present, fit)
        if linked and (order[0] in linked or shares.max() < OWN_SHARE):
            members = tuple(at for at in present if at in linked)
            own = covariances[np.ix_(members, members)]
            links = own / np.sqrt(np.outer(own.diagonal(), own.diagonal()))
            link = float(links[np.triu_indices(len(members), 1)].mean())
            others = tuple(at for at in present if at not in linked)
            yield Bearing(index + 1, "common", members, float(shares[linked].sum()), link, others)
        elif shares.max() >= OWN_SHARE:
            yield Bearing(index + 1, "own", (order[0],), float(shares.max()), None)
        else:
            named = order[: max(len(present), 2)]
            yield Bearing(index + 1, "blended", tuple(named), float(shares[named].sum()), None)


def _linked(headings: Headings, covariances: Matrix, present: list[int], fit: Fit) -> list[int]:
    """The most clearly linked pair, then each heading that is linked with those already taken."""
    inertias, error = headings.inertias, fit.effective_size**-0.5
    allowance = np.sqrt(2 * np.log(len(inertias) * fit.axes.count))

    def excess(taken: list[int]) -> Vector:
        """Of each heading's correlation with their sum, over what the choice of axis could make."""
        spread = covariances[np.ix_(taken, taken)].sum() * covariances.diagonal()
        links = ratio(covariances[taken].sum(axis=0), np.sqrt(np.maximum(spread, 0)))
        # The norm of a block of chance covariances (Davidson and Szarek, 2001).
        norms = np.sqrt(inertias) + np.sqrt(inertias[taken].sum())
        found = links - np.maximum((_BY_CHANCE * norms + allowance) * error, _LEAST_LINK)
        free = [at for at in present if at not in taken]
        return np.where(np.isin(np.arange(len(found)), free), found.round(9), -1)

    taken = [max(present, key=lambda at: excess([at]).max())]
    while (left := excess(taken)).max() > 0:
        taken.append(int(left.argmax()))
    return taken if len(taken) > 1 else []
