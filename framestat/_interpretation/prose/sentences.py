"""Findings in plain words. The sentences themselves are in templates/wording."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from framestat._analysis.parts import Contingency, Individuals
from framestat._interpretation.cautions.caution import Caution
from framestat._interpretation.cautions.chance import is_for_the_map
from framestat._interpretation.findings.axis import AxisReading, Kept, share_of
from framestat._interpretation.findings.finding import Findings
from framestat._interpretation.findings.shares import Shares, count_shares
from framestat._interpretation.naming import Naming
from framestat._interpretation.prose.contrasts import ContrastProse
from framestat._interpretation.prose.derived import DerivedProse, words_for
from framestat._interpretation.prose.imputation import imputed_share
from framestat._interpretation.prose.poles import PoleLine, Poles
from framestat._interpretation.prose.sample import SampleProse
from framestat._interpretation.prose.statements import Statement
from framestat._interpretation.variable_names import is_phrase
from framestat._text.labels import is_a_name
from framestat._text.printable import printed
from framestat._text.wording import Wording, paragraph

_POLE_LENGTH = 140
_SIDE_LENGTH = 330
_MOST_NAMED = 4
_MOST_COUNTED = 60
"""Of a pole's points: enough for the longest grid that a line sums up."""
_TITLE_LENGTH = 40


