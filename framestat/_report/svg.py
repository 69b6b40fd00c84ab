"""Drawing a figure as inline SVG whose text stays text."""

import io
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

import matplotlib
import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from framestat._interpretation.naming import printable
from framestat._plots.style import Tips

_LEFT, _RIGHT, _TOP, _BOTTOM = 39.0, 2.0, 12.0, 27.0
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


def draw_svg(
    draw: Callable[[Axes], object],
    size: tuple[float, float],
    *,
    salt: str,
    description: str,
    interactive: bool,
    left: float | None = _LEFT,
) -> Markup:
    """`size` is in points; a legend adds to the height. With no `left` margin, all are found."""
    width, height = size
    with _own_settings(salt):
        figure = Figure((width / 72, height / 72), 72, frameon=False)
        if left is None:
            figure.set_layout_engine("constrained", w_pad=0.02, h_pad=0.02)
            ax = figure.add_subplot()
        else:
            across, up = width - left - _RIGHT, height - _TOP - _BOTTOM
            ax = figure.add_axes((left / width, _BOTTOM / height, across / width, up / height))
        ax.patch.set_visible(False)
        draw(ax)
        text = io.StringIO()
        figure.savefig(text, format="svg")
        legend = ax.get_legend()
        below = max(2 - legend.get_window_extent().y0, 0) if legend else 0
    root = _tidied(ElementTree.fromstring(text.getvalue()))
    root.attrib = {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": f"0 0 {width:.1f} {height + below:.1f}",
        "role": "img",
        "aria-label": description,
        "font-family": _FAMILIES,
        "stroke-linejoin": "round",
    }
    if interactive:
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
