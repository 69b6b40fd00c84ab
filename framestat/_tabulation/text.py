"""A tabulation as plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from framestat._tabulation.banner import Banners, BannerTable
from framestat._tabulation.tabulated import Groups
from framestat._text.printable import printable

_WIDTH, _LABELS, _HEADS = 100, 40, 12


def as_text(banners: Banners) -> str:
    blocks = ["\n".join(map(_wrapped, (*banners.about(), *banners.legend())))]
    for found in map(banners.of, banners.found.plan.questions):
        for table in (each for each in found.tables if each.lines):
            title = found.title
            if table.title:
                title = banners.say("item", question=title, item=table.title)
            blocks.append("\n".join([_wrapped(title), _wrapped(table.who)]))
            blocks += _grids(banners, table)
    return "\n\n".join(blocks)


def _grids(banners: Banners, table: BannerTable) -> Iterator[str]:
    """One for each `by`, so that the lines stay short."""
    start = 1
    banner: Sequence[Groups | None] = banners.found.banner
    for groups in banner or [None]:
        labels = [] if groups is None else groups.shown
        places = [0, *range(start, start + len(labels))]
        start += len(labels)
        rows = [_heads(banners, groups)]
        for line in table.lines:
            letters = line.letters or [""] * len(line.values)
            rows.append(
                [line.label, *(f"{letters[at]} {line.printed(at, banners.words)}" for at in places)]
            )
        yield _aligned(rows)


def _heads(banners: Banners, groups: Groups | None) -> list[str]:
    if groups is None:
        return ["", banners.say("total")]
    pairs = zip(groups.shown, groups.letters, strict=True)
    return [
        groups.split.title,
        banners.say("total"),
        *(f"{own} ({letter})" for own, letter in pairs),
    ]


def _aligned(rows: list[list[str]]) -> str:
    cells = [
        [
            textwrap.wrap(printable(text).strip(), _HEADS if at else _LABELS)
            for at, text in enumerate(row)
        ]
        for row in rows
    ]
    widths = [
        max((len(part) for own in column for part in own), default=0)
        for column in zip(*cells, strict=True)
    ]
    lines = []
    for row in cells:
        for depth in range(max(map(len, row))):
            label, *rest = ("".join(own[depth : depth + 1]) for own in row)
            figures = (text.rjust(width) for text, width in zip(rest, widths[1:], strict=True))
            lines.append("  ".join(["", label.ljust(widths[0]), *figures]).rstrip())
    return "\n".join(lines)


def _wrapped(text: str) -> str:
    return textwrap.fill(printable(text), _WIDTH)
