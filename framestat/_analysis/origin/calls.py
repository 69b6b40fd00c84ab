"""The public calls that give a fit again, as data."""

from collections.abc import Mapping
from dataclasses import dataclass

from framestat._coding.sampling import Sampling
from framestat._frames.chunk import is_attached


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple[object, ...]
    options: Mapping[str, object]


class StandIn(str):
    """Stands for values that were given as an array or an expression, and have no name."""

    def __repr__(self) -> str:
        return str(self)


def call(name: str, /, *arguments: object, **options: object) -> Call:
    """An option of None is left at its default."""
    return Call(name, arguments, {key: each for key, each in options.items() if each is not None})


def sampling_options(sampling: Sampling) -> dict[str, object]:
    return {
        "weight_type": sampling.weight_type,
        "strata": column_or_stand_in(sampling.strata, "strata"),
        "psu": column_or_stand_in(sampling.psu, "psu"),
        "replicate_weights": _replicates(sampling.replicates),
        "replicate_method": sampling.method,
    }


def _replicates(names: tuple[str, ...]) -> object:
    """Columns that are numbered from 1 need not be listed."""
    stem = names[0].removesuffix("1") if names else ""
    numbered = tuple(f"{stem}{at + 1}" for at in range(len(names)))
    if len(names) > 3 and stem.isidentifier() and names == numbered:
        return StandIn(f"[f'{stem}{{i}}' for i in range(1, {len(names) + 1})]")
    return list(names) or None


def column_or_stand_in(name: str | None, stand_in: str) -> str | None:
    return StandIn(stand_in) if name is not None and is_attached(name) else name
