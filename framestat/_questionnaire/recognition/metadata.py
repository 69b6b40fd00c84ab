"""The columns that no respondent filled: the platform's own, the weight and the design."""

import re
from collections.abc import Sequence

import numpy as np

from framestat._questionnaire.export.column_titles import is_code
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.recognition.non_answers import MOST_CODES
from framestat._questionnaire.recognition.roles import is_background
from framestat._questionnaire.recognition.scales import is_opinion
from framestat._questionnaire.recognition.spellings import spelling_key
from framestat._text.lexicon import name_words, phrases, plain

_SAMPLE = 40
_FEWEST_IDENTIFIERS = 6
_MOST_WORDS_IN_A_NAME = 5
_DATE = re.compile(
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d))(?:[ ,T–-]+\d\d?[:.h]\d\d.*)?"
    r"|\d\d?:\d\d:\d\d.*|[A-Z][a-z]{2,8}\.? \d\d?, \d{4}.*|\d\d?[- ][A-Z][a-z]{2}[- ]\d{4}.*"
)
_TRACE = re.compile(
    r"[^@\s]+@[^@\s]+\.\w+|\d{1,3}(?:\.[\d*x]{1,3}){3}|https?://\S+|Mozilla/\d.*|[a-z]+:\w{4,}"
    r"|(?:uuid:)?[0-9a-fA-F]{8}-[0-9a-fA-F-]{27}|(?:[0-9a-f]{0,4}:){4,7}[0-9a-f]{0,4}"
)
_NUMBERING = re.compile(r"^\d+[.)] ")
_MARK = re.compile(r"[\d.,]+ / \d+")
_LANGUAGE_CODE = re.compile(r"[A-Za-z]{2}(?:[-_][A-Za-z]{2,8})?")
_BODY_WEIGHTS = (2, 400)


def is_date(column: ExportColumn) -> bool:
    return column.storage == "date" or _mostly(_DATE, column)


