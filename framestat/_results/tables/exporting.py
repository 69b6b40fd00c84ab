"""A result's tables as the sheets of a workbook."""

import inspect
from collections.abc import Iterator

import numpy as np
import pandas as pd
import polars as pl

from framestat._analysis.fit import Fit
from framestat._analysis.privacy import guarded
from framestat._frames.in_memory import polars_errors
from framestat._frames.tables import Table, axis_columns, axis_key
from framestat._frames.types import ResultTable
from framestat._interpretation.prose.sample import SampleProse
from framestat._interpretation.prose.statements import Statement
from framestat._results.base import Result
from framestat._results.groups import TableGroup
from framestat._saving.workbook import Cover, LeftOut, Sheet, too_large, write_workbook
from framestat._support.files import PathLike
from framestat._text.wording import wording
from framestat._version import __version__

_TITLES = {
    "mca": "Multiple correspondence analysis",
    "specific": "Specific multiple correspondence analysis",
    "class": "Class specific analysis",
    "pcamix": "PCAMIX",
    "pca": "Principal component analysis",
    "mfa": "Multiple factor analysis",
    "between": "Between-group analysis",
    "net": "Within-group analysis",
    "ca": "Correspondence analysis",
}
# A sheet's name has at most 31 characters.
_SHORT_NAMES = {
    "standard_coordinates": "standard",
    "between_variances": "between",
    "within_variances": "within",
    "standard_errors": "errors",
    "design_effects": "deff",
}
_FIRST = ("summary", "coordinates", "loadings", "eta2", "matrix", "contributions", "cos2")
_ONLY_IF_OBLIQUE = ("structure", "pseudo_structure")
_OF_INDIVIDUALS = ("Individuals", "Suppl. individuals")


def export_workbook(
    result: Result[Fit],
    path: PathLike,
    *,
    individuals: bool = True,
    row_names: pl.LazyFrame | None = None,
) -> None:
    """`row_names` is one column that names the rows of a Polars input, in place of `row`."""
    result = type(result)(guarded(result._fit))
    cover = Cover(_TITLES[result._fit.kind], list(_facts(result)), result.notes)
    write_workbook(path, cover, _sheets(result, individuals, row_names))


def _facts(result: Result[Fit]) -> Iterator[tuple[str, str | float]]:
    fit = result._fit
    if fit.individuals:
        yield "Active rows", fit.individuals.sample.n_active
    if design := SampleProse(fit, wording()).short():
        yield "Sampling design", design
    if fit.variables:
        yield "Active variables", len(fit.variables.names)
    if table := fit.contingency:
        yield "Scaling", table.scaling
        yield from zip(("χ²", "Degrees of freedom", "p-value"), table.chi2, strict=True)
        if table.is_corrected and table.verdict:
            yield "p-value of the score test", table.verdict.p_value
    if grouping := fit.grouping:
        yield "Net of" if grouping.is_net else "Between the groups of", grouping.name
        yield "Share of variance between the groups", grouping.share
        if grouping.p_value is not None:
            yield "Its p-value", grouping.p_value
    yield "Total variance", result.total_variance
    yield "Axes shown", result.n_axes
    if rotation := result.rotation:
        weighting = f", {rotation.weighting} weighting" if rotation.weighting else ""
        yield "Rotation", rotation.method + weighting
        yield "Criterion before rotation", rotation.criterion_before
        yield "Criterion after rotation", rotation.criterion
    for number, name in result.axis_names.items():
        yield f"axis_{number}", name
    yield "Written by", f"framestat {__version__}"


def _sheets(
    result: Result[Fit], individuals: bool, row_names: pl.LazyFrame | None
) -> Iterator[Sheet | LeftOut]:
    fit = result._fit
    yield _sheet("Eigenvalues", "Every non-null principal axis, unrotated.", result.eigenvalues, 1)
    if fit.cosines is not None:
        about = "Cosines between the axes of the class (rows) and of the whole cloud (columns)."
        cosines = Table.of_axes(axis_key(fit.axes.count), fit.cosines).to(fit.library)
        yield _sheet("Cosines", about, cosines, 1)
    rotation = {"Rotation": result.rotation} if result.rotation else {}
    for title, group in {**rotation, **result._table_groups()}.items():
        if title in _OF_INDIVIDUALS:
            yield from _individual_sheets(title, group, fit, row_names) if individuals else ()
            continue
        salient = getattr(group, "salient", None)
        for member, name, about in _members(title, group):
            table = getattr(group, member)
            is_table = isinstance(table, pd.DataFrame | pl.DataFrame)
            if is_table and len(table) and (fit.axes.oblique or member not in _ONLY_IF_OBLIQUE):
                bold = salient if member in ("coordinates", "loadings") else None
                about += "" if bold is None else " Salient values are bold."
                yield _sheet(name, about, table, group._n_keys(member), bold)
    names = [title for title in fit.titles.values() if title is not None]
    if labelled := [name for name in names if name in fit.variable_labels]:
        texts = [fit.variable_labels[name] for name in labelled]
        keys = [("variable", labelled), ("question", texts)]
        yield Sheet("Questions", "The text of each variable's question.", keys, {})
    # Last, so that a program that reads sheets by their position finds the others in place.
    if (alphas := getattr(result, "reliability", None)) is not None:
        about = "Cronbach's alpha of each shown axis. Even an axis of chance has a positive one."
        yield _sheet("Reliability", about, alphas, 1)
    yield _findings_sheet(result)


