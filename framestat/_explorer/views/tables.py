"""The result's own tables, one at a time, and the counts behind a two-way analysis."""

from functools import reduce

from framestat._explorer.choices import Json
from framestat._explorer.recipe import Outcome
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.values import columns_of, numbers
from framestat._frames.opening import open_frame
from framestat._frames.types import ResultTable
from framestat._text.wording import Wording

_OF_POINTS = ("coordinates", "contributions", "cos2", "test_values", "summary")
_OF_A_SIDE = ("coordinates", "contributions", "cos2", "profiles", "summary")
_IF_OBLIQUE = ("structure", "pseudo_structure")
_TABLES = {
    "categories": (*_OF_POINTS, "structure"),
    "numeric": ("loadings", "contributions", "structure"),
    "variables": ("eta2", "squared_loadings", "contributions"),
    "headings": ("coordinates", "contributions", "rv", "partial_points"),
    "passive": ("coordinates", "cos2", "test_values", "summary"),
    "supplementary.categories": ("coordinates", "cos2", "test_values", "p_values", "summary"),
    "supplementary.variables": ("eta2",),
    "supplementary.numeric": ("loadings",),
    "rows": (*_OF_A_SIDE, *_IF_OBLIQUE),
    "columns": (*_OF_A_SIDE, *_IF_OBLIQUE),
    "supplementary.rows": ("coordinates", "cos2"),
    "supplementary.columns": ("coordinates", "cos2"),
    "rotation": ("simplicity", "correlations", "variances", "matrix"),
    "result": ("eigenvalues", "reliability", "cosines"),
    "stability": ("axes", "planes", "categories"),
}
"""By the attributes that lead to them."""
_MOST_SHOWN = 200


def table_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    """The table that is asked for, or else the first that the result has."""
    result = now.shown
    groups = {name: _group(now, result, name) for name in _TABLES}
    is_oblique = result._fit.axes.oblique
    offered = {
        name: [each for each in own if is_oblique or each not in _IF_OBLIQUE]
        for name, own in _TABLES.items()
        if (first := _table(groups[name], own[0])) is not None and len(first)
    }
    offered["result"] = [each for each in offered["result"] if _table(result, each) is not None]
    group, name = (str(given.get(key)) for key in ("group", "name"))
    group = group if group in offered else next(iter(offered))
    name = name if name in offered[group] else offered[group][0]
    salient = _table(groups[group], "salient") if name in ("coordinates", "loadings") else None
    return {
        "offered": offered,
        "group": group,
        "name": name,
        "columns": list(columns_of(_table(groups[group], name)).items()),
        "salient": None if salient is None else columns_of(salient),
    }


def _group(now: Snapshot, result: Outcome, name: str) -> object:
    if name in ("result", "stability"):
        return result if name == "result" else now.stability
    return reduce(lambda found, part: getattr(found, part, None), name.split("."), result)  # type: ignore[arg-type,return-value]


def _table(group: object, name: str) -> ResultTable:
    return getattr(group, name, None)


def counts_view(now: Snapshot) -> Json:
    """Of a large table, only a corner."""
    if not now.choices.is_table:
        return None
    found: dict[str, Json] = {"names": [] if now.survey else open_frame(now.subject).names}
    if now.result and (contingency := now.result._fit.contingency):
        table = contingency.table
        found |= {"rows": table.rows.labels, "columns": table.columns.labels}
        found["counts"] = numbers(table.counts[:_MOST_SHOWN, :_MOST_SHOWN])
    return found
