"""Writing tables to a formatted workbook."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from framestat._errors import FramestatError, import_extra
from framestat._support.files import PathLike, replacing
from framestat._text.wording import Wording

if TYPE_CHECKING:
    from xlsxwriter.format import Format
    from xlsxwriter.workbook import Workbook
    from xlsxwriter.worksheet import Worksheet

MOST_ROWS = 1_048_576 - 1
"""Below the header."""
MOST_COLUMNS = 16_384
_MOST_CHARACTERS = 32_767
_LARGEST_EXACT_INTEGER = 10**15
_BLOCK_CELLS = 1 << 18
_FORMULA_START = re.compile(r"\s*[-=+@]")
INK, HEADER_FILL = "#1F3A5F", "#E8EDF3"


@dataclass(frozen=True)
class Sheet:
    name: str
    description: str
    keys: Sequence[tuple[str, Sequence[object]]]
    columns: Mapping[str, np.ndarray]
    bold: np.ndarray | None = None
    """rows × columns: the cells that stand out."""
    decimals: int = 4
    ends_in_sentences: bool = False
    """Whether its last key is prose, which is wrapped."""

    @property
    def n_rows(self) -> int:
        return len(self.keys[0][1])


@dataclass(frozen=True)
class LeftOut:
    """A table that the contents list without a sheet."""

    name: str
    reason: str


@dataclass(frozen=True)
class Cover:
    title: str
    facts: Sequence[tuple[str, str | float]]
    notes: Sequence[str]
    words: Wording
    """For the contents and the notes."""


def too_large(name: str, n_rows: int, n_columns: int, words: Wording) -> LeftOut | None:
    for key, count, most in (("rows", n_rows, MOST_ROWS), ("columns", n_columns, MOST_COLUMNS)):
        if count > most:
            return LeftOut(name, words.say(f"workbook.too_many_{key}", count=count, most=most))
    return None


def write_workbook(path: PathLike, cover: Cover, sheets: Iterable[Sheet | LeftOut]) -> None:
    """`sheets` is consumed one by one, so that a single large table is in memory at a time."""
    with new_workbook(path, {"constant_memory": True, "use_zip64": True}) as workbook:
        _Writer(workbook).write(cover, sheets)


@contextmanager
def new_workbook(path: PathLike, options: Mapping[str, object]) -> "Iterator[Workbook]":
    """A failure leaves any earlier file whole."""
    xlsxwriter = import_extra("xlsxwriter", "excel", "Writing a workbook")
    with (
        replacing(path) as temporary,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        if Path(path).suffix.lower() != ".xlsx":
            raise FramestatError(f"cannot write {str(path)!r}: a workbook's name ends in .xlsx")
        try:
            with xlsxwriter.Workbook(str(temporary), {**options, "tmpdir": scratch}) as workbook:
                yield workbook
        except xlsxwriter.exceptions.FileCreateError as error:
            raise OSError(str(error)) from error


class Pen:
    """A workbook's styles, and the one way in which text is written to it."""

    def __init__(self, workbook: "Workbook") -> None:
        self.style = cache(lambda **properties: workbook.add_format(properties))
        self.cut_a_text = False

    def text(
        self, page: "Worksheet", row: int, column: int, text: str, **properties: object
    ) -> None:
        if len(text) > _MOST_CHARACTERS:
            text, self.cut_a_text = text[: _MOST_CHARACTERS - 1] + "…", True
        # With the prefix, it stays text even when someone edits the cell.
        style = self.style(quote_prefix=bool(_FORMULA_START.match(text)), **properties)
        if not text:
            page.write_blank(row, column, None, style)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and leave it unescaped.
            page.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            page.write_string(row, column, text, style)