def _findings_sheet(result: Result[Fit]) -> Sheet:
    rows = result._prose("en").statements()
    keys = [(name, [getattr(row, name) for row in rows]) for name in Statement._fields]
    about = "Every claim and caution of the summary, with its kind, axis and variable."
    return Sheet("Findings", about, keys, {}, ends_in_sentences=True)


def _members(title: str, group: TableGroup[Fit]) -> Iterator[tuple[str, str, str]]:
    """Each public property, its sheet's name, and its docstring as the sheet's description."""
    members = dict(inspect.getmembers(type(group), inspect.isdatadescriptor))
    for member in dict.fromkeys([*_FIRST, *members]):
        if member in members and not member.startswith("_"):
            name = f"{title} {_SHORT_NAMES.get(member, member).replace('_', ' ')}"
            about = (members[member].__doc__ or "").partition(" Key")[0].replace("`", "")
            yield member, name, " ".join(about.split())


def _individual_sheets(
    title: str, group: TableGroup[Fit], fit: Fit, row_names: pl.LazyFrame | None
) -> Iterator[Sheet | LeftOut]:
    """Their number is known from the fit, so a table that will not fit is never computed."""
    individuals = fit.individuals_for(title)
    sample = individuals.sample.stored
    is_active = title == "Individuals"
    n_rows = sample.n_active + sample.n_weightless if is_active else sample.n_supplementary
    if not n_rows:
        return
    if individuals.dataset is None:
        yield LeftOut(title, "a saved model does not hold the individuals' data")
        return
    if left_out := too_large(title, n_rows, fit.axes.count + 1):
        yield left_out
        return
    keys, key = None, individuals.dataset.coder.key
    row_names = row_names if key is None else None
    for member, name, about in _members(title, group):
        table = getattr(group, member)
        with polars_errors("the individuals"):
            if isinstance(table, pl.LazyFrame):
                table = table.collect(engine="streaming")
            elif not isinstance(table, pd.DataFrame | pl.DataFrame):
                table = table.compute()
            if key is not None and isinstance(table, pd.DataFrame):
                table = table.set_index(key)
            # Each run of a query may give its rows in another order.
            keys = _keys(table, 1) if row_names is None else keys or _named(table, row_names)
        values = axis_columns(_values(table, fit.axes.count).T)
        yield Sheet(name, about, keys, values, decimals=8 if member == "contributions" else 4)


def _sheet(
    name: str, about: str, table: ResultTable, n_keys: int, bold: ResultTable | None = None
) -> Sheet:
    names = table.columns[n_keys:] if isinstance(table, pl.DataFrame) else table.columns
    columns = {name: table[name].to_numpy() for name in names}
    if (counts := columns.get("count")) is not None and np.all((counts % 1 == 0) & (counts < 1e15)):
        columns["count"] = counts.astype(np.int64)
    flags = None if bold is None else _values(bold, len(columns))
    return Sheet(name, about, _keys(table, n_keys), columns, flags)


def _values(table: ResultTable, n_columns: int) -> np.ndarray:
    return (table[:, -n_columns:] if isinstance(table, pl.DataFrame) else table).to_numpy()


def _keys(table: ResultTable, n_keys: int) -> list[tuple[str, list[object]]]:
    if isinstance(table, pl.DataFrame):
        return [(key.name, key.to_list()) for key in table.get_columns()[:n_keys]]
    # pandas would take a position for a level's name, if that is a number.
    index = table.index.set_names([None] * table.index.nlevels)
    keys = []
    for position, name in enumerate(table.index.names):
        level = index.get_level_values(position)
        known = [None if gap else key for key, gap in zip(level, level.isna(), strict=True)]
        keys.append(("row" if name is None else str(name), known))
    return keys


def _named(table: pl.DataFrame, row_names: pl.LazyFrame) -> list[tuple[str, list[object]]]:
    return _keys(row_names.select(pl.first().gather(table["row"])).collect(), 1)
