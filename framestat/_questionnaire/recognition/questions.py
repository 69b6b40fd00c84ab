"""From an export's columns to its questions, and to a rule for each variable."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from framestat._questionnaire.codebook.rules import NO, OTHER, YES, Codebook, Kind, Role, Rule
from framestat._questionnaire.codebook.variables import one_hot_column
from framestat._questionnaire.export.column_titles import Heading, is_code, read_headings, text_of
from framestat._questionnaire.export.columns import Export, ExportColumn, joined_column
from framestat._questionnaire.recognition.answers import (
    AnswerSet,
    answer_set,
    holds_numbers,
    number_set,
)
from framestat._questionnaire.recognition.blocks import (
    Block,
    find_blocks,
    is_item,
    pooled_values,
    spread_items,
)
from framestat._questionnaire.recognition.drafts import Draft, named
from framestat._questionnaire.recognition.grids import are_slots
from framestat._questionnaire.recognition.joined import Joined, are_joined_codes, find_joined
from framestat._questionnaire.recognition.metadata import find_metadata, is_date, previews_in
from framestat._questionnaire.recognition.names import LONGEST_NAME, numbered_apart
from framestat._questionnaire.recognition.non_answers import MOST_CODES, non_answers_among
from framestat._questionnaire.recognition.roles import (
    asks_for_a_choice,
    is_background,
    is_free_text,
    is_named_write_in,
)
from framestat._questionnaire.recognition.spellings import MOST_ANSWERS, house_spellings
from framestat._questionnaire.recognition.ticks import Box, box_in
from framestat._text.lexicon import phrases, plain

_MOST_ROWS_SUMMED = 2_000


def recognise(export: Export, stated: Sequence[Draft] = ()) -> Codebook:
    """All but the filters and the topics, which need the coded answers.

    A definition's `stated` questions keep their kinds and answers. Only their roles are sought.
    """
    headings, house = read_headings(export), house_spellings(export.columns.values())
    set_aside = find_metadata(export)
    taken = {name for draft in stated for rule in draft.rules for name in rule.columns}
    for name, column in export.columns.items():
        is_free = name not in set_aside and name not in taken
        if is_free and is_named_write_in(column, headings[name]):
            set_aside[name] = "write-in.named"
    drafts = [_set_aside(export.columns[n], headings[n], reason) for n, reason in set_aside.items()]
    for draft in stated:
        if kept := [rule for rule in draft.rules if set_aside.keys().isdisjoint(rule.columns)]:
            drafts.append(
                _with_role(replace(draft, rules=kept), export.columns[kept[0].columns[0]])
            )
    for block in find_blocks(export, headings, {*set_aside, *taken}):
        drafts += _block_drafts(block, headings, house)
    drafts.sort(key=lambda draft: export.columns[draft.rules[0].columns[0]].position)
    return named(_without_totals(_without_repeats(drafts, export, headings), export), export)


def _own_name(column: ExportColumn) -> str:
    """The column's name, unless it is only a code and the file has words for it."""
    is_numbered = is_code(column.title) or (column.title[-1].isdigit() and "_" in column.title)
    has_words = column.label and (is_numbered or len(column.title) > LONGEST_NAME)
    return text_of(column) if has_words else column.title


def _alone(column: ExportColumn, kind: Kind, role: Role, *reasons: str) -> Draft:
    rule = Rule(_own_name(column), "", (column.name,), kind, role, reasons)
    return Draft(column.title, text_of(column), [rule])


def _set_aside(column: ExportColumn, heading: Heading, reason: str) -> Draft:
    role: Role = reason.partition(".")[0]  # type: ignore[assignment]
    kind: Kind = "date" if is_date(column) else "text"
    if role != "write-in" and kind == "text":
        is_short = 0 < len(column.values) <= MOST_CODES and role != "weight"
        is_number = column.storage == "number" and column.values
        kind = "single" if is_short else "number" if is_number else "text"
    draft = _alone(column, kind, role, reason)
    name = column.title
    if role == "write-in":
        name = heading.question or draft.rules[0].name
    previews = previews_in(column) if reason == "metadata.platform" else ()
    return replace(draft, rules=[replace(draft.rules[0], name=name, leaves_out=previews)])


