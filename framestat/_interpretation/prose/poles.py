"""An axis's two poles: as two short lists, and as phrases for a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from framestat._analysis.points import Points
from framestat._interpretation.findings.axis import AxisReading, Kept, read_axis
from framestat._interpretation.naming import Naming
from framestat._text.printable import shortened

_MOST_LISTED = 7
_FEWEST_KEPT = 6
_NEAR_THE_AVERAGE, _WELL_UNDER_THE_AVERAGE = 0.8, 0.25
_MOST_WEAK = 3
_LINE_LENGTH = 50
_SHORTEST_PART = 22
_TOWARD_LENGTH = 60


class Entry(NamedTuple):
    """A line of a list: what was asked, and the answers that lie at this pole."""

    subject: str
    answers: str

    @property
    def n_lines(self) -> int:
        return 1 + (len(self.subject) + len(self.answers) + 1) // _LINE_LENGTH


class Poles:
    def __init__(self, naming: Naming, active: Points) -> None:
        self._naming, self._words, self._active = naming, naming.words, active
        self._in_several_sets = active.in_several_sets

    def _say(self, key: str, /, **values: object) -> str:
        return self._words.say(f"findings.pole.{key}", **values)

    def _side(self, reading: AxisReading, *, positive: bool) -> tuple[list[Kept], bool]:
        """The pole's points; else the low end of the numbers at the other; else its strongest."""
        if len(reading.kept) < _FEWEST_KEPT and not self._in_several_sets:
            # Among a few points that contribute alike, the average parts them by next to nothing.
            threshold = _NEAR_THE_AVERAGE * float(self._active.averages[0])
            reading = read_axis(self._active, reading.index, threshold)
        own, other = (reading.right, reading.left) if positive else (reading.left, reading.right)
        if own:
            return self._both_sets(own), False
        if (numbers := [x for x in other if x.numeric]) or self._in_several_sets:
            return numbers, True
        # Opposite a few rare answers lie the common ones, which are too near the centre to count.
        threshold = _WELL_UNDER_THE_AVERAGE * float(self._active.averages[0])
        weaker = read_axis(self._active, reading.index, threshold)
        return list(weaker.right if positive else weaker.left)[:_MOST_WEAK], False

    def _both_sets(self, points: Sequence[Kept]) -> list[Kept]:
        """Each set's strongest point comes first, so that a pole has both."""
        if not self._in_several_sets:
            return list(points)
        firsts = list({kept.variable: kept for kept in reversed(points)}.values())
        return [*firsts, *(kept for kept in points if kept not in firsts)]

    def listed(self, reading: AxisReading, n_lines: int, *, positive: bool) -> list[Entry]:
        """The strongest points, as many as fit in so many lines."""
        points, low = self._side(reading, positive=positive)
        grids: list[Entry] = []
        while len(grids) < n_lines // 2 and (found := self._grid(points, low=low)):
            grids, points = [*grids, found[0]], found[1]
        entries = grids
        for size in range(1, min(len(points), _MOST_LISTED) + 1):
            longer = grids + self._entries(points[:size], low=low)
            if entries and sum(each.n_lines for each in longer) > n_lines:
                break
            entries = longer
        return [_cut(each, n_lines * _LINE_LENGTH) for each in entries]

    def _grid(self, points: list[Kept], *, low: bool) -> tuple[Entry, list[Kept]] | None:
        """A line for an answer that leads the pole on most of a long question; and the rest."""
        naming = self._naming
        if not points or not (question := naming.question(points[0].variable)):
            return None

        def answer(kept: Kept) -> str:
            return self._end(kept, low=low) if kept.numeric else naming.category(kept.label)

        first = points[0]
        items = {x for x in self._active.variables if naming.question(x) == question}
        alike = [x for x in points if x.variable in items and answer(x) == answer(first)]
        if len(alike) <= max(_MOST_LISTED, len(items) / 2):
            return None
        values = {"answer": answer(first), "count": len(alike), "total": len(items)}
        key = "grid" if not naming.is_tick(first.variable) else "boxes"
        line = Entry(question, self._say(key, **values, ticked=first.label == "Yes"))
        return line, [kept for kept in points if kept not in alike]

    def _entries(self, points: Sequence[Kept], *, low: bool) -> list[Entry]:
        naming, comma = self._naming, self._words.entries["format.comma"]
        answers: dict[str, list[str]] = {}
        for kept in points:
            if kept.numeric:
                text = self._end(kept, low=low)
            elif not self._subject(kept.variable):
                text = naming.point(kept.variable, kept.label)
            else:
                text = naming.answer(kept.variable, kept.label)
            answers.setdefault(self._subject(kept.variable), []).append(text)
        entries: list[Entry] = []
        for subject, own in answers.items():
            entry = Entry(subject, self._say("answers", answers=own))
            # Short names that have the same answers share a line.
            for at, earlier in enumerate(entries):
                shared = Entry(f"{earlier.subject}{comma}{subject}", entry.answers)
                if (
                    earlier.answers == entry.answers
                    and shared.n_lines == 1
                    and comma not in subject
                ):
                    entries[at] = shared
                    break
            else:
                entries.append(entry)
        return entries

    def _end(self, kept: Kept, *, low: bool) -> str:
        return self._naming.end(kept.variable, not low, quoted=False) or self._say("end", low=low)

    def _subject(self, variable: str) -> str:
        """A box has its own words, so its question is given only if that is short."""
        naming = self._naming
        if naming.is_tick(variable):
            return question if len(question := naming.question(variable)) <= _SHORTEST_PART else ""
        spoken = naming.spoken(variable)
        is_long = naming.question(variable) and len(spoken) > _LINE_LENGTH - 10
        return naming.tag(variable) if is_long else spoken

    def phrase(self, points: Sequence[Kept], most: int, length: int, *, count: bool) -> str:
        """The strongest points, as many as fit in about so many letters."""
        points, text = self._both_sets(points), ""
        for size in range(min(most, len(points)), 0, -1):
            text = self._named(points[:size], (len(points) - size) * count)
            if len(text) <= length:
                break
        return text

    def toward(self, reading: AxisReading, *, positive: bool) -> str:
        """The one or two answers that mark a pole best; empty if none does."""
        points, low = self._side(reading, positive=positive)
        naming, quote = self._naming, self._words.quote

        def named(chosen: Sequence[Kept]) -> str:
            numeric = [x for x in chosen if x.numeric]
            scales = [x for x in numeric if naming.end(x.variable)]
            numbers = [quote(naming.arrow(x.variable, not low)) for x in scales]
            numbers += naming.phrases(_pairs([x for x in numeric if x not in scales]), low=low)
            answers = [
                quote(naming.point(x.variable, x.label, alone=True))
                for x in chosen
                if not x.numeric
            ]
            return self._words.listing([*answers, *numbers])

        both = named(points[:2])
        return both if len(both) <= _TOWARD_LENGTH else named(points[:1])

    def _named(self, points: Sequence[Kept], rest: int) -> str:
        """The points, grouped by variable. `rest` more go unnamed."""
        if self._in_several_sets:
            rows, columns = (
                [self._naming.quoted(kept.label) for kept in points if kept.variable == side]
                for side in ("rows", "columns")
            )
            return self._say("table", rows=rows, columns=columns, rest=rest)
        phrases = self._naming.phrases(_pairs(points))
        phrases += [self._say("others", count=rest)] if rest else []
        nested = len(phrases) > 1 and len(points) + bool(rest) > len(phrases)
        return self._say("list", phrases=phrases, nested=nested)


def _pairs(points: Sequence[Kept]) -> list[tuple[str, str | None]]:
    return [(kept.variable, None if kept.numeric else kept.label) for kept in points]


def _cut(entry: Entry, length: int) -> Entry:
    """A single entry may be longer than all the room that there is."""
    subject = shortened(entry.subject, max(length - len(entry.answers) - 2, _SHORTEST_PART))
    return Entry(subject, shortened(entry.answers, max(length - len(subject) - 2, _SHORTEST_PART)))
