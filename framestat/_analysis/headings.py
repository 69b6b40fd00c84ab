"""Multiple factor analysis: headings of variables, each scaled so that its first axis counts 1."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.axes.shown import Axes
from framestat._analysis.axes.spectrum import Spectrum, column_covariances, item_covariances
from framestat._analysis.sums.tally import Tally
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError, quoted
from framestat._frames.source import Source
from framestat._frames.types import Columns
from framestat._support.arrays import Indices, Matrix, Vector, ratio

_ROUNDING = 1e-11

Members = Mapping[str, tuple[str, ...]]
"""Each heading's columns."""


@dataclass(frozen=True, eq=False)
class HeadingSums:
    """What a fit keeps of the blocks of its covariance matrix."""

    members: Members
    """As they were named, with any column that was then left out."""
    products: Matrix
    """headings × headings: L, the sum of squares of each block."""
    parts: Matrix
    """headings × items × held axes: covariances with each heading's part of the scores."""


@dataclass(frozen=True, eq=False)
class Headings:
    """The headings on the shown axes. A matrix has a row per heading and a column per axis."""

    names: list[str]
    owners: Indices
    """Each variable's heading."""
    coordinates: Matrix
    """How much of the heading lies along the axis: 1 if that is its own first axis."""
    contributions: Matrix
    inertias: Vector
    """Each heading's whole variance, its first axis counting 1."""
    rv: Matrix
    """headings × headings."""
    partial_points: Matrix
    """headings × items × axes: a category's mean point, as each heading alone would place it."""
    covariances: Matrix
    """axes × headings × headings: between the headings' own scores, weighted by the loadings."""


def parse_headings(source: Source, headings: Mapping[str, Columns]) -> Members:
    if not isinstance(headings, Mapping) or len(headings) < 2:
        raise FramestatError(
            "mfa takes a dict of two or more headings, each with its columns, as in "
            "{'Leisure': ['TV', 'Film'], 'Food': ['Eat']}"
        )
    members: dict[str, tuple[str, ...]] = {}
    owners: dict[str, str] = {}
    for heading, columns in headings.items():
        name = str(heading).strip()
        # In Polars the table of RV has a column for its key, and one per heading.
        if name in ("", "heading", *members):
            raise FramestatError(f"{heading!r} cannot name a heading; give each a name of its own")
        members[name] = tuple(source.resolve_patterns(columns, f"the heading {name!r}"))
        if not members[name]:
            raise FramestatError(f"the heading {name!r} has no column; name some, or drop it")
        for column in members[name]:
            if owners.setdefault(column, name) != name:
                raise FramestatError(
                    f"column {column!r} is under both {owners[column]!r} and {name!r}; "
                    "keep it under one"
                )
    return members


def columns_under(members: Members) -> list[str]:
    return [column for own in members.values() for column in own]


def heading_owners(members: Members, inventory: Inventory) -> tuple[list[str], Indices]:
    """The headings that have an active variable, and each variable's place among them."""
    by_column = {column: name for name, columns in members.items() for column in columns}
    own = [by_column[name] for name in inventory.names]
    places = {name: at for at, name in enumerate(filter(set(own).__contains__, members))}
    if len(places) < 2:
        raise FramestatError(
            f"only the heading {quoted(places)} has a variable that varies, and mfa needs two; "
            "add a heading, or use mca"
        )
    return list(places), np.array([places[name] for name in own], np.intp)


def balanced(inventory: Inventory, tally: Tally, members: Members) -> Inventory:
    """With each heading's weights divided by its own first eigenvalue among these rows."""
    names, owners = heading_owners(members, inventory)
    features, metric = (a[inventory.active] for a in (tally.features(inventory), inventory.metric))
    columns = owners[inventory.owners[inventory.active]]
    firsts = np.ones(len(names))
    for at in np.unique(columns):
        own = columns == at
        block = tally.covariances(features[own], features[own]) * metric[own] * metric[own, None]
        firsts[at] = max(np.linalg.eigvalsh(block)[-1], 1e-12)
    weights = (inventory.variable_weights / firsts[owners]).tolist()
    variables = (replace(v, weight=w) for v, w in zip(inventory.variables, weights, strict=True))
    return replace(inventory, variables=tuple(variables))


def sum_headings(
    members: Members, inventory: Inventory, tally: Tally, spectrum: Spectrum
) -> HeadingSums:
    names, owners = heading_owners(members, inventory)
    belongs = owners[inventory.owners[inventory.active]] == np.arange(len(names))[:, None]
    products = belongs @ column_covariances(inventory, tally) ** 2 @ belongs.T
    observed = item_covariances(inventory, tally)
    coefficients = spectrum.coefficients(inventory)[inventory.active]
    parts = np.empty((len(names), len(observed), coefficients.shape[1]))
    for part, own in zip(parts, belongs, strict=True):
        np.matmul(observed[:, own], coefficients[own], out=part)
    return HeadingSums(members, products, parts)


def shown_headings(
    sums: HeadingSums,
    inventory: Inventory,
    spectrum: Spectrum,
    axes: Axes,
    *,
    item_contributions: Matrix,
    item_inertias: Vector,
    variances: Vector,
) -> Headings:
    count, turn = axes.count, axes.matrix
    names, owners = heading_owners(sums.members, inventory)
    belongs = 1.0 * (owners[inventory.owners] == np.arange(len(names))[:, None])
    contributions, roots = belongs @ item_contributions, np.sqrt(sums.products.diagonal())
    # A heading that does not vary, as in a class, is left with rounding errors alone.
    roots = roots * (roots > _ROUNDING * roots.max())
    parts = sums.parts[:, :, :count]
    # A rotated score also subtracts what other axes show, so a heading's own follows the loadings.
    as_loadings = spectrum.values[:count, None] * axes.pattern
    coefficients = spectrum.coefficients(inventory)[:, :count] @ as_loadings
    frequencies = (inventory.centres * ~inventory.is_numeric)[:, None]
    return Headings(
        names,
        owners,
        contributions * variances,
        contributions,
        belongs @ item_inertias,
        np.minimum(ratio(sums.products, np.outer(roots, roots)), 1),
        ratio(parts @ turn, frequencies) * len(names) * np.sqrt(variances),
        belongs @ (parts @ as_loadings * coefficients).T,
    )
