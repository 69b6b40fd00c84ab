"""Gaps that follow from an answer to another question, as they do behind a filter."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from framestat._analysis.imputation.completed import gap_feature
from framestat._analysis.sums.tally import Tally, tally_dataset
from framestat._coding.roles import Casting
from framestat._frames.answers import MISSING
from framestat._support.arrays import ratio

_NEARLY_ALL = 0.9
_AMONG_THE_OTHERS = 0.5
_OF_THE_GAPS = 0.25
_FEWEST_SKIPPING = 10
_CHI_SQUARED = 30


class FilteredGaps(NamedTuple):
    variable: str
    answers: tuple[str, ...]
    """Those of the people who skip."""
    block: Sequence[str]


def find_filtered_gaps(casting: Casting, tally: Tally) -> list[FilteredGaps]:
    """In the active columns. The filter may be supplementary, which takes another pass."""
    names = [column.name for column in casting.dataset.coder.columns]
    names = [n for n in names if (gap := gap_feature(tally, n)) >= 0 and tally.sums[gap] > 0]
    if names and (others := [each for each in casting.supplementary if not each.numeric]):
        wider = tally_dataset(casting.dataset.plus(others))
        tally = tally if wider.products is None else wider
    blocks = defaultdict(list)
    for name in names if tally.vocabularies else ():
        if cause := _cause(tally, name):
            blocks[cause].append(name)
    return [FilteredGaps(*cause, block) for cause, block in blocks.items()]


def _cause(tally: Tally, name: str) -> tuple[str, tuple[str, ...]] | None:
    """The variable, with its answers, that tells best who skips this one; if it tells."""
    assert tally.products is not None
    labels = [label for vocabulary in tally.vocabularies.values() for label in vocabulary.labels]
    starts = [tally.offsets[each] for each in tally.vocabularies]
    is_answer, size = np.array(labels) != MISSING, len(labels)
    members = tally.sums[:size] * is_answer
    skips = tally.products[gap_feature(tally, name), :size] * is_answer
    skipping = ratio(skips, members) >= _NEARLY_ALL
    parts = [members, skips, members * skipping, skips * skipping, tally.counts[:size] * skipping]
    total, gaps, inside, explained, count = np.add.reduceat(parts, starts, axis=1)
    elsewhere = ratio(gaps - explained, total - inside)
    spread = inside * (total - inside) * gaps * (total - gaps)
    phi_squared = ratio((explained * total - inside * gaps) ** 2, spread).round(9)
    phi_squared *= (elsewhere < _AMONG_THE_OTHERS) & (explained >= _OF_THE_GAPS * gaps)
    phi_squared *= count >= _FEWEST_SKIPPING
    best = int(phi_squared.argmax())
    if (
        phi_squared[best] * tally.sample.kish_size * total[best] / tally.sample.weight
        < _CHI_SQUARED
    ):
        return None
    variable, vocabulary = list(tally.vocabularies.items())[best]
    order = vocabulary.display_order()
    return variable, tuple(vocabulary.labels[at] for at in order if skipping[starts[best] + at])
