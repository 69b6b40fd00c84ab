"""Whether a remedy helped."""

from framestat._interpretation.cautions.caution import Gravity
from framestat._interpretation.cautions.review import gravities
from framestat._interpretation.findings.finding import Findings


def sound_axes(findings: Findings) -> list[int]:
    """The positions of the axes that are read, and are real at least with their neighbours."""
    worst = gravities(findings.cautions, findings.fit.axes.count)
    return [at for at, own in enumerate(worst) if findings.readable[at] and own <= Gravity.BLENDED]


def has_helped(before: Findings, after: Findings) -> bool:
    """No sound axis is lost, and fewer are in doubt, the gravest doubts counting first.

    Both must have been found with a bootstrap, or both without.
    """
    return len(sound_axes(after)) >= len(sound_axes(before)) and _doubts(after) < _doubts(before)


def _doubts(findings: Findings) -> list[int]:
    """An axis that is not read misleads nobody, and so counts last."""
    worst = gravities(findings.cautions, findings.fit.axes.count)
    read = [gravity for gravity, is_read in zip(worst, findings.readable, strict=True) if is_read]
    return [*(read.count(gravity) for gravity in reversed(Gravity)), len(worst) - len(read)]
