"""Drawing a figure as inline SVG whose text stays text."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

import matplotlib
import matplotlib.style
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from framestat._interpretation.text import printable
from framestat._plots.style import Tips
from framestat._report import parts

_LEFT, _RIGHT, _TOP, _BOTTOM = 39.0, 4.0, 12.0, 27.0
_LONG_DECIMALS = re.compile(r"(\.\d\d)\d+")
_FONT = re.compile(r"font-family:[^;]*;?\s*")
_FAMILIES = "Arial, Liberation Sans, Arimo, Helvetica, sans-serif"
_RC_LOCK = threading.RLock()


@contextmanager
def _own_settings(salt: str) -> Iterator[None]:
    """Matplotlib reads these two only from its globals; they are put back on the way out.

    The user's own style is set aside too, so that a report looks the same from any session.
    """
    own = {"svg.fonttype": "none", "svg.hashsalt": salt, "text.parse_math": False}
    with _RC_LOCK, matplotlib.style.context(["default", own]), warnings.catch_warnings():
        # The reader's fonts draw the text, so a letter that Matplotlib's lack is no loss.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class _ReportAxes(Axes):
    """Gives up to its legend the room that it needs, so that a figure keeps its height."""

    def legend(self, *arguments: Any, **options: Any) -> Legend:
        legend = super().legend(*arguments, **options)
        if self.get_subplotspec() is None:
            box = self.get_position(original=True)
            room = (legend.get_window_extent().height + 3) / self.figure.bbox.height
            self.set_position((box.x0, box.y0 + room, box.width, box.height - room))
        return legend


def draw_svg(
    figure: parts.Figure, view: parts.View, height: float, salt: str, *, tips: bool
) -> Markup:
    """`salt` keeps this figure's ids apart from those of the others on the page."""
    width = figure.size.width
    with _own_settings(salt):
        canvas = Figure((width / 72, height / 72), 72, frameon=False)
        if figure.margin == "labels":
            canvas.set_layout_engine("constrained", w_pad=0.02, h_pad=0.02)
            ax = canvas.add_subplot()
        else:
            left = _LEFT if figure.margin == "ticks" else _RIGHT
            top, bottom = (2, 2) if figure.margin == "bare" else (_TOP, _BOTTOM)
            box = (left, bottom, width - left - _RIGHT, height - top - bottom)
            ax = canvas.add_axes(_ReportAxes(canvas, np.divide(box, (width, height) * 2).tolist()))
        ax.patch.set_visible(False)
        view.draw(ax)
        text = io.StringIO()
        canvas.savefig(text, format="svg")
    root = _tidied(ElementTree.fromstring(text.getvalue()))
    root.attrib = {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": f"0 0 {width:.1f} {height:.1f}",
        "role": "img",
        "aria-label": view.description,
        "font-family": _FAMILIES,
        "stroke-linejoin": "round",
    }
    if tips:
        _add_tips(root, ax, height)
    return Markup(ElementTree.tostring(root, "unicode"))


def _tidied(element: ElementTree.Element) -> ElementTree.Element:
    """Without the ids and styles that would clash in a page, bare groups, or needless digits."""
    element.tag = element.tag.rpartition("}")[2]
    element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    element.tail = None
    if element.tag != "text":
        element.text = None
    if element.tag == "g":
        element.attrib.pop("id", None)
    for name in ("d", "x", "y"):
        if name in element.attrib:
            element.set(name, " ".join(_LONG_DECIMALS.sub(r"\1", element.attrib[name]).split()))
    if element.tag == "text":
        element.set("style", _FONT.sub("", element.get("style", "")))
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
    children: list[ElementTree.Element] = []
    for child in map(_tidied, element):
        if child.tag == "g" and not child.attrib:
            children += child
        elif child.tag not in ("metadata", "style") and (child.tag != "path" or child.get("d")):
            children.append(child)
    element[:] = children
    return element


def _add_tips(root: ElementTree.Element, ax: Axes, height: float) -> None:
    """Unseen discs with titles, which a browser shows even without the report's script."""
    layer = ElementTree.SubElement(root, "g", {"class": "tips", "fill": "transparent"})
    for tips in ax.findobj(Tips):
        for (x, y), text in zip(ax.transData.transform(tips.places), tips.texts, strict=True):
            place = {"cx": f"{x:.1f}", "cy": f"{height - y:.1f}", "r": "5.5"}
            title = ElementTree.SubElement(ElementTree.SubElement(layer, "circle", place), "title")
            title.text = "\n".join(map(printable, text.split("\n")))
