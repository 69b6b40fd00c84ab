"""A report stays short whatever the survey's size, and gives the rest on request."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest

from framestat import FramestatError
from framestat._document.heights import height_of, paragraph_lines
from framestat._document.parts import Paragraph
from framestat._interpretation.findings.finding import find
from framestat._report import length, writing
from framestat._report.composer import Composer, Extras
from framestat._report.composition import compose_sections
from framestat._report.settings import parse_settings
from framestat._text.printable import LONGEST_LABEL
from tests.document.test_pdf import pdf_of
from tests.report.reading import squeezed, written
from tests.report.surveys import answers, long_survey
from tests.results.documents import composed
from tests.support import QUESTIONS


def many_variables():
    frame, rng = long_survey(400, 600), np.random.default_rng(0)
    labels = frame.attrs["variable_labels"]
    groups = {
        f"Background {at}": answers(
            frame[f"Q{at + 1}"].cat.codes + rng.standard_normal(600), list("ABCDEF")[: 2 + at % 5]
        )
        for at in range(30)
    }
    frame = pd.concat([frame, pd.DataFrame(groups)], axis=1)
    options = {"supplementary": list(groups), "n_axes": 10, "variable_labels": labels}
    return frame.mca(list(labels), **options).rotate()


def many_categories():
    rng = np.random.default_rng(0)
    traits = rng.standard_normal((3000, 3))
    jobs = [f"Occupation {number}" for number in range(50)]
    latent = traits[:, np.arange(12) % 3] + 0.5 * rng.standard_normal((3000, 12))
    frame = pd.DataFrame({f"V{at}": answers(latent[:, at], jobs) for at in range(12)})
    return frame.mca(list(frame)[:9], supplementary=list(frame)[9:], n_axes=6)


def many_rows():
    rng = np.random.default_rng(0)
    means = np.exp(2.5 + 0.3 * rng.standard_normal((200, 4)) @ rng.standard_normal((4, 14)))
    names = [f"Town {at}" for at in range(200)], [f"Party {at}" for at in range(14)]
    return pd.DataFrame(rng.poisson(means), *names).mca.contingency(n_axes=5).rotate()


@pytest.mark.parametrize("make", [many_variables, many_categories, many_rows])
def test_a_large_analysis_fits_in_25_pages_with_its_map_on_the_first(make, tmp_path):
    pages = pdf_of(make(), tmp_path).pages
    text_of = cache(lambda at: squeezed(pages[at].extract_text()))  # which is slow
    assert len(pages) <= 25
    assert "Figure 1." in text_of(0)
    assert any("Left out for length" in text_of(-at) for at in range(1, len(pages) + 1))
    assert "Reproducing the result" in f"{text_of(-2)} {text_of(-1)}"


def test_a_pdf_that_runs_over_its_estimate_is_cut_again(survey, monkeypatch, tmp_path):
    result, sections = survey.mca(QUESTIONS, n_axes=3), ["data", "axes"]
    monkeypatch.setattr(writing, "MOST_PAGES", 3)
    monkeypatch.setattr(writing, "_FEWEST_PAGES", 1)
    monkeypatch.setattr(length, "_USED", 1.5)
    assert len(pdf_of(result, tmp_path, sections=sections).pages) <= 3


def test_all_tables_come_on_request(tmp_path):
    result = many_rows()
    short, whole = (composed(result, tmp_path, tables=tables) for tables in ("short", "all"))
    assert "for length" not in whole.text.lower()
    assert sum(row[:1] == ["Town 199"] for row in whole.rows) >= 3
    assert len(short.rows) < len(whole.rows)
    shown, count = re.search(r"For length, (\d+) of its (\d+) rows", short.text).groups()
    assert int(shown) < int(count)
    with pytest.raises(FramestatError, match="'short', 'all'"):
        written(result, tmp_path, tables="long")


def test_a_small_analysis_loses_nothing(survey, tmp_path):
    result = survey.mca(QUESTIONS, supplementary="group").rotate(3)
    assert written(result, tmp_path).source == written(result, tmp_path, tables="all").source


def test_a_long_list_in_a_note_becomes_a_count_and_a_table(survey, tmp_path):
    names = [f"constant {at}" for at in range(20)]
    page = written(survey[QUESTIONS].assign(**dict.fromkeys(names, "same")).mca(), tmp_path)
    assert "constant 5 and 14 more" in page.text
    assert set(names) <= {cell for row in page.rows for cell in row}


def test_a_long_paragraph_is_parted_between_its_sentences():
    text = " ".join(f"Sentence number {at} says little." for at in range(90))
    parts = length.with_short_paragraphs([Paragraph(text)])
    assert " ".join(part.text for part in parts) == text
    assert all(paragraph_lines(part) <= 10 and part.text.endswith(".") for part in parts)


def test_no_label_is_printed_beyond_the_limit(survey, tmp_path):
    frame = survey.replace({"a": "w" * 100_000, "low": "w" * 50_000, "e": "w" * 9_000})
    frame = frame.rename(columns={"q2": "w" * 70_000, "weight": "w" * 60_000})
    options = {"passive": "w" * 9_000, "variable_labels": {"q1": "w" * 80_000}}
    roles = {"supplementary": "group", "weights": "w" * 60_000}
    result = frame.mca(list(frame)[:6], **roles, **options).rotate(3).name_axes({1: "w" * 5_000})
    table = frame.mca.crosstab("q3", "group")
    pages = [written(result, tmp_path, typology=2, variable_clusters=2), written(table, tmp_path)]
    shown = [each for own in (result, table) for each in (own.summary(), own._repr_html_())]
    for text in (*(page.source for page in pages), *shown, result.interpret(1).text):
        assert max(map(len, re.findall("w+", text.replace("\n", "")))) <= LONGEST_LABEL


def test_letter_paper_is_shorter_so_the_same_pages_hold_less():
    def height(paper):
        settings = parse_settings("report.pdf", {"paper": paper})
        sections = compose_sections(Composer(findings, settings, Extras()), 15).values()
        return sum(height_of(section.parts) for section in sections)

    findings, margins = find(many_rows()._fit), 108
    assert height("letter") <= length._USED * 15 * (11 * 72 - margins) < height("a4")
