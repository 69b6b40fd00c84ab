import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framestat._document.document import Document
from framestat._document.parts import (
    Bar,
    Bars,
    Cell,
    Code,
    Heading,
    Highlight,
    Items,
    Mark,
    Paragraph,
    Row,
    Section,
    Table,
)
from framestat._document.presentation import parse_presentation
from tests.document.markdown.parsers import AWKWARD, on_github, rows_of, text_of, through_pandoc

PARSERS = pytest.mark.parametrize("parse", [on_github, through_pandoc])
OURS = {"body", "h1", "h2", "h3", "p", "br", "strong", "em", "span", "ul", "li", "blockquote"}
OURS |= {"table", "colgroup", "col", "thead", "tbody", "tr", "th", "td"}


def markdown(parts):
    look = parse_presentation("a.md", {"date": ""})
    return Document("", look, [Section("all", "", parts)]).written().content.decode()


def in_every_place(text):
    """With the blocks that they should give."""
    cells = [Cell(text, Mark.TEXT), Cell(text, Mark.STRONG)]
    parts = [
        Heading(text),
        Paragraph(text),
        Table("", [1, 1], [Row(cells)], [[Row(cells)]]),
        Paragraph(text, lead=text),
        Items([text, text]),
        Highlight("", text, text, text, text),
    ]
    own = " ".join(text.split())
    counts = {"h2": 1, "p": 1, "table": 4, "p ": 2, "ul": 2, "blockquote": 4}
    return parts, [(tag.strip(), " ".join([own] * count)) for tag, count in counts.items()]


def assert_stays_text(texts, parse):
    parts, expected = zip(*map(in_every_place, texts), strict=True)
    page = parse(markdown([part for own in parts for part in own]))
    assert [(each.tag, text_of(each)) for each in page] == [x for own in expected for x in own]
    assert {each.tag for each in page.iter()} <= OURS
    assert not any(each.attrib for each in page.iter("span"))


@PARSERS
def test_awkward_text_stays_text_in_every_place(parse):
    assert_stays_text(AWKWARD, parse)


@PARSERS
@settings(max_examples=6, derandomize=True, deadline=None)
@given(st.randoms(use_true_random=True))
def test_any_run_of_signs_stays_text(parse, random):
    pieces = [*"\\`*_{}[]()<>#+-.!|~^$@&:;=%/ ", "a", "I", "1", "www.", "http://", "x.org", "é"]
    texts = ("".join(random.choices(pieces, k=random.randint(1, 9))) for _ in range(60))
    assert_stays_text([each for each in texts if each.strip()], parse)


@pytest.mark.parametrize("text", ["@ann", "see #12", ":smile:", "$x$", "5$ or 10$", "$1+x$"])
def test_github_finds_no_mention_issue_emoji_or_formula_in_any_one_run_of_text(text):
    runs = on_github(markdown([Paragraph(text)])).itertext()
    assert not any(re.search(r"@\w|#\d|:\w+:|\$.+\$", each) for each in runs)


def test_ordinary_text_is_left_as_it_is():
    text = "Q2_1: 45% of R&D staff (18-24) said “No”, at 12:30. It’s > 3 + 2!"
    assert markdown([Paragraph(text)]) == f"{text}\n"


@PARSERS
def test_code_keeps_its_lines_and_any_fence(parse):
    call = 'df.mca(\n    ["```", "<b>"],\n)'
    page = parse(markdown([Code(call), Paragraph("After.")]))
    assert "".join(page.find(".//code").itertext()).strip() == call
    assert text_of(page[-1]) == "After."


@PARSERS
def test_spanning_cells_leave_every_number_in_its_column(parse):
    question = "Which of these best describes your age?"
    header = [
        Row([Cell(), Cell("Sex", Mark.SPANNING, 2), Cell(question, Mark.SPANNING, 2)]),
        Row([Cell(each) for each in ("Answer", "F", "M", "Young", "Old")]),
    ]
    body = [
        Row([Cell("Both", Mark.TEXT, rows=2), Cell("1", columns=2), Cell("2"), Cell("3")]),
        Row([Cell(each) for each in "4567"]),
    ]
    page = parse(markdown([Table("", [1] * 5, header, [body])]))
    assert text_of(page[0]) == f"{question}: Young · Old"
    assert rows_of(page[1]) == [
        ["Answer", "Sex F", "Sex M", "Young", "Old"],
        ["Both", "1", "", "2", "3"],
        ["", "4", "5", "6", "7"],
    ]


def test_bars_are_in_proportion_and_give_their_values():
    rows = [Bar("Group"), Bar("Yes", [0.8, None]), Bar("No", [0.2, 0.0], strong=False)]
    assert rows_of(on_github(markdown([Bars("", rows, ["A", "B"])]))) == [
        ["", "A", "B"],
        ["Group", "", ""],
        ["Yes", f"{'█' * 10} 80%", "–"],
        ["No", f"{'▒' * 2} 20%", "0%"],
    ]
