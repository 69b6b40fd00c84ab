"""Reading a deck back, and house templates like those that PowerPoint saves."""

import io
import re
import shutil
import subprocess
import zipfile
from html import unescape
from itertools import combinations

import pptx
import pytest
from PIL import Image
from pptx.util import Inches, Pt

from framestat._document.document import Document
from framestat._document.parts import Section
from framestat._document.presentation import parse_presentation
from tests.document.word.documents import converted

SECRET = "Quarterly secrets"
_WORD = re.compile(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>')


def deck_of(path, *parts, **options):
    """A cover, and then one section of these parts."""
    look = parse_presentation(path, options)
    Document("Test", look, [Section("only", "Section", parts)]).save(path)
    return pptx.Presentation(path)


def named(slide, name):
    return [shape for shape in slide.shapes if shape.name == name]


def charts(slide):
    return [shape.chart for shape in slide.shapes if getattr(shape, "has_chart", False)]


def cells(shape):
    return [[cell.text for cell in row.cells] for row in shape.table.rows]


def shown(slide):
    """All the text that an audience sees."""
    texts = [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]
    texts += [x for shape in named(slide, "Table") for row in cells(shape) for x in row]
    texts += [label for chart in charts(slide) for label in chart.plots[0].categories]
    return "\n".join(texts)


def notes(slide):
    return slide.notes_slide.notes_text_frame.text


def files(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(path, change):
    """`change` takes the name and the text of each XML file."""
    before = files(path)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in before.items():
            is_text = name.endswith((".xml", ".rels"))
            archive.writestr(name, change(name, content.decode()) if is_text else content)
    return path


def picture(colour, size=(40, 20)):
    Image.new("RGB", size, colour).save(content := io.BytesIO(), "png")
    return content.getvalue()


def house(path, *, wide=False, dark=False, font="Georgia", layouts=range(11)):
    """Office's own layouts, in a deck that has been used: with slides, notes and properties."""
    deck = pptx.Presentation()
    if wide:
        for sheet in (*deck.slide_layouts, deck.slide_master):
            for frame in sheet.element.xpath(".//p:spPr/a:xfrm"):
                frame.x, frame.cx = frame.x * 4 // 3, frame.cx * 4 // 3
        deck.slide_width = deck.slide_width * 4 // 3
    for layout in [x for at, x in enumerate(deck.slide_layouts) if at not in layouts]:
        deck.slide_layouts.remove(layout)
    slide = deck.slides.add_slide(deck.slide_layouts[0])
    slide.shapes.add_textbox(0, 0, Inches(3), Inches(1)).text = SECRET
    slide.shapes.add_picture(io.BytesIO(picture("red")), 0, 0)
    slide.notes_slide.notes_text_frame.text = SECRET
    deck.notes_master.placeholders[0].text = SECRET
    core = deck.core_properties
    core.title = core.author = core.comments = core.keywords = core.last_modified_by = SECRET
    deck.save(path)

    def restyled(name, text):
        text = text.replace('typeface="Calibri"', f'typeface="{font}"')
        if dark and "slideMaster1" in name:
            text = text.replace('bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2"', _DARK)
        if path.suffix == ".potx":
            text = text.replace("presentationml.presentation.main", "presentationml.template.main")
        return text.replace(' type="screen4x3"', "").replace(
            "4F81BD", "14303F" if dark else "7A1F5C"
        )

    return rewritten(path, restyled)


_DARK = 'bg1="dk2" tx1="lt1" bg2="dk1" tx2="lt2"'


def _box(shape):
    return shape.left, shape.top, shape.left + shape.width, shape.top + shape.height


def _overlap(a, b):
    return min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])


def misplaced(deck):
    """Shapes that leave their slide, lie on each other or are empty."""
    for number, slide in enumerate(deck.slides, 1):
        for shape in slide.shapes:
            left, top, right, bottom = _box(shape)
            if min(left, top) < 0 or right > deck.slide_width or bottom > deck.slide_height:
                yield number, "off the slide", shape.name
            if shape.has_text_frame and not shape.text_frame.text:
                yield number, "empty", shape.name
        for one, other in combinations(slide.shapes, 2):
            if min(_overlap(_box(one), _box(other))) > Pt(0.5):
                yield number, one.name, other.name


def badly_drawn(path, pdf=None):
    """What LibreOffice draws outside its shape or over another word, and labels that it cuts."""
    if not shutil.which("pdftotext"):
        pytest.skip("Poppler's pdftotext is not installed")
    command = ["pdftotext", "-bbox", pdf or converted(path, "pdf"), "-"]
    pages = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    slides = pptx.Presentation(path).slides
    for number, (slide, page) in enumerate(zip(slides, pages.split("<page ")[1:], strict=True), 1):
        words = [
            ([Pt(float(x)) for x in box], unescape(text)) for *box, text in _WORD.findall(page)
        ]
        boxes = [_box(shape) for shape in slide.shapes]
        for box, text in words:
            width, height = box[2] - box[0], box[3] - box[1]
            overlaps = (_overlap(box, each) for each in boxes)
            if not any(x > width - Pt(2) and y > 0.7 * height for x, y in overlaps):
                yield number, "outside", text
        for (one, text), (other, second) in combinations(words, 2):
            x, y = _overlap(one, other)
            if x > Pt(1.5) and y > 0.45 * min(one[3] - one[1], other[3] - other[1]):
                yield number, text, second
        drawn = "".join(text for _, text in words)
        for word in re.findall(r"[A-Za-z]{4,}", shown(slide)):
            if word.lower() not in drawn.lower().replace("ﬁ", "fi").replace("ﬂ", "fl"):
                yield number, "lost", word
