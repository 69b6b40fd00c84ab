"""From a grid of text to a table: which rows are data, and what the columns are called."""

from collections import Counter
from dataclasses import replace

import numpy as np
import polars as pl

from framestat._errors import FramestatError, quoted
from framestat._reading.contents import FileContents, Guesses, counted, excerpt, unused_name
from framestat._reading.options import ReadRequest
from framestat._reading.table.cells import tidy_column, tidy_labels
from framestat._reading.table.columns import typed_columns
from framestat._reading.table.footer import count_footnotes, has_totals
from framestat._reading.table.header import Header, find_header
from framestat._reading.table.sheet import Grid, Row, is_text

ROW_LABELS = "row_label"


def to_table(grid: Grid, options: ReadRequest, guesses: Guesses) -> FileContents:
    is_filled = grid.filled_rows()
    if not is_filled.any():
        raise FramestatError("it holds only empty cells; export it again")
    filled = grid.take(is_filled)
    header = find_header(filled, options, guesses)
    body = _without_footer(_below(filled, header.last_line), options, guesses)
    if not len(body):
        raise FramestatError(
            f"there are no rows of data below {grid.unit} {max(header.last_line, 1)}; "
            "check header_row and footer_rows, or export it again"
        )
    if _lacks_first_name(header, filled, body, options):
        header = replace(header, names=_shifted(header.names), labels=_shifted(header.labels))
    else:
        body = _without_ragged_rows(body, header, filled, options, guesses)
    body, merged = body.unmerged()
    body = _with_empty_rows(body, grid, is_filled, header, options, guesses)
    names = header.names or [""] * body.cells.width
    kept = [
        position
        for position, name in enumerate(names)
        if name or is_text(body.cells[:, position]).any()
    ]
    named, row_labels = _column_names(names, kept, header, filled, body, options, guesses)
    body = replace(body, cells=body.cells[:, kept])
    if merged := [position for position in merged if position in named]:
        guesses.doubt(
            f"Cells are merged over several rows in {quoted([named[at] for at in merged], 4)}, and "
            "each of those rows was given their value; unmerge them if that is not meant."
        )
    options.check_name_only(named.values())
    if options.header_row is None:
        _doubt_repeated_header(body, [names[position] for position in kept], guesses)
    texts = header.labels or [""] * len(names)
    labels = tidy_labels((name, texts[position]) for position, name in named.items())
    columns = typed_columns(body, list(named.values()), row_labels, options, guesses)
    headings = header.headings or [""] * len(names)
    ids = header.import_ids or [""] * len(names)
    others = header.other_names or names
    return FileContents(
        pl.DataFrame(columns),
        labels,
        row_labels,
        positions={name: position + 1 for position, name in named.items()},
        header_rows=header.n_rows,
        repeated={name: names[at] for at, name in named.items() if names[at] not in ("", name)},
        headings=tidy_labels((name, headings[position]) for position, name in named.items()),
        import_ids={name: ids[position] for position, name in named.items() if ids[position]},
        other_names={name: others[at] for at, name in named.items() if others[at] != names[at]},
    )


def _below(grid: Grid, line: int) -> Grid:
    start = np.searchsorted(grid.lines, min(line, int(grid.lines[-1])), side="right")
    return grid.take(slice(int(start), None))


def _without_footer(body: Grid, options: ReadRequest, guesses: Guesses) -> Grid:
    if options.footer_rows is not None:
        return body.take(slice(0, max(0, len(body) - options.footer_rows)))
    body = body.take(slice(0, len(body) - count_footnotes(body, guesses)))
    return body.take(slice(0, -1)) if has_totals(body, guesses) else body


def _shifted(row: Row | None) -> Row | None:
    return None if row is None else ["", *row[:-1]]


def _lacks_first_name(header: Header, filled: Grid, body: Grid, options: ReadRequest) -> bool:
    """R's write.table gives its quoted row names no cell in the header."""
    if header.names is None or filled.widths is None or body.widths is None:
        return False
    width = filled.widths[header.position]
    if not (body.widths == width + 1).all() or not body.filled_rows(from_column=width).any():
        return False
    if options.row_labels is None:
        return body.quotes_first_fields and body.cells[:, 0].is_unique().all()
    return options.row_labels


def _without_ragged_rows(
    body: Grid, header: Header, filled: Grid, options: ReadRequest, guesses: Guesses
) -> Grid:
    if body.widths is None or filled.widths is None:
        return body
    if header.names is None:
        width = n_needed = int(body.widths[0])
    else:
        width = int(filled.widths[header.position])
        # A header may end in separators that the rows lack, and the other way round.
        n_needed = max(position + 1 for position, name in enumerate(header.names) if name)
    is_short, overflows = body.widths < n_needed, body.filled_rows(from_column=width)
    usual = int(np.bincount(body.widths).argmax())
    if body.filled_rows(from_column=n_needed).any() and usual == width:
        is_short = body.widths < width
    # One field too many, even an empty one, may be a separator in a text that shifted the row.
    is_long = overflows | (body.widths > max(width, usual))
    if options.ragged_rows == "pad":
        if is_short.any():
            guesses.note(f"Missing answers fill {counted(int(is_short.sum()), 'short row')}.")
        is_ragged = overflows
    else:
        is_ragged = is_short | is_long
    if not is_ragged.any():
        return body
    row, count = int(is_ragged.argmax()), int(is_ragged.sum())
    if options.ragged_rows == "skip" and count < len(body):
        guesses.note(f"Skipped {counted(count, 'ragged row')}, the first on {body.place(row)}.")
        return body.take(~is_ragged)
    if count == len(body) > 1:
        way_out = "pass header_row or separator"
        if body.widths[row] == width + 1:
            way_out += ", or row_labels=True if each row starts with a label"
        elif is_short[row]:
            way_out += ", or ragged_rows='pad' to fill the rows with missing answers"
    elif body.widths[row] > width:
        way_out = (
            "a text may hold an unquoted separator. Mend it, or pass header_row, separator or "
            "ragged_rows='skip' to drop such rows"
        )
    elif row == len(body) - 1:
        way_out = (
            "the file may be cut off. Download it again, or pass footer_rows=1 to drop that row "
            "or ragged_rows='pad' to fill it with missing answers"
        )
    else:
        way_out = "pass ragged_rows='pad' to fill such rows with missing answers, or 'skip'"
    model = (
        body.place(0) if header.names is None else f"the header, {filled.place(header.position)},"
    )
    others = f" ({count:,} rows differ)" if count > 1 else ""
    raise FramestatError(
        f"{body.place(row)} has {counted(int(body.widths[row]), 'field')} where {model} has "
        f"{width}{others}; {way_out}"
    )


