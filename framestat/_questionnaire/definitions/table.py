"""Any table of column names and question texts, perhaps with codes and their labels."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from framestat._errors import FramestatError
from framestat._questionnaire.definitions.fields import (
    Answer,
    Definition,
    Field,
    definition_of,
    shown_text,
    told_apart,
)
from framestat._questionnaire.definitions.matching import name_key
from framestat._reading.cells import Rows
from framestat._text.lexicon import name_words, phrases

_LONGEST_CODE = 12
_MOST_ROWS_ACROSS = 3
_CODE = r"""["'(\[]?(-?\d+(?:\.\d+)?)["')\]]?"""
_PAIR_START = re.compile(rf"(?:^|[\n;|,])[ \t]*{_CODE}(?:[ \t]*[=:]|[,.)\t ][ \t]*-?(?= *[^\d\s]))")
_LISTED_PAIR = re.compile(r"\s*(\w{1,12})\s*[=:,]\s*(\S.*)", re.DOTALL)


def read_table(sheets: Mapping[str, Rows], columns: Collection[str]) -> Definition:
    """The export's own names show which column of the table holds names."""
    known = set(map(name_key, columns))
    texts: dict[str, str] = {}
    answers: dict[str, tuple[Answer, ...]] = {}
    for rows in sheets.values():
        for name, text, own in _entries(rows, known):
            texts[name] = texts.get(name) or text
            answers[name] = answers.get(name) or own
    if not any(texts.values()) and not any(answers.values()):
        raise FramestatError(
            "it is no Qualtrics QSF, REDCap data dictionary or XLSForm, and no table in which the "
            "data's column names stand beside their texts; check that both belong to one survey"
        )
    fields = (Field(n, (n,), "unknown", text, answers=answers[n]) for n, text in texts.items())
    return definition_of("", fields)


def _entries(rows: Rows, known: set[str]) -> Iterator[tuple[str, str, tuple[Answer, ...]]]:
    hits = [len({name_key(cell) for cell in cells} & known) for cells in zip(*rows, strict=True)]
    if len({name_key(cell) for cell in rows[0]} & known) > max(hits):
        # Names across the top head the data itself, unless only their texts stand below them.
        if len(rows) <= _MOST_ROWS_ACROSS < len(hits):
            yield from _entries(list(zip(*rows, strict=True)), known)
        return
    if not any(hits):
        return
    at_name = hits.index(max(hits))
    start = next(at for at, row in enumerate(rows) if name_key(row[at_name]) in known)
    # Names that the data lacks may come first, so the header is the first row that is full.
    header = max(rows[:start], key=lambda row: sum(map(bool, row)), default=[""] * len(hits))
    groups: dict[str, list[Sequence[str]]] = {}
    name = ""
    for row in rows[start:]:
        name = row[at_name].strip() or name
        groups.setdefault(name, []).append(row)
    others = [at for at in range(len(hits)) if at != at_name]
    at_missing = next((at for at in others if _is_headed(header[at], "missing")), None)
    others = [at for at in others if at != at_missing]
    pair = _code_and_label(groups.values(), others)
    firsts = {at: [own[0][at] for own in groups.values()] for at in others if at not in pair}
    n_lists = {at: sum(len(_pairs(cell)) > 1 for cell in cells) for at, cells in firsts.items()}
    at_list = max((at for at in firsts if n_lists[at]), key=n_lists.__getitem__, default=None)
    if at_list is not None and _is_headed(header[at_list], "text") and len(firsts) == 1:
        at_list = None
    at_text = _text_column({at: own for at, own in firsts.items() if at != at_list}, header)
    for name, own in groups.items():
        pairs = [(row[pair[0]], row[pair[1]]) for row in own if row[pair[0]]] if pair else []
        pairs = pairs or ([] if at_list is None else _pairs(own[0][at_list]))
        missing = [] if at_missing is None else re.findall(r"-?\d+(?:\.\d+)?", own[0][at_missing])
        answers = [Answer(c.strip(), shown_text(label), c.strip() in missing) for c, label in pairs]
        labelled = {answer.code for answer in answers}
        answers += [Answer(code, code, True) for code in missing if code not in labelled]
        yield name, "" if at_text is None else shown_text(own[0][at_text]), told_apart(answers)


def _is_headed(header: str, key: str) -> bool:
    return name_words(header) in phrases(f"definitions.{key}")


def _code_and_label(groups: Iterable[Sequence[Sequence[str]]], columns: list[int]) -> list[int]:
    """With a row for each answer, these are the columns that differ within a question."""
    long = [own for own in groups if len(own) > 1]

    def cells(at: int) -> list[str]:
        return [row[at] for own in long for row in own if row[at]]

    varying = [
        at
        for at in columns
        if 2 * sum(len({row[at] for row in own} - {""}) > 1 for own in long) > len(long)
    ]
    codes = [at for at in varying if max(map(len, cells(at))) <= _LONGEST_CODE]
    codes.sort(key=lambda at: not all(re.fullmatch(_CODE, cell) for cell in cells(at)))
    labels = [at for at in varying if at not in codes[:1]]
    if not codes or not labels:
        return []
    return [codes[0], max(labels, key=lambda at: sum(map(str.isalpha, "".join(cells(at)))))]


def _pairs(cell: str) -> list[tuple[str, str]]:
    """From "1 = Yes; 2 = No", "1, Yes | 2, No", "M: Male | F: Female" and the like."""
    listed = [_LISTED_PAIR.fullmatch(part) for part in re.split(r"[|;\n]", cell) if part.strip()]
    if len(listed) > 1 and all(listed):
        return [(match[1], match[2].strip(" \"'")) for match in listed if match]
    cell = cell.strip().strip("{}")
    starts = list(_PAIR_START.finditer(cell))
    if not starts or starts[0].start():
        return []
    bounds = pairwise([*(match.start() for match in starts), len(cell)])
    return [
        (match[1], cell[match.end() : end].strip(" \t\r\"'"))
        for match, (_, end) in zip(starts, bounds, strict=True)
    ]


def _text_column(columns: Mapping[int, Sequence[str]], header: Sequence[str]) -> int | None:
    """The wordiest, among those headed as a text if there are any. Types and sections repeat."""

    def wordiness(at: int) -> int:
        return sum(len(cell.split()) for cell in set(columns[at]) if re.search(r"[^\W\d]", cell))

    worded = [at for at in columns if wordiness(at)]
    headed = [at for at in worded if _is_headed(header[at], "text")]
    varied = [at for at in worded if 2 * len(set(columns[at])) > sum(map(bool, columns[at]))]
    return max(headed or varied, key=wordiness, default=None)
