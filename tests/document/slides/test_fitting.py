"""Awkward text and long charts: nothing overflows, nothing is lost, and text stays text."""

import io

import openpyxl
import pptx
import pytest
from pptx.enum.text import MSO_AUTO_SIZE
from pptx.util import Pt

from framestat._document.document import Document
from framestat._document.parts import (
    WIDE_MAP,
    Bar,
    Bars,
    Cards,
    Cell,
    Figure,
    Heading,
    Highlight,
    Items,
    Line,
    Lines,
    Mark,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
)
from framestat._document.presentation import parse_presentation
from framestat._document.slides.measure import runs_of
from tests.document.slides.decks import (
    badly_drawn,
    cells,
    charts,
    deck_of,
    files,
    house,
    misplaced,
    named,
    notes,
    picture,
    shown,
)
from tests.document.word.documents import schema_errors

FRENCH = "Dans quelle mesure approuvez-vous la réorganisation des établissements hospitaliers ? "
JAPANESE = "あなたは普段どのくらいの頻度で美術館や博物館を訪れますか、また誰と行きますか。"
TRICKY = ["=1+1", "@SUM(A1)", "http://example.org", "<b>&amp;</b>", "{{ 7 * 7 }}", "007", "{=A1}"]


def trend(n_lines, n_steps):
    lines = [
        Line(f"Institution {at} " * (1 + at % 3), [0.2 + at / 20 + x / 200 for x in range(n_steps)])
        for at in range(n_lines)
    ]
    chart = Lines(
        "Trust rose", [f"Wave {x}" for x in range(n_steps)], lines, "900 people.", "Trust?"
    )
    return Figure("A caption", [], WIDE_MAP, chart=chart)


def table(n_groups, n_rows, label="Answer"):
    bodies = [
        [
            Row([Cell(f"Group {group}", Mark.TEXT, 2)], Mark.GROUP),
            *(Row([Cell(f"{label} {group}.{x}", Mark.TEXT), Cell(str(x))]) for x in range(n_rows)),
        ]
        for group in range(n_groups)
    ]
    return Table("A table", [300, 50], [Row([Cell(), Cell("People")])], bodies, "A note")


AWKWARD = [
    Bars(FRENCH * 4, [Bar(FRENCH * n, [n / 10]) for n in (1, 2, 9)], (), FRENCH * 9, FRENCH * 12),
    Bars(FRENCH, [Bar(FRENCH[: 20 + 5 * n], [n / 15]) for n in range(14)], subtitle=FRENCH * 2),
    Bars(JAPANESE * 3, [Bar(JAPANESE * n, [n / 4]) for n in (1, 2)], subtitle=JAPANESE * 4),
    Bars("One word", [Bar("W" * 90, [1.0]), Bar("None", [None]), Bar("Nobody", [0.0])]),
    Bars("Two", [Bar(FRENCH * 3), *[Bar("Oui", [0.625, 1])] * 9], [FRENCH, "Les autres"]),
    Bars("Six", [Bar(FRENCH[:50], [1, 0.5, None, 0.2, 0, 1])] * 4, [FRENCH[:30]] * 6),
    trend(2, 4),
    trend(7, 12),
    table(2, 3, FRENCH * 3),
    Heading("Text"),
    Paragraph(FRENCH * 30, "A lead."),
]


@pytest.mark.parametrize("style", [None, {"font": "Verdana"}])
def test_libreoffice_draws_every_word_inside_its_shape(tmp_path, style):
    template = style and house(tmp_path / "house.pptx", **style)
    deck = deck_of(path := tmp_path / "deck.pptx", *AWKWARD, template=template, title=FRENCH * 3)
    assert list(misplaced(deck)) == []
    assert list(badly_drawn(path)) == []


def test_that_check_sees_text_that_overflows(tmp_path):
    deck = deck_of(path := tmp_path / "deck.pptx", AWKWARD[1])
    run = named(deck.slides[1], "Source")[0].text_frame.paragraphs[0].runs[0]
    run.font.size = Pt(40)
    named(deck.slides[1], "Source")[0].text_frame.auto_size = MSO_AUTO_SIZE.NONE
    deck.save(path)
    assert {fault[0] for fault in badly_drawn(path)} == {2}


def test_every_kind_of_chart_is_valid_by_the_schema(tmp_path):
    (logo := tmp_path / "logo.png").write_bytes(picture("red"))
    deck = deck_of(path := tmp_path / "deck.pptx", *AWKWARD[3:9], logo=logo)
    assert named(deck.slides[0], "Logo")
    assert schema_errors(path) == []


def test_a_title_that_cannot_fit_is_given_whole_beneath_a_shorter_one(tmp_path):
    bars = Bars("", [Bar("Oui", [0.5])], headline=FRENCH * 4 + "Oui.", short_headline="Un écart")
    slide = deck_of(tmp_path / "deck.pptx", bars).slides[1]
    assert slide.shapes.title.text == "Un écart"
    assert bars.headline in named(slide, "Lead")[0].text_frame.text


