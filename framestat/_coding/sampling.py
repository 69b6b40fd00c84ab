"""The options that say how the sample was drawn, checked and matched with the frame's columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from framestat._coding.option_table import checked_options
from framestat._errors import FramestatError, one_or_several, quoted
from framestat._frames.chunk import describe
from framestat._frames.source import Source
from framestat._frames.types import ColumnName, Columns, PerRow

WeightType = Literal["frequency", "sampling"]
ReplicateMethod = Literal["jackknife", "bootstrap", "brr", "sdr"] | float


class SamplingOptions(TypedDict, total=False):
    """The keyword options that describe the sample; `mca` describes each."""

    weight_type: WeightType | None
    strata: ColumnName | PerRow | None
    psu: ColumnName | PerRow | None
    replicate_weights: Columns | None
    replicate_method: ReplicateMethod | None


@dataclass(frozen=True)
class Sampling:
    """What was said of the sample, with every column as a name in the source."""

    weight_type: WeightType | None = None
    strata: str | None = None
    psu: str | None = None
    replicates: tuple[str, ...] = ()
    method: ReplicateMethod | None = None

    @property
    def counted(self) -> bool:
        """Whether a row stands for as many respondents as its weight."""
        return self.weight_type == "frequency"

    @property
    def names(self) -> list[str]:
        """The design's columns; none if the rows are independent."""
        return [name for name in (self.strata, self.psu, *self.replicates) if name is not None]

    @property
    def multiplier(self) -> float:
        """c, such that a variance is c · Σ(replicate's estimate − the estimate)²."""
        count = len(self.replicates)
        if isinstance(self.method, str):
            return {"jackknife": count - 1, "sdr": 4}.get(self.method, 1) / count
        return self.method or 1.0


def parse_sampling(
    source: Source, given: Mapping[str, Any], weights: str | None
) -> tuple[Source, Sampling]:
    """Arrays among the options are attached to the source."""
    own = {name: given.get(name) for name in SamplingOptions.__annotations__}
    given = checked_options("mca", {**own, "weights": weights})
    levels: dict[str, str] = {}
    for option in ("strata", "psu"):
        if option in given:
            source, levels[option] = _level(source, given[option], option)
    replicates = _replicates(source, given, weights)
    names = [name for name in (weights, *levels.values()) if name is not None]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise FramestatError(
            f"{describe(twice)} is given for two of weights, strata and psu; give each its own "
            "column, as strata or psu may come alone"
        )
    return source, Sampling(
        given.get("weight_type"),
        levels.get("strata"),
        levels.get("psu"),
        replicates,
        given.get("replicate_method"),
    )


def _level(source: Source, values: ColumnName | PerRow, option: str) -> tuple[Source, str]:
    listed = values if isinstance(values, list) and len(values) <= len(source.names) else []
    if listed and all(isinstance(each, str) and each in source.names for each in listed):
        if len(listed) > 1:
            way_out = "that of the first stage" if option == "psu" else "one that joins them"
            raise FramestatError(f"{option} takes one column, not {len(listed)}; name {way_out}")
        values = listed[0]
    source, name = source.per_row(values, option)
    if source.column_type(name).storage == "other":
        raise FramestatError(f"{option} must be labels or numbers; give one plain value per row")
    return source, name


def _replicates(source: Source, given: Mapping[str, Any], weights: str | None) -> tuple[str, ...]:
    if "replicate_weights" not in given:
        return ()
    wanted = given["replicate_weights"]
    names = source.resolve_patterns(wanted, "replicate_weights")
    if weights in names:
        # A pattern such as "PWGTP*" takes in the weight itself.
        if any(isinstance(each, str) and each == weights for each in one_or_several(wanted)):
            raise FramestatError(
                f"{weights!r} is given both as weights and among replicate_weights; "
                "leave it out of the replicates"
            )
        names.remove(weights)
    if len(names) < 2:
        raise FramestatError(
            f"replicate_weights needs at least two columns, not {len(names)}; "
            "list them all, or give a pattern such as 'rep*'"
        )
    if wrong := [n for n in names if source.column_type(n).storage in ("date", "other")]:
        raise FramestatError(f"replicate_weights must be numbers, unlike {quoted(wrong)}")
    return tuple(names)
