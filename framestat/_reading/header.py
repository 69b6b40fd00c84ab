"""Finding the row of column names, and the rows between it and the data."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses, counted, excerpt
from framestat._reading.grid import Grid, Row
from framestat._reading.options import DEFAULT_NA_VALUES, ReadRequest

_SAMPLE_ROWS = 200
_ROWS_THAT_SHOW_EVERY_ANSWER = 50
_SAMPLE_CELLS = 200_000
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?")
_QUALTRICS_PAIRS = {
    ("StartDate", "Start Date"),
    ("ResponseId", "Response ID"),
    ("V1", "ResponseID"),
}
_SURVEY_MONKEY_CELLS = ("Response", "Open-Ended Response")


@dataclass(frozen=True)
class Header:
    names: Row | None
    labels: Row | None
    position: int  # among the rows that are not empty
    last_line: int  # the data lie below it


def find_header(grid: Grid, options: ReadRequest, guesses: Guesses) -> Header:
    """The header of a grid that has no empty rows."""
    if options.header_row is False:
        names, position, last_line = None, 0, 0
    else:
        if options.header_row is None:
            position = _guess_position(grid, options, guesses)
        else:
            position = _position_of(grid, "header_row", options.header_row)
        names, last_line = grid.row(position), int(grid.lines[position])
    labels = None
    if options.label_row is not None:
        if options.label_row <= last_line:
            raise FramestatError(
                f"label_row is not below the header, {grid.place(position)}; check header_row"
            )
        labels = grid.row(_position_of(grid, "label_row", options.label_row))
        last_line = options.label_row
    if options.first_data_row is not None:
        if options.first_data_row <= last_line:
            raise FramestatError(
                f"first_data_row is not below the header, {grid.place(position)}; check header_row"
            )
        return Header(names, labels, position, options.first_data_row - 1)
    if names is not None:
        below = grid.take(slice(position + 1, None))
        if n_extra := _count_qualtrics_rows(names, below):
            if labels is None and not _are_import_ids(below.row(0)):
                labels = below.row(0)
            last_line = max(last_line, int(below.lines[n_extra - 1]))
            guesses.note(
                f"This is a Qualtrics export: the header's {counted(n_extra, 'extra row')} "
                "gave no data."
            )
        elif labels is None and len(below):
            _check_is_no_second_header(below, grid.follows_gap(position + 1))
    return Header(names, labels, position, last_line)


def _position_of(grid: Grid, option: str, line: int) -> int:
    if line > int(grid.lines[-1]) or line not in grid.lines:
        raise FramestatError(
            f"{option}={line}, but no row with content starts on {grid.unit} {line}; the first is "
            f"{grid.place(0)} and the last is {grid.place(-1)}"
        )
    return int(np.searchsorted(grid.lines, line))


def _sample(grid: Grid) -> list[Row]:
    return grid.rows(0, min(_SAMPLE_ROWS, max(20, _SAMPLE_CELLS // grid.cells.width)))


def _guess_position(grid: Grid, options: ReadRequest, guesses: Guesses) -> int:
    rows = _sample(grid)
    limit = options.label_row or options.first_data_row or np.inf
    filled = [sum(map(bool, row)) for row in rows]
    # The median keeps one overlong row from setting the table's width.
    fullest = sorted(filled)[-3:]
    width = fullest[len(fullest) // 2]
    first = _end_of_preamble(grid, rows, width)
    position = next(
        (
            candidate
            for candidate in range(len(rows) - 1)
            if (candidate >= first and not _is_title(rows[candidate], width))
            or grid.lines[candidate + 1] >= limit
        ),
        0,
    )
    names = rows[position]
    is_sure = position == 0 and len(set(filter(None, names))) == filled[0]
    below = rows[position + 1 :]
    if not _is_narrow(grid, position) and _looks_like_answers(names, below, position > 0):
        problem = f"{grid.place(position)} looks like answers rather than column names"
        way_out = (
            f"pass header_row={grid.lines[0]} or the number of the {grid.unit} that holds the "
            "names, or header_row=False if none does"
        )
        if not is_sure:
            if grid.separator is not None:
                way_out += "; or pass the right separator"
            raise FramestatError(f"{problem}; {way_out}")
        guesses.doubt(f"{problem.capitalize()}; {way_out}.")
    if grid.lines[position] > 1:
        title = next(filter(None, rows[0]), "")
        above = f"; above it, {excerpt(title)} was taken as a title" if position else ""
        guesses.note(f"The column names are on {grid.place(position)}{above}.")
    return position


def _spans_table(row: Row, width: int) -> bool:
    """Whether a row could name every column, with or without that of the row labels."""
    return sum(map(bool, row)) + (not row[0]) >= width


def _end_of_preamble(grid: Grid, rows: list[Row], width: int) -> int:
    """The first row that spans the table, if an empty row sets it apart from those above."""
    first = next((at for at, row in enumerate(rows[:-1]) if _spans_table(row, width)), 0)
    return first if first and grid.follows_gap(first) else 0


def _is_title(row: Row, width: int) -> bool:
    is_comment = next(filter(None, row), "").startswith("# ")
    return not _spans_table(row, width) and (is_comment or sum(map(bool, row)) <= width / 2)


def _is_narrow(grid: Grid, position: int) -> bool:
    """Whether a line has fewer fields than the next."""
    if grid.widths is None or position + 1 == len(grid):
        return False
    return bool(grid.widths[position] < grid.widths[position + 1])


def _answers_by_column(rows: list[Row]) -> list[Counter[str]]:
    return [
        Counter(cell for cell in column if cell and cell not in DEFAULT_NA_VALUES)
        for column in zip(*rows, strict=True)
    ]


def _are_numbers(answers: Counter[str]) -> bool:
    return bool(answers) and all(_NUMBER.fullmatch(answer) for answer in answers)


def _looks_like_answers(names: Row, below: list[Row], is_after_title: bool) -> bool:
    below = [row for row in below if row != names]
    if not below or (not names[0] and len(set(names[1:])) == len(names) - 1):
        return False
    pairs = [pair for pair in zip(names, _answers_by_column(below), strict=True) if pair[0]]
    if all(_NUMBER.fullmatch(name) for name, _ in pairs):
        return True
    # A table of counts may have a scale across the top: rating, 1, 2, 3.
    steps = [int(name) for name in names[1:] if name.isdecimal() and len(name) < 10]
    if len(steps) == len(names) - 1 > 1 and steps == sorted(set(steps)) and names[0].isalpha():
        return False
    n_alike = 0
    for name, answers in pairs:
        if _are_numbers(answers) and name not in DEFAULT_NA_VALUES:
            if not _NUMBER.fullmatch(name):
                return False
            n_alike += name in answers or not name.isdigit()
        # A tick box often answers with its own name: "TV", or else nothing or "Not TV".
        elif name in answers:
            n_alike += any(name not in answer for answer in answers)
    return n_alike >= len(pairs) / 2 and (n_alike > 1 or is_after_title)


def _are_import_ids(row: Row) -> bool:
    return any(re.match(r"""\{["']ImportId["']""", cell) for cell in row)


def _count_qualtrics_rows(names: Row, below: Grid) -> int:
    rows = below.rows(0, 2)
    for count, row in enumerate(rows, start=1):
        if _are_import_ids(row):
            return count
    return int(bool(rows) and not _QUALTRICS_PAIRS.isdisjoint(zip(names, rows[0], strict=True)))


def _check_is_no_second_header(below: Grid, follows_gap: bool) -> None:
    """Question texts or units under the names would pass for a respondent with odd answers."""
    rows = _sample(below)
    odd = [cell for cell in rows[0] if cell in _SURVEY_MONKEY_CELLS and not rows[0][0]]
    odd = odd or _cells_unlike_answers(below, rows, follows_gap)
    if not odd:
        return
    line = below.lines[0]
    raise FramestatError(
        f"{below.place(0)} is unlike the rows below it ({excerpt(odd[0])}), as a second header "
        f"row would be; pass label_row={line} if it holds question texts, header_row={line} if it "
        f"holds the names, first_data_row={line + 1} to skip it, or first_data_row={line} "
        "to keep it"
    )


def _cells_unlike_answers(below: Grid, rows: list[Row], follows_gap: bool) -> list[str]:
    """The first row's odd cells, if there are too many of them for a respondent."""
    if len(rows) < 4:
        return []
    over_numbers, over_categories = [], []
    for cell, answers in zip(rows[0], _answers_by_column(rows[1:]), strict=True):
        if not cell or cell in DEFAULT_NA_VALUES:
            continue
        if _NUMBER.fullmatch(cell) and len(answers) == answers.total():
            continue  # a row's number, which a second header row may have too
        if cell in answers or _NUMBER.fullmatch(cell):
            return []
        if _are_numbers(answers):
            over_numbers.append(cell)
        elif 0 < len(answers) <= answers.total() / 5:
            over_categories.append(cell)
    odd = over_numbers + over_categories
    is_suspect = follows_gap or len(rows) > _ROWS_THAT_SHOW_EVERY_ANSWER
    if len(over_numbers) + follows_gap < 2 and len(odd) + is_suspect < 3:
        return []
    pairs = zip(below.cells.row(0), below.cells.slice(1), strict=True)
    return [] if any(cell in odd and (later == cell).any() for cell, later in pairs) else odd