def test_what_a_slide_cuts_ends_at_a_word_and_is_whole_in_the_notes(tmp_path):
    slide = deck_of(tmp_path / "deck.pptx", AWKWARD[0]).slides[-1]
    start, mark, _ = slide.shapes.title.text.partition("…")
    assert mark
    assert AWKWARD[0].title.startswith(f"{start} ")
    for text in (AWKWARD[0].title, AWKWARD[0].subtitle, AWKWARD[0].note, FRENCH * 9):
        assert text.strip() in notes(slide)


def test_a_long_chart_goes_on_with_its_heading_and_its_scale(tmp_path):
    rows = [Bar(f"Answer {at}", [at / 50]) for at in range(40)]
    _, *slides = deck_of(tmp_path / "deck.pptx", Bars("Many", [Bar("Asked"), *rows])).slides
    n = len(slides)
    assert [x.shapes.title.text for x in slides] == [f"Many ({at + 1}/{n})" for at in range(n)]
    assert all("Asked" in shown(slide) for slide in slides)
    every = [chart for slide in slides for chart in charts(slide)]
    assert [x for each in every for x in each.series[0].values] == [x.shares[0] for x in rows]
    assert len({each.value_axis.maximum_scale for each in every}) == 1


def test_a_long_table_goes_on_under_its_header_and_its_group(tmp_path):
    _, *slides = deck_of(tmp_path / "deck.pptx", table(3, 20)).slides
    pages = [cells(named(slide, "Table")[0]) for slide in slides]
    assert len(pages) > 2
    for header, group, first, *_, last in pages:
        assert header == ["", "People"]
        assert group[0] == f"Group {first[0].split()[1][0]}"
        assert not last[0].startswith("Group")
    labels = [row[0] for page in pages for row in page if row[0].startswith("Answer")]
    assert labels == [f"Answer {group}.{at}" for group in range(3) for at in range(20)]


def test_a_figure_that_carries_its_numbers_is_a_line_chart(tmp_path):
    lines = [Line("Police", [0.4, None, 0.6]), Line("Courts", [0.1, 0.2, 0.3], strong=False)]
    trust = Lines(
        "Trust rose", ["2022", "2023", "2024"], lines, "900 people.", "Whom do you trust?"
    )
    slide = deck_of(tmp_path / "deck.pptx", Figure("", [], WIDE_MAP, chart=trust)).slides[1]
    (chart,) = charts(slide)
    assert chart.chart_type.name == "LINE_MARKERS"
    assert list(chart.plots[0].categories) == trust.steps
    assert [(x.name, list(x.values)) for x in chart.series] == [x[:2] for x in lines]
    assert named(slide, "Source")[0].text_frame.text == "Whom do you trust?\n900 people."


def test_a_half_is_rounded_on_the_chart_as_it_is_in_the_title(tmp_path):
    slide = deck_of(tmp_path / "deck.pptx", Bars("62% said yes", [Bar("Yes", [0.625])])).slides[1]
    assert charts(slide)[0].series[0].points[0].data_label.text_frame.text == "62%"


def test_the_users_text_stays_text(tmp_path):
    bars = Bars(
        TRICKY[3], [Bar(x, [0.1, 0.2]) for x in TRICKY], TRICKY[:2], "a\x0bb\x00", TRICKY[4]
    )
    slide = deck_of(path := tmp_path / "deck.pptx", bars, subtitle=TRICKY[3]).slides[1]
    (chart,) = charts(slide)
    assert slide.shapes.title.text == TRICKY[3]
    assert list(chart.plots[0].categories) == TRICKY
    assert all(each in notes(slide) for each in TRICKY)
    sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    texts = [*sheet["A"][1:], *sheet[1][1:]]
    assert [(x.value, x.data_type, x.hyperlink) for x in texts] == [
        (x, "s", None) for x in TRICKY + TRICKY[:2]
    ]
    assert not any(b"External" in content for content in files(path).values())


@pytest.mark.parametrize(
    ("is_narrow", "n_entries", "n_slides"), [(False, 5, 1), (True, 2, 1), (True, 5, 2)]
)
def test_a_maps_key_shares_its_slide_if_it_fits(tmp_path, is_narrow, n_entries, n_slides):
    key = [f"{at}. {FRENCH}Oui" for at in range(n_entries)]
    parts = figure("A map", lambda ax: ax.plot([0, 1]), WIDE_MAP), Items(key, style="key")
    template = house(tmp_path / "narrow.pptx") if is_narrow else None
    deck = deck_of(tmp_path / "deck.pptx", *parts, template=template)
    assert len(deck.slides) == 1 + n_slides
    assert named(deck.slides[-1], "Key")[0].text_frame.text.split("\n") == key
    assert list(misplaced(deck)) == []


