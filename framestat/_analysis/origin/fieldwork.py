"""What a questionnaire knows of its fieldwork, row by row. A saved model holds none of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from framestat._support.arrays import Indices, Mask
from framestat._text.wording import Note

if TYPE_CHECKING:
    from framestat._sampling.weighting.raking import Raking

CollectorKind = Literal["interviewer", "device", "mode"]


class Collector(NamedTuple):
    """Who or what took the answers down. Its values are known only by their codes."""

    name: str
    kind: CollectorKind
    codes: Indices


@dataclass(frozen=True, eq=False)
class Flags:
    """Of the checks that leave nobody out."""

    rows: Mapping[str, Mask]
    by_chance: Mapping[str, float]
    unchecked: Sequence[str]

    def among(self, rows: Mask) -> Mask:
        return np.any([np.zeros_like(rows), *self.rows.values()], axis=0) & rows

    def account(self, rows: Mask) -> Note:
        """How many of these rows each check flags."""
        counts = {check: int((own & rows).sum()) for check, own in self.rows.items()}
        values = {
            "count": int(self.among(rows).sum()),
            "rows": int(rows.sum()),
            "causes": [[check, count] for check, count in counts.items() if count],
            "checks": list(counts),
            "by_chance": round(sum(self.by_chance.values()) * rows.sum()),
        }
        return Note("fieldwork.flagged" if values["count"] else "fieldwork.none_flagged", values)


class Fieldwork:
    def __init__(
        self,
        collectors: Sequence[Collector],
        places: Indices,
        raking: "Raking | None",
        raked_on: Sequence[tuple[str, ...]],
        check: Callable[[], Flags],
        n_waves: int,
    ) -> None:
        """`places` gives each row's. `raking` is None unless its weights are those in use.

        `raked_on` has the variables of each margin, also where each wave was raked by itself.
        """
        self.raked_on, self.n_waves = raked_on, n_waves
        self.collectors, self.places, self.raking, self._check = collectors, places, raking, check

    @cached_property
    def flags(self) -> Flags:
        """The checks run only for a document that tells of them."""
        return self._check()

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the flags, and not the whole export."""
        return {**vars(self), "flags": self.flags, "_check": None}