def _with_empty_rows(
    body: Grid,
    grid: Grid,
    is_filled: np.ndarray,
    header: Header,
    options: ReadRequest,
    guesses: Guesses,
) -> Grid:
    is_empty = ~is_filled & (grid.lines > header.last_line)
    if options.empty_rows == "keep":
        if body.lines[-1] < grid.lines[is_filled][-1]:
            is_empty &= grid.lines < body.lines[-1]
        return grid.take(is_empty | np.isin(grid.lines, body.lines))
    inner = np.flatnonzero(is_empty & (grid.lines < body.lines[-1]))
    if not len(inner):
        return body
    skipped = f"Skipped {counted(len(inner), 'empty row')}, the first on {grid.place(inner[0])}"
    has_all_fields = grid.widths is None or (grid.widths[inner] > 1).any()
    if options.empty_rows is None and has_all_fields and all(c.has_nulls() for c in body.cells):
        guesses.doubt(
            f"{skipped}. As every column has gaps, such rows may be respondents who answered "
            "nothing; pass empty_rows='keep' or empty_rows='skip'."
        )
    else:
        guesses.note(f"{skipped}.")
    return body


def _column_names(
    names: Row,
    kept: list[int],
    header: Header,
    filled: Grid,
    body: Grid,
    options: ReadRequest,
    guesses: Guesses,
) -> tuple[dict[int, str], str | None]:
    """The name of the column at each kept position, and that of the row labels, if any."""
    place = filled.place(header.position)
    repeated = [name for name, count in Counter(names).items() if name and count > 1]
    if repeated and options.duplicate_names == "error":
        first, second, *_ = (at + 1 for at, name in enumerate(names) if name == repeated[0])
        raise FramestatError(
            f"columns {first} and {second} are both called {excerpt(repeated[0])} on {place}; "
            "rename one, or pass duplicate_names='number' to tell them apart, or header_row if "
            f"that {filled.unit} is not the header"
        )
    has_labels = options.row_labels
    if has_labels is None:
        is_nameless = header.names is not None and not names[kept[0]]
        has_labels = is_nameless and _are_row_labels(body.cells[:, kept[0]])
        if has_labels:
            guesses.note("The first column has no name and was taken as row labels.")
    unnamed, numbered = [], []
    taken, seen, named = set(names), {""}, {}
    for position in kept:
        name = names[position]
        if name in seen:
            is_labels = has_labels and position == kept[0]
            name = unused_name(
                name or (ROW_LABELS if is_labels else f"column_{position + 1}"), taken
            )
            if header.names is not None and not is_labels:
                renamed = f"Column {position + 1} was given the name {name!r}"
                if options.header_row is None and not names[position] and position != kept[0]:
                    unnamed.append(renamed)
                elif names[position]:
                    numbered.append(f"column {position + 1} is called {name!r}")
                else:
                    guesses.note(f"{renamed}.")
        taken.add(name)
        seen.add(name)
        named[position] = name
    if numbered:
        guesses.note(f"Numbered {counted(len(numbered), 'repeated name')}: {numbered[0]}.")
    if unnamed:
        guesses.doubt(
            f"{unnamed[0]}, as {place} leaves {counted(len(unnamed), 'column')} of data nameless; "
            "pass header_row to confirm or correct the header."
        )
    if has_labels and len(kept) == 1:
        raise FramestatError("its only column would be row labels; pass row_labels=False")
    return named, named[kept[0]] if has_labels else None


def _are_row_labels(cells: pl.Series) -> bool:
    return len(tidy_column(cells, markers=())[1]) == len(cells)


def _doubt_repeated_header(body: Grid, names: Row, guesses: Guesses) -> None:
    """Files that were joined end to end repeat their header."""
    rows = None
    for name, column in zip(names, body.cells, strict=True):
        if name:
            rows = (
                (column == name).arg_true() if rows is None else rows.filter(column[rows] == name)
            )
            if rows.is_empty():
                return
    # With tick boxes that answer with their own name, the names also occur in other rows.
    if rows is not None and any(
        (column == name).sum() == len(rows) for name, column in zip(names, body.cells, strict=True)
    ):
        guesses.doubt(
            f"{body.place(rows[0]).capitalize()} repeats the column names, as when files are "
            "joined, and was kept as data; remove it, or pass header_row to say that it is data."
        )
