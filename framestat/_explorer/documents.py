"""The documents that are read on the page, and taken away: each by its public call."""

from collections.abc import Callable, Hashable
from typing import Any, cast

from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._coding.sampling import SamplingOptions
from framestat._document.options import DocumentOptions
from framestat._errors import collected_warnings
from framestat._explorer.applying import effective
from framestat._explorer.choices import Json
from framestat._explorer.messages import refusal
from framestat._explorer.parts import labels_in
from framestat._explorer.recipe import sample_options
from framestat._explorer.segments import has_segments, segment_by_row, segment_calls, segments_of
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.waves import tracker_of
from framestat._results.brief import Brief
from framestat._results.tabulation import Tabulation, said_of_segments
from framestat._text.wording import Wording

SEGMENTS = StandIn("segments")


def class_named(now: Snapshot, words: Wording) -> str | None:
    """The library is given the class as a mask, and so cannot name it."""
    choices = effective(now.choices)
    if choices.scope != "within" or choices.group is None:
        return None
    question = labels_in(now).variables[choices.group].in_full
    return words.say("notes.explorer.class", question=question, answers=choices.members)


def report_options(now: Snapshot, words: Wording) -> dict[str, Json]:
    own = {key: value for key, value in now.choices.output.items() if key != "individuals"}
    if named := class_named(now, words):
        own["subtitle"] = " · ".join(filter(None, [own.get("subtitle"), named]))
    return own if words.language == "en" else {**own, "language": words.language}


def look_of(now: Snapshot, words: Wording, *, of_axes: bool = True) -> dict[str, Json]:
    """Those options that every document takes."""
    own = report_options(now, words)
    if not of_axes:
        own = {**own, "subtitle": now.choices.output.get("subtitle")}
    return {key: own[key] for key in DocumentOptions.__annotations__ if own.get(key) is not None}


def has_own_model(now: Snapshot) -> bool:
    """Whether the user has chosen any part of it. Until then, the brief settles its own axes."""
    if now.result is None or now.choices.is_table:
        return False
    first, *later = now.steps
    sample = {"weights", "key", "passive", *SamplingOptions.__annotations__}
    return bool(later or first.name != ".mca" or first.arguments or first.options.keys() - sample)


def brief_call(now: Snapshot, words: Wording) -> Call:
    if now.survey is None:
        raise refusal("no_questions")
    is_own = now.choices.brief_reads_model and has_own_model(now)
    look = call("", focus=now.choices.focus, **look_of(now, words, of_axes=is_own)).options
    if is_own:
        return Call("result.brief", (), look)
    choices = effective(now.choices)
    passive = call("", passive={name: list(own) for name, own in choices.passive.items()} or None)
    return Call(
        "survey.brief", (), {**sample_options(choices, now.survey), **passive.options, **look}
    )


def _told(now: Snapshot, key: Hashable, tell: Callable[[], Brief]) -> Brief:
    """Once, and without its warnings: the result's own are shown beside it."""
    with collected_warnings():
        return now.memo.get(key, tell)


def brief_of(now: Snapshot, words: Wording) -> Brief:
    own = brief_call(now, words)
    teller: Any = now.result if own.name == "result.brief" else now.survey
    key = repr([own, now.steps if teller is now.result else None])
    return _told(now, key, lambda: teller.brief(**own.options))


def segments_brief_call(now: Snapshot, words: Wording) -> Call:
    return call("segments.brief", **look_of(now, words))


def segments_brief_of(now: Snapshot, words: Wording) -> Brief:
    options = cast(Any, segments_brief_call(now, words).options)
    key = repr([now.steps, segment_calls(now), options])
    return _told(now, key, lambda: segments_of(now).brief(**options))


def changes_call(now: Snapshot, words: Wording) -> Call:
    return call("tracker.brief", **look_of(now, words, of_axes=False))


def changes_of(now: Snapshot, words: Wording) -> Brief:
    tracker, options = tracker_of(now), cast(Any, changes_call(now, words).options)
    return _told(now, (tracker, repr(options)), lambda: tracker.brief(**options))


def tabulation_call(now: Snapshot) -> Call:
    if now.survey is None:
        raise refusal("no_questions")
    choices = effective(now.choices)
    is_by_segments = choices.by_segments and has_segments(now)
    own = call(
        "survey.tabulate",
        by=[*[SEGMENTS] * is_by_segments, *choices.across] or None,
        nets="top2" if choices.has_nets else None,
        non_answers="included" if choices.counts_non_answers else None,
    )
    return Call(own.name, (), {**own.options, **sample_options(choices, now.survey)})


def tabulation_of(now: Snapshot, words: Wording, question: str | None = None) -> Tabulation:
    own, survey = tabulation_call(now), now.survey
    assert survey is not None
    options: Any = dict(own.options)
    key = [own, question]
    if is_by_segments := options.get("by", [None])[0] is SEGMENTS:
        key += [*now.steps, *segment_calls(now), words.language]

    def count() -> Tabulation:
        if by := options.get("by"):
            options["by"] = [segment_by_row(now, words) if x is SEGMENTS else x for x in by]
        with collected_warnings():
            found = survey.tabulate(question, **options)
        # For one question, the page says whether it made the segments.
        return said_of_segments(found) if is_by_segments and question is None else found

    return now.memo.get(repr(key), count)
