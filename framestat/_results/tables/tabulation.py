"""The tables of a tabulation."""

from collections.abc import Sequence

import numpy as np

from framestat._frames.tables import Table
from framestat._support.arrays import Indices
from framestat._tabulation.estimates import Estimates
from framestat._tabulation.tabulated import Tabulated


def totals_table(found: Tabulated) -> Table:
    items = _items(found)
    keys = _answer_keys(found, np.arange(len(items)))
    return Table(keys, _share_columns(found.crossing.totals[items], found.lettering.level))


def groups_table(found: Tabulated) -> Table:
    names, labels, places = _groups(found)
    rows, columns = np.indices((len(found.answers), len(places))).reshape(2, -1)
    at = _items(found)[rows], places[columns]
    return Table(
        {**_answer_keys(found, rows), "by": _at(names, columns), "group": _at(labels, columns)},
        {
            **_share_columns(found.crossing.inside[at], found.lettering.level),
            "p_value": found.crossing.against_others[at].p_value,
            "letters": found.letters[at].tolist(),
        },
    )


def differences_table(found: Tabulated) -> Table:
    items = _items(found)
    keys: list[tuple[str, str, str]] = []
    blocks = [np.empty((4, len(items), 0))]
    for groups in found.banner:
        own, other = np.nonzero(~np.eye(len(groups.labels), dtype=bool))
        name, labels = groups.split.name, groups.labels
        keys += [(name, labels[a], labels[b]) for a, b in zip(own, other, strict=True)]
        pairs = found.crossing.pairs[name][items]
        p_values = pairs.p_value
        block = np.array([pairs.value, pairs.standard_error, p_values, found.adjusted(p_values)])
        blocks.append(block[:, :, groups.pairs[own, other]])
        blocks[-1][0] *= np.where(own < other, 1, -1)
    rows, columns = np.indices((len(items), len(keys))).reshape(2, -1)
    names = ("difference", "standard_error", "p_value", "adjusted_p_value")
    return Table(
        _answer_keys(found, rows)
        | {
            name: _at([each[at] for each in keys], columns)
            for at, name in enumerate(("by", "group", "other"))
        },
        dict(zip(names, np.concatenate(blocks, axis=2).reshape(4, -1), strict=True)),
    )


def means_table(found: Tabulated) -> Table:
    variables = [each for each in found.plan.variables if each.has_mean]
    items = np.array([found.mean_of(each) for each in variables], np.intp)
    names, labels, places = _groups(found)
    parts = [found.crossing.totals[items, None], found.crossing.inside[np.ix_(items, places)]]
    rows, columns = np.indices((len(items), 1 + len(places))).reshape(2, -1)
    means = Estimates.side_by_side(parts)[rows, columns]
    return Table(
        {
            "variable": _at([each.name for each in variables], rows),
            "by": _at([None, *names], columns),
            "group": _at([None, *labels], columns),
        },
        {
            "mean": means.value,
            "standard_error": means.standard_error,
            "base": means.base.astype(np.int64),
        },
    )


def _share_columns(shares: Estimates, level: float) -> dict[str, np.ndarray]:
    low, high = shares.interval(level)
    return {
        "share": shares.value,
        "standard_error": shares.standard_error,
        "low": low,
        "high": high,
        "count": shares.count.astype(np.int64),
        "base": shares.base.astype(np.int64),
        "effective_base": shares.effective_base,
    }


def _items(found: Tabulated) -> Indices:
    return np.array([each.at for each in found.answers], np.intp)


def _groups(found: Tabulated) -> tuple[list[str], list[str], Indices]:
    banner = found.banner
    return (
        [groups.split.name for groups in banner for _ in groups.labels],
        [label for groups in banner for label in groups.labels],
        np.array([at for groups in banner for at in groups.places], np.intp),
    )


def _answer_keys(found: Tabulated, rows: Indices) -> dict[str, list[str | None]]:
    return {
        "variable": _at([each.variable for each in found.answers], rows),
        "category": _at([each.category for each in found.answers], rows),
    }


def _at(texts: Sequence[str | None], places: Indices) -> list[str | None]:
    return np.array(texts, object)[places].tolist()
