"""Who or what took the answers down, and where."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from framestat._analysis.origin.fieldwork import Collector, CollectorKind
from framestat._questionnaire.codebook.rules import Codebook
from framestat._questionnaire.export.columns import Export
from framestat._questionnaire.fieldwork.records import records
from framestat._support.arrays import Indices
from framestat._text.lexicon import phrases

_FEWEST_EACH, _MOST_GROUPS = 5, 1_000
_LONGEST_NAME = 2


def collectors_in(export: Export, codebook: Codebook) -> Iterator[Collector]:
    for each in records(export, codebook):
        rule, column, _ = each
        if 1 < len(column.values) <= min(column.n_filled / _FEWEST_EACH, _MOST_GROUPS):
            kinds = (kind for kind in get_args(CollectorKind) if each.is_a(f"fieldwork.{kind}"))
            if rule.kind != "date" and (kind := next(kinds, None)):
                yield Collector(rule.name, kind, column.codes)


def places_in(export: Export, codebook: Codebook) -> Indices:
    """A code for each row's place, from the design's units and the questions on where they live."""
    places, known = np.zeros(export.n_rows, np.intp), phrases("fieldwork.place")
    for rule, column, names in records(export, codebook, "design", "background", "answer"):
        if rule.is_replicate or rule.traits.has_options or rule.traits.is_ordered:
            continue
        # A question of opinion may well mention a city.
        may_be_long = rule.role == "background"
        if rule.role == "design" or any(
            known.find(name) for name in names if may_be_long or name.count(" ") < _LONGEST_NAME
        ):
            finer = np.unique(places * (len(column.values) + 1) + column.codes, return_inverse=True)
            if len(finer[0]) <= export.n_rows / _FEWEST_EACH:
                places = finer[1]
    return places
