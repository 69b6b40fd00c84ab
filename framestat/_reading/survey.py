"""The ways in: `read`, `read_labels`, and `read_survey` for the command line."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Generic, Literal, Never, TypeVar, Unpack, overload

import pandas as pd
import polars as pl

from framestat._errors import check_choice, warn
from framestat._reading.archives import is_archive, unpacked
from framestat._reading.columnar import read_columnar, saved_labels
from framestat._reading.contents import FileContents, Guesses, Structure
from framestat._reading.excel.workbook import read_excel
from framestat._reading.labelled.files import question_texts, read_labelled
from framestat._reading.local_file import detect_format, reading
from framestat._reading.options import Format, NaValues, ReadOptions, ReadRequest, checked_options
from framestat._reading.text.delimited import read_delimited
from framestat._reading.to_pandas import to_pandas
from framestat._support.files import PathLike
from framestat._support.processes import check_polars_runs, where_polars_runs
from framestat._support.threads import uncollected

Frame = TypeVar("Frame", pd.DataFrame, pl.DataFrame)


@dataclass(frozen=True)
class SurveyFile(Structure, Generic[Frame]):
    frame: Frame
    variable_labels: dict[str, str]
    guesses: tuple[str, ...]
    doubts: tuple[str, ...]  # those of the guesses that `read` gives as warnings
    row_labels: str | None  # the Polars column that pandas has as its index


@overload
def read(
    path: PathLike, *, backend: Literal["pandas"] = ..., **options: Unpack[ReadOptions]
) -> pd.DataFrame: ...
@overload
def read(
    path: PathLike, *, backend: Literal["polars"], **options: Unpack[ReadOptions]
) -> pl.DataFrame: ...
def read(  # type: ignore[misc]  # mypy does not match spelled-out keywords with Unpack
    path: PathLike,
    *,
    backend: Literal["pandas", "polars"] = "pandas",
    format: Format | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    quote: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    header_row: int | Literal[False] | None = None,
    label_row: int | None = None,
    first_data_row: int | None = None,
    footer_rows: int | None = None,
    row_labels: bool | None = None,
    na_values: NaValues | None = None,
    text_columns: str | Collection[str] | None = None,
    ragged_rows: Literal["error", "pad", "skip"] = "error",
    empty_rows: Literal["skip", "keep"] | None = None,
    duplicate_names: Literal["error", "number"] | None = None,
    value_labels: bool | Mapping[str, bool] | None = None,
    declared_missing: bool = True,
    **unknown: Never,
) -> pd.DataFrame | pl.DataFrame:
    """Open a local CSV, Excel, Parquet, Feather, SPSS, Stata or SAS file, also zipped.

    An option left at `None` is guessed. An ambiguous or damaged file raises `FramestatError`
    with the option that settles it, and a doubtful guess gives a `FramestatWarning`. Rows and
    sheets count from 1, as in an editor. A pandas frame holds the question texts in
    `attrs["variable_labels"]`; for Polars, see `read_labels`.

    Args:
        backend: "pandas" or "polars". Both hold the same values.
        format: "csv", "excel", "parquet", "feather", "spss", "stata" or "sas".
        sheet: A sheet's name or number.
        encoding: Such as "utf-8" or "cp1250".
        separator: The character between fields.
        quote: The character around fields that hold a separator; "" for none.
        decimal: "." or ",".
        thousands: ",", ".", " " or "'"; "" for none.
        header_row: The row of column names; `False` if there is none.
        label_row: A row of question texts below the names.
        first_data_row: The row on which the data start.
        footer_rows: How many rows at the end are not data, empty rows aside.
        row_labels: Whether the first column labels the rows. It then stays text, and is the
            index in pandas.
        na_values: The texts and numbers that mean a missing answer, in place of "NA", "N/A",
            "#N/A" and "NaN": a list, or `{column: list}`. Empty cells are always missing.
        text_columns: Columns to keep as text, though they look like numbers, dates or Booleans.
        ragged_rows: For rows with too few or too many fields: "error", "skip", or "pad" to fill
            short ones with missing answers.
        empty_rows: "skip" them, as by default, or "keep" them as respondents who answered nothing.
        duplicate_names: "number", as by default, to call the second "Q1" "Q1_2"; or "error".
        value_labels: Whether labelled codes become ordered categories: `True`, `False` or
            `{column: bool}`. By default they do, except in measurements such as an age.
        declared_missing: Whether the codes that SPSS or Stata declare missing become missing.
    """
    keywords = {
        name: value for name, value in locals().items() if name in ReadOptions.__annotations__
    }
    survey = read_survey(path, backend=backend, **keywords, **unknown)
    for doubt in survey.doubts:
        warn(f"{Path(path).name}: {doubt}")
    if backend == "polars" and survey.weight:
        warn(
            f"{Path(path).name} declares {survey.weight!r} as its weight, which a Polars frame "
            f"does not keep; pass weights={survey.weight!r}, or give the path to questionnaire"
        )
    return survey.frame


def read_labels(path: PathLike, **options: Unpack[ReadOptions]) -> dict[str, str]:
    """The question text of each column that has one, to pass as `variable_labels`.

    SPSS, Stata and SAS files hold such texts, as do a second header row and a file saved from a
    pandas frame that had them. The options are those of `read`.
    """
    return where_polars_runs(_labels, path, checked_options(options))


def _labels(path: PathLike, options: ReadRequest) -> dict[str, str]:
    with _opened(path, options, Guesses()) as (file, format):
        if format in ("parquet", "feather"):
            return saved_labels(file, format)
        if format in ("spss", "stata", "sas"):
            return question_texts(file, format, options)
        return _read_table(file, format, options, Guesses()).variable_labels


def file_format(path: PathLike) -> Format | Literal["zip"]:
    """The format of a file, told by its first bytes."""
    with reading(path) as file:
        return "zip" if is_archive(file) else detect_format(file)


@overload
def read_survey(
    path: PathLike, *, backend: Literal["pandas"] = ..., **options: Unpack[ReadOptions]
) -> SurveyFile[pd.DataFrame]: ...
@overload
def read_survey(
    path: PathLike, *, backend: Literal["polars"], **options: Unpack[ReadOptions]
) -> SurveyFile[pl.DataFrame]: ...
def read_survey(
    path: PathLike, *, backend: str = "pandas", **options: Unpack[ReadOptions]
) -> SurveyFile[pd.DataFrame] | SurveyFile[pl.DataFrame]:
    """What `read` gives, with the labels and the guesses beside it, and with no warning."""
    check_choice("backend", backend, ("pandas", "polars"))
    checked = checked_options(options)
    if backend == "pandas":
        return where_polars_runs(_read_for_pandas, path, checked)
    check_polars_runs()
    table, guesses = _read(path, checked)
    return _survey_file(table.frame, table, guesses)


@uncollected()
def _read_for_pandas(path: PathLike, options: ReadRequest) -> SurveyFile[pd.DataFrame]:
    table, guesses = _read(path, options)
    return _survey_file(to_pandas(table), table, guesses)


@uncollected()
def _read(path: PathLike, options: ReadRequest) -> tuple[FileContents, Guesses]:
    guesses = Guesses()
    with _opened(path, options, guesses) as (file, format):
        return _read_table(file, format, options, guesses), guesses


def _survey_file(frame: Frame, table: FileContents, guesses: Guesses) -> SurveyFile[Frame]:
    return SurveyFile(
        frame,
        table.variable_labels,
        tuple(guesses.made),
        tuple(guesses.doubtful),
        table.row_labels,
        **{part.name: getattr(table, part.name) for part in fields(Structure)},
    )


@contextmanager
def _opened(
    path: PathLike, options: ReadRequest, guesses: Guesses
) -> Iterator[tuple[Path, Format]]:
    with reading(path) as delivered, unpacked(delivered, guesses) as file:
        format = options.format or detect_format(file)
        options.check_apply_to(format)
        yield file, format


def _read_table(file: Path, format: Format, options: ReadRequest, guesses: Guesses) -> FileContents:
    if format == "csv":
        return read_delimited(file, options, guesses)
    if format == "excel":
        return read_excel(file, options, guesses)
    if format in ("parquet", "feather"):
        return read_columnar(file, format, options, guesses)
    return read_labelled(file, format, options, guesses)
