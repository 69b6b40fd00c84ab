"""The sections, set in a Word document between its title and its page numbers."""

from itertools import count

from docx.document import Document as WordFile
from docx.oxml.ns import qn

from framestat._document.document import Document, Written
from framestat._document.heights import height_of, lines_of
from framestat._document.office import unstamped
from framestat._document.parts import PAGE_WIDTH, Figure, Section
from framestat._document.pictures.logo import logo_picture
from framestat._document.pictures.raster import warning_of
from framestat._document.presentation import Presentation
from framestat._document.word.body import Body
from framestat._document.word.contents import contents
from framestat._document.word.house import BOOKMARK, House, open_house
from framestat._document.word.markup import (
    Element,
    bookmark,
    field,
    has_field,
    instructions,
    paragraph,
    runs,
    w,
)
from framestat._document.word.pictures import Gallery
from framestat._document.word.properties import (
    describe,
    shown_properties,
    update_on_opening,
    written_parts,
)
from framestat._document.word.styles import Styles, complete_styles
from framestat._support.progress import stage

# In points, as styles.xml sets them.
_TITLE_LINE, _SUBTITLE_LINE, _BYLINE_AND_HEADING = 26, 17, 62
_CLOSENESS = 0.92
"""Its text takes less room than the PDF's. This still leaves some for another program's ways."""


def check(look: Presentation) -> None:
    if look.template:
        open_house(look.template, look.paper)


def write(document: Document) -> Written:
    stage("Writing the pages", 100)
    look, title = document.presentation, document.title
    house = open_house(look.template, look.paper)
    file = house.document
    styles = complete_styles(file, look, house.width)
    numbers = count(_first_free_number(file))
    body = Body(look, house, styles, numbers, document.sections)
    blocks = _cover(look, title, styles, body.gallery, shown_properties(file.element))

    has_contents = _has_contents(file)
    needs_contents = document.lists_contents and not has_contents
    openings = [section for section in document.sections if section.opens]
    for opening in openings:
        blocks += body.section(opening, _spare(opening, look, title, house))
    rest = [block for each in document.sections if not each.opens for block in body.section(each)]
    if needs_contents:
        blocks += contents(look.words.say("report.contents"), body.entries, styles, house.width)
    if openings and rest and not document.has_contents:
        rest[0].pPr.pageBreakBefore_val = True
    if needs_contents or has_contents:
        update_on_opening(file)
    _insert([*blocks, *rest], house, styles, next(numbers))
    if look.template is None:
        _add_running_title(house, styles, title, any(each.title for each in document.sections))
    _number_pages(house, styles)
    describe(file, look, title)
    return Written(unstamped(file.save), warning=warning_of(body.gallery.missing_letters))


def _first_free_number(document: WordFile) -> int:
    """Bookmarks and drawings are numbered, and Word takes a number used twice for damage."""
    used = [
        each.get("id") or each.get(qn("w:id"), "")
        for part in written_parts(document)
        for each in part.iter(qn("wp:docPr"), qn("w:bookmarkStart"))
    ]
    taken = {int(each) for each in used if each.isdecimal()}
    return next(
        first for first in count(1, 10_000) if taken.isdisjoint(range(first, first + 10_000))
    )


def _has_contents(document: WordFile) -> bool:
    """A list of figures is a TOC field too."""
    fields = instructions(document.element)
    return any(each.split()[0] == "TOC" and r"\C" not in each for each in fields)


def _cover(
    look: Presentation, title: str, styles: Styles, gallery: Gallery, shown: set[str]
) -> list[Element]:
    """Less what the template's own cover shows."""
    author = look.author * ("creator" not in shown)
    lines = {
        "Title": title * ("title" not in shown),
        "Subtitle": look.subtitle * ("subject" not in shown),
        "Byline": " · ".join(filter(None, (author, look.date))),
    }
    blocks = [paragraph(styles[style], runs(text)) for style, text in lines.items() if text]
    if look.logo:
        logo = gallery.run(logo_picture(look.logo), "Logo", "Logo", floats=bool(lines["Title"]))
        if lines["Title"]:
            blocks[0].append(logo)
        else:
            blocks.insert(0, paragraph(styles["Figure"], [logo]))
    return blocks


def _spare(opening: Section, look: Presentation, title: str, house: House) -> float | None:
    """What the first page leaves for its map to grow into. A house's type is not measured."""
    if look.template:
        return None
    cover = _TITLE_LINE * lines_of(title, PAGE_WIDTH - 105 * bool(look.logo), 24)
    if look.subtitle:
        cover += _SUBTITLE_LINE * lines_of(look.subtitle, PAGE_WIDTH, 12)
    parts = sum(
        height_of([part]) * (1 if isinstance(part, Figure) else _CLOSENESS)
        for part in opening.parts
    )
    return house.height - cover - _BYLINE_AND_HEADING - parts


def _insert(blocks: list[Element], house: House, styles: Styles, number: int) -> None:
    if blocks[-1].tag == qn("w:tbl"):
        blocks.append(paragraph(styles["TableEnd"], [w("r")]))
    blocks[-1].pPr.keepNext_val = None
    start, end = bookmark(number, BOOKMARK)
    blocks[0].insert(1, start)
    blocks[-1].append(end)
    for block in blocks:
        house.place.addprevious(block)
    house.place.getparent().remove(house.place)


def _add_running_title(house: House, styles: Styles, title: str, has_sections: bool) -> None:
    """Word finds the section's name for each page. The first page has its title already."""
    section = house.section
    section.different_first_page_header_footer = True
    content = field("TITLE", title)
    content += [w("r", w("tab")), *field("STYLEREF 1")] if has_sections else []
    section.header._element[:] = [paragraph(styles["Header"], content)]
    section.first_page_header._element[:] = [paragraph(styles["Header"])]
    section.first_page_footer._element[:] = [_page_count(styles)]


def _number_pages(house: House, styles: Styles) -> None:
    """Unless the template does."""
    footers = {"default": house.section.footer}
    if house.document.settings.odd_and_even_pages_header_footer:
        footers["even"] = house.section.even_page_footer
    for pages, footer in footers.items():
        head, foot = (house.running(side, pages) for side in ("header", "footer"))
        if any(each is not None and has_field(each, "PAGE") for each in (head, foot)):
            continue
        if foot is None:
            footer.is_linked_to_previous = False
            foot = footer._element
        if not foot.xpath(".//w:r | .//w:tbl | .//w:pBdr"):
            foot[:] = []
        foot.append(_page_count(styles))


def _page_count(styles: Styles) -> Element:
    content = [*field("PAGE", "1"), *runs(" / "), *field("NUMPAGES")]
    return paragraph(styles["PageCount"], content)
