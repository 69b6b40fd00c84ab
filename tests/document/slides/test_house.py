"""A house template gives its size, layouts, fonts and colours, and nothing else."""

import re
import zipfile

import pptx
import pytest
from pptx.util import Pt

import framestat as fs
from framestat._document.parts import Bar, Bars, Paragraph
from tests.document.slides.decks import (
    SECRET,
    charts,
    deck_of,
    files,
    house,
    misplaced,
    named,
    rewritten,
)
from tests.document.word.documents import schema_errors

PARTS = Bars("A finding", [Bar("Yes", [0.6])], note="90 people."), Paragraph("Some words.")
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def made(tmp_path, template, **options):
    return deck_of(tmp_path / "deck.pptx", *PARTS, template=template, **options)


def bar_colour(deck):
    return charts(deck.slides[1])[0].series[0].format.fill.fore_color


@pytest.mark.parametrize(("name", "wide"), [("house.pptx", False), ("house.potx", True)])
def test_the_size_layouts_fonts_and_colours_are_the_houses(tmp_path, name, wide):
    deck = made(tmp_path, house(tmp_path / name, wide=wide))
    assert deck.slide_width == (12192000 if wide else 9144000)
    assert len(deck.slide_layouts) == 11
    assert [x.slide_layout.name for x in deck.slides] == ["Title Slide", *["Title and Content"] * 2]
    assert named(deck.slides[1], "Chart")[0].is_placeholder
    assert named(deck.slides[2], "Text")[0].is_placeholder
    assert bar_colour(deck).theme_color.name == "ACCENT_1"
    ours = b"".join(
        x for n, x in files(tmp_path / "deck.pptx").items() if re.search("slides/|charts/", n)
    )
    assert set(re.findall(rb'latin typeface="(.*?)"', ours)) == {b"+mn-lt"}
    assert list(misplaced(deck)) == []


def test_nothing_of_its_slides_notes_comments_or_properties_is_kept(tmp_path):
    template = house(tmp_path / "house.pptx")
    extras = {
        "ppt/comments/comment1.xml": ("ppt/slides/_rels/slide1.xml.rels", "comments"),
        "ppt/commentAuthors.xml": ("ppt/_rels/presentation.xml.rels", "commentAuthors"),
        "customXml/item1.xml": ("ppt/_rels/presentation.xml.rels", "customXml"),
        "docProps/custom.xml": ("_rels/.rels", "custom-properties"),
        "ppt/slides/slide1.xml": ("ppt/slideMasters/_rels/slideMaster1.xml.rels", "slide"),
    }
    with zipfile.ZipFile(template, "a") as archive:
        for name in list(extras)[:-1]:
            archive.writestr(name, f"<x>{SECRET}</x>")

    def linked(name, text):
        for at, (target, (source, kind)) in enumerate(extras.items(), 90):
            link = f'<Relationship Id="rId{at}" Type="{LINKS}/{kind}" Target="/{target}"/>'
            text = text.replace("</Relationships>", link * (name == source) + "</Relationships>")
        if name.endswith("slideMaster1.xml"):
            button = 'name="Title Placeholder 1"><a:hlinkClick r:id="rId94"/></p:cNvPr>'
            text = text.replace('name="Title Placeholder 1"/>', button)
        show = f'<p:custShowLst><p:custShow name="{SECRET}" id="0"/></p:custShowLst>'
        return text.replace("<p:defaultTextStyle>", f"{show}<p:defaultTextStyle>")

    before = rewritten(template, linked).read_bytes()
    assert len(made(tmp_path, template).slides) == 3
    written = files(tmp_path / "deck.pptx")
    assert [name for name, content in written.items() if SECRET.encode() in content] == []
    assert [name for name in written if re.search("media|thumbnail|comment|custom", name)] == []
    assert schema_errors(tmp_path / "deck.pptx") == []
    assert template.read_bytes() == before


def test_a_deck_serves_as_the_template_of_the_next(tmp_path):
    deck_of(first := tmp_path / "first.pptx", Bars(SECRET, [Bar(SECRET, [0.1])]), accent="teal")
    assert len(made(tmp_path, first).slides) == 3
    written = files(tmp_path / "deck.pptx")
    assert not any(SECRET.encode() in content for content in written.values())
    assert sum("embeddings" in name for name in written) == 1
    assert b"008080" in written["ppt/theme/theme1.xml"]


def test_on_a_dark_slide_a_dark_accent_is_passed_over(tmp_path):
    deck = made(tmp_path, house(tmp_path / "dark.pptx", dark=True))
    assert bar_colour(deck).theme_color.name == "ACCENT_3"
    labels = charts(deck.slides[1])[0].category_axis.tick_labels
    assert labels.font.color.theme_color.name == "TEXT_1"


