"""The options of `read`, and the checks on their values."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Literal, TypedDict

from framestat._errors import FramestatError, check_choice, check_count, check_options, suggestion

Format = Literal["csv", "excel", "parquet", "feather", "spss", "stata", "sas"]
Markers = str | float | Collection[str | float]
NaValues = Markers | Mapping[str, Markers]

FORMAT_NAMES: dict[Format, str] = {
    "csv": "CSV",
    "excel": "Excel",
    "parquet": "Parquet",
    "feather": "Feather",
    "spss": "SPSS",
    "stata": "Stata",
    "sas": "SAS",
}
DEFAULT_NA_VALUES = ("NA", "N/A", "#N/A", "NaN")

_GRID_OPTIONS = {
    "decimal",
    "thousands",
    "header_row",
    "label_row",
    "first_data_row",
    "footer_rows",
    "row_labels",
    "text_columns",
    "empty_rows",
    "duplicate_names",
}
_OPTIONS_OF: dict[Format, set[str]] = {
    "csv": _GRID_OPTIONS | {"encoding", "separator", "quote", "ragged_rows"},
    "excel": _GRID_OPTIONS | {"sheet"},
    "parquet": {"row_labels"},
    "feather": {"row_labels"},
    "sas": {"encoding", "value_labels", "declared_missing"},
    "spss": {"encoding", "value_labels", "declared_missing"},
    "stata": {"encoding", "value_labels", "declared_missing"},
}


class ReadOptions(TypedDict, total=False):
    """The keywords that `read`, `read_labels` and `read_survey` share."""

    format: Format | None
    sheet: str | int | None
    encoding: str | None
    separator: str | None
    quote: str | None
    decimal: str | None
    thousands: str | None
    header_row: int | Literal[False] | None
    label_row: int | None
    first_data_row: int | None
    footer_rows: int | None
    row_labels: bool | None
    na_values: NaValues | None
    text_columns: str | Collection[str] | None
    ragged_rows: Literal["error", "pad", "skip"]
    empty_rows: Literal["skip", "keep"] | None
    duplicate_names: Literal["error", "number"] | None
    value_labels: bool | Mapping[str, bool] | None
    declared_missing: bool


@dataclass(frozen=True)
class ReadRequest:
    """`ReadOptions` with their defaults, checked. `None` asks for a guess."""

    format: Format | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    quote: str | None = None
    decimal: str | None = None
    thousands: str | None = None
    header_row: int | Literal[False] | None = None
    label_row: int | None = None
    first_data_row: int | None = None
    footer_rows: int | None = None
    row_labels: bool | None = None
    na_values: NaValues | None = None
    text_columns: str | Collection[str] | None = None
    ragged_rows: Literal["error", "pad", "skip"] = "error"
    empty_rows: Literal["skip", "keep"] | None = None
    duplicate_names: Literal["error", "number"] | None = None
    value_labels: bool | Mapping[str, bool] | None = None
    declared_missing: bool = True

    def __post_init__(self) -> None:
        check_choice("format", self.format, (None, *FORMAT_NAMES))
        check_choice("ragged_rows", self.ragged_rows, ("error", "pad", "skip"))
        check_choice("empty_rows", self.empty_rows, (None, "skip", "keep"))
        check_choice("duplicate_names", self.duplicate_names, (None, "error", "number"))
        if not isinstance(self.sheet, str | None):
            check_count("sheet", self.sheet)
        self._check_marks()
        self._check_rows()
        self._check_columns()

    def _check_marks(self) -> None:
        self._require("encoding", isinstance(self.encoding, str | None), "a name such as 'cp1252'")
        check_choice("quote", self.quote, (None, '"', "'", ""))
        check_choice("decimal", self.decimal, (None, ".", ","))
        check_choice("thousands", self.thousands, (None, ",", ".", " ", "'", ""))
        if self.decimal is not None and self.decimal == self.thousands:
            raise FramestatError(f"decimal and thousands cannot both be {self.decimal!r}")
        mark = self.separator
        is_one_byte = isinstance(mark, str) and len(mark) == 1 and mark.isascii()
        is_usable = is_one_byte and mark not in ("\0", "\n", "\r", '"', self.quote)
        self._require("separator", mark is None or is_usable, r"one character such as ';' or '\t'")

    def _check_rows(self) -> None:
        if self.header_row is not False and self.header_row == 0:
            raise FramestatError(
                "header_row counts from 1, as editors and spreadsheets do; "
                "header_row=False says that there is no header"
            )
        above = 0
        for option in ("header_row", "label_row", "first_data_row"):
            row = getattr(self, option)
            if row is not None and not (option == "header_row" and row is False):
                above = check_count(option, row, minimum=above + 1)
        if self.footer_rows is not None:
            check_count("footer_rows", self.footer_rows, minimum=0)

    def _check_columns(self) -> None:
        self._require("row_labels", isinstance(self.row_labels, bool | None), "True or False")
        self._require("declared_missing", isinstance(self.declared_missing, bool), "True or False")
        names = _listed(self.text_columns)
        self._require("text_columns", _are_all(names, str), "a list of column names")
        self._require(
            "na_values",
            all(_are_all(_listed(markers), str | Real) for markers in _values(self.na_values)),
            "a list of texts and numbers, or {column: list}",
        )
        self._require(
            "value_labels",
            _are_all(_values(self.value_labels), bool | None),
            "True, False or {column: True or False}",
        )

    def _require(self, option: str, holds: bool, expected: str) -> None:
        if not holds:
            raise FramestatError(f"{option} must be {expected}, not {getattr(self, option)!r}")

    def check_apply_to(self, format: Format) -> None:
        allowed = _OPTIONS_OF[format] | {"format", "na_values"}
        if self.duplicate_names == "error":  # which the other formats meet by themselves
            allowed.add("duplicate_names")
        for option in fields(self):
            if option.name not in allowed and not _is(getattr(self, option.name), option.default):
                raise FramestatError(
                    f"{option.name} does not apply to {FORMAT_NAMES[format]} files; leave it out"
                )

    def check_name_only(self, columns: Collection[str]) -> None:
        """Refuse an option that names a column which the file lacks."""
        named = {
            "text_columns": _listed(self.text_columns),
            "na_values": self.na_values if isinstance(self.na_values, Mapping) else (),
            "value_labels": self.value_labels if isinstance(self.value_labels, Mapping) else (),
        }
        for option, names in named.items():
            for name in names:
                if name not in columns:
                    raise FramestatError(
                        f"{option} names no column {name!r}; {suggestion(str(name), columns)}"
                    )

    def markers_for(self, column: str) -> tuple[str, ...]:
        """The texts that mean a missing answer in this column."""
        given = self.na_values
        markers = given.get(column) if isinstance(given, Mapping) else given
        return DEFAULT_NA_VALUES if markers is None else tuple(map(str, _listed(markers)))

    def keeps_as_text(self, column: str) -> bool:
        return column in _listed(self.text_columns)

    def value_labels_for(self, column: str) -> bool | None:
        given = self.value_labels
        return given.get(column) if isinstance(given, Mapping) else given


def checked_options(keywords: Mapping[str, object]) -> ReadRequest:
    check_options(keywords, [option.name for option in fields(ReadRequest)])
    return ReadRequest(**keywords)  # type: ignore[arg-type]


def _is(value: object, default: object) -> bool:
    return type(value) is type(default) and value == default


def _listed(value: object) -> list[object]:
    if value is None:
        return []
    return list(value) if isinstance(value, Collection) and not isinstance(value, str) else [value]


def _values(value: object) -> Iterable[object]:
    return value.values() if isinstance(value, Mapping) else [value]


def _are_all(items: Iterable[object], kind: object) -> bool:
    return all(isinstance(item, kind) for item in items)  # type: ignore[arg-type]
