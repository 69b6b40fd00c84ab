"""What a template still holds of the text that was taken out of it."""

from collections.abc import Collection

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml import etree

_INSERTED = ("image", "chart", "oleObject", "package", "hyperlink")
_NOTES = {"footnotes": "footnote", "endnotes": "endnote", "comments": "comment"}


def drop_orphans(document: Document) -> None:
    """An earlier report's figures, notes and comments must not travel, unseen, in this one."""
    body, part = document.element.body, document.part
    used = set(body.xpath(".//@r:* | .//@*[local-name() = 'relid']"))
    has_comments = bool(body.xpath(".//w:commentReference"))
    for name, link in list(part.rels.items()):
        kind = link.reltype.rpartition("/")[2]
        is_comment = kind.startswith(("comments", "people"))
        if (kind in _INSERTED and name not in used) or (is_comment and not has_comments):
            del part.rels[name]
        elif kind in _NOTES:
            cited = set(body.xpath(f".//w:{_NOTES[kind]}Reference/@w:id"))
            part.rels.add_relationship(link.reltype, _with_only(link.target_part, cited), name)
    for name, link in list(part.package.rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del part.package.rels[name]
    starts, ends = (set(body.xpath(f".//w:bookmark{end}/@w:id")) for end in ("Start", "End"))
    for mark in body.xpath(".//w:bookmarkStart | .//w:bookmarkEnd"):
        if mark.get(qn("w:id")) not in starts & ends:
            mark.getparent().remove(mark)


def _with_only(notes: Part, cited: Collection[str]) -> Part:
    """The rules above a page's notes are notes too, with a type of their own."""
    root = parse_xml(notes.blob)
    for note in list(root):
        if note.get(qn("w:id")) not in cited and note.get(qn("w:type"), "normal") == "normal":
            root.remove(note)
    content = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
    kept = Part(notes.partname, notes.content_type, content, notes.package)
    used = {value for element in root.iter() for value in element.attrib.values()}
    for name, link in notes.rels.items():
        if name in used:
            target = link.target_ref if link.is_external else link.target_part
            kept.rels.add_relationship(link.reltype, target, name, link.is_external)
    return kept
