"""The supplementary elements in plain words."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from framestat._interpretation.findings.contrasts import (
    FEWEST_IN_A_GROUP,
    Absence,
    Correlation,
    Gap,
    grade_of,
)
from framestat._interpretation.findings.finding import Findings
from framestat._interpretation.findings.shares import Shares
from framestat._interpretation.naming import Naming
from framestat._interpretation.prose.poles import Poles
from framestat._interpretation.prose.statements import Statement
from framestat._text.wording import paragraph

_MOST_SENTENCES = 3
_MOST_NAMED = 5
_WELL_SHOWN = 0.5
_LEAST_SHOWN = 0.1
"""Between two groups' shares, for an example."""
Contrast = Gap | Correlation | Absence


class ContrastProse:
    def __init__(self, findings: Findings, naming: Naming, poles: Poles) -> None:
        self._findings, self._naming, self._poles = findings, naming, poles

    def _say(self, key: str, /, **values: object) -> str:
        return self._naming.words.say(f"findings.{key}", **values)

    def _gap(self, key: str, gap: Gap, *, first: bool = False, **more: object) -> str:
        naming = self._naming
        low, high = (self._group(gap.variable, label) for label in (gap.low, gap.high))
        values = vars(gap) | {"low": low, "high": high, "variable": naming.mention(gap.variable)}
        values |= {"grade": gap.grade, "by_chance": gap.by_chance, "first": first}
        values["name"] = naming.spoken(gap.variable)
        is_inflated = grade_of(gap.size) != gap.grade
        inflated = self._say("gap.inflated", likely=gap.likely) if is_inflated else ""
        return self._say(f"gap.{key}", **values, **more, inflated=inflated)

    def _group(self, variable: str, label: str) -> str:
        naming = self._naming
        if not naming.is_box(variable, label):
            return naming.quoted(label)
        return self._say("gap.box", ticked=label == "Yes")

    def _gaps(self, key: str, gaps: Sequence[Gap]) -> list[str]:
        return [self._gap(key, gap, first=gap is gaps[0]) for gap in gaps[:_MOST_SENTENCES]]

    def _number(self, key: str, found: Correlation | Absence, **more: object) -> str:
        values = vars(found) | {"variable": self._naming.mention(found.variable)}
        return self._say(key, **values, **more, name=self._naming.spoken(found.variable))

    def _others(self, key: str, variables: Iterable[str], limit: int = _MOST_NAMED) -> str:
        names = self._naming.mentions(dict.fromkeys(variables), limit)
        return self._say(f"gap.{key}", names=names) if names else ""

    def _example(self, gap: Gap, shares: Shares) -> str:
        """Of the answers that make the axis, the one that parts the two groups most, the same way.

        A group may well lie on an answer's side of an axis and yet give it less often.
        """
        naming, reading = self._naming, self._findings.axes[gap.axis - 1]
        found = []
        for positive in (False, True):
            points, low = self._poles.points(reading, positive=positive)
            groups = (gap.high, gap.low) if positive else (gap.low, gap.high)
            for kept in points:
                is_blank = naming.is_unticked(kept.variable, kept.label)
                more, less = groups[::-1] if is_blank else groups
                if pair := shares.in_groups(kept, gap.variable, more, less, low=low):
                    found.append((pair[0].share - pair[1].share, kept, low, pair))
        if not found or (best := max(found, key=lambda each: round(each[0], 9)))[0] < _LEAST_SHOWN:
            return ""
        _, kept, low, pair = best
        more, less = (
            self._say(
                "gap.among", **each._asdict() | {"group": self._group(gap.variable, each.group)}
            )
            for each in pair
        )
        answer = naming.quoted(kept.label)
        if kept.numeric:
            answer = naming.run(kept.variable, shares.half(kept.variable, low=low), quoted=True)
        question = naming.cited(kept.variable)
        key = "gap.example.box" if naming.is_tick(kept.variable) else "gap.example.answer"
        return self._say(key, question=question, answer=answer, more=more, less=less)

    def _statement(self, found: Contrast) -> Statement:
        """Which groups lie on which side. Only a count can tie a group to an answer."""
        left, right = (self._say("pole.side", positive=side) for side in (False, True))
        if isinstance(found, Gap):
            kind = "gap" if found.notable else "small_gap"
            text = self._gap("toward" if found.notable else "slight", found, left=left, right=right)
        elif isinstance(found, Correlation):
            kind, pole = "correlation", right if found.value > 0 else left
            text = self._number("correlation.toward", found, pole=pole, weak=not found.notable)
        else:
            kind, pole = "small_gap", right if found.value > 0 else left
            text = self._number("gap.absent", found, pole=pole)
        return Statement(kind, found.axis, found.variable, text)

    @cached_property
    def _clear(self) -> list[Contrast]:
        """All that is beyond chance. What is notable comes first, on sound axes before others.

        Before all come the groups that the axes separate.
        """
        findings = self._findings
        doubted = {n for each in findings.cautions if each.kind != "close_axes" for n in each.axes}

        def rank(found: Contrast) -> tuple[bool, bool, float]:
            if isinstance(found, Absence):
                return False, found.axis in doubted, -0.5
            size = found.likely if isinstance(found, Gap) else 2 * abs(found.value)
            return not found.notable, found.axis in doubted, -round(size, 9)

        every: list[Contrast] = [*findings.gaps, *findings.correlations, *findings.absences]
        clear = sorted((each for each in every if not each.by_chance), key=rank)
        subject = findings.fit.grouping and findings.fit.grouping.name
        return sorted(clear, key=lambda each: each.variable != subject)

    @cached_property
    def flat_variables(self) -> list[str]:
        """Those that were tested, and differ on no axis by more than chance would have it."""
        findings, clear = self._findings, {each.variable for each in self._clear}
        tested = {each.variable for each in (*findings.gaps, *findings.correlations)}
        names = (each.name for each in findings.fit.supplements)
        return [name for name in names if name in tested - clear and findings.readable.any()]

    def statements(self) -> list[Statement]:
        rows = list(map(self._statement, self._clear))
        if flat := self._others("chance", self.flat_variables):
            rows.append(Statement("no_gap", None, None, flat))
        if not self._findings.fit.supplements and (placed := self.best_placed(_MOST_SENTENCES)):
            rows.append(Statement("placed", None, None, placed))
        return rows

    def headline(self, most: int = _MOST_SENTENCES, shares: Shares | None = None) -> list[str]:
        """The variables that differ most, each on its own strongest axis; then the others."""
        if not self._findings.fit.supplements:
            return [text for text in [self.best_placed(_MOST_SENTENCES)] if text]
        strongest: dict[tuple[str, bool], Contrast] = {}
        for each in self._clear:
            strongest.setdefault((each.variable, isinstance(each, Absence)), each)
        ranked = list(strongest.values())
        notable = [each for each in ranked if isinstance(each, Absence) or each.notable]
        told = (notable or ranked[:1])[:most]
        rest = [each for each in ranked if each not in told]
        absent = [each for each in rest if isinstance(each, Absence)]
        others = {
            "also": [each.variable for each in rest if each in notable and each not in absent],
            "absent_also": [each.variable for each in absent],
            "slight_also": [each.variable for each in rest if each not in notable],
            "chance": self.flat_variables,
        }
        closing = paragraph(*(self._others(key, own, max(most, 1)) for key, own in others.items()))
        texts = [
            paragraph(
                self._statement(each).text,
                self._example(each, shares) if shares and isinstance(each, Gap) else "",
            )
            for each in told
        ]
        return texts + [closing] * bool(closing)

    def on_axis(self, number: int) -> str:
        """The variables that differ along one axis."""
        findings = self._findings
        if not findings.readable[number - 1] or not (findings.gaps or findings.correlations):
            return ""
        gaps = [gap for gap in findings.gaps if gap.axis == number and gap.notable]
        strong = [each for each in findings.correlations if each.axis == number and each.notable]
        absent = [each.variable for each in findings.absences if each.axis == number]
        if not (gaps or strong or absent):
            return self._say("gap.none_on_axis")
        others = [gap.variable for gap in gaps[2:]] + [c.variable for c in strong[2:]]
        return paragraph(
            *self._gaps("on_axis", gaps[:2]),
            *(self._number("correlation.on_axis", each) for each in strong[:2]),
            self._others("others", others),
            self._others("absent_also", absent, 3),
        )

    def of_variable(self, name: str) -> str:
        """One variable, on all the axes that are read."""
        findings = self._findings
        clear = [each for each in self._clear if each.variable == name]
        if correlations := [each for each in clear if isinstance(each, Correlation)]:
            strong = [each for each in correlations if each.notable][:_MOST_SENTENCES]
            said = paragraph(*(self._number("correlation.detail", each) for each in strong))
            strongest = max(correlations, key=lambda each: abs(each.value))
            return said or self._number("correlation.small", strongest)
        gaps = [gap for gap in findings.gaps if gap.variable == name and not gap.by_chance]
        wide = [gap for gap in gaps if gap.notable]
        sentences = self._gaps("detail", wide) or [self._gap("little", gap) for gap in gaps[:1]]
        others = [
            each.number for each in findings.read if each.number not in {x.axis for x in wide}
        ]
        if further := sorted(gap.axis for gap in wide[_MOST_SENTENCES:]):
            sentences.append(self._say("gap.further", axes=further))
        elif wide and others:
            sentences.append(self._say("gap.elsewhere", axes=others))
        if not gaps:
            is_tested = any(x.variable == name for x in (*findings.gaps, *findings.correlations))
            key = "gap.within_chance" if is_tested else "gap.too_few"
            sentences.append(self._say(key, fewest=FEWEST_IN_A_GROUP))
        absences = [each for each in clear if isinstance(each, Absence)]
        return paragraph(*sentences, *(self._statement(each).text for each in absences[:1]))

    def by_importance(self) -> tuple[list[str], list[str]]:
        """The variables that differ notably somewhere, and those that only differ a little."""
        notable = [x.variable for x in self._clear if isinstance(x, Absence) or x.notable]
        slight = [each.variable for each in self._clear if each.variable not in notable]
        return list(dict.fromkeys(notable)), list(dict.fromkeys(slight))

    def of_several(self, key: str, variables: Sequence[str]) -> str:
        """`key` is "also", "slight_also", "chance" or "untested"."""
        return self._others(key, variables)

    def best_placed(self, most: int) -> str:
        """Of supplementary points that belong to no variable, those that one axis shows best."""
        points = self._findings.supplementary
        if not len(points) or not self._findings.readable.any():
            return ""
        cos2 = points.cos2 * self._findings.readable
        best, phrases = cos2.max(axis=1), []
        for at in sorted(range(len(points)), key=lambda at: -best[at])[:most]:
            index = int(cos2[at].argmax())
            if best[at] >= _WELL_SHOWN:
                label, positive = points.labels[at], points.coordinates[at, index] > 0
                if (points.labels == label).sum() > 1:
                    side = self._naming.spoken(points.variables[at])
                    label = self._naming.words.pair((side, self._naming.category(label)))
                else:
                    label = self._naming.quoted(label)
                values = {"axis": index + 1, "positive": positive, "cos2": best[at]}
                phrases.append(self._say("placed.point", label=label, **values))
        return self._say("placed.all", phrases=phrases, count=len(points))