def _mostly(pattern: re.Pattern[str], column: ExportColumn) -> bool:
    if column.stored_numbers is not None or not column.values:
        return False
    sample = column.values[:: max(1, len(column.values) // _SAMPLE)]
    return sum(bool(pattern.fullmatch(value)) for value in sample) > 0.8 * len(sample)


def _is_named(column: ExportColumn, key: str) -> bool:
    texts = filter(None, (column.title, column.label))
    names = (name_words(_NUMBERING.sub("", text)) for text in texts)
    return any(
        name.count(" ") < _MOST_WORDS_IN_A_NAME and name in phrases(f"names.{key}")
        for name in names
    )


def find_metadata(export: Export) -> dict[str, str]:
    """The reason for each column that is metadata, a weight or part of the design."""
    columns = list(export.columns.values())
    found = _sampling_columns(columns, export.structure.weight)
    for column in columns:
        if column.name not in found and (reason := _by_itself(column, export.n_rows)):
            found[column.name] = f"metadata.{reason}"
    found |= dict.fromkeys(_quiz_marks(columns), "metadata.platform")
    found |= dict.fromkeys(_by_company(columns, found), "metadata.platform")
    return found | dict.fromkeys(_surrounded(columns, found), "metadata.platform")


def _by_itself(column: ExportColumn, n_rows: int) -> str | None:
    if is_date(column):
        return "time"
    if _is_identifier(column, n_rows):
        return "identifier"
    if _mostly(_TRACE, column) or _asks_who(column.text):
        return "trace"
    is_hidden = column.name.startswith("_") and column.name.strip("_")[:1].isalpha()
    if is_hidden or _is_named(column, "metadata") or "_DO_" in f"{column.name}_":
        return "platform"
    if _is_named(column, "form_status") and "_" in column.name and _is_status(column):
        return "platform"
    if _is_named(column, "maybe_metadata") and _has_platform_words(column):
        return "platform"
    if phrases("questions.attention").find(column.text) and _commonest_share(column) > 0.6:
        return "attention"
    if phrases("questions.follow_up").find(column.text) and len(column.values) <= 3:
        return "consent"
    if phrases("questions.consent").find(name_words(column.text)):
        return "consent" if _commonest_share(column) > 0.9 else None
    return None


def _asks_who(question: str) -> bool:
    """Whether it asks for a name, an address or a number by which someone could be found."""
    words = plain(question.partition("(")[0])
    opening = phrases("questions.asking_for").find(words)
    if opening is None or opening.start():
        return "(" in question and words in phrases("names.personal")
    return words[opening.end() :] in phrases("names.personal")


def _is_identifier(column: ExportColumn, n_rows: int) -> bool:
    n_values = len(column.values)
    all_differ = n_values >= max(0.98 * column.n_filled, 0.8 * n_rows, _FEWEST_IDENTIFIERS)
    numbers = column.stored_numbers
    if numbers is None:
        sample = column.values[:_SAMPLE]
        are_codes = all(" " not in value and re.search(r"\d", value) for value in sample)
        is_long = are_codes and min(map(len, sample), default=0) >= 6
        if all_differ and are_codes:
            return True
    else:
        if not n_values or (numbers != np.rint(numbers)).any():
            return False
        is_long = numbers[0] >= 1e5
        steps = np.diff(column.codes[column.codes >= 0])
        is_sorted = n_values > MOST_CODES and ((steps > 0).all() or (steps < 0).all())
        is_a_run = n_values > MOST_CODES and numbers[-1] - numbers[0] + 1 == n_values
        if all_differ and (is_sorted or is_a_run or numbers[0] >= 1e8):
            return True
    return _is_named(column, "identifier") and (all_differ or is_long or n_values > 2 * MOST_CODES)


def _is_status(column: ExportColumn) -> bool:
    is_coded = set(column.values) <= {"0", "1", "2"} and "2" in column.values
    return is_coded or _has_platform_words(column)


def _has_platform_words(column: ExportColumn) -> bool:
    known = (phrases("answers.platform"), phrases("answers.previews"))
    if len(column.values) > MOST_CODES:
        return False
    counts = column.frequencies.items()
    n_known = sum(count for value, count in counts if any(value in own for own in known))
    return n_known > 0.8 * column.n_filled


def _commonest_share(column: ExportColumn) -> float:
    if not column.values:
        return 1.0
    commonest = spelling_key(column.frequencies.most_common(1)[0][0])
    counts = column.frequencies.most_common(_SAMPLE)
    return sum(n for value, n in counts if spelling_key(value) == commonest) / column.n_filled


def _quiz_marks(columns: Sequence[ExportColumn]) -> list[str]:
    """ "Points - Which river?" and "Which river? [Score]" follow the question that they mark."""
    found, question = [], ""
    for column in columns:
        rest = column.text.replace(question, "")
        if question and rest != column.text and rest in phrases("names.marks"):
            found.append(column.name)
        else:
            question = column.text if " " in column.text or "?" in column.text else ""
    return found


def _by_company(columns: Sequence[ExportColumn], sure: dict[str, str]) -> list[str]:
    """ "Status" or "Device" is the platform's among its columns, and a question among questions."""
    doubtful = {c.name for c in columns if c.name not in sure and _is_named(c, "maybe_metadata")}
    has_timings = any(name_words(column.title) == "interviewtime" for column in columns)

    def next_sure(at: int, step: int) -> bool:
        while 0 <= at < len(columns) and (columns[at].name in doubtful or not columns[at].values):
            at += step
        return 0 <= at < len(columns) and columns[at].name in sure

    found = []
    for at, column in enumerate(columns):
        if column.name in doubtful:
            n_sides = next_sure(at, -1) + next_sure(at, 1)
            # A measurement is often the first column after an identifier.
            is_measured = column.storage == "number" and len(column.values) > MOST_CODES
            is_measured = is_measured and set(sure.values()) == {"metadata.identifier"}
            if not is_measured and (n_sides == 2 or (n_sides and not _reads_as_answers(column))):
                found.append(column.name)
        elif has_timings and column.title.endswith("Time") and column.storage == "number":
            found.append(column.name)
    return found


def _surrounded(columns: Sequence[ExportColumn], sure: dict[str, str]) -> list[str]:
    """A column or two with short names, in the midst of the platform's own, are its own too."""
    own = {"metadata.platform", "metadata.time", "metadata.trace", "metadata.identifier"}
    filled = [column for column in columns if column.values or column.name in sure]
    marks = "".join(
        "p" if sure.get(c.name) in own else "?" if c.name not in sure and _is_a_field(c) else "-"
        for c in filled
    )
    runs = re.finditer(r"(?<=pp)\?\??(?=pp)", marks)
    return [column.name for run in runs for column in filled[run.start() : run.end()]]


def _is_a_field(column: ExportColumn) -> bool:
    if "?" in column.text or is_code(column.title) or len(name_words(column.text).split()) > 3:
        return False
    answers = tuple(column.values[: MOST_CODES + 1])
    return not (is_background([column.text], column, ()) or is_opinion(answers))


def _reads_as_answers(column: ExportColumn) -> bool:
    """A few words, or a few codes; not true and false, a language's code or a percentage."""
    values = column.values
    if column.storage == "boolean" or not 1 < len(values) <= MOST_CODES or _mostly(_MARK, column):
        return False
    if column.stored_numbers is not None:
        return bool(column.numbers[-1] != 100 and values != ["0", "1"])
    return not all(
        (_LANGUAGE_CODE.fullmatch(value) and value != "No") or value in phrases("answers.languages")
        for value in values
    )


def previews_in(column: ExportColumn) -> tuple[str, ...]:
    if len(column.values) > MOST_CODES:
        return ()
    found = tuple(value for value in column.values if value in phrases("answers.previews"))
    # A file of nothing but previews is somebody's trial of the analysis.
    return found if len(found) < len(column.values) else ()


def _sampling_columns(columns: Sequence[ExportColumn], declared: str | None) -> dict[str, str]:
    parts = ("strata", "psu", "design")
    found = {c.name: "design.named" for c in columns if any(_is_named(c, key) for key in parts)}
    weights = [
        column
        for column in columns
        if _could_weigh(column)
        and (column.name == declared or _is_weight(column, columns, bool(found)))
    ]
    for weight in weights:
        if weight.name not in found:
            found[weight.name] = "weight.declared" if weight.name == declared else "weight.named"
            found |= dict.fromkeys(_replicates(weight, columns), "design.replicate")
    return found


def _could_weigh(column: ExportColumn) -> bool:
    numbers = column.stored_numbers
    return numbers is not None and len(numbers) > 0 and numbers[0] >= 0 and numbers[-1] > 0


def _mean(column: ExportColumn) -> float:
    return float(np.average(column.numbers, weights=column.counts))


def _is_weight(column: ExportColumn, columns: Sequence[ExportColumn], has_design: bool) -> bool:
    """A body's weight is a few dozen, with a decimal at most; a sampling weight is not."""
    is_sure = _is_named(column, "sure_weight")
    if not (is_sure or _is_named(column, "weight")):
        return False
    numbers, mean = column.numbers, _mean(column)
    is_fine = (np.abs(numbers * 100 - np.rint(numbers * 100)) > 1e-3).mean() > 0.5
    # In grams or in kilos, nobody weighs twice the mean, and few weigh the same.
    is_narrow = mean > _BODY_WEIGHTS[0] and numbers[-1] < 2 * mean and len(numbers) > 30
    if is_sure:
        return is_fine or has_design or not is_narrow
    if (numbers == np.rint(numbers)).all() and numbers[-1] <= MOST_CODES:
        return False
    is_bare = len(name_words(column.title).split()) == 1
    if mean <= _BODY_WEIGHTS[0]:
        is_a_share = abs(mean * column.n_filled - 1) < 0.01
        return mean >= 0.5 or is_a_share
    is_bodily = is_narrow or (mean < _BODY_WEIGHTS[1] and numbers[-1] < 5 * mean)
    return is_bare and (
        not is_bodily or (is_fine and (has_design or bool(_replicates(column, columns))))
    )


def doubtful_weights(export: Export) -> list[str]:
    """Columns that are called a weight, and could hold one."""
    return [
        name
        for name, column in export.columns.items()
        if " " not in name
        and _could_weigh(column)
        and any(name in phrases(f"names.{key}") for key in ("weight", "sure_weight"))
    ]


def _replicates(weight: ExportColumn, columns: Sequence[ExportColumn]) -> list[str]:
    """A numbered series of columns that each add up to about what the weight does."""
    series: dict[str, list[ExportColumn]] = {}
    for column in columns:
        if (stem := column.title.rstrip("0123456789")) != column.title and _could_weigh(column):
            series.setdefault(stem, []).append(column)
    mean = _mean(weight)
    return [
        column.name
        for own in series.values()
        if len(own) >= 8
        and all(abs(_mean(column) / mean - 1) < 0.3 for column in own)
        and any((column.numbers != np.rint(column.numbers)).any() or mean > 20 for column in own)
        for column in own
    ]
