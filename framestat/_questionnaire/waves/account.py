"""What a tracker says of its waves: the table of matches, and the notes."""

from collections.abc import Iterator

import numpy as np

from framestat._frames.tables import Table
from framestat._questionnaire.waves.stacking import Stack
from framestat._questionnaire.waves.threads import Thread
from framestat._text.labels import is_code
from framestat._text.wording import Note

_SHRUNK, _UNEVEN = 1 / 3, 0.2
_ENOUGH = 30


def note(key: str, /, **values: object) -> Note:
    return Note(f"waves.{key}", values)


def matches_table(stack: Stack) -> Table:
    rows = [
        (name, wave.name, wave.column(member).name, wave.text(member), thread.how[at], doubt)
        for name in stack.variables
        if (thread := stack.thread_of(name))
        for at, member in thread.members.items()
        for wave in [stack.waves[at]]
        for doubt in [" ".join(x.text() for x in _doubts(stack, name, thread, at)) or None]
    ]
    names, waves, *rest = map(list, zip(*rows, strict=True))
    columns = dict(zip(("column", "text", "how", "doubt"), rest, strict=True))
    return Table({"variable": names, "wave": waves}, columns)


def _doubts(stack: Stack, name: str, thread: Thread, at: int) -> Iterator[Note]:
    if rival := thread.doubts().get(at):
        other, there, why = rival
        wave = stack.waves[there]
        column = wave.column(other.members[there]).name
        yield note(f"doubt.{why}", variable=other.name, wave=wave.name, column=column)
    if at in thread.remarks:
        yield thread.remarks[at]
    if thread.how[at] == "name" and is_code(thread.members[at].rule.columns[0]):
        yield note("doubt.name")
    for step in stack.steps.get(name, ()):
        if step.wave == at and step.change and step.since is not None:
            key = f"doubt.{step.change}_changed"
            yield note(key, since=stack.waves[step.since].name, compared=step.is_compared)


def faults_of(stack: Stack) -> list[Note]:
    """What may make a comparison of the waves wrong or incomplete."""
    waves, last = stack.waves, len(stack.waves) - 1
    unweighted = [wave.name for wave in waves if not wave.sample.get("weights")]
    rules = stack.codebook.rules

    def questions(names: list[str]) -> list[str]:
        return list(dict.fromkeys(stack.titles[rules[name].question] for name in names))

    sizes, counted = sizes_of(stack), stack.routed.respondents

    def is_thinned(name: str, since: int | None) -> bool:
        rows = counted & (stack.variables[name].codes >= 0)
        counts = np.bincount(stack.wave_of_rows[rows], minlength=len(waves))
        shares = counts / np.bincount(stack.wave_of_rows[counted])
        return (
            since is not None
            and counts[since] >= _ENOUGH
            and shares[last] < _SHRUNK * shares[since]
        )

    asked = {
        rules[name].question for name, own in stack.steps.items() if own and own[-1].wave == last
    }
    listed = {
        "lost": [
            name
            for name, own in stack.steps.items()
            if own and own[-1].wave == last - 1 and rules[name].question not in asked
        ],
        "thinned": [
            name
            for name, own in stack.steps.items()
            if own and own[-1].wave == last and is_thinned(name, own[-1].since)
        ],
        "answers_changed": [
            name for name, own in stack.steps.items() if any(x.change == "answers" for x in own)
        ],
        "apart": [n for n in stack.steps if (thread := stack.thread_of(n)) and thread.doubts()],
    }
    before, count = sizes[-2:]
    return [
        *[note("shrunk", wave=waves[-1].name, count=count, before=before)]
        * (count < _SHRUNK * before),
        *uneven_losses(stack),
        *unlike_treatment(stack),
        *[note("repeated", wave=waves[-1].name)] * _is_repeated(stack),
        *[note("unweighted", waves=unweighted)] * (0 < len(unweighted) < len(waves)),
        *(
            note(key, names=questions(names), wave=waves[-1].name)
            for key, names in listed.items()
            if names
        ),
    ]


def _is_repeated(stack: Stack) -> bool:
    """Whether the last wave is the one before, as when a job finds last month's file again."""
    before, last = (stack.wave_of_rows == len(stack.waves) - back for back in (2, 1))
    columns = (stack.export.columns[stack.codebook.rules[x].columns[0]] for x in stack.steps)
    return all(np.array_equal(each.codes[before], each.codes[last]) for each in columns)


def uneven_losses(stack: Stack) -> list[Note]:
    """The waves that leave out many more of their rows than another does."""
    meant = np.bincount(stack.wave_of_rows, ~stack.routed.previews)
    lost = meant - sizes_of(stack)
    return [
        note("uneven", wave=wave.name, count=int(count), rows=int(rows))
        for wave, count, rows in zip(stack.waves, lost, meant, strict=True)
        if count / rows > np.min(lost / meant) + _UNEVEN
    ]


def unlike_treatment(stack: Stack) -> list[Note]:
    """Whether the waves were raked to other targets, or sifted by other checks."""
    weighted = [at for at, wave in enumerate(stack.waves) if wave.sample.get("weights")]
    kinds: dict[str, set[object]] = {
        "targets": {_targets_of(stack, at) for at in weighted},
        "checks": {frozenset(wave.coded.routed.excluded) for wave in stack.waves},
    }
    return [note(f"unlike_{key}") for key, own in kinds.items() if len(own) > 1]


def _targets_of(stack: Stack, at: int) -> frozenset[object]:
    """In the tracker's labels, and to the nearest point."""

    def cell(name: str, label: str) -> tuple[str, str]:
        rule = stack.codebook.rules.get(name)
        shared = stack.relabelled.get(rule.columns[0], {}).get(at, {}) if rule else {}
        return name, shared.get(label, label).casefold()

    return frozenset(
        (frozenset(map(cell, names, labels)), round(share, 2))
        for names, shares in stack.margins[at].items()
        for labels, share in shares.items()
    )


def sizes_of(stack: Stack) -> list[int]:
    """The respondents of each wave who have a weight."""
    rows = stack.routed.respondents
    for name in stack.weights:
        rows = rows & (np.asarray(stack.variables[name].numbers) > 0)
    sizes: list[int] = np.bincount(stack.wave_of_rows[rows], minlength=len(stack.waves)).tolist()
    return sizes


def overview(stack: Stack) -> Note:
    sizes = sizes_of(stack)
    rules = stack.codebook.rules
    compared = {
        rules[n].question for n, own in stack.steps.items() if any(x.is_compared for x in own)
    }
    return note(
        "overview",
        waves=[[wave.name, size] for wave, size in zip(stack.waves, sizes, strict=True)],
        compared=len(compared),
        questions=len({rules[name].question for name, own in stack.steps.items() if own}),
    )
