"""Axes that show how people use a scale, whatever the question."""

from collections.abc import Iterator, Sequence

from framestat._interpretation.cautions.caution import Caution, Gravity, Kind, axes_of
from framestat._interpretation.cautions.evidence import Evidence, bearers, shares_from
from framestat._interpretation.cautions.remedy import AS_NUMBERS

_WHOLE_AXIS = 0.6


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit, explained = evidence.fit, axes_of(earlier, Gravity.MISTAKEN)
    for style in evidence.artefacts.styles:
        axes = bearers(fit, style.axes)
        if not explained.issuperset(axes):
            share = shares_from(fit, style.axes).max() * style.correlation**2
            is_whole = len(axes) == 1 and share > _WHOLE_AXIS
            values = {"questions": style.n_questions, "partly": not is_whole}
            remedies = [AS_NUMBERS] * (style.name == "ends" and evidence.has_scales)
            yield KIND.caution(f"style_{style.name}", axes, values, remedies)


KIND = Kind("response_style", Gravity.HOLLOW, _test)