def _block_drafts(
    block: Block, headings: Mapping[str, Heading], house: Mapping[str, str]
) -> Iterator[Draft]:
    if block.form != "items":
        read = {"boxes": _boxes, "one_hot": _one_hot, "spread_grid": _spread_grid}[block.form]
        draft = read(block, headings)
        yield _with_role(draft, block.columns[0])
        return
    plain_columns = []
    for column in block.columns:
        is_text = column.storage in ("text", "categorical") and (
            are_joined_codes(column.values) or not holds_numbers([column])
        )
        if column.storage == "other":
            yield _alone(column, "text", "unused", "unused.nested")
        elif is_text and (joined := find_joined(column.frequencies, is_list=column.is_list)):
            yield _with_role(joined_draft(column, joined), column)
        elif is_text and is_free_text(column):
            yield _alone(column, "text", "write-in", "write-in.free")
        else:
            plain_columns.append(column)
    if plain_columns:
        yield from _items(replace(block, columns=plain_columns), headings, house)


def _items(
    block: Block, headings: Mapping[str, Heading], house: Mapping[str, str]
) -> Iterator[Draft]:
    columns = block.columns
    if block.heading is not None and (slots := _slots(block)):
        yield slots
        return
    are_codes = columns[0].title in phrases("names.unordered")
    is_numeric = holds_numbers(columns) and not are_codes
    found = number_set(columns) if is_numeric else answer_set(columns, house)
    is_grid = len(columns) > 1 and block.heading is not None
    if block.heading is None and found.kind in ("scale", "rank"):
        is_grid = len(columns) > 2 and all(map(is_item, columns))
    apart = _scales_apart(columns, found, house)
    if is_grid:
        words = _item_words(columns, [headings[column.name] for column in columns], block)
        rules = [
            _with_answers(
                Rule(own or c.title, "", (c.name,), "single", "answer", (), own),
                apart.get(c.name, found),
                c,
            )
            for c, own in zip(columns, words, strict=True)
        ]
        yield _with_role(_question_of(block, rules), columns[0])
        return
    for column in columns:
        draft = _alone(column, "single", "answer")
        own = found if len(columns) == 1 else apart.get(column.name) or found.narrowed_to(column)
        if own.reasons == ("scale.numbers",) and asks_for_a_choice(column.text):
            own = replace(own, kind="single", reasons=("single.codes",))
        draft = replace(draft, rules=[_with_answers(draft.rules[0], own, column)])
        # Among like questions, "Country" is a kind of music.
        is_an_item = len(columns) > 2 and "?" not in column.text
        yield draft if is_an_item else _with_role(draft, column, headings[column.name].item)


def _scales_apart(
    columns: Sequence[ExportColumn], together: AnswerSet, house: Mapping[str, str]
) -> dict[str, AnswerSet]:
    """Scales that differ in a step, as "Neutral" and "Neither" do, make no scale together."""
    if together.kind != "single" or len(columns) < 2 or not 4 < len(together.answers) <= MOST_CODES:
        return {}
    own = {column.name: answer_set([column], house) for column in columns}
    return own if all(each.kind == "scale" for each in own.values()) else {}


def _slots(block: Block) -> Draft | None:
    """Ticks or a ranking whose columns are the first choice, the second and so on."""
    columns, counts = block.columns, pooled_values(block.columns)
    if len(columns) < 2 or not 2 < len(counts) <= MOST_ANSWERS:
        return None
    answers = sorted(counts.keys() - non_answers_among(counts))
    # Numbers that run up to the number of columns are places, with a column for each option.
    are_places = all(map(str.isdecimal, answers)) and len(answers) <= len(columns)
    if are_places or not are_slots(columns, answers):
        return None
    column = joined_column(columns)
    if (joined := find_joined(column.frequencies, is_list=True)) is None:
        return None
    names = tuple(each.name for each in columns)
    rules = joined_draft(column, joined).rules
    return _question_of(
        block, [replace(rule, columns=names, reasons=(f"{rule.kind}.slots",)) for rule in rules]
    )


