"""The parts of a workbook's archive, put where fastexcel looks for them.

A workbook may keep its parts anywhere, and say where in its relationships. fastexcel assumes
Excel's usual places, and takes a part that is elsewhere for an absent one.
"""

import io
import posixpath
import re
import shutil
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree

_WORKBOOK = "xl/workbook.xml"
_OTHER_KINDS = {"xl/workbook.bin", "content.xml"}
_USUAL_PLACES = {"sharedStrings": "sharedStrings.xml", "styles": "styles.xml"}
_SHEETS = ("worksheet", "chartsheet", "dialogsheet")
_LARGEST_INDEX = 2**24
# Excel 2013 added an element of the same name, which makes fastexcel forget the 1904 calendar.
_PROPERTIES = re.compile(rb"<(?:\w+:)?workbookPr\b[^<>]*>")


class _Package:
    """Part names hold in any letter case, and some programs write them with backslashes."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.members = {_plain(member.filename): member for member in archive.infolist()}

    def read(self, part: str) -> bytes:
        with self.archive.open(self.members[_plain(part)]) as stream:
            return stream.read(_LARGEST_INDEX)

    def entries(self, part: str) -> list[ElementTree.Element]:
        return list(ElementTree.fromstring(self.read(part))) if _plain(part) in self.members else []

    def workbook(self) -> str | None:
        named = [
            *(
                e.get("Target", "")
                for e in self.entries("_rels/.rels")
                if _kind(e) == "officeDocument"
            ),
            *(
                entry.get("PartName", "")
                for entry in self.entries("[Content_Types].xml")
                if entry.get("ContentType", "").endswith(".main+xml")
            ),
            _WORKBOOK,
        ]
        parts = (part for part in map(_plain, named) if part in self.members)
        return next((p for p in parts if re.search(rb"<(\w+:)?workbook\b", self.read(p))), None)


def _plain(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()


def _kind(relationship: ElementTree.Element) -> str:
    return relationship.get("Type", "").rpartition("/")[2]


def is_workbook(archive: zipfile.ZipFile) -> bool:
    package = _Package(archive)
    if not {_WORKBOOK, *_OTHER_KINDS}.isdisjoint(package.members):
        return True
    return package.workbook() is not None


def in_usual_layout(archive: zipfile.ZipFile) -> bytes | None:
    """The workbook packed again, or `None` if it needs no change."""
    package = _Package(archive)
    if (workbook := package.workbook()) is None:
        return None
    folder, name = posixpath.split(workbook)
    index = f"{folder}/_rels/{name}.rels"
    links = ElementTree.Element("Relationships")
    moves = {}
    is_usual = package.members[workbook].filename == _WORKBOOK
    for number, link in enumerate(package.entries(index)):
        kind, target = _kind(link), link.get("Target", "").replace("\\", "/")
        member = package.members.get(_plain(posixpath.join(folder, target)))
        if member is None or kind not in (*_SHEETS, *_USUAL_PLACES):
            continue
        place = _USUAL_PLACES.get(kind, f"{kind}s/sheet{number}.xml")
        usual = f"{kind}s/{posixpath.basename(target)}" if kind in _SHEETS else place
        is_usual &= member.filename == f"xl/{usual}" and link.get("Target") in (
            usual,
            f"/xl/{usual}",
        )
        moves[f"xl/{place}"] = member
        ElementTree.SubElement(links, "Relationship", link.attrib | {"Target": place})
    for place in _USUAL_PLACES.values():
        if (member := _unlinked(package, place)) and f"xl/{place}" not in moves:
            is_usual &= member.filename == f"xl/{place}"
            moves[f"xl/{place}"] = member
    described = package.read(workbook)
    mended = _with_one_calendar(described)
    if is_usual and mended == described:
        return None
    return _packed(archive, moves, mended, ElementTree.tostring(links))


def _unlinked(package: _Package, place: str) -> zipfile.ZipInfo | None:
    """A part that only the list of content types leads to, if that."""
    ending = f".{place.removesuffix('.xml')}+xml"
    listed = [
        entry.get("PartName", "")
        for entry in package.entries("[Content_Types].xml")
        if entry.get("ContentType", "").endswith(ending)
    ]
    return package.members.get(_plain([*listed, f"xl/{place}"][0]))


def _with_one_calendar(workbook: bytes) -> bytes:
    if not re.search(rb"""date1904=["'](1|true)""", workbook):
        return workbook

    def dated(element: re.Match[bytes]) -> bytes:
        if b"date1904" in element[0]:
            return element[0]
        return element[0].replace(b"workbookPr", b'workbookPr date1904="1"', 1)

    return _PROPERTIES.sub(dated, workbook)


def _packed(
    archive: zipfile.ZipFile, moves: dict[str, zipfile.ZipInfo], workbook: bytes, links: bytes
) -> bytes:
    content = io.BytesIO()
    root = ElementTree.Element("Relationships")
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
    ElementTree.SubElement(root, "Relationship", Id="rId1", Type=kind, Target=_WORKBOOK)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        packed.writestr("_rels/.rels", ElementTree.tostring(root))
        packed.writestr(_WORKBOOK, workbook)
        packed.writestr("xl/_rels/workbook.xml.rels", links)
        for place, member in moves.items():
            with archive.open(member) as old, packed.open(place, "w") as new:
                shutil.copyfileobj(old, new)
    return content.getvalue()