def test_a_long_key_keeps_the_answers_at_its_ends(tmp_path):
    key = [f"{at}. {FRENCH * at}Oui" for at in range(1, 9)]
    parts = figure("A map", lambda ax: ax.plot([0, 1]), WIDE_MAP), Items(key, style="key")
    shapes = [
        x for own in deck_of(tmp_path / "deck.pptx", *parts).slides for x in named(own, "Key")
    ]
    assert [line for each in shapes for line in each.text_frame.text.split("\n")] == key


def test_a_question_is_said_once_if_that_keeps_its_chart_on_one_slide(tmp_path):
    def slides(count):
        bars = Bars("Many", [Bar("Oui", [0.5])] * count, note="90 people.", subtitle=FRENCH)
        return list(deck_of(tmp_path / "deck.pptx", bars).slides)[1:]

    said = [[shown(x).count(FRENCH) for x in slides(count)] for count in range(14, 22)]
    assert said[0] == [2]
    assert [1] in said


def test_a_remark_that_the_foot_cannot_hold_follows_on_a_slide(tmp_path):
    parts = Paragraph(FRENCH * 14, style="guide"), Bars("A finding", [Bar("Oui", [0.5])], note="90")
    _, first, second = deck_of(tmp_path / "deck.pptx", *parts).slides
    assert named(first, "Source")[0].text_frame.text == "90"
    assert FRENCH * 14 in shown(second)


def test_of_two_series_the_rows_that_are_not_strong_are_paler(tmp_path):
    rows = [Bar("Rose", [0.1, 0.3]), Bar("Stayed", [0.2, 0.2], strong=False)]
    chart = Bars("", rows, ["2022", "2023"], "The strong bars changed.", main_series=1)
    finding = Highlight("30%", "Why?", "It rose.", "", "90 people answered.")
    slide = deck_of(tmp_path / "deck.pptx", finding, chart).slides[-1]
    for series in charts(slide)[0].element.xpath(".//c:ser"):
        assert series.xpath("c:dPt/c:idx/@val") == ["1"]
        (usual,) = series.xpath("c:spPr//a:alpha/@val") or [100_000]
        assert int(series.xpath("c:dPt//a:alpha/@val")[0]) < int(usual) / 2
    assert "90 people answered. The strong" in named(slide, "Source")[0].text_frame.text


def test_small_tables_share_a_slide_and_a_guide_stays_with_what_it_follows(tmp_path):
    head = Row([Cell(), Cell("People")])
    cards = [
        Table("", [9, 9], [head, Row([Cell(x, Mark.TEXT, 2)], Mark.GROUP)], [[Row([Cell("Yes")])]])
        for x in ("Cats", "Dogs")
    ]
    parts = Cards("Pets", cards), Paragraph("How to read it.", style="guide"), Items(["More"])
    _, first, _ = deck_of(tmp_path / "deck.pptx", *parts).slides
    assert [x[0] for x in cells(named(first, "Table")[0])] == ["", "Cats", "Yes", "Dogs", "Yes"]
    assert "How to read it." in shown(first)


def test_a_heading_titles_the_chart_that_has_no_title(tmp_path):
    parts = Heading("Classic table"), Paragraph("They cook."), Bars("", [Bar("Turkey", [0.9])])
    _, slide = deck_of(tmp_path / "deck.pptx", *parts).slides
    assert slide.shapes.title.text == "Classic table"
    assert named(slide, "Lead")[0].text_frame.text == "They cook."


def test_a_short_opening_and_findings_with_no_chart_take_no_slides_of_their_own(tmp_path):
    findings = [Highlight("9%", "", f"Segment {at}", "They cook.") for at in range(3)]
    parts = Paragraph("All were sorted."), Bars("Sizes", [Bar("One", [0.5])]), *findings
    sections = [Section("a", "First", [Paragraph("Words.")]), Section("b", "Segments", parts)]
    Document("Test", parse_presentation(path := tmp_path / "a.pptx", {}), sections).save(path)
    *_, sizes, together = pptx.Presentation(path).slides
    assert named(sizes, "Lead")[0].text_frame.text == "All were sorted."
    assert together.shapes.title.text == "Segments"
    assert len(cells(named(together, "Table")[0])) == 3


def test_a_summary_too_long_for_one_slide_keeps_every_finding(tmp_path):
    findings = [Highlight("9%", FRENCH, f"{at}. {FRENCH * 2}", "", "90 people.") for at in range(9)]
    _, *slides = deck_of(tmp_path / "deck.pptx", *findings).slides
    assert len(slides) > 1
    assert all(any(x.heading in shown(slide) for slide in slides) for x in findings)


@pytest.mark.parametrize(
    ("heights", "kept", "sizes"),
    [([1] * 11, [], [6, 5]), ([1] * 10, [], [10]), ([1] * 12, [5], [7, 5]), ([12, 1], [0], [1, 1])],
)
def test_rows_are_shared_evenly_and_a_heading_is_never_last(heights, kept, sizes):
    assert [len(heights[run]) for run in runs_of(heights, 10, kept)] == sizes
