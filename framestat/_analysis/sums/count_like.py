"""Weights that look like counts: whole numbers on rows that all differ, as in a table."""

from itertools import islice

import numpy as np

from framestat._coding.dataset import Column, Dataset
from framestat._coding.inventory import Sample
from framestat._coding.options import Request
from framestat._coding.roles import Casting
from framestat._frames.chunk import describe

_MOST_ROWS = 200_000
_MOST_OTHERS = 10


def counts_warning(casting: Casting, request: Request, sample: Sample) -> str | None:
    """The rows are read only if they are few and the sums of their weights are whole."""
    sampling, source = request.sampling, casting.dataset.source
    if request.weights is None or sampling.weight_type or sampling.names:
        return None
    is_whole = sample.weight.is_integer() and sample.squared_weight.is_integer()
    if not is_whole or sample.weight == sample.n_active or sample.n_rows > _MOST_ROWS:
        return None
    unnamed = (
        Column(name)
        for name, role in casting.roles.items()
        if role.reason == "not_named" and source.column_type(name).storage in _ANSWERS
        if source.names.count(name) == 1
    )
    others = list(islice(unnamed, _MOST_OTHERS))
    if not _all_differ(casting.dataset.plus([*casting.supplementary, *others]), others):
        return None
    return (
        f"the weights in {describe(request.weights)} look like counts: they are whole numbers, on "
        f"rows that all differ. They are taken as sampling weights, so tests count "
        f"{sample.n_active:,} respondents and not {sample.weight:,.0f}. Pass "
        "weight_type='frequency' if they are counts, and weight_type='sampling' if not."
    )


_ANSWERS = ("text", "categorical", "boolean")


def _all_differ(dataset: Dataset, others: list[Column]) -> bool:
    """A table may cross more variables than are analysed; an identifier is none of them."""
    rows = dataset.collect().active()
    if rows.weights is None or not np.array_equal(rows.weights, np.rint(rows.weights)):
        return False
    unnamed, patterns = {column.name for column in others}, np.zeros(rows.n_rows, np.intp)
    for name, answers in rows.answers.items():
        if name not in unnamed or 2 * len(answers.chosen_labels()) <= rows.n_rows:
            keys = patterns * len(answers.vocabulary) + answers.codes
            patterns = np.unique(keys, return_inverse=True)[1]
    for values in rows.numbers.values():
        distinct, codes = np.unique(values, return_inverse=True)
        if 2 * len(distinct) <= rows.n_rows:
            patterns = np.unique(patterns * len(distinct) + codes, return_inverse=True)[1]
    return bool(patterns.max(initial=0) == rows.n_rows - 1)
