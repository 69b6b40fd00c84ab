"""Columns that only say again what the columns beside them say."""

from collections.abc import Mapping

import numpy as np

from framestat._questionnaire.codebook.rules import Rule
from framestat._questionnaire.export.column_titles import Heading
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.recognition.drafts import Draft, alone
from framestat._text.lexicon import plain

_MOST_ROWS_SUMMED = 2_000


def without_repeats(
    drafts: list[Draft], export: Export, headings: Mapping[str, Heading]
) -> list[Draft]:
    """Some platforms give a question's ticks twice: joined in a cell, then a column each."""
    for at, draft in enumerate(drafts[1:]):
        first = draft.rules[0]
        column = export.columns[drafts[at].rules[0].columns[0]]
        stem = plain(headings[first.columns[0]].stem)
        are_boxes = (first.kind == "tick" and not first.separator) or len(first.columns) > 1
        is_one_column = len({rule.columns for rule in drafts[at].rules}) == 1
        is_named_so = stem and stem in map(plain, (column.title, column.text))
        if are_boxes and is_one_column and is_named_so and _settles(column, draft, export):
            drafts[at] = alone(column, "text", "unused", "unused.repeated")
    return drafts


def _settles(column: ExportColumn, draft: Draft, export: Export) -> bool:
    """Whether its value gives the boxes, as the first brand that comes to mind does not."""
    names = dict.fromkeys(name for rule in draft.rules for name in rule.columns)
    codes = np.array([column.codes, *(export.columns[name].codes for name in names)])
    codes = codes[:, column.codes >= 0][:, :_MOST_ROWS_SUMMED]
    return np.unique(codes, axis=1).shape[1] <= 1.5 * len(set(codes[0].tolist()))


def without_totals(drafts: list[Draft], export: Export) -> list[Draft]:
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
                drafts[near] = alone(column, "number", "unused", "unused.total")
    return drafts