class _Writer:
    """Cells go out row by row, as XlsxWriter keeps only the current row."""

    def __init__(self, workbook: "Workbook") -> None:
        self._workbook, self._pen = workbook, Pen(workbook)
        self._style, self._text = self._pen.style, self._pen.text

    def write(self, cover: Cover, sheets: Iterable[Sheet | LeftOut]) -> None:
        self._workbook.set_properties({"title": cover.title})

        def say(key: str, **values: object) -> str:
            return cover.words.say(f"workbook.{key}", **values)

        contents, notes_page = map(self._workbook.add_worksheet, (say("contents"), say("notes")))
        listed, notes = [(say("notes"), say("about_notes"), True)], [*cover.notes]
        for sheet in sheets:
            if isinstance(sheet, Sheet):
                width = len(sheet.keys) + len(sheet.columns)
                sheet = too_large(sheet.name, sheet.n_rows, width, cover.words) or sheet
            if isinstance(sheet, Sheet):
                self._table(sheet)
                listed.append((sheet.name, sheet.description, True))
            else:
                listed.append((sheet.name, say("left_out", reason=sheet.reason), False))
                notes.append(say("table_left_out", name=sheet.name, reason=sheet.reason))
        self._contents(contents, cover, listed)
        if self._pen.cut_a_text:
            notes.append(say("text_cut", count=_MOST_CHARACTERS))
        notes_page.set_column(0, 0, 120)
        self._header(notes_page, 0, [say("notes")], 1)
        for row, note in enumerate(notes or [say("no_notes")], 1):
            self._text(notes_page, row, 0, note, text_wrap=True, valign="top")

    def _contents(
        self, page: "Worksheet", cover: Cover, listed: list[tuple[str, str, bool]]
    ) -> None:
        page.hide_gridlines(2)
        page.set_column(0, 0, 34)
        page.set_column(1, 1, 100)
        self._text(page, 0, 0, cover.title, bold=True, font_size=15, font_color=INK)
        for row, (name, value) in enumerate(cover.facts, 2):
            self._text(page, row, 0, name, bold=True)
            if isinstance(value, str):
                self._text(page, row, 1, value)
            else:
                page.write_number(row, 1, value, self._style(align="left"))
        top = len(cover.facts) + 3
        heads = [cover.words.say(f"workbook.{key}") for key in ("sheet", "holds")]
        self._header(page, top, heads, 2)
        link = self._style(font_color=INK, underline=1, valign="top")
        for row, (name, description, exists) in enumerate(listed, top + 1):
            if exists:
                page.write_url(row, 0, f"internal:'{name}'!A1", link, name)
            else:
                self._text(page, row, 0, name, valign="top")
            self._text(page, row, 1, description, text_wrap=True, valign="top")

    def _table(self, sheet: Sheet) -> None:
        page, n_keys = self._workbook.add_worksheet(sheet.name), len(sheet.keys)
        names = [*(name for name, _ in sheet.keys), *sheet.columns]
        for column, name in enumerate(names):
            shown = sheet.keys[column][1][:1000] if column < n_keys else ()
            longest = max([len(name) + 2, *(len(str(key)) for key in shown)])
            page.set_column(column, column, min(max(longest + 3, 12), 60))
        if sheet.ends_in_sentences:
            page.set_column(n_keys - 1, n_keys - 1, 110)
        wrapping = {"text_wrap": True, "valign": "top"} if sheet.ends_in_sentences else {}
        page.freeze_panes(1, 0 if sheet.ends_in_sentences else n_keys)
        page.autofilter(0, 0, sheet.n_rows, len(names) - 1)
        page.repeat_rows(0)
        self._header(page, 0, names, n_keys)

        styles = [self._number_styles(values, sheet.decimals) for values in sheet.columns.values()]
        step = max(_BLOCK_CELLS // len(names), 1)
        for start in range(0, sheet.n_rows, step):
            block = (values[start : start + step].tolist() for values in sheet.columns.values())
            for row, *cells in zip(range(sheet.n_rows)[start : start + step], *block, strict=True):
                for column, (_, keys) in enumerate(sheet.keys):
                    self._key(page, row + 1, column, keys[row], **wrapping)
                for at, value in enumerate(cells):
                    if isinstance(value, bool):
                        page.write_boolean(row + 1, n_keys + at, value, styles[at][value])
                    elif value == value:
                        style = styles[at][sheet.bold is not None and bool(sheet.bold[row, at])]
                        page.write_number(row + 1, n_keys + at, value, style)

    def _number_styles(self, values: np.ndarray, decimals: int) -> tuple["Format", "Format"]:
        """Plain and bold."""
        pattern = {"f": "0." + "0" * decimals, "b": "General"}.get(values.dtype.kind, "#,##0")
        plain, bold = (
            self._style(num_format=pattern, align="right", bold=bold) for bold in (False, True)
        )
        return plain, bold

    def _header(self, page: "Worksheet", row: int, names: Sequence[str], n_keys: int) -> None:
        style = {"bold": True, "font_color": INK, "bg_color": HEADER_FILL, "bottom": 1}
        for column, name in enumerate(names):
            # The indent clears the filter's button.
            side = {} if column < n_keys else {"align": "right", "indent": 2}
            self._text(page, row, column, name, **style, **side)

    def _key(
        self, page: "Worksheet", row: int, column: int, key: Any, **properties: object
    ) -> None:
        if type(key) in (int, float) and abs(key) < _LARGEST_EXACT_INTEGER:
            page.write_number(row, column, key, self._style(align="left", **properties))
        elif key is not None:
            self._text(page, row, column, str(key), **properties)
