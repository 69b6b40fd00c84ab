"""Which categories are passive, and what an analyst should know of the others."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from framestat._coding.inventory import Inventory
from framestat._coding.options import Request
from framestat._coding.spelling import plain_spelling
from framestat._errors import FramestatError, suggestion
from framestat._frames.answers import MISSING, Vocabulary
from framestat._support.arrays import Mask, Vector
from framestat._text.wording import Note

RARE = 0.05
_ROUNDING = 1e-12


def check_passive_labels(request: Request, vocabularies: Mapping[str, Vocabulary]) -> None:
    """A label that matches nothing is most likely a typing error, which would change the axes."""
    if not request.passive_must_match:
        return
    for name, labels in request.passive.items():
        if name not in vocabularies:
            raise FramestatError(
                f"passive names {name!r}, which is no active categorical variable; "
                + suggestion(name, vocabularies)
            )
        _check_labels(labels, vocabularies[name].labels, f"of {name!r}")
    if request.passive_everywhere:
        known = [label for vocabulary in vocabularies.values() for label in vocabulary.labels]
        _check_labels(
            request.passive_everywhere, list(dict.fromkeys(known)), "of an active variable"
        )


def choose_active(name: str, labels: Sequence[str], frequencies: Vector, request: Request) -> Mask:
    junk = _junk(name, request) | ({MISSING} if request.missing != "category" else set())
    common = frequencies >= (request.min_frequency or 0) - _ROUNDING
    return common & np.array([plain_spelling(label) not in junk for label in labels], bool)


def imputes(name: str, request: Request) -> bool:
    """Gaps that are named as a passive category stay one."""
    return request.missing == "impute" and MISSING not in _junk(name, request)


def category_notes(inventory: Inventory, request: Request) -> list[Note]:
    columns: dict[str, list[str]] = defaultdict(list)
    categories: dict[str, list[tuple[str, str]]] = defaultdict(list)
    notes = []
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        name, junk = variable.name, _junk(variable.name, request)
        has_gaps = inventory.counts[start] < inventory.sample.n_active
        if variable.numeric and has_gaps and not variable.imputed:
            columns["missing_mean"].append(name)
        for item, label in enumerate(variable.categories, start):
            active = inventory.active[item]
            if label == MISSING:
                columns["missing_category" if active else "missing_passive"].append(name)
            elif not active:
                categories["passive" if plain_spelling(label) in junk else "passive_rare"].append(
                    (name, label)
                )
            if (
                active
                and request.min_frequency is None
                and inventory.centres[item] < RARE - _ROUNDING
            ):
                categories["rare"].append((name, label))
        if twins := _twins(variable.categories):
            notes.append(Note("case_twins", {"column": name, "labels": twins}))
    share = request.min_frequency
    return [
        *(Note(key, {"columns": names}) for key, names in columns.items()),
        *(
            Note(key, {"categories": [list(pair) for pair in pairs], "share": share})
            for key, pairs in categories.items()
        ),
        *notes,
    ]


def missed_junk(inventory: Inventory, request: Request) -> Iterator[tuple[str, str]]:
    """The active categories that differ from a passive label in letter case alone."""
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        if junk := {label.casefold() for label in _junk(variable.name, request)}:
            for item, label in enumerate(variable.categories, start):
                if inventory.active[item] and plain_spelling(label).casefold() in junk:
                    yield variable.name, label


def _junk(name: str, request: Request) -> set[str]:
    return set(map(plain_spelling, (*request.passive_everywhere, *request.passive.get(name, ()))))


def _check_labels(wanted: Sequence[str], known: Sequence[str], where: str) -> None:
    spellings = {MISSING, *map(plain_spelling, known)}
    for label in wanted:
        if plain_spelling(label) not in spellings:
            raise FramestatError(
                f"the passive label {label!r} matches no category {where}; "
                + suggestion(label, known)
            )


def _twins(labels: Sequence[str]) -> list[str]:
    by_folded = defaultdict(list)
    for label in labels:
        by_folded[plain_spelling(label).casefold()].append(label)
    return [label for group in by_folded.values() if len(group) > 1 for label in group]
