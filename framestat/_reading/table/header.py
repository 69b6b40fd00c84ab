"""Finding the row of column names, and the rows between it and the data."""

import re
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses, counted, excerpt, unused_name
from framestat._reading.options import DEFAULT_NA_VALUES, ReadRequest
from framestat._reading.table import stacked
from framestat._reading.table.likeness import NUMBER, answers_by_column, are_numbers, likenesses
from framestat._reading.table.sheet import Grid, Row

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 200_000
_MADE_UP = re.compile(r"Unnamed: \d+(?:_level_\d+)?")
_QUALTRICS_PAIRS = {
    ("StartDate", "Start Date"),
    ("ResponseId", "Response ID"),
    ("V1", "ResponseID"),
}
_QUALTRICS_DATES = ("StartDate", "EndDate", "RecordedDate")
_WORDS = re.compile(r"\D{4,}")


@dataclass(frozen=True)
class Header:
    names: Row | None
    labels: Row | None
    position: int  # among the rows that are not empty
    last_line: int  # the data lie below it
    n_rows: int = 1
    headings: Row | None = None  # group names above names that are complete without them
    import_ids: Row | None = None
    other_names: Row | None = None  # with made-up names left in


def find_header(grid: Grid, options: ReadRequest, guesses: Guesses) -> Header:
    """The header of a grid that has no empty rows."""
    n_known, headings = 1, None
    if options.header_row is False:
        names, position, last_line = None, 0, 0
    else:
        if options.header_row is None:
            position, n_known = _guess_position(grid, options, guesses)
            headings = _headings(grid, position)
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
        last_line = options.first_data_row - 1
    n_rows = (names is not None) + (labels is not None)
    header = Header(names, labels, position, last_line, n_rows, headings)
    if names is None or options.first_data_row is not None:
        return header
    below = grid.take(slice(position + 1, None))
    if n_extra := _count_qualtrics_rows(names, below):
        if labels is None and not _are_import_ids(below.row(0)):
            labels = below.row(0)
        last_line = max(last_line, int(below.lines[n_extra - 1]))
        guesses.note(
            f"This is a Qualtrics export: the header's {counted(n_extra, 'extra row')} "
            "gave no data."
        )
        ids = list(map(_import_id, below.row(n_extra - 1)))
        # An earlier release joined the two rows of an export in another language.
        others = None if any(ids) else stacked.joined([names, below.row(0)])
        header = replace(header, labels=labels, import_ids=ids, other_names=others)
        return replace(header, last_line=last_line, n_rows=1 + n_extra)
    return header if labels is not None else _with_further_rows(grid, header, n_known, guesses)


def _position_of(grid: Grid, option: str, line: int) -> int:
    if line > int(grid.lines[-1]) or line not in grid.lines:
        raise FramestatError(
            f"{option}={line}, but no row with content starts on {grid.unit} {line}; the first is "
            f"{grid.place(0)} and the last is {grid.place(-1)}"
        )
    return int(np.searchsorted(grid.lines, line))


