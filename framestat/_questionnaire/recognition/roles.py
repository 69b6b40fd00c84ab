"""Which questions are write-ins, and which describe the respondents."""

from collections.abc import Sequence

from framestat._coding.ordering import span_of
from framestat._questionnaire.export.column_titles import Heading, is_code
from framestat._questionnaire.export.columns import ExportColumn
from framestat._questionnaire.recognition.non_answers import MOST_CODES, is_far_code
from framestat._questionnaire.recognition.scales import is_opinion, scale_order
from framestat._questionnaire.recognition.spellings import gender_spellings, spelling_key
from framestat._questionnaire.recognition.ticks import box_in
from framestat._text.lexicon import is_non_answer, name_words, phrases, plain

_MOST_WORDS_IN_A_NAME = 6


def is_named_write_in(column: ExportColumn, heading: Heading) -> bool:
    """Whether the heading asks for typing, and the values do not say otherwise."""
    own = heading.item or column.text
    is_other = plain(own.split(" - ")[0]) in phrases("answers.other")
    is_suffixed = " " not in column.title and name_words(column.title) in phrases("names.typed")
    is_suffixed = is_suffixed or own.endswith(" - Text")
    if not (is_other or is_suffixed or phrases("questions.write_in").find(own)):
        return False
    values = [value for value in column.values if not is_far_code(value)]
    if not values:
        return not column.values or is_suffixed or (is_other and column.storage != "number")
    box = box_in(column)
    if box and (not box.words or box.words in phrases("answers.other") or box.is_named_in(own)):
        return False
    if column.stored_numbers is not None:
        return False
    answers = tuple(value for value in values if not is_non_answer(value))
    if len(answers) > 2 and scale_order(answers):
        return False
    n_typed = sum(column.frequencies[value] for value in values)
    # Nobody picks one answer from a list in two spellings.
    is_respelled = len({spelling_key(value) for value in values}) < len(values)
    return n_typed < len(column.codes) / 2 or is_respelled or _rare_share(column) > 0.2


def is_free_text(column: ExportColumn) -> bool:
    n_values, share = len(column.values), _rare_share(column)
    if column.storage == "categorical" and n_values < column.n_filled / 2:
        return False
    is_sparse = column.n_filled < len(column.codes) / 2
    is_wordy = sum(map(len, column.values[:50])) > 25 * min(n_values, 50)
    return (share > 0.5 and (n_values > 12 or is_sparse or is_wordy)) or (
        share > 0.25 and n_values > min(30, max(12, 0.4 * column.n_filled))
    )


def asks_for_a_choice(question: str) -> bool:
    """Whether it asks which, where or why, so that numbers among its answers are codes."""
    opening = " ".join(plain(question).lstrip("0123456789 ").split()[:3])
    is_rating = phrases("questions.rating").find(question)
    return bool(phrases("questions.choice").find(opening)) and not is_rating


def _rare_share(column: ExportColumn) -> float:
    """The share of the answers that at most two people gave."""
    counts = column.counts[[not is_far_code(value) for value in column.values]]
    return float(counts[counts <= 2].sum() / max(counts.sum(), 1))


def is_background(texts: Sequence[str], column: ExportColumn, answers: Sequence[str]) -> bool:
    """By any of its names and texts, or by answers that are a gender's or an age's."""
    if any(map(_is_background_name, texts)):
        return True
    # "Does your age matter at work?" does not ask for an age.
    is_yes_or_no = any(value in phrases("answers.yes") for value in column.values[:MOST_CODES])
    key = "traits" if is_yes_or_no else "background"
    if any(phrases(f"questions.{key}").find(text) for text in texts):
        # "How satisfied are you with your income?" asks for an opinion.
        return not (is_opinion(answers) or phrases("questions.opinion").find(column.text))
    if column.stored_numbers is not None:
        return False
    if len(column.text.split()) <= _MOST_WORDS_IN_A_NAME and gender_spellings(column.frequencies):
        return True
    return is_code(column.text) and _are_ages(answers)


def _is_background_name(name: str) -> bool:
    words = name_words(name)
    if words.count(" ") >= _MOST_WORDS_IN_A_NAME or not phrases("names.background").find(words):
        return False
    rest = phrases("names.background_extras").removed_from(
        phrases("names.background").removed_from(words)
    )
    return all(len(word) == 1 or word.isdigit() for word in rest.split())


def _are_ages(answers: Sequence[str]) -> bool:
    """Bands that begin with adulthood and end with old age."""
    spans = [span for answer in answers if "%" not in answer and (span := span_of(answer))]
    if len(spans) < max(3, len(answers)):
        return False
    return spans[0][0] in (15, 16, 18) and 50 <= spans[-1][0] <= 85
