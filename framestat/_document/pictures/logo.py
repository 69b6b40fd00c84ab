"""The logo, as a picture for office programs."""

import base64
import io
import re
from xml.etree import ElementTree

from PIL import Image

from framestat._document.pictures.raster import Picture
from framestat._errors import FramestatError, warn

_LOGO_BOX = 90, 36


def logo_picture(address: str) -> Picture:
    """From a data URI."""
    kind, _, encoded = address.partition(",")
    raster, vector = base64.b64decode(encoded), b""
    try:
        if "svg" in kind:
            vector, (width, height) = raster, _svg_size(raster)
            Image.new("RGBA", (1, 1)).save(clear := io.BytesIO(), "png")
            raster = clear.getvalue()
            warn("an SVG logo shows only in programs as recent as Office 2019; a PNG shows in all")
        else:
            with Image.open(io.BytesIO(raster)) as image:
                width, height = image.size
        scale = min(_LOGO_BOX[0] / width, _LOGO_BOX[1] / height)
    except (OSError, ValueError, SyntaxError, ZeroDivisionError) as error:
        raise FramestatError(
            "the logo is damaged, or does not say its size; save it again as a PNG"
        ) from error
    return Picture(raster, vector, scale * width, scale * height)


def _svg_size(content: bytes) -> tuple[float, float]:
    given = ElementTree.fromstring(content).attrib
    lengths = given.get("viewBox") or f"{given.get('width')} {given.get('height')}"
    width, height = map(float, re.findall(r"[\d.]+", lengths)[-2:])
    return width, height