def _sample(grid: Grid) -> list[Row]:
    return grid.rows(0, min(_SAMPLE_ROWS, max(20, _SAMPLE_CELLS // grid.cells.width)))


def _guess_position(grid: Grid, options: ReadRequest, guesses: Guesses) -> tuple[int, int]:
    """Where the header starts, and how many rows it is known to have."""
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
    top = _top_of_questions(grid, rows, position, options)
    if top == position:
        _check_are_names(grid, rows, position, options, guesses)
    if grid.lines[top] > 1:
        title = next(filter(None, rows[0]), "")
        above = f"; above it, {excerpt(title)} was taken as a title" if top else ""
        guesses.note(f"The column names are on {grid.place(top)}{above}.")
    return top, position - top + 1


def _top_of_questions(grid: Grid, rows: list[Row], position: int, options: ReadRequest) -> int:
    """A row of questions with many items each is as sparse as a title."""
    if options.label_row or options.first_data_row or options.duplicate_names == "number":
        return position
    for top in range(max(0, position - stacked.MOST_ROWS + 1), position):
        is_joined = not any(grid.follows_gap(row + 1) for row in range(top, position))
        is_wide = not any(_is_details(grid, row) for row in range(top, position))
        upper, below = rows[top:position], rows[position + 1 :]
        if is_joined and is_wide and stacked.completes(upper, rows[position], below):
            return top
    return position


def _is_details(grid: Grid, position: int) -> bool:
    """Whether a row is a title, or a pair such as "Exported:" and a date."""
    row = grid.row(position)
    return sum(map(bool, row)) < 2 or (row[0].endswith(":") and not any(row[2:]))


def _headings(grid: Grid, position: int) -> Row | None:
    if not position or grid.follows_gap(position) or _is_details(grid, position - 1):
        return None
    return stacked.headings(grid.row(position - 1))


def _check_are_names(
    grid: Grid, rows: list[Row], position: int, options: ReadRequest, guesses: Guesses
) -> None:
    names = rows[position]
    has_repeats = stacked.n_repeats(names) > 0
    below = rows[position + 1 :]
    if below and stacked.continues_header(names, below[0], below[1:]):
        below = below[1:]
    is_usual = has_repeats and likenesses(names, below).count("usual") > max(1, len(names) / 3)
    if not _is_narrow(grid, position) and (
        _looks_like_answers(names, below, position > 0)
        or (is_usual and options.duplicate_names is None)
    ):
        problem = f"{grid.place(position)} looks like answers rather than column names"
        way_out = (
            f"pass header_row={grid.lines[0]} or the number of the {grid.unit} that holds the "
            "names, or header_row=False if none does"
        )
        if position or has_repeats:
            if grid.separator is not None:
                way_out += "; or pass the right separator"
            raise FramestatError(f"{problem}; {way_out}")
        guesses.doubt(f"{problem.capitalize()}; {way_out}.")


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


def _looks_like_answers(names: Row, below: list[Row], is_after_title: bool) -> bool:
    below = [row for row in below if row != names]
    if not below or (not names[0] and len(set(names[1:])) == len(names) - 1):
        return False
    given = list(filter(None, names))
    if all(map(NUMBER.fullmatch, given)):
        return True
    # A table of counts may have a scale across the top: rating, 1, 2, 3.
    steps = [int(name) for name in names[1:] if name.isdecimal() and len(name) < 10]
    if len(steps) == len(names) - 1 > 1 and steps == sorted(set(steps)) and names[0].isalpha():
        return False
    n_alike = 0
    for name, answers in compress(zip(names, answers_by_column(below), strict=True), names):
        if are_numbers(answers) and name not in DEFAULT_NA_VALUES:
            if not NUMBER.fullmatch(name):
                return False
            n_alike += name in answers or not name.isdigit()
        # A tick box often answers with its own name: "TV", or else nothing or "Not TV".
        elif name in answers:
            n_alike += any(name not in answer for answer in answers)
    return n_alike >= len(given) / 2 and (n_alike > 1 or is_after_title)


def _are_import_ids(row: Row) -> bool:
    return any(re.match(r"""\{["']ImportId["']""", cell) for cell in row)


def _import_id(cell: str) -> str:
    """With the choice, if the column is one of its boxes. Older exports join parts by hyphens."""
    parts = re.findall(r"""["'](?:ImportId|choiceId)["']: ?["']([^"']+)""", cell)
    return "_".join(parts).replace("-", "_")


def _count_qualtrics_rows(names: Row, below: Grid) -> int:
    rows = below.rows(0, 2)
    for count, row in enumerate(rows, start=1):
        if _are_import_ids(row):
            return count
    under = dict(zip(names, rows[0], strict=True)) if rows else {}
    # The second row is in the language of the account.
    is_worded = all(_WORDS.fullmatch(under.get(name, "")) for name in _QUALTRICS_DATES)
    return int(is_worded or not _QUALTRICS_PAIRS.isdisjoint(under.items()))


def _with_further_rows(grid: Grid, header: Header, n_known: int, guesses: Guesses) -> Header:
    """Question texts or items under the names would pass for a respondent with odd answers."""
    top = header.position
    rows = _sample(grid.take(slice(top, None)))
    # A file that pandas has read and saved has made-up names above its items.
    written = rows[0]
    rows[0] = ["" if _MADE_UP.fullmatch(cell) else cell for cell in rows[0]]
    n_rows = _count_header_rows(grid, top, rows, n_known)
    if n_rows == 1:
        return header
    is_apart = any(grid.follows_gap(top + offset) for offset in range(1, n_rows))
    stack = None if is_apart else stacked.interpret(rows[:n_rows], rows[n_rows:])
    line, last = int(grid.lines[top + 1]), int(grid.lines[top + n_rows - 1])
    if stack is None:
        kinds = likenesses(rows[1], rows[n_rows:])
        odd = stacked.odd_cells(rows[1], rows[n_rows:], kinds, is_apart) or filter(None, rows[1])
        raise FramestatError(
            f"{grid.place(top + 1)} is unlike the rows below it ({excerpt(next(iter(odd)))}), as a "
            f"second header row would be; pass label_row={line} if it holds question texts, "
            f"header_row={line} if it holds the names, first_data_row={last + 1} to skip it, or "
            f"first_data_row={line} to keep it"
        )
    finding = f"The header has {n_rows} rows, from {grid.place(top)}"
    if stack.labels is None:
        parts = {cell for row in rows[:n_rows] for cell in row}
        example = next(
            (f", as in {excerpt(name)}" for name in stack.names if name not in parts), ""
        )
        guesses.note(f"{finding}: questions and their items were joined into names{example}.")
    else:
        place = grid.place(top + rows.index(stack.names))
        finding += f": {place} gave the names, and the rest the question texts"
        if stack.is_sure:
            guesses.note(f"{finding}.")
        else:
            guesses.doubt(
                f"{finding}; pass label_row={line} if that is right, or first_data_row={line} if "
                f"{grid.place(top + 1)} is a respondent."
            )
    # A line may stop after its last question, short of that question's items.
    widest = 0 if grid.widths is None else int(grid.widths[top : top + n_rows].argmax())
    others = None if written == rows[0] else stacked.joined([written, *rows[1:n_rows]])
    items = rows[n_rows - 1]
    if n_known > 1 and stacked.has_slipped(items, kinds := likenesses(items, rows[n_rows:])):
        column = 1 + stacked.answer_places(items, kinds)[0]
        guesses.doubt(
            f"The header of column {column} is one of that column's answers; check that the "
            "headers from there on stand above their own columns."
        )
        others = _told_apart(items)  # An earlier release took this row alone for the names.
    return Header(stack.names, stack.labels, top + widest, last, n_rows, other_names=others)


def _told_apart(row: Row) -> Row:
    taken, names = set(row), list[str]()
    for place, name in enumerate(row, start=1):
        if not name or name in names:
            name = unused_name(name or f"column_{place}", taken)
            taken.add(name)
        names.append(name)
    return names


def _count_header_rows(grid: Grid, top: int, rows: list[Row], n_known: int) -> int:
    for n_rows in range(min(stacked.MOST_ROWS, len(rows) - 1), n_known, -1):
        *upper, last = rows[:n_rows]
        below, follows_gap = rows[n_rows:], n_rows == 2 and grid.follows_gap(top + 1)
        if (
            stacked.continues_header(stacked.joined(upper), last, below, follows_gap)
            and not any(stacked.is_like_respondent(row, below) for row in upper[1:])
            and not _recurs(grid, top + n_rows - 1, last, below, follows_gap)
        ):
            return n_rows
    return n_known


def _recurs(grid: Grid, position: int, row: Row, sample: list[Row], follows_gap: bool) -> bool:
    """Whether the cells that are odd in the sample are answers further down, as in sorted data."""
    odd = stacked.odd_cells(row, sample, likenesses(row, sample), follows_gap)
    later = grid.cells.slice(position + len(sample))
    pairs = zip(grid.cells.row(position), later, strict=True)
    return 10 * sum(cell in odd and (column == cell).any() for cell, column in pairs) > len(odd)
