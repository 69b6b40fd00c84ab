"""What lets anyone check a brief: its facts, and the frame that they are facts of."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import polars as pl

from framestat._brief.findings.finding import Story
from framestat._brief.pages.composition import Pages
from framestat._brief.pages.telling import Fact
from framestat._frames.pandas_chunk import PandasChunk
from framestat._frames.tables import Labelled, Library, NamedColumns, pandas_columns, polars_columns
from framestat._frames.types import ResultTable

_TEXTS = pl.List(pl.String)
_FACTS = {
    "kind": pl.String,
    "variable": pl.String,
    "answers": _TEXTS,
    "by": pl.String,
    "groups": _TEXTS,
    "share": pl.Float64,
    "base": pl.Int64,
    "text": pl.String,
    "other_groups": _TEXTS,
    "other_share": pl.Float64,
    "other_base": pl.Int64,
}


def facts_table(facts: Sequence[Fact], library: Library) -> ResultTable:
    rows = [
        (
            kind,
            share.answer.item.column,
            share.answer.labels,
            share.group and share.group.item.column,
            share.group.labels if share.group else [],
            share.value,
            share.base,
            text,
            share.other.group.labels if share.other and share.other.group else [],
            share.other and share.other.value,
            share.other and share.other.base,
        )
        for kind, share, text in facts
    ]
    if library == "polars":
        return pl.DataFrame(rows, _FACTS, orient="row")  # type: ignore[arg-type]
    types = {"share": float, "base": "int64", "other_share": float, "other_base": "Int64"}
    return pd.DataFrame(rows, columns=list(_FACTS)).astype(types)


def themes_table(story: Story, pages: Pages, library: Library) -> ResultTable:
    columns = {
        "axis": [theme.axis + 1 for theme in story.themes],
        "name": [each.name for each in pages.names],
        "variables": [[item.name for item in theme.members] for theme in story.themes],
    }
    if library == "polars":
        return pl.DataFrame(
            columns, {"axis": pl.Int64, "name": pl.String, "variables": _TEXTS}
        ).sort("axis")
    return (
        pd.DataFrame(columns)
        .astype({"axis": "int64", "variables": object})
        .set_index("axis")
        .sort_index()
    )


def respondents_table(story: Story, library: Library) -> ResultTable:
    """Polars has no index, so `row` gives each respondent's position in the data."""
    rows, columns = story.survey.rows, dict[str, np.ndarray | Labelled]()
    for item in (*story.survey.items.values(), *(theme.thirds for theme in story.themes)):
        if item.numbers is not None:
            columns[item.name] = item.numbers[rows]
        columns[item.column] = Labelled(item.codes[rows], item.labels, item.is_ordered)
    return _keyed(story, columns, library)


def weights_series(story: Story, library: Library) -> pd.Series | pl.Series | None:
    if (weights := story.survey.weights) is None:
        return None
    return _keyed(story, {"weight": weights[story.survey.rows]}, library)["weight"]


def _keyed(story: Story, columns: NamedColumns, library: Library) -> pd.DataFrame | pl.DataFrame:
    sample, rows = story.survey.sample, story.survey.rows
    if library == "polars":
        key = {} if "row" in columns else {"row": np.flatnonzero(rows)}
        return pl.DataFrame(polars_columns({**key, **columns}))
    chunk = sample.source.collect(sample.coder.names)
    index = chunk.index[rows] if isinstance(chunk, PandasChunk) else np.flatnonzero(rows)
    return pd.DataFrame(pandas_columns(columns), index=index)
