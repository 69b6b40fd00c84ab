"""The styles that a report uses: the house's own where it has them, and ours beside them."""

from itertools import count
from typing import cast

import jinja2
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart

from framestat._document.presentation import Presentation
from framestat._document.word.markup import Element, hexadecimal, twips, w
from framestat._text.wording import TEMPLATES

Styles = dict[str, str]
"""From a style's id in styles.xml to its id in the document."""

_ID, _VALUE = qn("w:styleId"), qn("w:val")


def complete_styles(document: Document, look: Presentation, width: float) -> Styles:
    """Styles are matched by name: Word translates their ids, and never the names that it saves."""
    sheet = document.styles.element
    present = {_key(style): style for style in sheet.findall(qn("w:style")) if style.get(_ID)}
    taken = {style.get(_ID).casefold() for style in present.values()}
    names = {name for _, name in present}
    ids, added = {}, []
    for style in _ours(document, look, width, present).findall(qn("w:style")):
        own, (kind, name) = style.get(_ID), _key(style)
        match = present.get((kind, name))
        if match is None and style.get(qn("w:default")):
            match = sheet.default_for(style.type)
        if match is not None:
            ids[own] = match.get(_ID)
            continue
        candidates = (f"{own}{number or ''}" for number in count())
        ids[own] = next(each for each in candidates if each.casefold() not in taken)
        style.set(_ID, ids[own])
        if name in names:
            style.name_val += " (report)"
        added.append(style)
    for style in added:
        for link in style.iter(qn("w:basedOn"), qn("w:next")):
            link.set(_VALUE, ids.get(link.get(_VALUE), link.get(_VALUE)))
        for number in style.iter(qn("w:numId")):
            number.set(_VALUE, str(_add_bullets(document, style.get(_ID))))
        sheet.append(style)
    # Word 2010 kept a copy of the styles, and would read that one.
    for name, link in list(document.part.rels.items()):
        if link.reltype.endswith("/stylesWithEffects"):
            del document.part.rels[name]
    return ids


def _key(style: Element) -> tuple[str, str]:
    return style.get(qn("w:type"), "paragraph"), (style.name_val or "").casefold()


def _ours(
    document: Document, look: Presentation, width: float, present: dict[tuple[str, str], Element]
) -> Element:
    tables = {style.get(_ID) for (kind, _), style in present.items() if kind == "table"}
    chosen = document.settings.element.xpath("w:defaultTableStyle/@w:val")
    caption = present.get(("paragraph", "caption"))
    gaps = document.styles.element.xpath(
        "(w:docDefaults | w:style[@w:default and @w:type='paragraph'])//w:spacing/@w:after"
    )
    source = (TEMPLATES / "word" / "styles.xml").read_text(encoding="utf-8")
    text = jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined).render(
        house=look.template is not None,
        house_table=next((name for name in chosen if name in tables), ""),
        is_tight=not gaps or gaps[-1] == "0",
        # Bold upon bold is plain, in Word.
        bold_captions=caption is not None and bool(caption.xpath("w:rPr/w:b")),
        width=twips(width),
        accent=hexadecimal(look.accent),
        accent_text=hexadecimal(look.accent_text),
        accent_tint=hexadecimal(look.accent_tint),
    )
    return parse_xml(text.strip())


def _add_bullets(document: Document, style: str) -> int:
    """Gives the number of the new list."""
    part = document.part
    try:
        lists = cast(NumberingPart, part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)).element
    except KeyError:
        lists, name = w("numbering"), part.package.next_partname("/word/numbering%d.xml")
        numbering = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, lists, part.package)
        part.relate_to(numbering, RELATIONSHIP_TYPE.NUMBERING)
    used = lists.xpath("w:abstractNum/@w:abstractNumId | w:num/@w:numId")
    number = 1 + max(map(int, used), default=0)
    level = w(
        "lvl",
        w("start", val=1),
        w("numFmt", val="bullet"),
        w("pStyle", val=style),
        w("lvlText", val="•"),
        w("lvlJc", val="left"),
        w("pPr", w("ind", left=240, hanging=240)),
        ilvl=0,
    )
    definition = w("abstractNum", level, abstractNumId=number)
    lists.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")
    use = w("num", w("abstractNumId", val=number), numId=number)
    lists.insert_element_before(use, "w:numIdMacAtCleanup")
    return number
