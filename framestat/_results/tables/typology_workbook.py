"""A typology's tables as the sheets of a workbook. Of a small cluster it gives only the size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framestat._analysis.privacy import Gate
from framestat._brief.pages.phrases import Phrases
from framestat._brief.segments.story import described_groups, given_by, segmented_survey
from framestat._brief.survey.answers import Answer, nameable
from framestat._brief.survey.shares import Counter
from framestat._frames.types import ResultTable
from framestat._inference.clusters.typology import Recalled
from framestat._interpretation.segment_names import cluster_names, said
from framestat._results.tables.exporting import collected, counted_from, heading_of, sheet_of
from framestat._results.typology import Typology
from framestat._saving.workbook import Cover, LeftOut, Sheet, too_large, write_workbook
from framestat._support.files import PathLike
from framestat._text.wording import Wording
from framestat._version import __version__

_OF_EVERYBODY = ("overall_frequency", "share_of_category", "overall_mean")
"""With these, a subtraction would give the answers of a cluster that is left out."""


@dataclass(frozen=True)
class TypologyWorkbook:
    typology: Typology
    words: Wording
    fewest: int
    first_row: int | None
    """The number of the first row, or None to leave the individuals out."""

    def say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"segments.tables.{key}", **values)

    def write(self, path: PathLike) -> None:
        partition, words = self.typology._partition, self.words
        facts: list[tuple[str, str | float]] = [
            (self.say("fact.method"), self.say(f"method.{partition.method}")),
            (self.say("fact.placed"), int(partition.sizes.sum())),
            (self.say("fact.verdict"), partition.known.verdict.note.said(words)),
            (self.say("fact.explained"), partition.explained),
        ]
        if (likelihood := partition.known.log_likelihood) is not None:
            facts.append((self.say("fact.likelihood"), likelihood))
        facts.append((words.say("workbook.fact.written"), f"framestat {__version__}"))
        small = [int(at) + 1 for at in np.flatnonzero(partition.sizes < self.fewest)]
        # The analysis's notes name its rare answers, which may be those of a small cluster.
        notes = [x.said(words) for x in (*self._gate.fit.notes * (not small), *partition.notes)]
        notes += [self.say("small", numbers=small, fewest=self.fewest)] if small else []
        title = words.say("segments.title", name="", count=partition.count)
        write_workbook(path, Cover(title, facts, notes, words), self._sheets())

    @cached_property
    def _gate(self) -> Gate:
        return Gate(self.typology._fit)

    @cached_property
    def _names(self) -> list[str]:
        return said(cluster_names(self.typology._partition, self.fewest), self.words)

    def _sheets(self) -> Iterator[Sheet | LeftOut]:
        typology, partition = self.typology, self.typology._partition
        has_data = not isinstance(partition.known, Recalled)
        sizes = self._sheet("sizes", typology.sizes)
        yield self._headed(replace(sizes, keys=[*sizes.keys, ("name", self._names)]))
        if has_data:
            yield from self._shares()
        public = Typology(
            typology._fit, replace(partition, profiles=self._gate.through(partition.profiles))
        )
        for key, n_keys in (("profiles", 3), ("numeric_profiles", 2), ("mean_points", 1)):
            sheet = self._described(self._sheet(key, getattr(public, key), n_keys))
            yield from [self._headed(sheet)] * bool(sheet.n_rows)
        if partition.tree:
            yield self._headed(self._sheet("gains", typology.gains))
        if not has_data:
            no_data = self.words.say("workbook.no_data")
            keys = ("shares", "stability", "solutions", "labels")
            yield from (LeftOut(self.say(f"{key}.name"), no_data) for key in keys)
            return
        stability = self._sheet("stability", typology.stability())
        verdicts = [self.say(f"verdict.{each}") for each in stability.columns["verdict"]]
        columns = {"jaccard": stability.columns["jaccard"]}
        yield self._headed(
            replace(stability, keys=[*stability.keys, ("verdict", verdicts)], columns=columns)
        )
        yield self._headed(self._sheet("solutions", typology.solutions))
        if self.first_row is not None:
            yield self._labels(self.first_row)

    def _sheet(self, key: str, table: ResultTable, n_keys: int = 1) -> Sheet:
        return sheet_of(self.say(f"{key}.name"), self.say(f"{key}.about"), table, n_keys)

    def _headed(self, sheet: Sheet) -> Sheet:
        def heading(name: str) -> str:
            own = self.words.entries.get(f"segments.tables.column.{name}")
            return str(own or heading_of(name, self.words))

        return replace(
            sheet,
            keys=[(heading(name), values) for name, values in sheet.keys],
            columns={heading(name): values for name, values in sheet.columns.items()},
        )

    def _described(self, sheet: Sheet) -> Sheet:
        """Without the small clusters, and without test values, which ignore unequal weights."""
        is_large = self.typology._partition.sizes >= self.fewest
        rows = np.flatnonzero(is_large[np.array(sheet.keys[0][1], np.intp) - 1])
        if "frequency" in sheet.columns:
            # A category that none of the others chose would be known for a small cluster's.
            categories = list(zip(*(values for _, values in sheet.keys[1:]), strict=True))
            chosen = {categories[at] for at in rows if sheet.columns["frequency"][at]}
            rows = rows[[categories[at] in chosen for at in rows]]
        dropped = ("test_value", *_OF_EVERYBODY * (not is_large.all()))
        return replace(
            sheet,
            keys=[(name, [values[at] for at in rows.tolist()]) for name, values in sheet.keys],
            columns={name: x[rows] for name, x in sheet.columns.items() if name not in dropped},
        )

    def _shares(self) -> Iterator[Sheet]:
        """As the brief counts them, for every answer."""
        survey, item = segmented_survey(self.typology._fit, self.typology._partition)
        groups, phrases = described_groups(survey, item, self.fewest), Phrases(survey, self.words)
        answers = [
            Answer(each, (at,))
            for each in survey.items.values()
            for at in ([1] if each.kind == "tick" else nameable(survey, each))
        ]
        everyone = Answer(item, (*groups,), ())
        if not (answers := given_by(everyone, answers)):
            return
        counted = Counter(survey).shares(answers, [*groups.values(), everyone])
        found = [
            [counted.at(row, at) for row in range(len(answers))] for at in range(len(groups) + 1)
        ]
        bases = np.array([[each.base for each in own] for own in found])
        shares = 100 * np.array([[each.value for each in own] for own in found])
        is_thin = (bases > 0) & (bases < self.fewest)
        shares[bases < self.fewest] = np.nan
        shares[-1, is_thin.any(axis=0)] = np.nan
        heads = [*(f"{at + 1}. {self._names[at]}" for at in groups), self.words.say("segments.all")]
        keys = [
            (self.say("column.question"), [phrases.in_full(each.item) for each in answers]),
            (self.say("column.answer"), [phrases.answers(each, quoted=False) for each in answers]),
            (
                self.say("column.made"),
                [self.say("made", made=not x.item.is_background) for x in answers],
            ),
        ]
        for key, values in (("shares", shares), ("bases", bases)):
            columns = dict(zip(heads, values, strict=True))
            yield Sheet(
                self.say(f"{key}.name"), self.say(f"{key}.about"), keys, columns, decimals=1
            )

    def _labels(self, first_row: int) -> Sheet | LeftOut:
        fit, name = self.typology._fit, self.say("labels.name")
        if left_out := too_large(name, fit.inventory.sample.stored.n_rows, 3, self.words):
            return left_out
        key = fit.data("labels").coder.key
        sheet = self._sheet("labels", collected(self.typology._placed(), key))
        ((head, rows),) = sheet.keys
        columns = dict(sheet.columns)
        numbers = [None if np.isnan(x) else int(x) for x in columns.pop("cluster")]
        keys: list[tuple[str, Sequence[object]]] = [
            (head, [counted_from(first_row * (key is None), each) for each in rows]),
            ("cluster", numbers),
            ("name", [number and self._names[number - 1] for number in numbers]),
        ]
        return self._headed(replace(sheet, keys=keys, columns=columns))
