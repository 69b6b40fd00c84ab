"""A document's parts as JSON, which the page lays out itself. Its figures come later, as images."""

import base64
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from xml.etree import ElementTree

from framestat._document.parts import Beside, Figure, Mark, Part, every_part
from framestat._errors import check_choice
from framestat._explorer.choices import Json
from framestat._explorer.documents import brief_of, changes_of, segments_brief_of
from framestat._explorer.snapshot import Snapshot
from framestat._results.brief import Brief
from framestat._text.wording import Wording

_DOCUMENTS: dict[str, Callable[[Snapshot, Wording], Brief]] = {
    "brief": brief_of,
    "changes": changes_of,
    "segments": segments_brief_of,
}
_FOR_OTHER_WRITERS = ("views", "size", "chart")


def _asked(now: Snapshot, words: Wording, given: dict[str, Json]) -> Brief:
    check_choice("document", name := given.get("name", ""), list(_DOCUMENTS))
    return _DOCUMENTS[name](now, words)


def document_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    brief = _asked(now, words, given)
    figures = list(_figures(brief))

    def plain(value: Json) -> Json:
        if isinstance(value, Mark):
            return [str(mark.name).lower() for mark in value]
        if is_dataclass(value):
            names = (each.name for each in fields(value) if each.name not in _FOR_OTHER_WRITERS)
            own = {name: plain(getattr(value, name)) for name in names}
            own |= {"picture": figures.index(value)} if isinstance(value, Figure) else {}
            return {**own, "kind": getattr(value, "kind", None)}
        if hasattr(value, "_asdict"):
            return {name: plain(each) for name, each in value._asdict().items()}
        if isinstance(value, Sequence) and not isinstance(value, str):
            return list(map(plain, value))
        value = value.item() if hasattr(value, "item") else value
        return None if value != value else value

    return {
        "title": brief.title,
        "subtitle": brief._options.get("subtitle"),
        "sections": plain(brief._pages.sections),
        "hasPictures": bool(figures),
    }


def pictures_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    brief = _asked(now, words, given)
    return {"pictures": now.memo.get(brief, lambda: list(map(_picture, _figures(brief))))}


def _figures(brief: Brief) -> Iterator[Figure]:
    for section in brief._pages.sections:
        for part in every_part(section.parts):
            inner: Sequence[Part] = part.parts if isinstance(part, Beside) else [part]
            yield from (each for each in inner if isinstance(each, Figure))


def _picture(figure: Figure) -> Json:
    """As an image, so that nothing in it is ever part of the page."""
    from framestat._document.pictures.svg import drawn, svg_of

    view = figure.views[0]
    with drawn(figure, view, figure.size.most) as (canvas, _):
        svg = ElementTree.tostring(svg_of(canvas, view.description, "picture"))
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return {"source": source, "description": view.description}
