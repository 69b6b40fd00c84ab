"""The supplementary elements in plain words."""

from collections.abc import Sequence

from framestat._interpretation.contrasts import FEWEST_IN_A_GROUP, Correlation, Gap
from framestat._interpretation.findings import Findings
from framestat._interpretation.naming import Naming
from framestat._wording import paragraph

_MOST_SENTENCES = 3
_WELL_SHOWN = 0.5


class ContrastProse:
    def __init__(self, findings: Findings, naming: Naming) -> None:
        self._findings, self._naming = findings, naming

    def _say(self, key: str, /, **values: object) -> str:
        return self._naming.words.say(f"findings.{key}", **values)

    def _gap(self, key: str, gap: Gap, *, first: bool = False) -> str:
        naming = self._naming
        names = {"low": naming.quoted(gap.low), "high": naming.quoted(gap.high)}
        values = vars(gap) | names | {"variable": naming.mention(gap.variable)}
        return self._say(f"gap.{key}", **values, grade=gap.grade, first=first)

    def _gaps(self, key: str, gaps: Sequence[Gap]) -> list[str]:
        return [self._gap(key, gap, first=gap is gaps[0]) for gap in gaps[:_MOST_SENTENCES]]

    def _correlation(self, key: str, found: Correlation) -> str:
        values = vars(found) | {"variable": self._naming.mention(found.variable)}
        return self._say(f"correlation.{key}", **values)

    def _others(self, key: str, variables: Sequence[str], limit: int) -> str:
        names = self._naming.mentions(variables, limit)
        return self._say(f"gap.{key}", names=names) if variables else ""

    def headline(self) -> str:
        """The variables that differ most, each on its own strongest axis."""
        findings = self._findings
        if not findings.fit.supplements:
            return self.best_placed(_MOST_SENTENCES)
        widest: dict[str, Gap] = {}
        for gap in findings.gaps:
            if gap.grade != "small" and not gap.by_chance:
                widest.setdefault(gap.variable, gap)
        strong = [each for each in findings.correlations if each.notable]
        rising = list(dict.fromkeys(each.variable for each in strong))
        measured = [each.variable for each in findings.gaps]
        measured += [each.variable for each in findings.correlations]
        still = [name for name in dict.fromkeys(measured) if name not in (*widest, *rising)]
        return paragraph(
            *self._gaps("headline", list(widest.values())),
            *(self._correlation("headline", each) for each in strong[:1]),
            self._others("also", [*widest][_MOST_SENTENCES:] + rising[1:], 3),
            self._others("none", still, 3),
        )

    def on_axis(self, number: int) -> str:
        """The variables that differ along one axis."""
        findings = self._findings
        gaps = [gap for gap in findings.gaps if gap.axis == number and gap.grade != "small"]
        strong = [each for each in findings.correlations if each.axis == number and each.notable]
        if not gaps and not strong:
            return self._say("gap.none_on_axis") if findings.gaps or findings.correlations else ""
        others = [gap.variable for gap in gaps[2:]] + [c.variable for c in strong[2:]]
        return paragraph(
            *self._gaps("on_axis", gaps[:2]),
            *(self._correlation("on_axis", each) for each in strong[:2]),
            self._others("others", others, 5),
        )

    def of_variable(self, name: str) -> str:
        """One variable, on all the axes."""
        if correlations := [each for each in self._findings.correlations if each.variable == name]:
            strong = [each for each in correlations if each.notable][:_MOST_SENTENCES]
            said = paragraph(*(self._correlation("detail", each) for each in strong))
            return said or self._correlation("small", correlations[0])
        gaps = [gap for gap in self._findings.gaps if gap.variable == name]
        wide = [gap for gap in gaps if gap.grade != "small"]
        if not gaps:
            return self._say("gap.too_few", fewest=FEWEST_IN_A_GROUP)
        if not wide:
            return self._gap("small", gaps[0])
        sentences = self._gaps("detail", wide)
        if further := sorted(gap.axis for gap in wide[_MOST_SENTENCES:]):
            sentences.append(self._say("gap.further", axes=further))
        elif flat := sorted(gap.axis for gap in gaps if gap.grade == "small"):
            sentences.append(self._say("gap.elsewhere", axes=flat))
        return paragraph(*sentences)

    def flat_variables(self) -> list[str]:
        """The categorical variables that have no notable gap, the widest first."""
        gaps = self._findings.gaps
        notable = {gap.variable for gap in gaps if gap.grade != "small"}
        return list(dict.fromkeys(gap.variable for gap in gaps if gap.variable not in notable))

    def of_flat_variables(self) -> str:
        return self._others("flat", self.flat_variables(), 30)

    def best_placed(self, most: int) -> str:
        """Of supplementary points that belong to no variable, those that one axis shows best."""
        points = self._findings.supplementary
        best = points.cos2.max(axis=1, initial=0)
        phrases = []
        for at in sorted(range(len(points)), key=lambda at: -best[at])[:most]:
            index = int(points.cos2[at].argmax())
            if best[at] >= _WELL_SHOWN:
                label, positive = (
                    self._naming.quoted(points.labels[at]),
                    points.coordinates[at, index] > 0,
                )
                values = {"axis": index + 1, "positive": positive, "cos2": best[at]}
                phrases.append(self._say("placed.point", label=label, **values))
        return self._say("placed.all", phrases=phrases, count=len(points)) if len(points) else ""
