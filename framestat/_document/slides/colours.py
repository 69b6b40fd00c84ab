"""The colours of text and charts. They name the theme's, so they follow it when it changes."""

import colorsys
import io
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image
from pptx.opc.package import Part

from framestat._document.slides.layouts import Layout
from framestat._document.slides.markup import Element, find, local, tag

Rgb = tuple[float, float, float]
_BLACK, _WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
_OPACITY = {"pale": 45_000, "grey": 65_000, "faint": 28_000, "tint": 14_000}
_FOR_BARS, _FOR_TEXT, _FOR_INK = 1.9, 3.0, 2.4
"""The least contrast with the background. On a dark one, bars need as much as text."""
_GREYS = {"grey": "8A949C", "faint": "8A949C", "rule": "B8BFC5"}


@dataclass(frozen=True)
class Paints:
    ink: Element
    accents: Sequence[Element]
    """Those that stand out from the background."""
    is_accent_readable: bool
    is_ink_inherited: bool
    """Whether a placeholder has it without being told."""

    def fill(self, paint: str) -> Element:
        """Of "ink", "accent", "figure", "rule", a key of `_OPACITY`, a rank or a #colour."""
        if paint == "ink" or (paint == "figure" and not self.is_accent_readable):
            return tag("a:solidFill", deepcopy(self.ink))
        if own := _GREYS.get(paint, paint[1:] * (paint[0] == "#")):
            colour = tag("a:srgbClr", val=own.upper())
        else:
            colour = deepcopy(
                self.accents[int(paint) % len(self.accents) if paint.isdigit() else 0]
            )
        if paint in _OPACITY:
            colour.append(tag("a:alpha", val=_OPACITY[paint]))
        return tag("a:solidFill", colour)


def paints_of(layout: Layout, accent: Element | None) -> Paints:
    """The template's own, as far as they can be seen on its background."""
    slot, sheets = layout.body or layout.title, (layout.source, layout.source.slide_master)
    path = "p:clrMap | p:clrMapOvr/a:overrideClrMapping"
    maps = [x for each in sheets for x in find(each.element, path)]
    roles = dict(maps[0].attrib)
    scheme = {local(each): each[0] for each in find(slot.theme, ".//a:clrScheme/*[*]")}
    scheme |= {role: scheme[name] for role, name in roles.items() if name in scheme}
    ink = layout.body.of_text("a:defRPr/a:solidFill/*") if layout.body else None
    ink = tag("a:schemeClr", val="tx1") if ink is None else ink
    own_ink = ink
    ground = next((_mean(*each, scheme) for each in layout.backdrops()), _WHITE)
    contrast = _contrast(_rgb(ink, scheme), ground) if ground else 0
    if ground is None:
        ground = max(_WHITE, _BLACK, key=lambda each: _contrast(_rgb(ink, scheme), each))
    elif contrast < _FOR_INK:
        is_dark = _contrast(_WHITE, ground) > _contrast(_BLACK, ground)
        ink = tag("a:srgbClr", val="FFFFFF" if is_dark else "000000")
    offered = [tag("a:schemeClr", val=f"accent{at}") for at in range(1, 7)]
    least = _FOR_TEXT if _contrast(_WHITE, ground) > _FOR_TEXT else _FOR_BARS
    accents = [x for x in offered if _contrast(_rgb(x, scheme), ground) >= least]
    if accent is not None:
        accents = [accent, *(x for x in accents if x.get("val") != "accent1")]
    accents = accents or [ink]
    is_readable = _contrast(_rgb(accents[0], scheme), ground) >= _FOR_TEXT
    return Paints(ink, accents, is_readable, slot.is_styled and ink is own_ink)


def _mean(fill: Element, part: Part, scheme: Mapping[str, Element]) -> Rgb | None:
    """Of a colour, a gradient or a picture. None for a picture that cannot be read."""
    shades = [_rgb(each, scheme) for each in find(fill, "*[@val] | a:gsLst/a:gs/*")]
    for name in find(fill, "a:blip/@r:embed"):
        try:
            with Image.open(io.BytesIO(part.related_part(name).blob)) as image:
                *shade, opacity = np.asarray(image.convert("RGBA").resize((1, 1)))[0, 0] / 255
        except (OSError, KeyError, Image.DecompressionBombError):
            return None
        shades = [tuple(opacity * np.array(shade) + 1 - opacity)]
    return tuple(np.mean(shades, axis=0)) if shades else None


def _rgb(colour: Element, scheme: Mapping[str, Element]) -> Rgb:
    name = colour.get("val", "")
    if local(colour) == "schemeClr":
        shade = _rgb(scheme[name], {}) if name in scheme else _BLACK
    elif local(colour) == "srgbClr" or colour.get("lastClr"):
        shade = to_rgb(f"#{colour.get('lastClr', name)}")
    else:
        shade = _WHITE if name in ("white", "window") else _BLACK
    hue, light, saturation = colorsys.rgb_to_hls(*shade)
    changes = {local(x): int(x.get("val")) / 1e5 for x in colour if x.get("val", "").isdigit()}
    light = light * changes.get("lumMod", 1) + changes.get("lumOff", 0)
    return colorsys.hls_to_rgb(hue, min(light, 1), saturation)


def _contrast(one: Rgb, other: Rgb) -> float:
    lights = [
        0.05 + 0.2126 * r**2.2 + 0.7152 * g**2.2 + 0.0722 * b**2.2 for r, g, b in (one, other)
    ]
    return float(max(lights) / min(lights))