class Prose:
    def __init__(self, findings: Findings, words: Wording) -> None:
        words = words_for(findings.fit, words)
        self.findings, self.words, self.fit = findings, words, findings.fit
        self.naming = Naming(findings.fit, words)
        self.ends = Poles(self.naming, findings.active)
        self.contrasts = ContrastProse(findings, self.naming, self.ends)
        self.derived = DerivedProse(findings, self.naming, self.axis_numbers)

    def say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"findings.{key}", **values)

    @property
    def sample(self) -> SampleProse:
        return SampleProse(self.fit, self.words)

    @property
    def method(self) -> str:
        return self.say(f"method.{self.fit.kind}")

    @property
    def title(self) -> str:
        """The survey's; or else the variables, if they are few. Never the method's name."""
        fit = self.fit
        if fit.provenance and fit.provenance.title:
            return printed(fit.provenance.title)
        if table := fit.contingency:
            names = [self.naming.spoken(name) for name, own in table.profiles.items() if own.title]
        else:
            names = list(map(self.naming.spoken, self.findings.active.by_variable()))
        is_told = 1 < len(names) <= _MOST_NAMED and len("".join(names)) <= _TITLE_LENGTH
        is_told = is_told and not any(is_a_name(x) or is_phrase(x) for x in names)
        return self.say(f"title.{self.subject}", names=names if is_told else [])

    @cached_property
    def shares(self) -> Shares | None:
        """It costs a pass over the data. None for a table, and for a loaded model."""
        findings = self.findings
        variables = {
            kept.variable
            for reading in findings.read
            for side in (False, True)
            for kept in self.ends.points(reading, positive=side)[0][:_MOST_COUNTED]
        }
        groups = {gap.variable for gap in findings.gaps if gap.notable}
        return count_shares(self.fit, variables, groups)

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

    def variables(self, names: Iterable[str], limit: int = 5) -> str:
        return self.naming.mentions(names, limit)

    def scope(self) -> str:
        """What was analysed."""
        table, individuals = self.fit.contingency, self.fit.individuals
        return paragraph(
            self._table_scope(table) if table else "",
            self._survey_scope(individuals) if individuals else "",
            imputed_share(self.fit, self.words),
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
        if self.fit.provenance:
            notes = self.fit.provenance.headline
            is_told = any(inventory.sample.n_active in note.values.values() for note in notes)
            rows = None if is_told else inventory.sample.n_active
            return self.say(
                "scope.brief", method=self.method, rows=rows, variables=len(inventory.names)
            )
        names = self.variables(inventory.names)
        return self.say(
            "scope.survey",
            method=self.method,
            rows=inventory.sample.n_active,
            whole=individuals.n_whole,
            weighted=individuals.weights is not None,
            variables=len(inventory.names),
            names=names if len(inventory.names) <= 6 and len(names) < 170 else "",
            numeric=len(inventory.numeric_items),
            # The name of a PCA already says so.
            only_numbers=bool(inventory.is_numeric.all()) and self.fit.kind != "pca",
            categories=len(inventory.active_categories),
            passive=len(inventory.passive_categories),
        )

    def retained(self, *, short: bool = False) -> str:
        """How many axes, and why; if `short`, without what another rule would have kept."""
        dimensions = self.findings.dimensions
        rule = "average" if dimensions.modified_rates is None else "modified"
        rule = rule if dimensions.complete else "partial"
        key = dimensions.reason
        # A questionnaire has a rule of its own, which its section gives.
        if (short and key == "chosen") or (self.fit.provenance and key not in ("all", "tested")):
            key = "for_the_map" if is_for_the_map(self.fit, self.findings.artefacts) else "brief"
        is_by_rule = key in ("rule", "floor", "ceiling", "chosen")
        return self.say(
            f"retained.{rule}.{key}" if is_by_rule else f"retained.{key}",
            count=dimensions.n_shown,
            by_rule=dimensions.n_by_rule,
            rate=dimensions.rate_shown,
            modified=dimensions.modified_rate_shown,
        )

    def more_axes(self) -> str:
        """That real axes are left out, if some are."""
        artefacts, chance, shown = self.findings.artefacts, self.fit.chance, self.fit.axes.count
        if chance is None or not artefacts.real[shown:].any():
            return ""
        values = {
            "count": chance.count,
            "at_least": chance.exhausted,
            "for_client": bool(self.fit.provenance),
        }
        return self.say("more_axes", **values, hollow=chance.count - artefacts.n_real)

    def rotated(self, *, short: bool = False) -> str:
        """Whether the rotation helped; if `short`, without the figures."""
        effect, record = self.findings.rotation, self.fit.axes.rotation
        if effect is None or record is None:
            return ""
        if self.findings.artefacts.above[: self.fit.axes.count].sum() < 2:
            return self.say("rotation.void", method=record.method)
        if short:
            return self.say(f"rotation.brief.{effect.verdict}", method=record.method)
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

    @property
    def alarm(self) -> Caution | None:
        """That chance would give every axis. It comes before anything else."""
        is_void = not self.findings.artefacts.above.any()
        return next((x for x in self.findings.cautions if is_void and x.kind == "chance"), None)

    @property
    def cautions(self) -> list[Caution]:
        """All but the `alarm`."""
        return [each for each in self.findings.cautions if each is not self.alarm]

    def _opening(self) -> dict[str, str]:
        """By kind."""
        headline = self.fit.provenance.headline if self.fit.provenance else ()
        scope = self.scope(), *map(self.naming.note, headline), self.sample.short()
        return {
            "scope": paragraph(*scope, self.derived.scope()),
            "share_of_variance": self.derived.share(),
            "axes": "" if self.alarm else self.retained(short=True),
            "more_axes": self.more_axes(),
            "rotation": self.rotated(short=True),
        }

    def overview(self) -> str:
        return paragraph(*self._opening().values(), self.derived.bearings())

    def statements(self) -> list[Statement]:
        """Every claim and caution, in the order of the summary."""

        def rows_of(caution: Caution) -> list[Statement]:
            text = self.caution(caution)
            return [Statement(caution.kind, axis, caution.variable, text) for axis in caution.axes]

        about = {"axes": 2} if is_for_the_map(self.fit, self.findings.artefacts) else {}
        opening = self._opening().items()
        return [
            *(rows_of(self.alarm) if self.alarm else ()),
            *(Statement(kind, about.get(kind), None, text) for kind, text in opening if text),
            *(
                Statement("poles", each.number, None, paragraph(*self.poles(each)))
                for each in self.findings.read
            ),
            *self.derived.statements(),
            *self.contrasts.statements(),
            *(row for each in self.cautions for row in rows_of(each)),
        ]

    def rate(self, index: int) -> str:
        """A few words to set beside an axis's title."""
        modified = self._modified_rate(index)
        return self.say("axis.rate", rate=self.fit.rates[index], modified=modified)

    def _modified_rate(self, index: int) -> float | None:
        rates = self.findings.dimensions.modified_rates
        return None if rates is None or self.fit.axes.rotation else float(rates[index])

    def poles(self, reading: AxisReading) -> list[str]:
        """A sentence for each pole."""
        return [
            self.say(
                f"headline.{key}",
                pole=self.ends.phrase(side, _MOST_NAMED, _POLE_LENGTH, count=False),
            )
            for key, side in zip(("negative", "positive"), self._sides(reading), strict=True)
        ]

    def _sides(self, reading: AxisReading) -> list[list[Kept]]:
        sides = {False: reading.left, True: reading.right}
        return [self.ends.led(own, reading.index, positive=side) for side, own in sides.items()]

    def pole_lists(
        self, reading: AxisReading, n_lines: int, shares: Shares | None = None
    ) -> list[list[PoleLine]]:
        """The negative pole, then the positive one."""
        return [
            self.ends.listed(reading, n_lines, positive=side, shares=shares)
            for side in (False, True)
        ]

    def opposition(self, reading: AxisReading) -> str:
        """What lies on the axis's two sides."""
        title = self.say("axis.subject", number=reading.number, name=self._name(reading.index))
        if not reading.kept:
            return self.say("headline.none", title=title)
        left, right = (
            self.ends.phrase(side, 9, _SIDE_LENGTH, count=True)
            for side in (reading.left, reading.right)
        )
        return self.say("axis.sides", title=title, left=left, right=right)

    def make_up(self, reading: AxisReading) -> str:
        """How large the axis is, and what it is made of."""
        index, fit = reading.index, self.fit
        values = {"variance": fit.variances[index], "rate": fit.rates[index]}
        size = self.say("axis.size", **values, modified=self._modified_rate(index))
        kept = self._kept(reading) if reading.kept else ""
        return paragraph(
            size, self.derived.on_axis(reading.number), kept, *self._variables(reading)
        )

    def _name(self, index: int) -> str:
        return printed(self.fit.axes.names.get(index + 1, ""))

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
        naming, values = self.naming, dict(caution.values)
        if categories := values.get("categories"):
            values["count"] = len(categories)
            values["categories"] = self.words.listing((naming.pair(*x) for x in categories), 3)
        if block := values.get("block"):
            values["count"], values["block"] = len(block), self.variables(block, 3)
        if answers := values.get("answers"):
            values["answers"] = [naming.quoted(label) for label in answers]
        if labels := values.get("labels"):
            values["labels"] = [naming.quoted(label) for label in labels]
        if "variable" in values:
            values["variable"] = naming.mention(values["variable"])
        axes = self.axis_numbers(caution.axes)
        values |= {"axis": caution.axes[0], "axes": axes, "several": len(caution.axes) > 1}
        values["rotated"] = self.fit.axes.rotation is not None
        for key in values.keys() & {"numbers", "sources"}:
            values[f"{key}_said"] = self.axis_numbers(values[key])
        return self.say(f"caution.{caution.key}", **values)

    def axis_numbers(self, numbers: Sequence[int]) -> str:
        """Such as "axis 2", "axes 1 and 3" or "axes 4 to 9"."""
        is_run = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
        return self.say("axis.numbers", numbers=list(numbers), is_run=is_run)

    def cautions_on(self, number: int) -> list[str]:
        return [self.caution(each) for each in self.findings.cautions if number in each.axes]

    def interpretation(self, reading: AxisReading) -> str:
        """All that is said of one axis. If chance would give it, that comes first."""
        number, cautions = reading.number, self.cautions_on(reading.number)
        reads = (self.opposition(reading), self.make_up(reading), self.contrasts.on_axis(number))
        is_read = self.findings.readable[reading.index]
        return paragraph(*reads, *cautions) if is_read else paragraph(*cautions, *reads)

    def notes(self) -> list[str]:
        return list(map(self.naming.note, self.fit.notes))
