"""What a sheet's XML says and fastexcel does not pass on: merged cells, and bare formulas."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree

from framestat._reading.table.sheet import Merge

_BLOCK, _OVERLAP = 2**22, 2**13
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_CELL = rb' r="([A-Z]{1,3})[0-9]+"'
_WITH_VALUE = re.compile(
    _CELL
    + rb"[^<>]*>(?:<(?:\w+:)?f\b[^<>]*>[^<>]*(?:</[\w:]+>)?)?<(?:\w+:)?(?:is|v)\b[^<>/]*>(?!</)"
)
# A formula whose result is an empty text has the type "str".
_BARE_FORMULA = re.compile(
    _CELL + rb'(?:(?! t="str")[^<>])*><(?:\w+:)?f\b[^<>]*(?:/>|>[^<>]*</[\w:]+>)'
    rb"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></[\w:]+>)?</(?:\w+:)?c>"
)


@dataclass(frozen=True)
class Markup:
    merges: tuple[Merge, ...] = ()
    bare_formulas: tuple[str, ...] = ()
    """The letters of the columns with a formula whose value is not stored."""


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1][:8]))


def markup_of(content: bytes, sheet: str) -> Markup:
    """Of a workbook in the usual layout. Older and binary formats tell nothing."""
    if not zipfile.is_zipfile(stream := io.BytesIO(content)):
        return Markup()
    with zipfile.ZipFile(stream) as archive:
        if (part := _part_of(archive, sheet)) is None:
            return Markup()
        ranges, formulas = set(), set()
        for block in _blocks(archive, part):
            if b"mergeCell" in block:
                ranges |= set(_MERGED.findall(block))
            if b"f>" in block:
                formulas |= set(_BARE_FORMULA.findall(block))
        tall = [(column_number(c), int(top), int(end)) for c, top, end in ranges if top != end]
        # fastexcel's columns start at the first that holds a value.
        filled = (set(_WITH_VALUE.findall(b)) for b in _blocks(archive, part)) if tall else ()
        first = min((column_number(letters) for own in filled for letters in own), default=1)
    merges = tuple(Merge(column - first, top, end) for column, top, end in sorted(tall))
    return Markup(merges, tuple(own.decode() for own in sorted(formulas, key=column_number)))


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str | None:
    names = set(archive.namelist())
    if not names >= {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"}:
        return None
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in entry.items() if key.endswith("}id")), None)
        part = posixpath.join("xl", targets.get(link, "")).lstrip("/")
        if entry.get("name") == sheet and part in names:
            return part
    return None


def _blocks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    tail = b""
    with archive.open(part) as stream:
        while block := stream.read(_BLOCK):
            yield tail + block
            tail = block[-_OVERLAP:]
