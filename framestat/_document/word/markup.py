"""WordprocessingML's elements. Word refuses children that are out of the schema's order."""

import re
from collections.abc import Iterable

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml.etree import _Element as Element

from framestat._text.printable import printable

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_FROM_THE_RIGHT = re.compile(rf"([{_RIGHT_TO_LEFT}]+(?:[\W\d]+[{_RIGHT_TO_LEFT}]+)*)")
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def w(tag: str, /, *children: Element | None, **attributes: object) -> Element:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    element.extend(child for child in children if child is not None)
    return element


def twips(points: float) -> int:
    return round(20 * points)


def hexadecimal(colour: str) -> str:
    return colour.removeprefix("#").upper()


def runs(text: str, style: str = "", colour: str = "") -> list[Element]:
    """Word orders the words of Arabic or Hebrew only in a run that says what it holds."""
    found = []
    for at, piece in enumerate(_FROM_THE_RIGHT.split(printable(text))):
        looks = w(
            "rPr",
            w("rStyle", val=style) if style else None,
            w("color", val=hexadecimal(colour)) if colour else None,
            w("rtl") if at % 2 else None,
        )
        found += [w("r", looks if len(looks) else None, _text("t", piece))] if piece else []
    return found


def _text(tag: str, text: str) -> Element:
    element = w(tag)
    element.text = text
    element.set(_SPACE, "preserve")
    return element


def paragraph(style: str, content: Iterable[Element] = (), *, keeps: bool = False) -> Element:
    """One that `keeps` stays on the page of the next."""
    return w("p", w("pPr", w("pStyle", val=style), w("keepNext") if keeps else None), *content)


def field_start(instruction: str) -> list[Element]:
    """Each goes in a run of its own."""
    return [
        w("fldChar", fldCharType="begin"),
        _text("instrText", f" {instruction} "),
        w("fldChar", fldCharType="separate"),
    ]


def field_end() -> Element:
    return w("fldChar", fldCharType="end")


def field(instruction: str, shown: str = "", style: str = "") -> list[Element]:
    """What is `shown` stands until the reader's program works the field out."""

    def run(mark: Element) -> Element:
        return w("r", w("rPr", w("rStyle", val=style)) if style else None, mark)

    return [*map(run, field_start(instruction)), *runs(shown, style), run(field_end())]


def instructions(element: Element) -> list[str]:
    """Of the fields within it, in capitals. Word may spread one over several runs."""
    found = [each.get(qn("w:instr"), "") for each in element.iter(qn("w:fldSimple"))] + [""]
    for each in element.iter(qn("w:fldChar"), qn("w:instrText")):
        if each.tag == qn("w:fldChar"):
            found.append("")
        else:
            found[-1] += each.text or ""
    return [text.strip().upper() for text in found if text.strip()]


def has_field(element: Element, name: str) -> bool:
    return any(text.split()[0] == name for text in instructions(element))


def bookmark(number: int, name: str) -> tuple[Element, Element]:
    return w("bookmarkStart", id=number, name=name), w("bookmarkEnd", id=number)
