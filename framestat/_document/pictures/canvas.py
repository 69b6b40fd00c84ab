"""A canvas that writes SVG without changing, or following, Matplotlib's global settings.

Those belong to the user, whose other threads may be drawing. So text is measured and written here,
and what an artist took from the user's style is put back to plain.
"""

import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text

from framestat._plots.drawing.hooks import TextCanvas
from framestat._plots.drawing.lettering import text_width

_ANCHORS = {"left": (0, "start"), "center": (0.5, "middle"), "right": (1, "end")}
_HEIGHT, _DESCENT = 0.93, 0.21
"""Of a line of Arial, in ems."""


class _Renderer(RendererSVG):
    """Text stays text, for the reader's fonts to draw."""

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: object
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return text_width(s, size), _HEIGHT * size, _DESCENT * size

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: object = False,
        mtext: Text | None = None,
    ) -> None:
        size = prop.get_size_in_points()
        attributes = {"font-size": f"{size:g}", "fill": to_hex(gc.get_rgb()[:3])}
        # Held by the edge that it is aligned on, a text stays in place in any font.
        share, anchor = _ANCHORS[mtext.get_horizontalalignment() if mtext else "left"]
        shift, turn = share * text_width(s, size), np.radians(angle)
        x, y = x + shift * np.cos(turn), y - shift * np.sin(turn)
        attributes |= {"x": f"{x:.2f}", "y": f"{y:.2f}", "text-anchor": anchor}
        if angle:
            attributes["transform"] = f"rotate({-angle:g} {x:.2f} {y:.2f})"
        if prop.get_style() == "italic":
            attributes["font-style"] = "italic"
        if prop.get_weight() == "bold":
            attributes["font-weight"] = "bold"
        self.writer.element("text", s, attrib=attributes)  # type: ignore[attr-defined]


class Canvas(TextCanvas):
    def __init__(self, width: float, height: float) -> None:
        """In points."""
        super().__init__(Figure((width / 72, height / 72), 72, facecolor="white", frameon=False))
        self.figure.set_layout_engine("none")
        self._size = width, height
        self._ruler = _Renderer(width, height, io.StringIO())

    def get_renderer(self) -> RendererSVG:
        """What Matplotlib measures with."""
        return self._ruler

    def svg(self) -> str:
        for artist in self.figure.findobj():
            _make_plain(artist)
        renderer = _Renderer(*self._size, text := io.StringIO())
        self.figure.draw(renderer)
        renderer.finalize()
        return text.getvalue()


def _make_plain(artist: Any) -> None:
    artist.set_path_effects([])
    artist.set_sketch_params(None)
    artist.set_snap(False)
    if isinstance(artist, Text):
        artist.set_usetex(False)
        artist.set_parse_math(False)
        for patch in filter(None, (artist.get_bbox_patch(), getattr(artist, "arrow_patch", None))):
            _make_plain(patch)
    elif isinstance(artist, Line2D) and artist.get_gid() != "dots":
        artist.set_solid_capstyle("butt")
        artist.set_dash_capstyle("butt")
        artist.set_solid_joinstyle("round")
    elif isinstance(artist, Axes):
        artist.set_axisbelow("line")
        if not artist.get_title():
            artist.set_title("", y=1)  # or every tick is measured to find its place
        artist.patch.set(visible=False, facecolor="white")
        beside = artist.get_yticklabels()
        for label in (*artist.get_xticklabels(), *beside):
            label.set(fontweight="normal", fontstyle="normal", usetex=False, parse_math=False)
        for label in beside:
            label.set_verticalalignment("center_baseline")
