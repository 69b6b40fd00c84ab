"""No output of a typology shows what one person typed, or describes a cluster of under five."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._document.formats import SUFFIXES
from framestat._saving import typing_workbook
from tests.planted_segments import QUESTIONS, planted
from tests.privacy.marked import (
    GENDER,
    MOODS,
    PET,
    TOOLS,
    TRAVEL,
    marked_export,
    marks_in,
    marks_of,
)


@pytest.fixture(scope="module")
def segments():
    """The interviewer, who is metadata, differs between them."""
    export = marked_export()
    export["Interviewer"] = np.where(export[PET] == "Cat", "Zqfirst", "Zqsecond")
    survey = fs.questionnaire(export).revise(merged={PET: {"Dog": ["Dog", "Zqpet"]}})
    questions = [*MOODS, PET, TRAVEL, TOOLS]
    result = survey.mca(questions, supplementary=[GENDER, "Q22", "Interviewer"], min_frequency=0)
    assert "zqtravel" in marks_of(result.categories.summary.to_csv())
    return result.cluster(3, method="latent")


def test_no_brief_of_segments_shows_a_mark(segments, tmp_path):
    brief = segments.brief()
    for suffix in SUFFIXES:
        brief.write(tmp_path / f"segments{suffix}")
    assert marks_in(tmp_path) | marks_of(f"{brief} {segments.names}") == set()


def test_no_workbook_or_model_of_segments_shows_a_mark(segments, tmp_path, monkeypatch):
    monkeypatch.setattr(typing_workbook, "LIST_ROWS", 2)
    tool = segments.typing_tool(len(segments._partition.classifier.questions))
    for name, each in (("segments", segments), ("tool", tool)):
        each.to_excel(tmp_path / f"{name}.xlsx")
        each.save(tmp_path / f"{name}.framestat")
    fs.load(tmp_path / "tool.framestat").to_excel(tmp_path / "loaded.xlsx")
    assert marks_in(tmp_path) == set()


@pytest.fixture(scope="module")
def with_four():
    """Four people stand far apart, and only they give the marked answers."""
    frame = planted(200).assign(Income=np.random.default_rng(0).normal(30, 3, 200))
    frame.loc[:3, ["Music", "Pet", "Region", "Income"]] = ["Zqmusic", "Zqpet", "Zqregion", 987.0]
    result = fs.mixed(frame, [*QUESTIONS, "Income"], supplementary=["Region"], n_axes=3)
    found = result.cluster(4)
    assert found.sizes["count"][4] == 4
    return found


def test_a_cluster_of_four_has_only_its_size(with_four, tmp_path):
    assert with_four.names[4] == "Segment 4"
    brief = with_four.brief(tmp_path / "brief.md")
    with_four.to_excel(tmp_path / "tables.xlsx")
    assert marks_in(tmp_path) == set()
    assert "It has under 5 people, so its answers are not shown." in " ".join(str(brief).split())
    assert "segment-4" not in [each.name for each in brief._pages.sections]
    report = tmp_path / "report.md"
    with_four.analysis.report(report, typology=with_four, sections=["typology"], stability=False)
    assert "It has under 5 people" in report.read_text(encoding="utf-8")
    assert marks_in(report) == set()


def test_no_subtraction_gives_its_answers(with_four, tmp_path):
    facts = with_four.brief().facts
    assert not any("4" in own for own in (*facts["groups"], *facts["other_groups"]))
    with_four.to_excel(tmp_path / "tables.xlsx")
    sheets = pd.read_excel(tmp_path / "tables.xlsx", sheet_name=None)
    assert sheets["Segments"]["count"].tolist()[-1] == 4
    assert set(sheets["Bases"]["All"]) == {196}
    for name in ("Profiles", "Numeric profiles", "Mean points"):
        assert set(sheets[name]["cluster"]) == {1, 2, 3}
        assert not [x for x in sheets[name] if x.startswith(("overall", "share_of"))]


def test_a_model_that_would_describe_it_is_refused(with_four, tmp_path):
    tool = with_four.typing_tool(3)
    for write in (with_four.save, tool.save, tool.to_excel):
        with pytest.raises(fs.FramestatError, match="cluster 4 has 4 people"):
            write(tmp_path / "out.xlsx")
    assert not list(tmp_path.iterdir())


def test_the_bound_moves_either_way(with_four):
    assert "4 of 4 answered" in " ".join(
        text
        for x in with_four.brief(min_group=4)._pages.sections
        for part in x.parts
        for text in getattr(part, "texts", ())
    )
    third = int(with_four.sizes["count"][3])
    page = str(with_four.brief(min_group=third + 1))
    assert with_four.names[2] in page
    assert with_four.names[3] not in page
