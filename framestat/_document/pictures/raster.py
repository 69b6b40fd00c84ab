"""A figure as files: a fine PNG, and an SVG where office programs can be trusted with one."""

import io
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree

import matplotlib
import numpy as np
from matplotlib import figure as sheets
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from PIL import Image

from framestat._document.parts import Figure
from framestat._document.pictures.svg import drawn, svg_of
from framestat._errors import quoted, warn
from framestat._plots.drawing.lettering import needs_shaping
from framestat._text.printable import printable

DPI = 300


class Picture(NamedTuple):
    raster: bytes
    """PNG or JPEG."""
    vector: bytes
    """SVG, or empty."""
    width: float
    """In points."""
    height: float
    missing_letters: str = ""
    """Those that the raster lacks, as no installed font has them."""


def draw_picture(figure: Figure, height: float, dpi: int = DPI) -> Picture:
    view, width = figure.views[0], figure.size.width
    with drawn(figure, view, height) as (canvas, _):
        root = svg_of(canvas, printable(view.description), "")
        missing = _replace_missing_letters(canvas.figure)
        raster = _png(canvas.figure, dpi)
        has_dots = bool(canvas.figure.findobj(lambda artist: artist.get_gid() == "dots"))
    is_shaped = any(map(needs_shaping, root.itertext()))
    if is_shaped and matplotlib.__version_info__ < (3, 11):
        warn(
            "labels in Arabic, Hebrew or an Indian script are drawn wrongly in this document's "
            "figures by this Matplotlib; install matplotlib>=3.11, or write a PDF"
        )
    # In an SVG, Word cannot be relied on to join letters, to write from the right, or to draw
    # the strokes of no length that the individuals are.
    vector = b"" if has_dots or (is_shaped and not missing) else _svg(root, width, height)
    return Picture(raster, vector, width, height, missing)


def warning_of(missing_letters: Iterable[str]) -> str:
    """Empty if there are none."""
    if not (letters := sorted(set(missing_letters))):
        return ""
    return (
        f"no installed font has {quoted(letters, 5)}, so the figures may show empty boxes in "
        "their place; install a font for that script, such as one of the Noto family"
    )


def _svg(root: ElementTree.Element, width: float, height: float) -> bytes:
    """As a file of SVG 1.1, which is what Word reads."""
    root.attrib |= {
        "xmlns:xlink": "http://www.w3.org/1999/xlink",
        "width": f"{width:.1f}pt",
        "height": f"{height:.1f}pt",
        "font-family": "Arial, sans-serif",
    }
    for element in root.iterfind(".//*[@href]"):
        element.set("xlink:href", element.attrib.pop("href"))
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)


def _png(sheet: sheets.Figure, dpi: int) -> bytes:
    """Laid out as the SVG was. A palette loses nothing that shows, and two thirds of the size."""
    sheet.set_layout_engine("none")
    sheet.set_dpi(dpi)
    sheet.set_frameon(True)
    canvas = FigureCanvasAgg(sheet)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    image.save(content := io.BytesIO(), "png", dpi=(dpi, dpi))
    return content.getvalue()


def _replace_missing_letters(sheet: sheets.Figure) -> str:
    """Matplotlib would warn of each, every time that it draws one."""
    missing: set[str] = set()
    for text in sheet.findobj(Text):
        if not text.get_text().isascii():
            lacking = set(text.get_text()) - {"\n"}
            for family in text.get_fontfamily():
                path = font_manager.findfont(font_manager.FontProperties(family=[family]))
                font = font_manager.get_font(path)
                lacking = {each for each in lacking if not font.get_char_index(ord(each))}
            if lacking:
                text.set_text(text.get_text().translate(dict.fromkeys(map(ord, lacking), "□")))
                missing |= lacking
    return "".join(sorted(missing))
