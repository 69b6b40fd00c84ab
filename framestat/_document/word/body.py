"""The parts of a document as Word's paragraphs, tables and pictures."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from docx.oxml.ns import qn

from framestat._document.heights import height_of
from framestat._document.keeping import TALLEST_PIECE, closing_text, loose_paragraphs
from framestat._document.parts import (
    PAGE_WIDTH,
    AxisLines,
    Bars,
    Beside,
    Cards,
    Code,
    Figure,
    Heading,
    Highlight,
    Items,
    Paragraph,
    Part,
    Section,
    Table,
    every_part,
)
from framestat._document.pictures.raster import draw_picture
from framestat._document.presentation import Presentation
from framestat._document.word.bars import bars, highlight
from framestat._document.word.contents import Listed
from framestat._document.word.house import House
from framestat._document.word.markup import Element, bookmark, field, paragraph, runs, twips, w
from framestat._document.word.pictures import Gallery
from framestat._document.word.styles import Styles
from framestat._document.word.tables import Tables, as_one_table, cell_of, grid, row_of
from framestat._support.progress import tell
from framestat._text.printable import printable

_STYLES = {
    "note": "TableNote",
    "opening": "Opening",
    "guide": "Guide",
    "omitted": "Omission",
    "caution": "Caution",
}
_GROWTH = 0.3
"""How far from its least height to its most a figure goes, since Word makes the pages."""
_NARROWEST = 0.85
"""A figure is laid out for at least this share of its width, and then shrunk."""
_TALLEST = 0.8
"""Of the page, which leaves room for a heading and a caption."""
_GAP = 10.0


class Body:
    """Numbers the captions, and notes the headings for the contents, as it writes."""

    def __init__(
        self,
        look: Presentation,
        house: House,
        styles: Styles,
        numbers: Iterator[int],
        sections: Sequence[Section],
    ) -> None:
        self.entries: list[Listed] = []
        self.gallery = Gallery(house.document.part, numbers)
        self._look, self._house, self._styles, self._numbers = look, house, styles, numbers
        self._tables = Tables(styles, look.accent, look.accent_tint, bool(look.template))
        self._scale = house.width / PAGE_WIDTH
        self._captions = Counter[str]()
        self._n_figures, self._closing = _count_figures(sections), closing_text(sections[-1])

    def section(self, section: Section, spare: float | None = None) -> list[Element]:
        """Its figure takes up the `spare` height, where that is known."""
        blocks = [self._heading(1, Heading(section.title))] if section.title else []
        if blocks and section.starts_page:
            blocks[0].pPr.pageBreakBefore_val = True
        follows_display, loose = not section.title, loose_paragraphs([section])
        for part in every_part(section.parts):
            plain = "TextAfterDisplay" if follows_display else "BodyText"
            if not (own := self._part(part, section.title, plain, spare)):
                continue
            if id(part) in loose:
                own[0].pPr.keepNext_val = False
            if id(part) in self._closing:
                for block in own:
                    block.pPr.keepNext_val = block.pPr.keepLines_val = True
            # Word joins two tables that touch.
            if blocks and _is_table(blocks[-1]) and _is_table(own[0]):
                blocks += self._table_end()
            if blocks and isinstance(part, Paragraph) and part.style == "note":
                _keep_with_its_note(blocks[-1])
            blocks += own
            follows_display = isinstance(part, AxisLines | Table | Cards | Bars | Figure | Beside)
        return blocks

    def _part(self, part: Part, title: str, plain: str, spare: float | None) -> list[Element]:
        match part:
            case Paragraph():
                lead = runs(part.lead and f"{part.lead} ", self._styles["Strong"])
                style = self._styles[_STYLES.get(part.style, plain)]
                return [paragraph(style, [*lead, *runs(part.text)], keeps=part.style == "keep")]
            case Heading():
                return [self._heading(2, part)]
            case Items():
                return self._items(part, plain)
            case Code():
                lines = ([w("r", w("br")), *runs(line)] for line in part.text.split("\n"))
                content = [run for line in lines for run in line][1:]
                return [paragraph(self._styles["SourceCode"], content)]
            case AxisLines():
                return [self._tables.axis_lines(part, self._house.width, printable(title))]
            case Table() | Cards():
                table = part if isinstance(part, Table) else as_one_table(part)
                own = sum(table.widths) * max(self._scale, 1)
                return self._table(table, min(own, self._house.width))
            case Highlight():
                return [highlight(part, self._styles, self._house.width)]
            case Bars():
                return bars(part, self._styles, self._look, self._house.width)
            case Figure():
                return self._figure(part, self._scale * part.size.width, spare)
            case Beside():
                return self._beside(part.parts)
        return []

    def _heading(self, level: int, part: Heading) -> Element:
        number = next(self._numbers)
        aside = part.aside and f" · {part.aside}"
        self.entries.append(entry := Listed(level, part.text + aside, f"_Toc{number:09}"))
        start, end = bookmark(number, entry.bookmark)
        content = [start, *runs(part.text), *runs(aside, self._styles["HeadingAside"]), end]
        return paragraph(self._styles[f"Heading{level}"], content)

    def _items(self, part: Items, plain: str) -> list[Element]:
        if part.style == "caution":
            head, item = "CautionTitle", "Caution"
        elif part.style in ("key", "references"):
            head, item = "ListTitle", "CaptionNote"
        else:
            alone = "BodyText" if part.title else plain
            head, item = "ListTitle", "ListBullet" if len(part.texts) > 1 else alone
        texts = [(head, part.title), *((item, text) for text in part.texts)]
        return [paragraph(self._styles[style], runs(text)) for style, text in texts if text]

    def _caption(self, part: Table | Figure) -> tuple[str, list[Element]]:
        """Its label, and its paragraphs. A note stands apart, out of any list of figures."""
        styles, is_table = self._styles, isinstance(part, Table)
        word, strong = (
            printable(self._look.words.say(f"report.{part.kind}")),
            styles["CaptionLabel"],
        )
        self._captions[part.kind] += 1
        number = str(self._captions[part.kind])
        # Word's own command for captions names its sequences by these words too.
        sequence = re.sub(r"\W", "_", word) or part.kind
        content = [
            *runs(f"{word} ", strong),
            *field(rf"SEQ {sequence} \* ARABIC", number, strong),
            *runs(". ", strong),
            *runs(part.caption),
        ]
        style = styles["TableCaption" if is_table else "Caption"]
        blocks = [paragraph(style, content, keeps=bool(part.note) and not is_table)]
        if part.note:
            blocks.append(paragraph(styles["CaptionNote"], runs(part.note), keeps=is_table))
        return f"{word} {number}", blocks

    def _table(self, table: Table, width: float) -> list[Element]:
        label, caption = self._caption(table) if table.caption or table.note else ("", [])
        return [*caption, self._tables.table(table, width, printable(table.caption) or label)]

    def _table_end(self) -> list[Element]:
        return [paragraph(self._styles["TableEnd"])]

    def _figure(self, figure: Figure, width: float, spare: float | None = None) -> list[Element]:
        own, least, most = figure.size
        if spare is None:
            spare = min(_GROWTH * (most - least), TALLEST_PIECE - height_of([figure]))
        growth = min(max(spare, 0), most - least)
        tallest = _TALLEST * self._house.height
        size = figure.size._replace(width=max(width, _NARROWEST * own))
        picture = draw_picture(replace(figure, size=size), max(least, min(least + growth, tallest)))
        shrink = min(width / picture.width, tallest / picture.height)
        picture = picture._replace(width=shrink * picture.width, height=shrink * picture.height)
        label, caption = self._caption(figure)
        tell(self._captions[figure.kind], self._n_figures)
        description = f"{figure.views[0].description} {figure.note}".strip()
        run = self.gallery.run(picture, label, description)
        return [paragraph(self._styles["Figure"], [run]), *caption]

    def _beside(self, parts: Sequence[Table | Figure]) -> list[Element]:
        own = [sum(p.widths) if isinstance(p, Table) else p.size.width for p in parts]
        scale = min(self._scale, (self._house.width - _GAP * (len(parts) - 1)) / sum(own))
        widths = [scale * each for each in own]
        contents = [
            self._table(part, width) if isinstance(part, Table) else self._figure(part, width)
            for part, width in zip(parts, widths, strict=True)
        ]
        if len(parts) == 1:
            return contents[0]
        columns = [*(width + _GAP for width in widths[:-1]), widths[-1]]
        cells = []
        for width, inner, content in zip(columns, widths, contents, strict=True):
            # A row stays whole anyway, and Word would tie it to what follows the table.
            for block in content:
                if not _is_table(block):
                    block.pPr.keepNext_val = False
            # A cell ends in a paragraph.
            content += self._table_end() * _is_table(content[-1])
            margin = w("tcMar", w("right", w=twips(width - inner), type="dxa"))
            cells.append(cell_of(width, content, margin))
        return [grid(self._styles["SideBySide"], columns, [row_of(cells)])]


def _count_figures(sections: Iterable[Section]) -> int:
    parts = every_part(part for section in sections for part in section.parts)
    rows = (part.parts if isinstance(part, Beside) else [part] for part in parts)
    return sum(isinstance(each, Figure) for row in rows for each in row)


def _is_table(block: Element) -> bool:
    return block.tag == qn("w:tbl")


def _keep_with_its_note(table: Element) -> None:
    for each in table.xpath("w:tr[last()]/w:tc/w:p"):
        each.pPr.keepNext_val = True
