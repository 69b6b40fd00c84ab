"""The chart of one question of a tabulation."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from framestat._errors import FramestatError, suggestion
from framestat._plots.answers import draw_grid, row_heights
from framestat._plots.drawing.lettering import fitted, font_for, text_width
from framestat._plots.drawing.style import (
    INK,
    MUTED,
    RULE,
    SMALL_SIZE,
    TEXT_SIZE,
    Look,
    axes_or_new,
    dress,
    size_in_points,
    write,
)
from framestat._tabulation.banner import Banners, BannerTable, QuestionTables, Summary, flag
from framestat._tabulation.plan import Question
from framestat._tabulation.tabulated import Tabulated

_WIDTH, _LABELS, _PANEL, _ROW = 490, 150, 62, 17
"""Points."""
_ALL_LINES = 20


def plot_question(found: Tabulated, name: str, by: str | None, ax: Axes | None, look: Look) -> Axes:
    banners = Banners(found, look.words)
    tables = banners.of(_question(found, name))
    if tables.summary is not None and by is None:
        return _draw_summary(ax, tables, tables.summary, look)
    table = tables.headlines or tables.tables[0]
    if not tables.headlines and len(tables.tables) > 1:
        raise FramestatError(
            f"{name!r} has several items, and a chart by groups shows one; name it, as in "
            f"plot({tables.question.variables[0].name!r})"
        )
    title = (
        banners.say("item", question=tables.title, item=table.title)
        if table.title
        else tables.title
    )
    return _draw_groups(ax, title, table, _columns(banners, by), banners, look)


def _question(found: Tabulated, name: str) -> Question:
    named = found.plan.named(str(name))
    if len(named) != 1:
        known = [each.name for each in found.plan.questions]
        what = "several questions" if named else "no question that is tabulated"
        raise FramestatError(f"{name!r} names {what}; {suggestion(str(name), known)}")
    return named[0]


def _columns(banners: Banners, by: str | None) -> dict[int, tuple[str, str]]:
    """The total, and the groups of one `by` with their letters, by their places in a line."""
    found, start = {0: (banners.say("total"), "")}, 1
    for groups in banners.found.banner:
        if by is None or by in (groups.split.name, groups.split.title, groups.split.given):
            return found | dict(enumerate(zip(groups.shown, groups.letters, strict=True), start))
        start += len(groups.labels)
    if by is not None:
        known = [each.split.name for each in banners.found.banner]
        raise FramestatError(f"by={by!r} is not in this tabulation; {suggestion(str(by), known)}")
    return found


def _draw_groups(
    ax: Axes | None,
    title: str,
    table: BannerTable,
    columns: dict[int, tuple[str, str]],
    banners: Banners,
    look: Look,
) -> Axes:
    """A column of bars for each group, all to one scale."""
    lines = [line for line in table.lines if line.is_share]
    lines = lines or [line for line in table.lines if line.kind == "mean"]
    if not lines:
        raise FramestatError(f"nobody answered {title!r}, so there is nothing to draw")
    labels = [fitted(line.label, _LABELS, TEXT_SIZE, _ALL_LINES) for line in lines]
    heights = np.array([_ROW + TEXT_SIZE * text.count("\n") for text in labels])
    width = max(_WIDTH, _LABELS + _PANEL * len(columns))
    ax = axes_or_new(ax, (width / 72, (heights.sum() + 95) / 72))
    values = np.array([line.values[list(columns)] for line in lines])
    low, high = min(np.nanmin(values, initial=0), 0), np.nanmax(values, initial=1e-9)
    room = (_figure_width(ax) - max(text_width(t, TEXT_SIZE) for t in labels)) / len(columns)
    texts = [
        [f"{line.printed(at, look.words)} {line.letters[at]}".strip() for at in columns]
        for line in lines
    ]
    longest = max(text_width(text, SMALL_SIZE) for row in texts for text in row) + 9
    step = (high - low) / max(1 - longest / room, 0.3)
    rows = np.cumsum(heights) - heights / 2
    people = [line for line in table.lines if line.kind in ("base", "count")]
    heads = []
    for place, (at, (label, letter)) in enumerate(columns.items()):
        start, own = place * step - low, np.nan_to_num(values[:, place])
        colour = RULE if at == 0 and len(columns) > 1 else look.accent
        ax.barh(rows, own, 0.68 * _ROW, start, color=colour, linewidth=0)
        for row, value, line, text in zip(rows, own, lines, texts, strict=True):
            weight = "bold" if line.letters[at] else "normal"
            x = start + max(value, 0) + 3 * step / room
            write(ax, x, row, text[place], va="center", fontweight=weight)
        count = banners.say(
            "people_in",
            count=min(line.values[at] for line in people if line.kind == people[0].kind),
        )
        head = fitted(f"{label} ({letter})" if letter else label, room - 5, SMALL_SIZE, _ALL_LINES)
        heads.append(f"{head}\n{count}{flag(min(line.sizes[at] for line in lines))}")
        write(ax, place * step, 0, heads[-1], va="bottom", color=MUTED)
    ax.set(xlim=(0, step * len(columns)), ylim=(heights.sum(), -2), xticks=[])
    dress(ax, ())
    ax.set_yticks(rows, labels, fontsize=TEXT_SIZE, color=INK, **font_for("".join(labels)))
    ax.tick_params(length=0, pad=5)
    has_letters = any(line.letters[at] for line in lines for at in columns)
    notes = [table.who, *banners.legend()[:1] * has_letters]
    notes += banners.legend()[bool(banners.found.banner) :] * any(
        head.endswith("*") for head in heads
    )
    above = 1.2 * SMALL_SIZE * (1 + max(head.count("\n") for head in heads)) + 7
    _entitle(ax, title, notes, room * len(columns) - 10, above)
    return ax


def _draw_summary(ax: Axes | None, tables: QuestionTables, summary: Summary, look: Look) -> Axes:
    ax = axes_or_new(ax, (_WIDTH / 72, (row_heights(summary.items, _WIDTH).sum() + 90) / 72))
    shares = [at for at, kind in enumerate(summary.kinds) if kind == "share"]
    answers, values = [summary.heads[at] for at in shares], np.nan_to_num(summary.values[:, shares])
    draw_grid(ax, summary.items, answers, values, look, kind=tables.question.variables[0].kind)
    _entitle(ax, f"{tables.title}\n{summary.who}", [], size_in_points(ax)[0], 6)
    return ax


def _entitle(ax: Axes, title: str, notes: Sequence[str], width: float, above: float) -> None:
    text = "\n".join(fitted(each, width, 9.5, _ALL_LINES) for each in title.split("\n"))
    ax.set_title(text, loc="left", pad=above, fontsize=9, color=INK, **font_for(text))
    if notes:
        text = fitted(" ".join(notes), width, SMALL_SIZE, _ALL_LINES)
        ax.set_xlabel(text, loc="left", fontsize=SMALL_SIZE, color=MUTED, **font_for(text))


def _figure_width(ax: Axes) -> float:
    """What the labels and the bars share, in points."""
    return size_in_points(ax)[0] / ax.figure.subplotpars.right * 1.1