def test_text_is_made_light_where_only_the_background_was_made_dark(tmp_path):
    black = '<p:bgPr><a:solidFill><a:srgbClr val="000000"/></a:solidFill></p:bgPr>'
    template = rewritten(
        house(tmp_path / "h.pptx"), lambda _, x: re.sub("<p:bgRef.*?</p:bgRef>", black, x)
    )
    chart = charts(made(tmp_path, template).slides[1])[0]
    assert str(chart.category_axis.tick_labels.font.color.rgb) == "FFFFFF"


def test_a_given_accent_stands_over_the_houses(tmp_path):
    deck = made(tmp_path, house(tmp_path / "house.pptx"), accent="teal")
    assert str(bar_colour(deck).rgb) == "008080"


@pytest.mark.parametrize(
    ("layouts", "used"),
    [([5], "Title Only"), ([3, 6], "Two Content"), ([2, 4, 5, 7, 8, 9, 10], "Title Only")],
)
def test_it_makes_do_with_the_layouts_that_there_are(tmp_path, layouts, used):
    deck = made(tmp_path, house(tmp_path / "house.pptx", layouts=layouts), subtitle="A subtitle")
    assert deck.slides[1].slide_layout.name == used
    assert named(deck.slides[0], "Subtitle")
    assert list(misplaced(deck)) == []


@pytest.mark.parametrize("layout", [1, 5])
def test_a_title_may_stand_beside_the_chart(tmp_path, layout):
    source = pptx.Presentation(template := house(tmp_path / "h.pptx", wide=True, layouts=[layout]))
    places = {0: (20, 40, 230, 420), 1: (280, 40, 640, 440)}
    for shape in source.slide_layouts[0].placeholders:
        if place := places.get(shape.placeholder_format.idx):
            shape.left, shape.top, shape.width, shape.height = map(Pt, place)
    source.save(template)
    slide = (deck := made(tmp_path, template)).slides[1]
    assert named(slide, "Chart")[0].left > Pt(250)
    assert list(misplaced(deck)) == []


def test_under_a_title_alone_the_content_avoids_a_logo(tmp_path):
    source = pptx.Presentation(template := house(tmp_path / "h.pptx", wide=True, layouts=[5]))
    logo = source.slides[0].shapes.add_shape(1, *map(Pt, (840, 10, 110, 250)))
    source.slide_layouts[0].element.cSld.spTree.append(logo.element)
    source.save(template)
    for shape in made(tmp_path, template).slides[1].shapes:
        assert shape.name not in ("Chart", "Lead") or shape.left + shape.width < Pt(840)


def macros(path):
    kind = "vnd.ms-powerpoint.presentation.macroEnabled.main"
    pattern = "vnd.openxmlformats-officedocument.presentationml.presentation.main"
    rewritten(house(path), lambda _, text: text.replace(pattern, kind))


def broken(part, old, new):
    def change(name, text):
        return text.replace(old, new) if part in name else text

    return lambda path: rewritten(house(path), change)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.write_bytes(b""), "it is damaged"),
        (lambda path: path.write_bytes(house(path).read_bytes()[:9000]), "it is damaged"),
        (
            lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0 and so on"),
            "password, or is in the old",
        ),
        (
            lambda path: pytest.importorskip("docx").Document().save(path),
            "no ordinary presentation",
        ),
        (broken("slideMaster1.xml", "</p:cSld>", ""), "it is damaged"),
        (broken("theme1", "</a:clrScheme>", ""), "it is damaged"),
        (broken("presentation.xml", 'cx="9144000"', 'cx="wide"'), "it is damaged"),
        (macros, "it may hold macros"),
        (lambda path: house(path, layouts=[6]), "none of its layouts has a title"),
        (lambda path: house(path, layouts=[10]), "none of its layouts has a title"),
    ],
)
def test_an_unusable_template_is_refused_and_no_file_is_touched(survey, tmp_path, make, cause):
    make(template := tmp_path / "house.pptx")
    (path := tmp_path / "deck.pptx").write_text("earlier")
    with pytest.raises(fs.FramestatError, match=f"house.pptx' cannot be used: .*{cause}"):
        survey.brief(path, template=template)
    assert path.read_text() == "earlier"


def test_a_template_serves_only_its_own_format(survey, tmp_path):
    template = house(tmp_path / "house.potx")
    with pytest.raises(fs.FramestatError, match=r"\.pptx takes a \.pptx or \.potx template"):
        survey.brief(tmp_path / "brief.html", template=template)


def test_the_command_line_gives_the_template_to_the_slides_alone(tmp_path, monkeypatch):
    from framestat._cli import main

    monkeypatch.chdir(tmp_path)
    fs.demo_survey(200)[["Music", "Gender"]].to_csv("survey.csv", index=False)
    house(tmp_path / "house.potx")
    assert not main(
        ["brief", "survey.csv", "-o", "a.pptx", "-o", "a.html", "--template", "house.potx"]
    )
    assert pptx.Presentation("a.pptx").slide_width == 9144000
    assert (tmp_path / "a.html").exists()
