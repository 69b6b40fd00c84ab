"""The paragraph on the methods, and the references of what it cites."""

from collections.abc import Iterator
from typing import NamedTuple

from framestat._analysis.parts import Contingency, Individuals
from framestat._coding.inventory import Inventory, Sample
from framestat._frames.answers import MISSING
from framestat._frames.chunk import is_attached
from framestat._interpretation.prose.imputation import imputation_method
from framestat._report.article import sources
from framestat._report.article.sources import Source
from framestat._report.composer import Composer
from framestat._text.printable import printed
from framestat._text.wording import MOST_NAMED, paragraph
from framestat._version import __version__

_MOST_PASSIVE = 20


class Methods(NamedTuple):
    text: str
    references: list[str]


def methods_of(report: Composer) -> Methods:
    writer = _Writer(report)
    text = paragraph(*writer.sentences())
    return Methods(text, sorted((each.reference() for each in writer.cited), key=str.casefold))


class _Writer:
    def __init__(self, report: Composer) -> None:
        self.report, self.fit, self.words = report, report.fit, report.words
        self.cited: set[Source] = set()

    def _say(self, key: str, /, **values: object) -> str:
        return self.report.say(f"method.{key}", **values)

    def _citation(self, *works: Source) -> str:
        self.cited.update(works)
        return self._say("sources", citations=[each.citation(self.words) for each in works])

    def _citing(self, sentence: str, *works: Source) -> str:
        """Before its full stop."""
        return f"{sentence.removesuffix('.')} ({self._citation(*works)})."

    def sentences(self) -> list[str]:
        fit = self.fit
        data = self._survey(fit.individuals) if fit.individuals else []
        data += self._table(fit.contingency) if fit.contingency else []
        return [*data, *self._axes(), *self._tests(), self._say("software", version=__version__)]

    def _survey(self, individuals: Individuals) -> list[str]:
        fit, inventory, sample = self.fit, individuals.inventory, individuals.sample
        source = sources.OF_METHODS.get(fit.kind)
        sentences = [
            self._say(
                "survey",
                method=self._say(f"name.{fit.kind}"),
                source=self._citation(source) if source else "",
                rows=sample.n_active,
                variables=len(inventory.variables),
                categories=len(inventory.active_categories),
                numeric=len(inventory.numeric_items),
            )
        ]
        if individuals.n_whole is not None:
            sentences.append(self._say("class", whole=individuals.n_whole))
        sentences.append(self._weights(individuals.weights, sample))
        sentences += self.report.prose.derived.method()
        if fit.variables and fit.variables.weighted:
            sentences.append(self._say("variable_weights"))
        sentences.append(self._passive())
        if sample.n_dropped:
            sentences.append(self._say("dropped", count=sample.n_dropped))
        sentences += self._numbers(inventory)
        resampled = self.report.extras.stability is not None
        imputation = imputation_method(fit, self.words, resampled=resampled)
        if sources.JOSSE.citation(self.words) in imputation:
            self.cited.add(sources.JOSSE)
        return [*sentences, imputation]

    def _numbers(self, inventory: Inventory) -> Iterator[str]:
        """Which are scales, and what became of their gaps."""
        citations = self.fit.provenance.citations if self.fit.provenance else {}
        scales, has_means = 0, False
        for variable, start in zip(inventory.variables, inventory.starts, strict=True):
            if variable.numeric:
                scales += variable.name in citations and bool(citations[variable.name].ends)
                has_gaps = inventory.counts[start] < inventory.sample.n_active
                has_means |= has_gaps and not variable.imputed
        if scales:
            yield self._say("scales", count=scales)
        if has_means:
            yield self._say("imputed")

    def _table(self, table: Contingency) -> list[str]:
        rows, columns = table.counts.shape
        sizes = {"rows": rows, "columns": columns, "total": table.counts.sum()}
        source = self._citation(sources.GREENACRE)
        column = None if table.table.respondents_squares is None else table.table.weights
        return [
            self._say("table", **sizes, scaling=table.scaling, source=source),
            self._weights(column, table.sample) if table.sample else "",
        ]

    def _weights(self, column: str | None, sample: Sample) -> str:
        if column is None or sample.unrepeated is not None:
            return ""
        name = "" if is_attached(column) else printed(column)
        return self._say("weights", name=name, effective=sample.kish_size)

    def _passive(self) -> str:
        points, naming = self.report.findings.passive, self.report.naming
        if not len(points):
            return ""
        given = points.labels != MISSING
        answers = naming.phrases(zip(points.variables[given], points.labels[given], strict=True))
        if gaps := list(points.variables[~given]):
            is_short = len(gaps) <= MOST_NAMED
            names = naming.mentions(gaps, MOST_NAMED) if is_short else ""
            answers.insert(0, self._say("missing", names=names, count=len(gaps)))
        shown, rest = answers[:_MOST_PASSIVE], answers[_MOST_PASSIVE:]
        return self._say("passive", count=len(points), answers=shown, more=bool(rest))

    def _axes(self) -> list[str]:
        fit, dimensions = self.fit, self.report.findings.dimensions
        modified = dimensions.modified_rate_shown
        sentences = [
            self._say(
                "axes",
                count=dimensions.n_shown,
                rate=dimensions.rate_shown,
                modified=modified,
                source=self._citation(sources.BENZECRI) if modified else "",
            )
        ]
        if fit.chance:
            chance = self.words.say(f"inference.method.{self.report.prose.subject}")
            source = sources.MALINVAUD if fit.contingency else sources.HORN
            sentences.append(chance if fit.is_between else self._citing(chance, source))
        if record := fit.axes.rotation:
            is_table = fit.contingency is not None
            works = {
                ("varimax", False): (sources.KIERS, sources.CHAVENT),
                ("varimax", True): (sources.VAN_DE_VELDEN,),
                ("quartimin", False): (sources.JENNRICH,),
                ("quartimin", True): (sources.JENNRICH, sources.LORENZO_SEVA),
            }[record.method, is_table]
            values = {"method": record.method, "weighting": record.weighting, "table": is_table}
            sentences.append(self._citing(self._say("rotation", **values), *works))
        return [*sentences, self._say("reading")]

    def _tests(self) -> list[str]:
        findings, extras, sample = (
            self.report.findings,
            self.report.extras,
            self.report.prose.sample,
        )
        sentences = [self._say("gaps")] * bool(findings.gaps)
        if findings.gaps or findings.correlations:
            sentences.append(
                self._citing(self.words.say("inference.method.contrasts"), sources.HOLM)
            )
        if extras.stability:
            stability = self._say("stability", count=extras.stability.n_resamples)
            sentences.append(self._citing(stability, sources.TEN_BERGE))
        if extras.typology:
            typology = self._say("typology", count=extras.typology.count)
            sentences.append(self._citing(typology, sources.WARD))
        if sample.design and sample.method():
            source = sources.RUST if sample.design.sampling.replicates else sources.BINDER
            sentences.append(sample.method(self._citation(source)))
        elif findings.gaps or self.fit.grouping or extras.stability:
            sentences.append(self._say("independence"))
        return sentences
