"""Headers of two or three rows: questions above their items, or texts beside short names."""

import re
from collections import Counter
from dataclasses import dataclass

from framestat._reading.table.likeness import NUMBER, Likeness, is_question, likenesses
from framestat._reading.table.sheet import Row

MOST_ROWS = 3
_ROWS_THAT_SHOW_EVERY_ANSWER = 50
_SHORT_NAME = re.compile(r"[^\s?]{1,32}")
_CODE = re.compile(r"[A-Za-z]{1,4}_?[0-9]\w*")
_PHRASE = re.compile("[ \u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]")
_CELLS_THAT_SETTLE = 6
# What SurveyMonkey writes under a question that has no items. Other such words are known by
# standing under several questions.
_PLACEHOLDERS = frozenset({"response", "open-ended response"})


@dataclass(frozen=True)
class Stack:
    names: Row
    labels: Row | None
    is_sure: bool = True


def continues_header(above: Row, row: Row, below: list[Row], follows_gap: bool = False) -> bool:
    """Whether a row belongs to the header above it, rather than to the respondents below."""
    kinds = likenesses(row, below)
    return _holds_items(above, row, below, kinds) or bool(odd_cells(row, below, kinds, follows_gap))


def is_like_respondent(row: Row, below: list[Row]) -> bool:
    return _are_usual(likenesses(row, below))


def _are_usual(kinds: list[Likeness]) -> bool:
    return 10 * kinds.count("usual") > kinds.count("text") + kinds.count("unseen")


def odd_cells(row: Row, below: list[Row], kinds: list[Likeness], follows_gap: bool) -> list[str]:
    """A row's cells that are unlike answers, if there are too many of them for a respondent."""
    if len(below) < 3 or _are_usual(kinds):
        return []
    odd = [cell for cell, kind in zip(row, kinds, strict=True) if kind in ("text", "unseen")]
    is_suspect = follows_gap or len(below) >= _ROWS_THAT_SHOW_EVERY_ANSWER
    return odd if kinds.count("text") + follows_gap >= 2 or len(odd) + is_suspect >= 3 else []


def _holds_items(above: Row, row: Row, below: list[Row], kinds: list[Likeness]) -> bool:
    spans = _spans(above)
    # Items may be numbered, or be called as an answer is, so only the other cells count against.
    alone = [span[0] for span in spans if len(span) == 1]
    if any(kinds[at] == "usual" for at in alone):
        return False
    if any(row[at].casefold() in _PLACEHOLDERS and kinds[at] != "usual" for at in range(len(row))):
        return bool(below) and sum(row == other for other in below) == 0
    groups = [used for span in spans if len(used := _in_use(span, row, below)) > 1]
    if not groups or not all(_name_each(row, group) for group in groups):
        return False
    return _speak_for_a_header([kinds[at] for at in alone], [kinds[at] for g in groups for at in g])


def _speak_for_a_header(alone: list[Likeness], grouped: list[Likeness]) -> bool:
    n_odd = sum(kind in ("text", "unseen", "lacking") for kind in alone + grouped)
    return (
        n_odd > 0 and (n_odd > 1 or "lacking" in alone) and (bool(alone) or "usual" not in grouped)
    )


def _in_use(span: range, row: Row, below: list[Row]) -> list[int]:
    return [at for at in span if row[at] or any(other[at] for other in below)]


def _name_each(row: Row, group: list[int]) -> bool:
    """The first column may be the question itself, with "Other" beside it."""
    return all(row[at] for at in group[1:]) and len({row[at] for at in group}) > 1


def _spans(row: Row) -> list[range]:
    """The columns under each cell, which is left blank or repeated over its further ones."""
    starts = [at for at, cell in enumerate(row) if cell and (at == 0 or cell != row[at - 1])]
    return [range(*ends) for ends in zip(starts, [*starts[1:], len(row)], strict=False)]


def completes(upper: list[Row], names: Row, below: list[Row]) -> bool:
    """Whether rows that pass for titles hold the questions, without which `names` fall short."""
    top = upper[0]
    is_placeholder = any(cell.casefold() in _PLACEHOLDERS for cell in names)
    is_named_above = any(
        cell and not name and any(row[at] for row in below)
        for at, (cell, name) in enumerate(zip(top, names, strict=True))
        if at
    )
    tells_apart = n_repeats(joined([*upper, names])) < n_repeats(names)
    if not (is_placeholder or is_named_above or tells_apart):
        return False
    kinds = likenesses(names, below)
    if has_slipped(names, kinds):
        return True
    is_respondent = bool(answer_places(names, kinds))
    return _holds_items(top, names, below, kinds) or not (is_respondent or _are_numbers(names))


