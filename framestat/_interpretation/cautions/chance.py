"""Axes that unrelated answers would give too."""

from collections.abc import Iterator, Sequence

import numpy as np

from framestat._analysis.fit import Fit
from framestat._interpretation.cautions.caution import Caution, Gravity, Kind
from framestat._interpretation.cautions.evidence import Evidence, numbers_of, shares_from
from framestat._interpretation.cautions.remedy import Remedy
from framestat._interpretation.findings.artefacts import Artefacts


def is_for_the_map(fit: Fit, artefacts: Artefacts) -> bool:
    """Whether a questionnaire keeps a second axis that it knows to be chance. Nobody is misled."""
    return bool(fit.provenance and not fit.axes.rotation and artefacts.above.tolist() == [1, 0])


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit, above = evidence.fit, evidence.artefacts.above
    failed = ~above[: fit.axes.count]
    values: dict[str, float] = {"count": int((~failed).sum()), "total": len(failed)}
    tested = Remedy("tested", {"n_axes": "test"})
    if failed.all() and fit.contingency and (test := fit.contingency.verdict):
        key, values, remedies = "unrelated_table", {"p_value": test.p_value}, []
    elif not above.any():
        key, remedies = "unrelated", list(larger_samples(fit))
    elif failed.any() and fit.axes.rotation:
        shares = shares_from(fit, np.flatnonzero(failed)).round(9)
        ranks = np.argsort(np.argsort(-shares, kind="stable"))
        failed = (ranks < failed.sum()) | ~evidence.readable
        alone = Remedy("tested_unrotated", {"n_axes": "test", "rotate": None})
        key, remedies = "chance_rotated", [tested if values["count"] > 1 else alone]
    elif failed.any() and not is_for_the_map(fit, evidence.artefacts):
        is_last = not above[failed.argmax() :].any()
        equal = Remedy("equal", equal_weights=True)
        key, values = "chance", {"is_last": is_last}
        remedies = [tested if is_last or fit.contingency else equal]
    else:
        return
    yield KIND.caution(key, numbers_of(failed), values, remedies, explains_instability=True)


def larger_samples(fit: Fit) -> Iterator[Remedy]:
    """Where a choice has made the sample smaller."""
    if (individuals := fit.individuals) is None:
        return
    if individuals.n_whole is not None:
        yield Remedy("everybody", {"within": None})
    if individuals.sample.n_dropped:
        yield Remedy("with_gaps", {"missing": None})


KIND = Kind("chance", Gravity.HOLLOW, _test)
