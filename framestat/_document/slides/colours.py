"""The colours of text and charts. They name the theme's, so they follow it when it changes."""

import colorsys
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass

from matplotlib.colors import to_rgb

from framestat._document.slides.layouts import Layout
from framestat._document.slides.markup import Element, find, local, tag

Rgb = tuple[float, float, float]
_BLACK, _WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
_OPACITY = {"pale": 42_000, "tint": 14_000}
_FOR_BARS, _FOR_TEXT = 1.9, 3.0
"""The least contrast with the background."""
_GREY, _RULE = "8A949C", "B8BFC5"


@dataclass(frozen=True)
class Paints:
    ink: Element
    accents: Sequence[Element]
    """Those that stand out from the background."""
    is_accent_readable: bool

    def fill(self, paint: str) -> Element:
        """Of "ink", "accent", "figure", "pale", "tint", "grey", "rule", a rank or a #colour."""
        if paint == "ink" or (paint == "figure" and not self.is_accent_readable):
            return tag("a:solidFill", deepcopy(self.ink))
        if own := {"grey": _GREY, "rule": _RULE}.get(paint, paint[1:] * (paint[0] == "#")):
            return tag("a:solidFill", tag("a:srgbClr", val=own.upper()))
        colour = deepcopy(self.accents[int(paint) % len(self.accents) if paint.isdigit() else 0])
        if paint in _OPACITY:
            colour.append(tag("a:alpha", val=_OPACITY[paint]))
        return tag("a:solidFill", colour)


def paints_of(layout: Layout, accent: Element | None) -> Paints:
    """The template's own text tells what can be read on its background, which may be a picture."""
    slot, sheets = layout.body or layout.title, (layout.source, layout.source.slide_master)
    path = "p:clrMap | p:clrMapOvr/a:overrideClrMapping"
    roles = next(dict(x.attrib) for each in sheets for x in find(each.element, path))
    scheme = {local(each): each[0] for each in find(slot.theme, ".//a:clrScheme/*[*]")}
    scheme |= {role: scheme[name] for role, name in roles.items() if name in scheme}
    ink = layout.body.of_text("a:defRPr/a:solidFill/*") if layout.body else None
    ink = tag("a:schemeClr", val="tx1") if ink is None else ink
    dark = _rgb(ink, scheme)
    grounds = [x for each in sheets for x in find(each.element, "p:cSld/p:bg")][:1]
    plain = "p:bgPr/a:solidFill/* | p:bgRef/*"
    ground = next((_rgb(x, scheme) for each in grounds for x in find(each, plain)), _WHITE)
    if _contrast(dark, ground) < _FOR_TEXT:
        ground = max(_WHITE, (0.15, 0.15, 0.15), key=lambda each: _contrast(dark, each))
    offered = [tag("a:schemeClr", val=f"accent{at}") for at in range(1, 7)]
    accents = [x for x in offered if _contrast(_rgb(x, scheme), ground) >= _FOR_BARS]
    if accent is not None:
        accents = [accent, *(x for x in accents if x.get("val") != "accent1")]
    accents = accents or [ink]
    return Paints(ink, accents, _contrast(_rgb(accents[0], scheme), ground) >= _FOR_TEXT)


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
