"""A caution, and what each kind of caution declares."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy


class Gravity(IntEnum):
    """How far an axis would mislead whoever read it as it stands."""

    BLENDED = 1
    """It is real, but mixed with its neighbours, or with an effect of the fieldwork."""
    UNSTEADY = 2
    """Another sample may not give it."""
    NARROW = 3
    """It tells of little but one answer or one variable."""
    HOLLOW = 4
    """It is no dimension of opinion."""
    MISTAKEN = 5
    """It tells who answered, and not what."""


@dataclass(frozen=True)
class Caution:
    kind: str
    gravity: Gravity
    key: str
    """That of its sentence."""
    axes: tuple[int, ...]
    """The numbers of the shown axes that it bears on."""
    values: Mapping[str, Any] = field(default_factory=dict)
    """For its sentence. `in_code` is whether that names the options of its remedies."""
    remedies: tuple[Remedy, ...] = ()
    """The best first. There is none where only more respondents or other data would help."""
    explains_instability: bool = False
    """Whether it already says all that a bootstrap could hold against its axes."""

    @property
    def variable(self) -> str | None:
        return self.values.get("variable")


@dataclass(frozen=True)
class Kind:
    name: str
    gravity: Gravity
    test: Callable[[Evidence, Sequence[Caution]], Iterable[Caution]]
    """It is also given the cautions that the earlier kinds have raised."""

    def caution(
        self,
        key: str,
        axes: Iterable[int],
        values: Mapping[str, Any],
        remedies: Iterable[Remedy] = (),
        *,
        explains_instability: bool = False,
    ) -> Caution:
        values = {**values, "in_code": True}
        return Caution(
            self.name, self.gravity, key, tuple(axes), values, tuple(remedies), explains_instability
        )


def axes_of(cautions: Iterable[Caution], *gravities: Gravity) -> set[int]:
    """The numbers of the axes that bear a caution of one of these gravities."""
    return {number for each in cautions if each.gravity in gravities for number in each.axes}


def unexplained_instability(evidence: Evidence, cautions: Iterable[Caution]) -> list[int]:
    """The numbers of the axes that are read, are unstable, and bear no caution that says why."""
    told = {number for each in cautions if each.explains_instability for number in each.axes}
    verdicts = evidence.stability.verdicts if evidence.stability else ()
    return [
        number
        for number, verdict in enumerate(verdicts, 1)
        if verdict == "unstable" and evidence.readable[number - 1] and number not in told
    ]
