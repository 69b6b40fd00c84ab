"""A table's cells in their places, for the writers that cannot let a cell span by itself."""

from collections.abc import Iterator, Sequence

from framestat._document.parts import Cards, Cell, Row, Table


def spans(row: Row) -> Iterator[tuple[Cell, slice]]:
    at = 0
    for cell in row.cells:
        yield cell, slice(at, at + cell.columns)
        at += cell.columns


def filled(rows: Sequence[Row], n_columns: int) -> Iterator[Row]:
    """With a cell in every place. One of no rows continues the cell above it."""
    covered: dict[int, list[Cell]] = {}
    for row in rows:
        given, cells, at = iter(row.cells), [], 0
        while at < n_columns:
            cell = covered[at].pop() if covered.get(at) else next(given, Cell())
            if cell.rows > 1:
                covered[at] = [Cell("", cell.marks, cell.columns, 0)] * (cell.rows - 1)
            cells.append(cell)
            at += cell.columns
        yield row._replace(cells=cells)


def one_below_another(cards: Cards) -> Table:
    first = cards.tables[0]
    bodies = [
        [*card.header[1:], *(row for body in card.bodies for row in body)] for card in cards.tables
    ]
    return Table(cards.caption, first.widths, first.header[:1], bodies, cards.note)
