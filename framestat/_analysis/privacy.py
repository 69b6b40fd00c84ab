"""The gate that a fit passes before any output: it comes out without what one person typed.

Every text of the fit is looked at, wherever it stands, so a new field or note needs no care.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points, joined
from framestat._analysis.withheld import Withheld
from framestat._coding.dataset import Coder
from framestat._frames.source import Source
from framestat._support.privacy import numbered, sealed
from framestat._text.wording import Note, wording

AnyFit = TypeVar("AnyFit", bound=Fit)
Anything = TypeVar("Anything")
_KEY = re.compile(r"[a-z_.]+")
_FEWEST_TO_TELL_TYPING = 30


class Gate:
    """`fit` is the one to write. What else was found on the first fit goes `through` too."""

    def __init__(self, fit: Fit, *, for_saving: bool = False) -> None:
        self.fit = fit
        self._stand_ins: dict[str, str] = {}
        if fit.withheld is None:
            return
        names = [*fit.titles.values(), fit.grouping.name if fit.grouping else None]
        is_withheld = fit.withheld.test(names)
        bare = replace(fit, withheld=None, preparer=None)
        shown = list(filter(is_withheld, _points(fit).labels.tolist()))
        for text in dict.fromkeys([*shown, *filter(is_withheld, _texts_in(bare))]):
            if not _is_a_key_of_the_wording(text):
                number = len(self._stand_ins) + 1
                self._stand_ins[text] = sealed(text) if for_saving else numbered(number)
        preparer = fit.preparer
        if preparer and for_saving:
            preparer = preparer.relabelled(lambda t: sealed(t) if is_withheld(t) else t)
        passed = self.through(bare)
        notes = [Note("privacy.withheld")] * (bool(shown) and not for_saving)
        self.fit = replace(passed, preparer=preparer, notes=(*passed.notes, *notes))

    def through(self, found: Anything) -> Anything:
        if not self._stand_ins:
            return found
        aliases = tuple((sealed(text), own) for text, own in self._stand_ins.items())
        changed: Anything = _changed(found, lambda t: self._stand_ins.get(t, t), aliases)
        return changed


def guarded(fit: AnyFit, *, for_saving: bool = False) -> AnyFit:
    passed: Any = Gate(fit, for_saving=for_saving).fit
    return passed


def with_lone_labels_withheld(fit: AnyFit) -> AnyFit:
    """For columns that nobody chose, and that no questionnaire has looked through."""
    if fit.individuals is None or fit.individuals.sample.n_active < _FEWEST_TO_TELL_TYPING:
        return fit
    points = _points(fit)
    is_lone = (points.counts < 1.5) & ~points.numeric
    offered = frozenset([*points.labels[~is_lone], *fit.titles])
    return replace(fit, withheld=Withheld(frozenset(points.labels[is_lone]), {}, offered))


def _points(fit: Fit) -> Points:
    return joined([fit.active_points, fit.passive_points, fit.supplementary_points], fit.axes.count)


def _is_a_key_of_the_wording(text: str) -> bool:
    """Such as "single" or "preview". Notes hold these words to look their sentences up."""
    return bool(_KEY.fullmatch(text)) and any(text in key.split(".") for key in wording().entries)


def _texts_in(value: object) -> list[str]:
    found: list[str] = []

    def noted(text: str) -> str:
        found.append(text)
        return text

    _changed(value, noted, ())
    return found


def _changed(value: Any, change: Callable[[str], str], aliases: tuple[tuple[str, str], ...]) -> Any:
    """The very same object where nothing in it changes. Rows are read under the new labels."""

    def own(each: Any) -> Any:
        return _changed(each, change, aliases)

    def unless_a_key(each: Any) -> Any:
        return each if isinstance(each, str) and _KEY.fullmatch(each) else own(each)

    if isinstance(value, str):
        return change(value)
    if is_dataclass(value) and not isinstance(value, type | Source):
        old = {each.name: getattr(value, each.name) for each in fields(value) if each.init}
        new = {name: found for name, was in old.items() if (found := unless_a_key(was)) is not was}
        if isinstance(value, Coder) and aliases:
            new["aliases"] = aliases
        return replace(value, **new) if new else value
    if isinstance(value, Mapping):
        pairs = [(unless_a_key(key), own(each)) for key, each in value.items()]
        is_same = all(
            a is c and b is d for (a, b), (c, d) in zip(pairs, value.items(), strict=True)
        )
        return value if is_same else dict(pairs)
    is_of_texts = isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 1
    if is_of_texts or isinstance(value, tuple | list | set | frozenset):
        items = list(map(own, value))
        if all(new is old for new, old in zip(items, value, strict=True)):
            return value
        if is_of_texts:
            return np.fromiter(items, object, len(items))
        return value._make(items) if hasattr(value, "_make") else type(value)(items)
    return value
