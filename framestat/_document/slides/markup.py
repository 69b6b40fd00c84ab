"""Elements of the Office formats, for what python-pptx has no method."""

from functools import lru_cache
from typing import Any

from lxml.etree import XPath
from pptx.oxml import parse_xml

Element = Any

NAMESPACES = {
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "c": "http://schemas.openxmlformats.org/drawingml/2006/chart",
    "p": "http://schemas.openxmlformats.org/presentationml/2006/main",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "p14": "http://schemas.microsoft.com/office/powerpoint/2010/main",
    "asvg": "http://schemas.microsoft.com/office/drawing/2016/SVG/main",
}
_ROOT = parse_xml("<root/>")


def qualified(name: str) -> str:
    prefix, _, own = name.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{own}"


def local(node: Element) -> str:
    return str(node.tag).rpartition("}")[2]


def tag(kind: str, /, *children: Element | str | None, **attributes: object) -> Element:
    """A child that is a string is its text. Children and attributes that are None are left out."""
    prefix = kind.partition(":")[0]
    made = _ROOT.makeelement(qualified(kind), nsmap={prefix: NAMESPACES[prefix]})
    for key, value in attributes.items():
        if value is not None:
            made.set(key, str(value))
    for child in children:
        if isinstance(child, str):
            made.text = child
        elif child is not None:
            made.append(child)
    return made


@lru_cache(256)
def _compiled(path: str) -> XPath:
    return XPath(path, namespaces=NAMESPACES)


def find(node: Element, path: str) -> list[Any]:
    return list(_compiled(path)(node))


def remove(node: Element, path: str) -> None:
    for each in find(node, path):
        each.getparent().remove(each)