def _with_answers(rule: Rule, found: AnswerSet, column: ExportColumn) -> Rule:
    if not column.values:
        return replace(rule, kind=found.kind, role="unused", reasons=("unused.empty",))
    given = {found.merged.get(value, value) for value in column.values} - set(found.non_answers)
    if len(given) < 2:
        return replace(rule, kind=found.kind, role="unused", reasons=("unused.constant",))
    return replace(rule, **vars(found))


def _item_words(
    columns: Sequence[ExportColumn], headings: Sequence[Heading], block: Block
) -> list[str]:
    """Empty where the column's own name says at least as much."""
    found = []
    for column, heading in zip(columns, headings, strict=True):
        has_words = block.heading and (heading.is_marked or column.label)
        own = heading.item if has_words and not is_code(heading.item) else ""
        box = box_in(column) if block.form != "items" else None
        found.append(own or (box.words if box else "") or (column.label if not has_words else ""))
    found = [_box_words(own) for own in found]
    uses = Counter(found)
    return [own if uses[own] == 1 else "" for own in found]


def _box_words(option: str) -> str:
    """A box "Other (say which)" is plain "Other"."""
    first = option.partition("(")[0].strip()
    return first if first in phrases("answers.other") else option


def _question_of(block: Block, rules: Sequence[Rule]) -> Draft:
    heading = block.heading
    if heading is not None and (heading.code or heading.question):
        return Draft(heading.code or heading.question, heading.question, rules)
    if len(rules) == 1:
        return Draft(block.columns[0].title, text_of(block.columns[0]), rules)
    return Draft("", "", rules)


def box_rule(column: ExportColumn, box: Box, words: str) -> Rule:
    merged = dict.fromkeys(box.off, NO) | dict.fromkeys(box.on, YES)
    rule = Rule(words or _own_name(column), "", (column.name,), "tick", "answer", (), words)
    if not box.on or (column.n_filled == len(column.codes) and not box.off and not box.gaps):
        reason = "unused.constant" if box.on else "unused.unticked"
        return replace(rule, role="unused", reasons=(reason,), merged=merged)
    reasons = ("tick.marked",) if box.off else ("tick.blank",)
    return replace(rule, reasons=reasons, answers=(NO, YES), non_answers=box.gaps, merged=merged)


def _boxes(block: Block, headings: Mapping[str, Heading]) -> Draft:
    columns = block.columns
    words = _item_words(columns, [headings[column.name] for column in columns], block)
    boxes = [box for column in columns if (box := box_in(column))]
    if len(columns) == 1:
        (column,), (box,) = columns, boxes
        if box.words and not box.is_named_in(column.text) and column.n_filled < 3:
            return _alone(column, "text", "write-in", "write-in.free")
        if box.gaps and not box.off and column.n_filled == len(column.codes) and not words[0]:
            return _alone(column, "single", "unused", "unused.constant")
    return _question_of(block, list(map(box_rule, columns, boxes, words)))


def _one_hot(block: Block, headings: Mapping[str, Heading]) -> Draft:
    columns = block.columns
    words = _item_words(columns, [headings[column.name] for column in columns], block)
    stem = block.heading.stem if block.heading else ""
    items = [_after_stem(column.title, stem) for column in columns]
    options = [own or item for own, item in zip(words, items, strict=True)]
    options = numbered_apart(options)
    found = answer_set([replace(one_hot_column(columns, options), storage="categorical")], {})
    rule = Rule("", "", tuple(c.name for c in columns), "single", "answer", options=tuple(options))
    rule = replace(rule, **vars(found))
    draft = _question_of(block, [rule] * 2)
    name = draft.text or draft.name or f"{options[0]} … {options[-1]}"
    reasons = (f"{rule.kind}.one_hot",)
    return replace(
        draft, name=draft.name or name, rules=[replace(rule, name=name, reasons=reasons)]
    )


def _after_stem(title: str, stem: str) -> str:
    """`colour_red` has a delimiter after its stem, and `year94` has none."""
    if not stem or not title.startswith(stem):
        return title
    rest = title.removeprefix(stem)
    return rest if rest[:1].isalnum() else rest[1:]