def has_slipped(items: Row, kinds: list[Likeness]) -> bool:
    """Whether a row that is surely a header stands, in part, above other columns' answers."""
    pairs = zip(items, kinds, strict=True)
    n_idle = sum(item.casefold() in _PLACEHOLDERS and kind != "usual" for item, kind in pairs)
    return n_idle > 2 and bool(answer_places(items, kinds))


def answer_places(row: Row, kinds: list[Likeness]) -> list[int]:
    """Where it holds one of the column's usual answers, other than a number."""
    pairs = enumerate(zip(row, kinds, strict=True))
    return [at for at, (cell, kind) in pairs if kind == "usual" and not NUMBER.fullmatch(cell)]


def _are_numbers(row: Row) -> bool:
    return bool(row[0]) and all(NUMBER.fullmatch(cell) for cell in row if cell)


def n_repeats(names: Row) -> int:
    return sum(map(bool, names)) - len(set(filter(None, names)))


def interpret(rows: list[Row], below: list[Row]) -> Stack | None:
    """The names and the question texts in a header's rows; `None` if they could be anything."""
    used = [at for at in range(len(rows[0])) if any(row[at] for row in (*rows, *below))]
    has_placeholders = any(cell.casefold() in _PLACEHOLDERS for row in rows[1:] for cell in row)
    for position, row in enumerate(rows):
        others = rows[:position] + rows[position + 1 :]
        if (len(rows) > 2 or not has_placeholders) and _names_all(row, used):
            texts = others[0] if len(others) == 1 else _texts(others, used)
            is_short = all(_SHORT_NAME.fullmatch(row[at]) for at in used if row[at])
            is_even = len(others) > 1 or not _has_groups(texts, used)
            if (position == 0 or (is_short and is_even)) and _are_texts(texts, row, used):
                is_sure = sum(map(_is_phrase, texts)) > 2 or any(map(is_question, texts))
                return Stack(row, texts, is_sure or sum(map(bool, texts)) >= _CELLS_THAT_SETTLE)
    if has_placeholders or _has_groups(rows[0], used) or _placeholders(rows[0], rows[1]):
        return Stack(joined(rows), None)
    return None


def _texts(rows: list[Row], used: list[int]) -> Row:
    """Of two further rows, the second holds either items or details such as types."""
    if _has_groups(rows[0], used):
        return joined(rows)
    return max(rows, key=lambda row: sum(map(len, set(row))))


def _has_groups(row: Row, used: list[int]) -> bool:
    return any(sum(at in span for at in used) > 1 for span in _spans(row) if len(span) > 1)


def _names_all(row: Row, used: list[int]) -> bool:
    """Whether a row names each column, but for the row labels, and no neighbours alike."""
    return all(row[at] for at in used[1:]) and not _has_groups(row, used)


def _are_texts(texts: Row, names: Row, used: list[int]) -> bool:
    pairs = [(texts[at], names[at]) for at in used if texts[at] and texts[at] != names[at]]
    # In some scripts a whole question takes a few letters and no space.
    fuller = [
        (text, name)
        for text, name in pairs
        if len(text) > len(name) or (_is_phrase(text) and not _is_phrase(name))
    ]
    is_telling = any(_is_phrase(text) or _CODE.fullmatch(name) for text, name in fuller)
    return len(fuller) > len(pairs) / 2 and is_telling


def _is_phrase(text: str) -> bool:
    return is_question(text) or bool(_PHRASE.search(text))


def _placeholders(questions: Row, items: Row) -> set[str]:
    """The words that stand under several questions of a single column, and so tell nothing."""
    uses = Counter(items[span[0]] for span in _spans(questions) if len(span) == 1)
    return {item for item, count in uses.items() if item and count > 1}


def joined(rows: list[Row]) -> Row:
    """A name such as "Question - item" for each column."""
    idle = _placeholders(rows[0], rows[-1]) if len(rows) > 1 else set()
    parts: list[list[str]] = []
    for at, cells in enumerate(map(list, zip(*rows, strict=True))):
        # A blank above a column's first own cell continues the cell to its left.
        first = next((level for level, cell in enumerate(cells) if cell), 0)
        parts.append(parts[-1][:first] + cells[first:] if at else cells)
    names = []
    for column in parts:
        question, *items = list(dict.fromkeys(filter(None, column))) or [""]
        told = [item for item in items if item not in idle and item.casefold() not in _PLACEHOLDERS]
        names.append(" - ".join([question, *told]))
    return names


def headings(above: Row) -> Row:
    """The cell of a row of group names under which each column stands."""
    over = [""] * len(above)
    for span in _spans(above):
        over[span.start : span.stop] = [above[span.start]] * len(span)
    return over
