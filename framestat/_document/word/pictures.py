"""Pictures: SVG for the programs that draw it, over a fine PNG for those that do not."""

from collections.abc import Iterator

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt
from markupsafe import Markup

from framestat._document.pictures.raster import Picture
from framestat._document.word.markup import Element, w
from framestat._text.printable import printable

_GRAPHIC = """\
<wp:docPr id="{number}" name="{name}" descr="{description}"/>
<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>
<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
<pic:nvPicPr><pic:cNvPr id="{number}" name="{name}"/><pic:cNvPicPr/></pic:nvPicPr>
<pic:blipFill><a:blip r:embed="{raster}">{vector}</a:blip><a:stretch><a:fillRect/></a:stretch>
</pic:blipFill>
<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{x}" cy="{y}"/></a:xfrm>
<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
</pic:pic></a:graphicData></a:graphic>"""
_EXTENT = '<wp:extent cx="{x}" cy="{y}"/><wp:effectExtent l="0" t="0" r="0" b="0"/>'
_NAMESPACES = nsdecls("wp", "a", "pic", "r")
_IN_LINE = Markup(
    f'<wp:inline {_NAMESPACES} distT="0" distB="0" distL="0" distR="0">'
    f"{_EXTENT}{_GRAPHIC}</wp:inline>"
)
_TO_THE_RIGHT = Markup(
    f'<wp:anchor {_NAMESPACES} distT="0" distB="0" distL="190500" distR="0" simplePos="0" '
    'relativeHeight="1" behindDoc="0" locked="0" layoutInCell="1" allowOverlap="0">'
    '<wp:simplePos x="0" y="0"/>'
    '<wp:positionH relativeFrom="margin"><wp:align>right</wp:align></wp:positionH>'
    '<wp:positionV relativeFrom="paragraph"><wp:posOffset>0</wp:posOffset></wp:positionV>'
    f'{_EXTENT}<wp:wrapSquare wrapText="left"/>{_GRAPHIC}</wp:anchor>'
)
_VECTOR = Markup(
    '<a:extLst><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}"><asvg:svgBlip r:embed="{}" '
    'xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main"/></a:ext></a:extLst>'
)


class Gallery:
    """Stores pictures in a document, and gives the runs that show them."""

    def __init__(self, part: Part, numbers: Iterator[int]) -> None:
        self._part, self._numbers = part, numbers
        self.missing_letters: set[str] = set()

    def run(
        self, picture: Picture, name: str, description: str, *, floats: bool = False
    ) -> Element:
        number = next(self._numbers)
        self.missing_letters |= set(picture.missing_letters)
        kind = "png" if picture.raster.startswith(b"\x89PNG") else "jpeg"
        drawing = (_TO_THE_RIGHT if floats else _IN_LINE).format(
            number=number,
            name=printable(name),
            description=printable(description),
            raster=self._stored(picture.raster, number, kind),
            vector=_VECTOR.format(self._stored(picture.vector, number, "svg+xml"))
            if picture.vector
            else "",
            x=int(Pt(picture.width)),
            y=int(Pt(picture.height)),
        )
        return w("r", w("drawing", parse_xml(str(drawing))))

    def _stored(self, content: bytes, number: int, kind: str) -> str:
        name = PackURI(f"/word/media/report{number}.{kind.removesuffix('+xml')}")
        image = Part(name, f"image/{kind}", content, self._part.package)
        return self._part.relate_to(image, RELATIONSHIP_TYPE.IMAGE)