def _spread_grid(block: Block, headings: Mapping[str, Heading]) -> Draft:
    items = spread_items(block.columns, headings)
    whole = [one_hot_column(list(own.values()), list(own)) for own in items.values()]
    found = answer_set([replace(column, storage="categorical") for column in whole], {})
    shared = replace(Rule("", "", (), "single", "answer"), **vars(found))
    shared = replace(shared, reasons=(f"{'scale' if found.kind == 'scale' else 'single'}.one_hot",))
    names = {item: tuple(column.name for column in own.values()) for item, own in items.items()}
    rules = [
        replace(shared, name=item, words=item, columns=names[item], options=tuple(own))
        for item, own in items.items()
    ]
    return _question_of(block, rules)


def joined_draft(column: ExportColumn, joined: Joined) -> Draft:
    kind: Kind = "rank" if joined.is_ranking else "tick"
    ranks = tuple(str(rank) for rank in range(1, len(joined.options) + 1))
    shared = Rule("", "", (column.name,), kind, "answer", (f"{kind}.joined",))
    shared = replace(shared, answers=ranks if joined.is_ranking else (NO, YES))
    shared = replace(shared, separator=joined.separator)
    rules = [
        replace(shared, name=f"{column.title}={own}" if is_code(own) else own, options=(own,))
        for own in joined.options
    ]
    rules = [replace(r, words="" if is_code(r.options[0]) else r.options[0]) for r in rules]
    if joined.has_others and not joined.is_ranking:
        rules.append(replace(shared, name=OTHER, words=OTHER, gathers_others=True))
    return Draft(column.title, text_of(column), rules)


def _with_role(draft: Draft, column: ExportColumn, item: str = "") -> Draft:
    texts = list(filter(None, [draft.name, draft.text, item if len(draft.rules) == 1 else ""]))
    first = draft.rules[0]
    is_attitude = first.kind == "rank" or (first.kind == "scale" and len(draft.rules) > 1)
    if is_attitude or not is_background(texts, column, first.answers):
        return draft
    return replace(
        draft,
        rules=[
            replace(rule, role="background", reasons=("background.words", *rule.reasons))
            if rule.role == "answer"
            else rule
            for rule in draft.rules
        ],
    )


def _without_repeats(
    drafts: list[Draft], export: Export, headings: Mapping[str, Heading]
) -> list[Draft]:
    """Some platforms give a question's ticks twice: joined in a cell, then a column each."""
    for at, draft in enumerate(drafts[1:]):
        first = draft.rules[0]
        column = export.columns[drafts[at].rules[0].columns[0]]
        stem = plain(headings[first.columns[0]].stem)
        are_boxes = (first.kind == "tick" and not first.separator) or len(first.columns) > 1
        is_one_column = len({rule.columns for rule in drafts[at].rules}) == 1
        if are_boxes and is_one_column and stem and stem in map(plain, (column.title, column.text)):
            drafts[at] = _alone(column, "text", "unused", "unused.repeated")
    return drafts


def _without_totals(drafts: list[Draft], export: Export) -> list[Draft]:
    """The sum or the mean of a question's items, beside them, is nobody's answer."""

    def numbers(rule: Rule) -> np.ndarray:
        column = export.columns[rule.columns[0]]
        return np.append(column.numbers, np.nan)[column.codes[:_MOST_ROWS_SUMMED]]

    for at, draft in enumerate(drafts):
        if len(draft.rules) < 3 or draft.rules[0].separator:
            continue
        for near in (n for n in (at - 1, at + 1) if 0 <= n < len(drafts)):
            rule, *others = drafts[near].rules
            column = export.columns[rule.columns[0]]
            if others or rule.role != "answer" or column.storage != "number":
                continue
            pair = np.array([numbers(rule), sum(map(numbers, draft.rules))])
            pair = pair[:, np.isfinite(pair).all(axis=0)]
            varies = pair.shape[1] >= 20 and min(len(set(own)) for own in pair) > 2
            if varies and np.corrcoef(pair)[0, 1] > 0.9995:
                drafts[near] = _alone(column, "number", "unused", "unused.total")
    return drafts
