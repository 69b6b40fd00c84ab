"""An axis that a few individuals make."""

from collections.abc import Iterator, Sequence

from framestat._interpretation.cautions.caution import Caution, Gravity, Kind
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Heaviest, Remedy
from framestat._interpretation.findings.concentration import NEARLY_ALL


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    for index, few in evidence.few.items():
        if evidence.readable[index] or few.share > NEARLY_ALL:
            remedy = Remedy("aside", aside=Heaviest(index, few.n_rows))
            yield KIND.caution(
                "few", [index + 1], few._asdict(), [remedy], explains_instability=True
            )


KIND = Kind("few_individuals", Gravity.MISTAKEN, _test)
