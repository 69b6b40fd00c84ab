"""The segments of the result in sight. They are only sought when something asks for them."""

from dataclasses import replace
from functools import reduce
from hashlib import sha256
from typing import Any

from framestat._analysis.origin.calls import Call, call
from framestat._errors import collected_warnings
from framestat._explorer.applying import effective
from framestat._explorer.choices import Choices
from framestat._explorer.messages import refusal
from framestat._explorer.snapshot import Snapshot
from framestat._results.analysis import Analysis
from framestat._results.tabulation import clusters_by_row
from framestat._results.typology import Typology
from framestat._support.privacy import FEWEST_PEOPLE
from framestat._text.wording import Wording


def has_segments(now: Snapshot) -> bool:
    return now.choices.segments is not None and isinstance(now.result, Analysis)


def _key(now: Snapshot) -> str:
    """Any way to the same cloud gives the same segments, so their names hold again."""
    choices, fit = effective(now.choices), now.outcome._fit
    cloud = [f"{value:.6g}" for value in fit.eigenvalues[:3]]
    n_axes = fit.axes.count if choices.segment_method == "ward" else None
    text = repr([cloud, n_axes, choices.segments, choices.segment_method])
    return sha256(text.encode()).hexdigest()[:12]


def given_names(now: Snapshot) -> dict[int, str]:
    own = now.choices.segment_names.get(_key(now), {}) if has_segments(now) else {}
    return {int(number): name for number, name in sorted(own.items())}


def segment_calls(now: Snapshot) -> list[Call]:
    choices = effective(now.choices)
    if not has_segments(now):
        raise refusal("no_segments")
    count = () if choices.segments == "auto" else (choices.segments,)
    first, names = call(".cluster", *count, method=choices.segment_method), given_names(now)
    return [first, *[call(".name_clusters", names)] * bool(names)]


def segments_of(now: Snapshot) -> Typology:
    def made(value: Any, step: Call) -> Any:
        with collected_warnings():  # Its notes say the same.
            return getattr(value, step.name[1:])(*step.arguments, **step.options)

    first, *later = segment_calls(now)
    found = now.memo.get(repr([now.steps, first]), lambda: made(now.outcome, first))
    typology: Typology = reduce(made, later, found)
    return typology


def names_in(typology: Typology, words: Wording) -> list[str]:
    from framestat._interpretation.segment_names import cluster_names, said

    return said(cluster_names(typology._partition, FEWEST_PEOPLE), words)


def segment_by_row(now: Snapshot, words: Wording) -> object:
    """Each row's segment, by its number and its name."""

    def label() -> object:
        typology = segments_of(now)
        names = dict(enumerate(names_in(typology, words), 1))
        return clusters_by_row(typology, names).rename(words.say("explorer.page.segments"))

    return now.memo.get(repr([words.language, now.steps, segment_calls(now)]), label)


def named(now: Snapshot, number: int, name: str) -> Choices:
    segments_of(now).name_clusters({number: name})  # It refuses a namesake, or an unknown number.
    own = {str(at): text for at, text in {**given_names(now), number: name.strip()}.items() if text}
    return replace(now.choices, segment_names={**now.choices.segment_names, _key(now): own})
