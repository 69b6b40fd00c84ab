"""What a document says of itself: its title, author and language, and what Word does on opening."""

import datetime
import locale
import re

from docx.document import Document
from docx.opc.part import XmlPart
from docx.oxml.ns import qn

from framestat._document.presentation import Presentation
from framestat._document.word.markup import Element, has_field, instructions, w
from framestat._text.printable import shortened
from framestat._version import __version__

_LONGEST = 255
_AFTER_UPDATE_FIELDS = {
    qn(f"w:{name}")
    for name in (
        *("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids"),
        *("attachedSchema", "themeFontLang", "clrSchemeMapping", "doNotIncludeSubdocsInStats"),
        *("doNotAutoCompressPictures", "forceUpgrade", "captions", "readModeInkLockDown"),
        *("smartTagType", "shapeDefaults", "doNotEmbedSmartTags", "decimalSymbol", "listSeparator"),
    )
}
_BOUND = re.compile(r"coreProperties(?:\[1\])?/\w+:(title|subject|creator)\b")
_FIELDS = {"TITLE": "title", "SUBJECT": "subject", "AUTHOR": "creator"}


def describe(document: Document, look: Presentation, title: str) -> None:
    """Nothing remains of who wrote the template, or when."""
    tag, core = _set_language(document, look.words.language), document.core_properties
    given = {"title": title, "subject": look.subtitle, "creator": look.author}
    texts = {name: shortened(text, _LONGEST) for name, text in given.items()}
    core.title, core.subject, core.author = texts.values()
    core.language, core.last_modified_by, core.revision = tag, f"framestat {__version__}", 1
    for each in list(core._element):
        if each.tag in (qn("dcterms:created"), qn("dcterms:modified"), qn("cp:lastPrinted")):
            core._element.remove(each)
    if look.day:
        core.created = core.modified = datetime.datetime.combine(look.day, datetime.time(12))
    for element in written_parts(document):
        _fill(element, texts)


def written_parts(document: Document) -> list[Element]:
    parts = document.part.package.iter_parts()
    return [part.element for part in parts if isinstance(part, XmlPart)]


def shown_properties(body: Element) -> set[str]:
    """Those that a template's cover displays: of "title", "subject" and "creator"."""
    fields = {_FIELDS.get(text.split()[0], "") for text in instructions(body)}
    return {*fields, *map(_bound_to, body.iter(qn("w:sdt")))} - {""}


def _bound_to(control: Element) -> str:
    binding = control.find(f"{qn('w:sdtPr')}/{qn('w:dataBinding')}")
    found = binding is not None and _BOUND.search(binding.get(qn("w:xpath"), ""))
    return found[1] if found else ""


def _fill(element: Element, texts: dict[str, str]) -> None:
    """Word fills these controls and fields itself, but a preview shows what they last held."""
    for control in element.iter(qn("w:sdt")):
        if name := _bound_to(control):
            for prompt in control.findall(f"{qn('w:sdtPr')}/{qn('w:showingPlcHdr')}"):
                for each in (prompt, *control.iterfind(f".//{qn('w:r')}//{qn('w:rStyle')}")):
                    each.getparent().remove(each)
            _rewrite(list(control.iter(qn("w:t"))), texts[name])
    for simple in element.iter(qn("w:fldSimple")):
        for name in (name for code, name in _FIELDS.items() if has_field(simple, code)):
            _rewrite(list(simple.iter(qn("w:t"))), texts[name])
    code, shown = "", []
    for each in element.iter(qn("w:fldChar"), qn("w:instrText"), qn("w:t")):
        if each.tag == qn("w:t"):
            shown.append(each)
        elif each.tag == qn("w:instrText"):
            code += each.text or ""
        elif (kind := each.get(qn("w:fldCharType"))) != "separate":
            if kind == "end" and (name := _FIELDS.get(code.strip().partition(" ")[0].upper(), "")):
                _rewrite(shown, texts[name])
            code, shown = "", []


def _rewrite(pieces: list[Element], text: str) -> None:
    for at, piece in enumerate(pieces):
        piece.text = "" if at else text


def _set_language(document: Document, language: str) -> str:
    """For the spelling checker. A house's own variety of the language stands."""
    sheet, tag = document.styles.element, _tag_of(language)
    said = sheet.xpath("(w:docDefaults | w:style[@w:default])//w:lang/@w:val")
    if said and said[-1].partition("-")[0].lower() == tag.partition("-")[0]:
        tag = said[-1]
    holder = sheet
    for name in ("docDefaults", "rPrDefault", "rPr"):
        if holder.find(qn(f"w:{name}")) is None:
            holder.insert(0, w(name))
        holder = holder.find(qn(f"w:{name}"))
    if holder.find(qn("w:lang")) is None:
        holder.insert_element_before(w("lang"), "w:eastAsianLayout", "w:specVanish", "w:oMath")
    for each in sheet.iter(qn("w:lang")):
        each.set(qn("w:val"), tag)
    return tag


def _tag_of(language: str) -> str:
    """A folder of wording that is not named for a language is English. Ours is British."""
    name = locale.normalize(language.replace("-", "_")).partition(".")[0]
    is_known = language != "en" and re.fullmatch("[a-z]{2,3}_[A-Z]{2}", name)
    return name.replace("_", "-") if is_known else "en-GB"


def update_on_opening(document: Document) -> None:
    options = document.settings.element
    for earlier in options.findall(qn("w:updateFields")):
        options.remove(earlier)
    later = (
        at
        for at, each in enumerate(options)
        if each.tag in _AFTER_UPDATE_FIELDS or not str(each.tag).startswith(qn("w:"))
    )
    options.insert(next(later, len(options)), w("updateFields", val="true"))
