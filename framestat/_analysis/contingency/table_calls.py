"""The public calls that give a table's fit again."""

from framestat._analysis.contingency.counts import CountTable, Margin
from framestat._analysis.origin.calls import (
    Call,
    StandIn,
    call,
    column_or_stand_in,
    sampling_options,
)
from framestat._frames.answers import MISSING


def table_calls(table: CountTable, n_axes: int | None, scaling: str) -> list[Call]:
    rows, columns = map(_supplementary, (table.rows, table.columns))
    options = {
        "supplementary_rows": rows,
        "supplementary_columns": columns,
        "n_axes": n_axes,
        "scaling": None if scaling == "principal" else scaling,
    }
    if table.sample is not None:
        weighted = table.squared_weights is not None or table.sampling.counted
        weights = (
            (column_or_stand_in(table.weights, "weights") or StandIn("weights"))
            if weighted
            else None
        )
        titles = (table.rows.title, table.columns.title)
        missing = "category" if MISSING in (*table.rows.labels, *table.columns.labels) else None
        given = {"weights": weights, **sampling_options(table.sampling), "missing": missing}
        return [call("df.mca.crosstab", *titles, **given, **options)]
    return [call("df.mca.contingency", **options)]


def _supplementary(margin: Margin) -> list[str] | None:
    return list(margin.keeping(margin.supplementary).labels) or None
