"""A result's tables as the sheets of a workbook."""

import inspect
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl

from framestat._analysis.fit import Fit
from framestat._analysis.privacy import guarded
from framestat._errors import check_count
from framestat._frames.in_memory import polars_errors
from framestat._frames.tables import Table, axis_columns, axis_key
from framestat._frames.types import ResultTable
from framestat._interpretation.prose.sample import SampleProse
from framestat._interpretation.prose.statements import Statement
from framestat._results.base import Result
from framestat._results.groups import TableGroup
from framestat._saving.workbook import Cover, LeftOut, Sheet, too_large, write_workbook
from framestat._support.files import PathLike
from framestat._text.wording import Language, Wording, wording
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
_FIRST = ("summary", "coordinates", "loadings", "eta2", "matrix", "contributions", "cos2")
_ONLY_IF_OBLIQUE = ("structure", "pseudo_structure")
_OF_INDIVIDUALS = ("Individuals", "Suppl. individuals")
_BY_LABEL = ("profiles", "rv")


class _Rows(NamedTuple):
    names: pl.LazyFrame | None
    first: int


def export_workbook(
    result: Result[Fit],
    path: PathLike,
    *,
    individuals: bool = True,
    row_names: pl.LazyFrame | None = None,
    language: Language = "en",
    first_row: int = 0,
) -> None:
    """`row_names` is one column that names the rows of a Polars input, in place of `row`."""
    result, words = type(result)(guarded(result._fit)), wording(language)
    fit, rows = result._fit, _Rows(row_names, check_count("first_row", first_row, 0, 1))
    title = (
        _TITLES[fit.kind] if words.language == "en" else words.say(f"findings.method.{fit.kind}")
    )
    notes = [note.said(words) for note in fit.notes]
    sheets = _sheets(result, rows if individuals else None, words, language)
    write_workbook(path, Cover(title, list(_facts(result, words)), notes, words), sheets)


def _facts(result: Result[Fit], words: Wording) -> Iterator[tuple[str, str | float]]:
    def say(key: str, **values: object) -> str:
        return words.say(f"workbook.fact.{key}", **values)

    fit = result._fit
    if fit.individuals:
        yield say("active_rows"), fit.individuals.sample.n_active
    if design := SampleProse(fit, words).short():
        yield say("design"), design
    if fit.variables:
        yield say("variables"), len(fit.variables.names)
    if table := fit.contingency:
        yield say("scaling"), table.scaling
        yield from zip(("χ²", say("freedom"), say("p_value")), table.chi2, strict=True)
        if table.is_corrected and table.verdict:
            yield say("score_test"), table.verdict.p_value
    if grouping := fit.grouping:
        yield say("net" if grouping.is_net else "between"), grouping.name
        yield say("share"), grouping.share
        if grouping.p_value is not None:
            yield say("its_p_value"), grouping.p_value
    yield say("total"), result.total_variance
    yield say("axes"), result.n_axes
    if rotation := result.rotation:
        weighted = say("weighting", method=rotation.method, weighting=rotation.weighting)
        yield say("rotation"), weighted if rotation.weighting else rotation.method
        yield say("before"), rotation.criterion_before
        yield say("after"), rotation.criterion
    for number, name in result.axis_names.items():
        yield words.say("workbook.axis", number=number), name
    yield say("written"), f"framestat {__version__}"


def _sheets(
    result: Result[Fit], rows: _Rows | None, words: Wording, language: Language
) -> Iterator[Sheet | LeftOut]:
    for sheet in _tables(result, rows, words):
        yield _with_headings(sheet, words) if isinstance(sheet, Sheet) else sheet
    statements = result._prose(language).statements()
    keys = [(name, [getattr(row, name) for row in statements]) for name in Statement._fields]
    findings = Sheet(*_alone("findings", words), keys, {}, ends_in_sentences=True)
    yield _with_headings(findings, words)


def _tables(result: Result[Fit], rows: _Rows | None, words: Wording) -> Iterator[Sheet | LeftOut]:
    fit = result._fit
    yield sheet_of(*_alone("eigenvalues", words), result.eigenvalues, 1)
    if fit.cosines is not None:
        cosines = Table.of_axes(axis_key(fit.axes.count), fit.cosines).to(fit.library)
        yield sheet_of(*_alone("cosines", words), cosines, 1)
    rotation = {"Rotation": result.rotation} if result.rotation else {}
    for title, group in {**rotation, **result._table_groups()}.items():
        if title in _OF_INDIVIDUALS:
            yield from _individual_sheets(title, group, fit, rows, words) if rows else ()
            continue
        salient = getattr(group, "salient", None)
        for member, name, about in _members(title, group, words):
            table = getattr(group, member)
            is_table = isinstance(table, pd.DataFrame | pl.DataFrame)
            if is_table and len(table) and (fit.axes.oblique or member not in _ONLY_IF_OBLIQUE):
                bold = salient if member in ("coordinates", "loadings") else None
                about += "" if bold is None else f" {words.say('workbook.bold')}"
                yield sheet_of(name, about, table, group._n_keys(member), bold)
    names = [title for title in fit.titles.values() if title is not None]
    if labelled := [name for name in names if name in fit.variable_labels]:
        texts = [fit.variable_labels[name] for name in labelled]
        yield Sheet(*_alone("questions", words), [("variable", labelled), ("question", texts)], {})
    # Last, so that a program that reads sheets by their position finds the others in place.
    if (alphas := getattr(result, "reliability", None)) is not None:
        yield sheet_of(*_alone("reliability", words), alphas, 1)


