"""A caution's advice, as a change of options that any front door can apply."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Heaviest(NamedTuple):
    """The rows that contribute most to an axis. Finding them reads the data."""

    axis: int
    """Its position among the shown axes."""
    n_rows: int


class Respondents(NamedTuple):
    """Those who answered a variable, with any answer but these."""

    variable: str
    without: tuple[str, ...]


@dataclass(frozen=True)
class Remedy:
    key: str
    """That of its words."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those that take a new value, by their names in the table of options. None is the default."""
    passive: tuple[tuple[str, str], ...] = ()
    """Categories, each with its variable."""
    left_out: tuple[str, ...] = ()
    supplementary: tuple[str, ...] = ()
    """Variables that are now active."""
    supplementary_points: tuple[tuple[str, str], ...] = ()
    """Of a table: "rows" or "columns", and a label."""
    aside: Heaviest | None = None
    among: Respondents | None = None
    places: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Variables to make scales of, each with the place of its answers along the scale."""
    equal_weights: bool = False

    @property
    def count(self) -> int:
        """The number of axes that its words name."""
        count = self.options.get("n_axes")
        return count if isinstance(count, int) else 0

    @property
    def needs_trial(self) -> bool:
        """Whether only a bootstrap of its own can tell that it helps, as with any rotation."""
        return self.options.get("rotate") is not None


def first_axes(count: int) -> Remedy:
    """The principal ones, which fewer axes leave as they are."""
    return Remedy("first", {"n_axes": count, "rotate": None})


def rotation_of(count: int, method: str) -> Remedy:
    """One axis cannot be rotated."""
    return Remedy("rotate", {"n_axes": count, "rotate": method}) if count > 1 else first_axes(1)


AS_NUMBERS = Remedy("numbers", {"scales": "numbers"})
