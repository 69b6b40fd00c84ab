"""Findings in plain words. The sentences themselves are in templates/wording."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from framestat._analysis.parts import Contingency, Individuals
from framestat._interpretation.axis import AxisReading, Kept, share_of
from framestat._interpretation.cautions import Caution
from framestat._interpretation.contrast_prose import ContrastProse
from framestat._interpretation.findings import Findings
from framestat._interpretation.naming import Naming, printable
from framestat._wording import Wording, paragraph

_POLE_LENGTH = 140
_SIDE_LENGTH = 330
_MOST_NAMED = 4


class Prose:
    def __init__(self, findings: Findings, words: Wording) -> None:
        self.findings, self.words, self.fit = findings, words, findings.fit
        self.naming = Naming(findings.fit, words)
        self.contrasts = ContrastProse(findings, self.naming)

    def say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"findings.{key}", **values)

    @property
    def method(self) -> str:
        return self.say(f"method.{self.fit.kind}")

    @cached_property
    def in_several_sets(self) -> bool:
        return self.findings.active.in_several_sets

    @property
    def subject(self) -> str:
        """The key of sentences that speak of what was analysed: "table" or "survey"."""
        return "table" if self.fit.contingency else "survey"

    @property
    def point_kind(self) -> str:
        """The key of sentences on the points: "categories", "variables", "mixed" or "table"."""
        numeric = self.findings.active.numeric
        if self.fit.contingency:
            return "table"
        return "variables" if numeric.all() else "mixed" if numeric.any() else "categories"

    def variables(self, names: Iterable[str], limit: int = 8) -> str:
        return self.naming.mentions(names, limit)

    def scope(self) -> str:
        """What was analysed."""
        table, individuals = self.fit.contingency, self.fit.individuals
        return paragraph(
            self._table_scope(table) if table else "",
            self._survey_scope(individuals) if individuals else "",
        )

    def _table_scope(self, table: Contingency) -> str:
        rows, columns = (own.title and self.naming.spoken(n) for n, own in table.profiles.items())
        return self.say(
            "scope.table",
            method=self.method,
            rows=table.counts.shape[0],
            columns=table.counts.shape[1],
            row_title=rows,
            column_title=columns,
            total=float(table.counts.sum()),
        )

    def _survey_scope(self, individuals: Individuals) -> str:
        inventory = individuals.inventory
        names = self.variables(inventory.names)
        return self.say(
            "scope.survey",
            method=self.method,
            rows=inventory.sample.n_active,
            whole=individuals.n_whole,
            weighted=individuals.weights is not None,
            variables=len(inventory.names),
            names=names if len(inventory.names) <= 9 and len(names) < 170 else "",
            numeric=len(inventory.numeric_items),
            categories=len(inventory.active_categories),
            passive=len(inventory.passive_categories),
        )

    def retained(self) -> str:
        """How many axes, and why."""
        dimensions = self.findings.dimensions
        rule = "average" if dimensions.modified_rates is None else "modified"
        rule = rule if dimensions.complete else "partial"
        key = "all" if dimensions.reason == "all" else f"{rule}.{dimensions.reason}"
        return self.say(
            f"retained.{key}",
            count=dimensions.n_shown,
            by_rule=dimensions.n_by_rule,
            rate=dimensions.rate_shown,
            modified=dimensions.modified_rate_shown,
        )

    def rotated(self) -> str:
        """Whether the rotation helped."""
        effect, record = self.findings.rotation, self.fit.axes.rotation
        if effect is None or record is None:
            return ""
        before, after = effect.index
        decimals = int(np.clip(np.ceil(-np.log10(max(before, after, 1e-9))) + 1, 2, 6))
        index = self.say(
            "rotation.index",
            before=before,
            after=after,
            decimals=decimals,
            categories=effect.judged == ("categories",),
        )
        return self.say(
            f"rotation.{effect.verdict}", method=record.method, index=index, angle=effect.angle
        )

    def overview(self) -> str:
        return paragraph(self.scope(), self.retained(), self.rotated())

    def rate(self, index: int) -> str:
        """A few words to set beside an axis's title."""
        modified = self._modified_rate(index)
        return self.say("axis.rate", rate=self.fit.rates[index], modified=modified)

    def _modified_rate(self, index: int) -> float | None:
        rates = self.findings.dimensions.modified_rates
        return None if rates is None or self.fit.axes.rotation else float(rates[index])

    def group(self, variables: Sequence[str], labels: Sequence[str]) -> str:
        """Categories, and the variables that they belong to unless they name them already."""
        naming = self.naming
        listed = self.words.listing(map(naming.quoted, labels))
        is_plain = all(naming.says(label, variable) for label in labels for variable in variables)
        if is_plain or self.fit.variables is None:
            return listed
        return self.say("group", labels=listed, variables=list(map(naming.spoken, variables)))

    def pair(self, variable: str, label: str) -> str:
        return self.group([variable], [label])

    def _named(self, points: Sequence[Kept], rest: int = 0) -> str:
        """The points, grouped by variable. `rest` more go unnamed."""
        groups: dict[str, list[Kept]] = {}
        for kept in points:
            groups.setdefault(kept.variable, []).append(kept)
        if self.in_several_sets:
            rows, columns = (
                [self.naming.quoted(kept.label) for kept in groups.get(side, ())]
                for side in ("rows", "columns")
            )
            return self.say("pole.table", rows=rows, columns=columns, rest=rest)
        # Variables that have the same categories here share one phrase.
        sharing: dict[tuple[str, ...], list[str]] = {}
        for variable, own in groups.items():
            if not own[0].numeric:
                sharing.setdefault(tuple(kept.label for kept in own), []).append(variable)
        phrases = [self.group(variables, labels) for labels, variables in sharing.items()]
        # Without its variable, a category could seem to belong to the one that follows it.
        phrases.sort(key=lambda phrase: phrase.endswith(self.words.entries["format.quotes"][1]))
        if numeric := [kept.variable for kept in points if kept.numeric]:
            high = self.say("pole.high", variables=self.variables(numeric))
            phrases.insert(0 if points[0].numeric else len(phrases), high)
        if rest:
            phrases.append(self.say("pole.others", count=rest))
        nested = len(phrases) > 1 and len(points) + bool(rest) > len(phrases)
        return self.say("pole.list", phrases=phrases, nested=nested)

    def _pole(self, points: Sequence[Kept], most: int, length: int, *, count: bool) -> str:
        """The strongest points, as many as fit in about so many letters."""
        if not points:
            return ""
        if self.in_several_sets:
            # Each set's strongest point comes first, so that a pole has both.
            firsts = list({kept.variable: kept for kept in reversed(points)}.values())
            points = [*firsts, *(kept for kept in points if kept not in firsts)]
        for size in range(min(most, len(points)), 0, -1):
            text = self._named(points[:size], (len(points) - size) * count)
            if len(text) <= length:
                break
        return text

    def poles(self, reading: AxisReading, length: int = _POLE_LENGTH) -> list[str]:
        """A sentence for each pole, of about so many letters at most."""
        return [
            self.say(f"headline.{key}", pole=self._pole(side, _MOST_NAMED, length, count=False))
            for key, side in (("negative", reading.left), ("positive", reading.right))
        ]

    def opposition(self, reading: AxisReading) -> str:
        """What lies on the axis's two sides."""
        title = self.say("axis.subject", number=reading.number, name=self._name(reading.index))
        if not reading.kept:
            return self.say("headline.none", title=title)
        left, right = (
            self._pole(side, 9, _SIDE_LENGTH, count=True) for side in (reading.left, reading.right)
        )
        return self.say("axis.sides", title=title, left=left, right=right)

    def make_up(self, reading: AxisReading) -> str:
        """How large the axis is, and what it is made of."""
        index, fit = reading.index, self.fit
        values = {"variance": fit.variances[index], "rate": fit.rates[index]}
        size = self.say("axis.size", **values, modified=self._modified_rate(index))
        kept = self._kept(reading) if reading.kept else ""
        return paragraph(size, kept, *self._variables(reading))

    def _name(self, index: int) -> str:
        return printable(self.fit.axes.names.get(index + 1, ""))

    def _kept(self, reading: AxisReading) -> str:
        if self.in_several_sets:
            sets = {each.variable: each.left + each.right for each in reading.variables}
            return self.say(
                "axis.kept.table",
                rows=len(sets["rows"]),
                columns=len(sets["columns"]),
                row_share=share_of(sets["rows"]),
                column_share=share_of(sets["columns"]),
                average=reading.by_average,
            )
        threshold = reading.variables[0].threshold
        return self.say(
            "axis.kept.survey",
            count=len(reading.kept),
            total=reading.n_points,
            points=self.say(f"points.{self.point_kind}"),
            average=reading.by_average,
            threshold=self.words.percent(threshold, 1 if threshold > 0.01 else 2),
            share=share_of(reading.kept),
            left=share_of(reading.left),
            right=share_of(reading.right),
        )

    def _variables(self, reading: AxisReading) -> list[str]:
        """Which variables carry the axis, and how far it is an opposition inside them."""
        if self.fit.variables is None or self.findings.active.numeric.all():
            return []
        variables = reading.variables
        main = [each for each in variables if each.total > 1.0001 / len(variables)]
        shares = [
            self.say("axis.share", variable=self.naming.mention(each.variable), share=each.total)
            for each in main[:_MOST_NAMED]
        ]
        if not main:
            sentences = [self.say("axis.even")]
        elif len(main) <= _MOST_NAMED:
            sentences = [self.say("axis.main", shares=shares)]
        else:
            share = sum(each.total for each in main)
            values = {"count": len(main), "total": len(variables), "share": share}
            sentences = [self.say("axis.spread", **values, shares=shares[:2])]
        if opposed := [each for each in variables if each.deviation is not None]:
            share = sum(each.deviation or 0 for each in opposed)
            names = self.variables(each.variable for each in opposed)
            values = {"count": len(opposed), "share": share}
            sentences.append(
                self.say("axis.deviations", **values, names=names if len(names) < 70 else "")
            )
        return sentences

    def caution(self, caution: Caution) -> str:
        values = dict(caution.values)
        if "categories" in values:
            values["count"] = len(values["categories"])
            values["categories"] = self.words.listing(
                (self.pair(*c) for c in values["categories"]), 3
            )
        if "variable" in values:
            values["variable"] = self.naming.mention(values["variable"])
        axis = caution.axes[0] if caution.axes else None
        rotated = self.fit.axes.rotation is not None
        return self.say(f"caution.{caution.key}", axis=axis, rotated=rotated, **values)

    def cautions_on(self, number: int) -> list[str]:
        return [self.caution(each) for each in self.findings.cautions if number in each.axes]

    def interpretation(self, reading: AxisReading) -> str:
        """All that is said of one axis."""
        number = reading.number
        reads = (self.opposition(reading), self.make_up(reading), self.contrasts.on_axis(number))
        return paragraph(*reads, *self.cautions_on(number))

    def notes(self) -> list[str]:
        return [
            printable(self.words.say(f"notes.{note.key}", **note.values)) for note in self.fit.notes
        ]
