"""The colours and markers that tell variables and groups apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import lcm

from matplotlib.colors import is_color_like, to_hex

from framestat._errors import FramestatError, one_or_several
from framestat._interpretation.hues import GREY, N_COLOURS

SLATE = "#4d5b66"
# After the palettes of Okabe and Ito and of Paul Tol, dark enough to be read as text.
COLOURS = ("#0072b2", "#c85200", "#00805f", "#a8497f", "#332288", "#946f00", "#882233", SLATE)
assert len(COLOURS) == N_COLOURS
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
_FAR_APART = (6, 1, 4, 7, 2, 5, 0, 3)
"""The order in which a gradient's shades are given out."""


@dataclass(frozen=True)
class Palette:
    colours: tuple[str, ...]
    steps: tuple[str, ...] = ()
    """A gradient for ordered groups; without one, they take the colours in turn."""
    is_gradient: bool = False
    """Whether it is a gradient that the user named, and so suits amounts too."""

    def colour(self, hue: int) -> str:
        return SLATE if hue <= GREY else self.colours[hue % len(self.colours)]

    def marker(self, hue: int) -> str:
        """It skips one wherever a pair of colour and marker would return early."""
        turn = GREY - hue if hue <= GREY else hue + hue // lcm(len(self.colours), len(MARKERS))
        return MARKERS[turn % len(MARKERS)]

    def for_groups(self, count: int, *, ordered: bool = False) -> list[str]:
        if ordered and self.steps and count > 2:
            return blend(self.steps, count)
        return [self.colour(at) for at in range(count)]


DEFAULT = Palette(COLOURS, ("#332288", "#0072b2", "#00805f", "#946f00", "#c85200", "#882233"))


def blend(colours: Sequence[str], count: int) -> list[str]:
    import seaborn

    return [to_hex(each) for each in seaborn.blend_palette(colours, count)]


def parse_palette(value: object) -> Palette:
    """Always as #rrggbb, so that nothing else can reach a page."""
    if value is None:
        return DEFAULT
    given = [] if isinstance(value, Mapping | set | frozenset) else one_or_several(value)
    if len(given) == 1 and isinstance(given[0], str) and (named := _named(given[0])):
        return named
    wrong = [each for each in given if not is_color_like(each) or str(each).lower() == "none"]
    if wrong or not given:
        raise FramestatError(
            f"palette={wrong[0] if wrong else value!r} is no palette and no colour; give a name "
            "such as 'Set2' or 'viridis', or a list of colours such as '#1b5a86' and 'teal'"
        )
    return Palette(tuple(map(to_hex, given)))


def _named(name: str) -> Palette | None:
    import seaborn

    is_unordered = name.removesuffix("_r") in (*seaborn.palettes.QUAL_PALETTES, "hls", "husl")
    try:
        colours = seaborn.color_palette(name, None if is_unordered else N_COLOURS).as_hex()
    except (ValueError, KeyError, TypeError, IndexError):
        return None
    if is_unordered:
        return Palette(tuple(colours))
    return Palette(tuple(colours[at] for at in _FAR_APART), tuple(colours), is_gradient=True)
