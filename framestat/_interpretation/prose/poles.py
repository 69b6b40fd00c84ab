"""An axis's two poles: as two short lists, and as phrases for a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from framestat._analysis.points import Points
from framestat._interpretation.findings.axis import AxisReading, Kept, read_axis, share_of
from framestat._interpretation.findings.shares import Shares, decimals_for
from framestat._interpretation.naming import Naming
from framestat._text.printable import shortened

_MOST_LISTED = 7
_FEWEST_KEPT = 6
_NEAR_THE_AVERAGE, _WELL_UNDER_THE_AVERAGE = 0.8, 0.25
_MOST_WEAK = 3
_LINE_LENGTH = 50
_SHORT_QUESTION = 22
_LINES_OF_BOXES = 3
_LONGEST_ANSWER = 120
_MAIN_SHARE = 0.35
_NEAR_THE_FIRST = 0.4


class PoleLine(NamedTuple):
    """A line of a list: what was asked, and the answers that lie at this pole."""

    subject: str
    answers: str

    @property
    def n_lines(self) -> int:
        return 1 + (len(self.subject) + len(self.answers) + 1) // _LINE_LENGTH


class _Pole(NamedTuple):
    axis: int
    positive: bool
    low: bool
    """Whether its numbers are named by their low end."""
    shares: Shares | None
    longest_question: int
    """That of a box is given only if there is room."""


class Poles:
    def __init__(self, naming: Naming, active: Points) -> None:
        self._naming, self._words, self._active = naming, naming.words, active
        self._in_several_sets = active.in_several_sets
        self._wholes: dict[int, AxisReading] = {}

    def _say(self, key: str, /, **values: object) -> str:
        return self._words.say(f"findings.pole.{key}", **values)

    def points(self, reading: AxisReading, *, positive: bool) -> tuple[list[Kept], bool]:
        """What a pole lists, and whether those are the low ends of numbers."""
        points, low = self._side(reading, positive=positive)
        return self.led(points, reading.index, positive=positive != low), low

    def led(self, points: list[Kept], index: int, *, positive: bool) -> list[Kept]:
        """A question that makes much of a side leads it, though each of its many items is light."""
        question = self._naming.question
        if not points or not any(map(question, set(self._active.variables))):
            return points
        if index not in self._wholes:
            self._wholes[index] = read_axis(self._active, index, 0)
        side = self._wholes[index].right if positive else self._wholes[index].left
        by_question: dict[str, list[Kept]] = {}
        for kept in (each for each in side if question(each.variable)):
            by_question.setdefault(question(kept.variable), []).append(kept)
        main = max(by_question.values(), key=share_of, default=[])
        if share_of(main) < _MAIN_SHARE * share_of(side) or main[0] == points[0]:
            return points
        strong = [x for x in main if x.contribution > _NEAR_THE_FIRST * main[0].contribution]
        return list(dict.fromkeys([main[0], *points, *strong]))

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

    def listed(
        self, reading: AxisReading, n_lines: int, *, positive: bool, shares: Shares | None = None
    ) -> list[PoleLine]:
        """The strongest points, as many as fit in so many lines."""
        points, low = self.points(reading, positive=positive)
        longest = max(_SHORT_QUESTION, (n_lines - _LINES_OF_BOXES) * _LINE_LENGTH)
        pole = _Pole(reading.index, positive, low, shares, longest)
        grids: list[PoleLine] = []
        while len(grids) < n_lines // 2 and (found := self._grid(points, pole)):
            grids, points = [*grids, found[0]], found[1]
        lines = grids
        for size in range(1, min(len(points), _MOST_LISTED) + 1):
            longer = grids + self._lines(points[:size], pole)
            if lines and sum(each.n_lines for each in longer) > n_lines:
                break
            lines = longer
        return lines

    def _grid(self, points: list[Kept], pole: _Pole) -> tuple[PoleLine, list[Kept]] | None:
        """A line for an answer that leads the pole on most of a long question; and the rest."""
        naming = self._naming
        if not points or not (question := naming.question(points[0].variable)):
            return None

        def answer(kept: Kept) -> str:
            return self._end(kept, pole) if kept.numeric else naming.category(kept.label)

        first = points[0]
        items = {x for x in self._active.variables if naming.question(x) == question}
        alike = [x for x in points if x.variable in items and answer(x) == answer(first)]
        if len(alike) <= max(_MOST_LISTED, len(items) / 2):
            return None
        values = {"answer": answer(first), "count": len(alike), "total": len(items)}
        key = "grid" if not naming.is_tick(first.variable) else "boxes"
        text = self._say(key, **values, ticked=first.label == "Yes")
        subject = naming.asked(first.variable) or question
        line = PoleLine(subject, self._with_shares(text, alike, pole))
        return line, [kept for kept in points if kept not in alike]

    def _lines(self, points: Sequence[Kept], pole: _Pole) -> list[PoleLine]:
        comma = self._words.entries["format.comma"]
        answers: dict[str, list[str]] = {}
        for kept in points:
            text = self._with_shares(self._answer(kept, pole), [kept], pole)
            answers.setdefault(self._subject(kept, pole), []).append(text)
        lines: list[PoleLine] = []
        # A line with no subject would seem to go on from the one above it.
        for subject, own in sorted(answers.items(), key=lambda each: bool(each[0])):
            line = PoleLine(subject, self._say("answers", answers=own))
            # Short names that have the same answers share a line.
            for at, earlier in enumerate(lines):
                shared = PoleLine(f"{earlier.subject}{comma}{subject}", line.answers)
                if earlier.answers == line.answers and shared.n_lines == 1 and comma not in subject:
                    lines[at] = shared
                    break
            else:
                lines.append(line)
        return lines

    def _answer(self, kept: Kept, pole: _Pole) -> str:
        if kept.numeric:
            return self._end(kept, pole)
        naming, variable = self._naming, kept.variable
        if naming.is_box(variable, kept.label):
            return naming.item(variable) if self._asked(variable, pole) else naming.listed(variable)
        return shortened(naming.category(kept.label), _LONGEST_ANSWER)

    def _end(self, kept: Kept, pole: _Pole) -> str:
        """With shares, all the answers that they count."""
        if pole.shares and (half := pole.shares.half(kept.variable, low=pole.low)):
            return self._naming.run(kept.variable, half)
        end = self._naming.end(kept.variable, not pole.low, quoted=False)
        return end or self._say("end", low=pole.low)

    def _with_shares(self, text: str, points: Sequence[Kept], pole: _Pole) -> str:
        """Of several points, their means. A box's are always of those who ticked it."""
        if pole.shares is None:
            return text
        found = [pole.shares.on_sides(x, pole.axis, low=pole.low) for x in points]
        if not (sides := [each for each in found if each]) or len(sides) < len(points):
            return text
        left, right = np.mean([each[:2] for each in sides], axis=0).tolist()
        here, there = (right, left) if pole.positive else (left, right)
        values = {"text": text, "here": here, "there": there, "several": len(points) > 1}
        if sides[0].are_shares:
            return self._say("shares", **values)
        return self._say("means", **values, decimals=decimals_for(here, there))

    def _subject(self, kept: Kept, pole: _Pole) -> str:
        naming = self._naming
        if not naming.is_box(kept.variable, kept.label):
            return naming.listed(kept.variable)
        question = self._asked(kept.variable, pole)
        is_blank = naming.is_unticked(kept.variable, kept.label)
        return self._say("fewer_ticks", question=question) if is_blank else question

    def _asked(self, box: str, pole: _Pole) -> str:
        question = self._naming.asked(box)
        return question if len(question) <= pole.longest_question else ""

    def phrase(self, points: Sequence[Kept], most: int, length: int, *, count: bool) -> str:
        """The strongest points, as many as fit in about so many letters."""
        points, text = self._both_sets(points), ""
        for size in range(min(most, len(points)), 0, -1):
            text = self._named(points[:size], (len(points) - size) * count)
            if len(text) <= length:
                break
        return text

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
