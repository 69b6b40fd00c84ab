"""How an ordered list of signs settles on one reading, and keeps the runner-up."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Subject = TypeVar("Subject")
Reading = TypeVar("Reading")
Strength = Literal["sure", "likely", "hint"]


@dataclass(frozen=True)
class Proposal(Generic[Reading]):
    reading: Reading
    strength: Strength
    """What is likely is taken, and doubted. A hint is never taken: it only casts a doubt."""
    reason: str
    """A key of the wording, under `reason`."""


@dataclass(frozen=True)
class Verdict(Generic[Reading]):
    reading: Reading
    reasons: tuple[str, ...] = ()
    sign: object = None
    """The one that won; None if none did."""
    rival: Reading | None = None
    why: str = ""
    """The reason of the sign that was not sure, whether it won or lost."""


def settle(
    signs: Iterable[Callable[[Subject], Proposal[Reading] | None]],
    subject: Subject,
    otherwise: Reading,
) -> Verdict[Reading]:
    """The strongest proposal wins, and of equals the first."""
    unsure = []
    for sign in signs:
        if (proposal := sign(subject)) is None:
            continue
        if proposal.strength == "sure":
            return Verdict(proposal.reading, (proposal.reason,), sign)
        unsure.append((sign, proposal))
    if not unsure:
        return Verdict(otherwise)
    sign, best = min(unsure, key=lambda pair: pair[1].strength == "hint")
    if best.strength == "hint":
        return Verdict(otherwise, rival=best.reading, why=best.reason)
    rival = next((each.reading for _, each in unsure if each.reading != best.reading), otherwise)
    return Verdict(best.reading, (best.reason,), sign, rival, best.reason)
