"""The sentences on how the sample was drawn. Each is empty where it has nothing to say."""

from dataclasses import dataclass

from framestat._analysis.fit import Fit
from framestat._coding.design import DesignSummary
from framestat._coding.inventory import Sample
from framestat._frames.chunk import is_attached
from framestat._text.printable import printed
from framestat._text.wording import Wording, paragraph


@dataclass(frozen=True)
class SampleProse:
    fit: Fit
    words: Wording

    @property
    def design(self) -> DesignSummary | None:
        return self._sample.design if self._sample else None

    def short(self) -> str:
        if self.design is None or self._size is None:
            return ""
        return self._say("brief", design=self._design(named=False), size=self._size)

    def counts(self) -> str:
        sample = self._sample
        if sample is None or sample.unrepeated is None:
            return ""
        return self._say("counts", lines=sample.unrepeated.n_rows, rows=sample.n_rows)

    def description(self) -> str:
        design, sample, size = self.design, self._sample, self._size
        if design is None or sample is None or size is None:
            return ""
        return paragraph(
            self._say("design", design=self._design(named=True), freedom=design.freedom),
            self._say(
                "effect_on_table" if self.fit.contingency else "effect",
                rows=sample.n_active,
                size=size,
                effect=sample.n_active / size,
                by_weights=sample.kish_size if sample.kish_size < 0.995 * sample.n_active else 0,
            ),
        )

    def named_design(self) -> str:
        return self._design(named=True) if self.design else ""

    def method(self, source: str = "") -> str:
        if (design := self.design) is None or self._size is None:
            return ""
        values = {
            "design": self.named_design(),
            "source": source,
            "freedom": design.freedom,
            "size": self._size,
        }
        return paragraph(
            self._say("method.design", **values, replicates=bool(design.sampling.replicates)),
            self._say("method.table" if self.fit.contingency else "method.survey"),
        )

    @property
    def _sample(self) -> Sample | None:
        part = self.fit.individuals or self.fit.contingency
        return part.sample if part else None

    @property
    def _size(self) -> float | None:
        if table := self.fit.contingency:
            # The size of a table of ticks is no number of respondents.
            return None if table.table.ticks else table.size
        if (sample := self._sample) is None:
            return None
        size = sample.size_for_means(self.fit.axes.count)
        # Net of groups that are made of sampling units, the mean point may have no error at all.
        return min(size, sample.n_active) if self.fit.grouping else size

    def _design(self, *, named: bool) -> str:
        assert self.design is not None
        sampling = self.design.sampling

        def column(name: str | None) -> str:
            return printed(name) if named and name and not is_attached(name) else ""

        if sampling.replicates:
            method = sampling.method if isinstance(sampling.method, str) else ""
            values = {"count": len(sampling.replicates), "multiplier": sampling.multiplier}
            return self._say("replicates", method=method, **values)
        return self._say(
            "units",
            units=self.design.n_units if sampling.psu else 0,
            strata=self.design.n_strata if sampling.strata else 0,
            unit_column=column(sampling.psu),
            stratum_column=column(sampling.strata),
        )

    def _say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"sampling.{key}", **values)