def _alone(key: str, words: Wording) -> tuple[str, str]:
    """The name and the description of a sheet that is of no group."""
    return words.say(f"workbook.group.{key}"), words.say(f"workbook.about.{key}")


def _group_name(title: str, words: Wording) -> str:
    return str(words.entries.get(f"workbook.group.{title.lower().replace('. ', '_')}", title))


def _members(title: str, group: TableGroup[Fit], words: Wording) -> Iterator[tuple[str, str, str]]:
    """Each public property, its sheet's name and its description: by default, its docstring."""
    members = dict(inspect.getmembers(type(group), inspect.isdatadescriptor))
    for member in dict.fromkeys([*_FIRST, *members]):
        if member in members and not member.startswith("_"):
            own = words.entries.get(f"workbook.table.{member}", member.replace("_", " "))
            about = (members[member].__doc__ or "").partition(" Key")[0].replace("`", "")
            about = words.entries.get(f"workbook.about.{member}") or " ".join(about.split())
            yield member, f"{_group_name(title, words)} {own}", about


def heading_of(name: str, words: Wording) -> str:
    """A public table's column, in the language."""
    if axis := re.fullmatch(r"axis_(\d+)", name):
        return words.say("workbook.axis", number=axis[1])
    return str(words.entries.get(f"workbook.column.{name}", name))


def _with_headings(sheet: Sheet, words: Wording) -> Sheet:
    """In the language. The columns of profiles and of RV coefficients are the user's own words."""
    are_ours = not sheet.name.endswith(tuple(words.say(f"workbook.table.{x}") for x in _BY_LABEL))
    return replace(
        sheet,
        keys=[(heading_of(name, words), values) for name, values in sheet.keys],
        columns={
            heading_of(x, words) if are_ours else x: values for x, values in sheet.columns.items()
        },
    )


def _individual_sheets(
    title: str, group: TableGroup[Fit], fit: Fit, rows: _Rows, words: Wording
) -> Iterator[Sheet | LeftOut]:
    """Their number is known from the fit, so a table that will not fit is never computed."""
    individuals = fit.individuals_for(title)
    sample = individuals.sample.stored
    is_active = title == "Individuals"
    n_rows = sample.n_active + sample.n_weightless if is_active else sample.n_supplementary
    if not n_rows:
        return
    if individuals.dataset is None:
        yield LeftOut(_group_name(title, words), words.say("workbook.no_data"))
        return
    if left_out := too_large(_group_name(title, words), n_rows, fit.axes.count + 1, words):
        yield left_out
        return
    keys, key = None, individuals.dataset.coder.key
    row_names = rows.names if key is None else None
    for member, name, about in _members(title, group, words):
        table = collected(getattr(group, member), key)
        with polars_errors("the individuals"):
            # Each run of a query may give its rows in another order.
            keys = keys_of(table, 1) if row_names is None else keys or _named(table, row_names)
        if rows.first and key is None and row_names is None:
            keys = [(own, [counted_from(rows.first, x) for x in each]) for own, each in keys]
        values = axis_columns(_values(table, fit.axes.count).T)
        yield Sheet(name, about, keys, values, decimals=8 if member == "contributions" else 4)


def collected(table: ResultTable, key: str | None) -> ResultTable:
    """A table of the individuals, in memory and under its key."""
    with polars_errors("the individuals"):
        if isinstance(table, pl.LazyFrame):
            table = table.collect(engine="streaming")
        elif not isinstance(table, pd.DataFrame | pl.DataFrame):
            table = table.compute()
    return table.set_index(key) if key is not None and isinstance(table, pd.DataFrame) else table


def counted_from(first: int, position: object) -> object:
    return position + first if type(position) is int else position


def sheet_of(
    name: str, about: str, table: ResultTable, n_keys: int, bold: ResultTable | None = None
) -> Sheet:
    names = table.columns[n_keys:] if isinstance(table, pl.DataFrame) else table.columns
    columns = {name: table[name].to_numpy() for name in names}
    if (counts := columns.get("count")) is not None and np.all((counts % 1 == 0) & (counts < 1e15)):
        columns["count"] = counts.astype(np.int64)
    flags = None if bold is None else _values(bold, len(columns))
    return Sheet(name, about, keys_of(table, n_keys), columns, flags)


def _values(table: ResultTable, n_columns: int) -> np.ndarray:
    return (table[:, -n_columns:] if isinstance(table, pl.DataFrame) else table).to_numpy()


def keys_of(table: ResultTable, n_keys: int) -> list[tuple[str, list[object]]]:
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
    return keys_of(row_names.select(pl.first().gather(table["row"])).collect(), 1)
