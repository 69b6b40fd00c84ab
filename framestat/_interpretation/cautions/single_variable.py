"""An axis that is mostly one variable."""

from collections.abc import Iterator, Sequence

from framestat._interpretation.cautions.caution import Caution, Gravity, Kind, axes_of
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy

_SHARE = 0.6


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    variables, taken = evidence.fit.variables, axes_of(earlier, Gravity.MISTAKEN, Gravity.NARROW)
    # Groups may well differ in one variable alone.
    if variables is None or len(variables.names) <= 2 or evidence.fit.is_between:
        return
    for index, shares in enumerate(variables.contributions.T):
        is_judged = (evidence.readable[index] or variables.weighted) and index + 1 not in taken
        if is_judged and shares.max() > _SHARE:
            name = variables.names[shares.argmax()]
            values = {"variable": name, "share": float(shares.max())}
            remedy = Remedy("supplementary", supplementary=(name,))
            yield KIND.caution("single_variable", [index + 1], values, [remedy])


KIND = Kind("single_variable", Gravity.NARROW, _test)
