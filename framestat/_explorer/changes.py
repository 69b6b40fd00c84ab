"""What a click did besides what it asked for. The page says it beside the control."""

from collections.abc import Iterable, Iterator

from framestat._explorer.messages import notice
from framestat._explorer.parts import coded_of, fitted_parts, labels_in, named_parts
from framestat._explorer.segments import given_names, has_segments
from framestat._explorer.snapshot import Snapshot
from framestat._results.analysis import Analysis
from framestat._text.wording import Note


def side_effects(before: Snapshot, now: Snapshot) -> tuple[Note, ...]:
    found = [*_of_names(before, now)]
    are_surveys = isinstance(before.result, Analysis) and isinstance(now.result, Analysis)
    if are_surveys and not now.has_model_of(before):
        found += [*_of_groups(before, now), *_of_questions(before, now), *_of_people(before, now)]
    found += _of_orders(before, now)
    if now.choices.has_one_axis and not before.choices.has_one_axis:
        found.append(notice("unrotated"))
    is_segmented = has_segments(now) and not given_names(now)
    if is_segmented and now.choices.segment_names == before.choices.segment_names:
        names = list(given_names(before).values())
        found += [notice("segments_unnamed", names=names)] * bool(names)
    if before.stability and now.result and not now.stability:
        found.append(notice("stability_dropped"))
    return tuple(found)


def _of_names(before: Snapshot, now: Snapshot) -> Iterator[Note]:
    if now.has_model_of(before):
        return
    old, new = before.choices.names.values(), now.choices.names.values()
    if names := [name for name in old if name not in new]:
        yield notice("names_waiting", names=names)
    if names := [name for name in new if name not in old]:
        yield notice("names_back", names=names)


def _of_orders(before: Snapshot, now: Snapshot) -> Iterator[Note]:
    """Answers that become a scale take an order, which nobody may have chosen."""
    if before.survey and now.survey and before.survey is not now.survey:
        old = coded_of(before).variables
        for name, each in coded_of(now).variables.items():
            if each.rule.kind == "scale" and name in old and old[name].rule.kind == "single":
                yield notice("ordered", answers=list(each.labels[: each.n_answers]))
                return


def _of_groups(before: Snapshot, now: Snapshot) -> Iterator[Note]:
    old, new = before.choices.displaced, now.choices.displaced
    if old and old != new and fitted_parts(now).get(old) == "active":
        yield notice("group_back", names=_called(now, [old]))
    if new and old != new:
        yield notice("group_displaced", names=_called(now, [new]))


def _of_questions(before: Snapshot, now: Snapshot) -> Iterator[Note]:
    """Those that came or went, though nobody ticked or unticked them."""
    old, new = (
        {n for n, p in fitted_parts(each).items() if p == "active"} for each in (before, now)
    )
    variables, ticked = coded_of(now).variables, named_parts(now)
    is_automatic = now.choices.active is None and before.choices.active is None

    def is_wanted(name: str) -> bool:
        rule = variables[name].rule
        if is_automatic:
            return rule.role == "answer" and rule.is_analysable
        return "active" in (ticked.get(name), ticked.get(rule.question))

    if gone := [name for name in variables if name in old - new and is_wanted(name)]:
        are_fewer_answers = now.choices.passive != before.choices.passive
        yield notice("left", names=_called(now, gone), for_answers=are_fewer_answers)
    if is_automatic and (added := [name for name in variables if name in new - old]):
        yield notice("joined", names=_called(now, added))


def _of_people(before: Snapshot, now: Snapshot) -> Iterator[Note]:
    old, new = (x.outcome._fit.individuals_for("a count").sample.n_active for x in (before, now))
    if old != new:
        yield notice("people", before=old, count=new)


def _called(now: Snapshot, names: Iterable[str]) -> list[str]:
    labels = labels_in(now).variables
    return [labels[name].text for name in names]
