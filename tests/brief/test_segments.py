"""A typology's brief is true of the data, and claims no more than it has tested."""

import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pypdf import PdfReader

import framestat as fs
from framestat._document.parts import Bars, Highlight, Items
from tests.brief.reading import assert_recounted, parts, texts
from tests.planted_segments import QUESTIONS, planted, segments_of


@pytest.fixture(scope="module")
def frame():
    frame = planted()
    frame.loc[:6, QUESTIONS[:4]] = None
    frame.loc[100:130, "Pet"] = None
    return frame


@pytest.fixture(scope="module")
def segments(frame):
    return segments_of(frame, weights="w").name_clusters({1: "Night owls"})


@pytest.fixture(scope="module")
def told(segments):
    return segments.brief(date="")


def with_segments(frame, segments):
    return frame.assign(segment=segments.labels.astype("string"))


def test_every_share_is_recounted_from_the_raw_answers(frame, segments, told):
    assert set(told.facts["kind"]) == {"segment"}
    assert_recounted(told.facts, with_segments(frame, segments), frame["w"])
    assert_recounted(told.facts, told.frame, told.weights)


def test_every_percentage_that_is_printed_or_drawn_is_a_fact(told):
    facts = told.facts
    known = {*(100 * pd.concat([facts["share"], facts["other_share"]]).dropna()).round()}
    names = [each.name for each in told._pages.sections if each.name != "method"]
    printed = {int(x) for x in re.findall(r"(\d+)%", texts(told, *names))}
    charts = [chart for name in names for chart in parts(told, name, Bars)]
    drawn = {round(100 * x) for chart in charts for row in chart.rows for x in row.shares}
    assert len(printed) > 10
    assert printed | drawn <= known


def test_page_one_tells_who_has_no_segment_and_how_far_they_hold(told):
    page = " ".join(str(told).split())
    assert "593 people were sorted into three segments" in page
    assert "A further 7 gave under half of these answers" in page
    assert "Segment 1 – Night owls" in page
    assert "These are distinct groups." in page
    assert "Every segment came back with much the same members." in page


def test_the_questions_that_made_it_describe_and_the_others_are_tested(told):
    traits, differences = parts(told, "segment-2", Bars)
    assert "a description and not a test" in traits.note
    assert {row.label for row in traits.rows if row.shares} == {
        f"“{x}”" for x in ("Rock", "Beer", "Camping", "Football", "Comics", "Dog")
    }
    assert [row.label for row in differences.rows] == ["Age: “Young”"]


def test_no_word_of_statistics_comes_before_the_last_page(told):
    names = [each.name for each in told._pages.sections if each.name != "method"]
    words = r"\b(ax[ie]s|latent|cluster|jaccard|bootstrap|supplementary|p-value|continuum)"
    assert not re.search(words, texts(told, *names), re.IGNORECASE)


def test_a_gradient_is_not_called_groups():
    rng = np.random.default_rng(1)
    scores = rng.normal(size=(900, 1)) + 0.7 * rng.normal(size=(900, 8))
    frame = pd.DataFrame(np.digitize(scores, [-1, 0, 1])).add_prefix("Item ").astype(str)
    page = str(fs.mca(frame).cluster(3, method="latent").brief())
    assert "These are slices of a range" in page
    assert "distinct" not in page


def test_unrelated_backgrounds_under_unequal_weights_are_not_said_to_differ(frame):
    rng = np.random.default_rng(2)
    noise = {f"Trait {at}": rng.choice(list("abcd"), len(frame)) for at in range(30)}
    uneven = frame.assign(**noise, w=rng.lognormal(0, 1.2, len(frame)))
    segments = segments_of(uneven, method="ward", weights="w", supplementary=list(noise))
    of_noise = segments.profiles.query("variable in @noise")
    assert (of_noise["test_value"].abs() > 2).mean() > 0.15
    told = segments.brief()
    assert not told.facts.dropna(subset="other_share")["variable"].isin(noise).any()
    assert "No clear difference" in texts(told, "segment-1")


def test_a_segment_of_under_thirty_is_told_in_numbers_of_people():
    frame = planted(300, shares=(0.55, 0.39, 0.06), loyalty=0.9)
    segments = segments_of(frame)
    told, own = segments.brief(), frame[segments.labels == 3]
    assert 5 <= len(own) < 30
    assert not parts(told, "segment-3", Bars)
    (counted,) = parts(told, "segment-3", Items)
    opera = (own["Music"] == "Opera").sum()
    assert any(x.startswith(f"{opera} of {len(own)} answered “Opera”") for x in counted.texts)
    assert_recounted(told.facts, with_segments(frame, segments))


def test_a_survey_of_under_thirty_has_no_percentage():
    told = segments_of(planted(24), 2, "ward").brief()
    assert told.facts.empty
    assert sum(int(each.figure) for each in parts(told, "summary", Highlight)) == 24


def test_boxes_left_blank_are_told_as_ticked(frame):
    boxes = pd.DataFrame(
        {
            x: frame[name].where(frame[name] == x)
            for name in QUESTIONS
            for x in frame[name].dropna()[:9]
        }
    )
    told = fs.mca(boxes, missing="category", n_axes=2).cluster(3).brief()
    jazz = told.facts.query("variable == 'Jazz' and other_share.notna()").iloc[0]
    rows = told.frame["segment"].isin(jazz["groups"])
    assert jazz["share"] == pytest.approx(boxes["Jazz"][rows].notna().mean())
    assert "chose “Jazz”" in jazz["text"]


def test_polars_and_counted_rows_give_the_same_shares():
    frame = planted(300).drop(columns="w")
    counted = frame.value_counts().reset_index()
    found = [
        segments_of(frame).brief().facts,
        segments_of(pl.DataFrame(frame.to_dict("list"))).brief().facts,
        segments_of(counted, weights="count", weight_type="frequency").brief().facts,
    ]
    for facts in found[1:]:
        for column in ("share", "base"):
            assert sorted(facts[column]) == pytest.approx(sorted(found[0][column]))


def test_a_variable_named_segment_keeps_its_column(frame):
    own = frame.rename(columns={"Age": "segment"})
    told = segments_of(own, supplementary=["segment"]).brief()
    assert set(told.frame["segment"]) == {"Young", "Old"}
    assert_recounted(told.facts, told.frame)


@pytest.mark.usefixtures("pango")
def test_each_segment_has_one_page_in_french_too(segments, tmp_path):
    segments.brief(tmp_path / "segments.pdf", language="fr", paper="letter")
    pages = [" ".join(x.extract_text().split()) for x in PdfReader(tmp_path / "segments.pdf").pages]
    assert "Ce sont des groupes distincts" in pages[0]
    assert ["Ce qui les distingue" in page for page in pages[:5]] == [
        False,
        True,
        True,
        True,
        False,
    ]
    assert not re.search(r"\b(the|people|against)\b", " ".join(pages))


def test_it_refuses_what_it_cannot_do(segments, tmp_path):
    with pytest.raises(fs.FramestatError, match="titel"):
        segments.brief(titel="Ours")
    segments.save(tmp_path / "segments.framestat")
    with pytest.raises(fs.FramestatError, match="a brief"):
        fs.load(tmp_path / "segments.framestat").brief(tmp_path / "brief.md")
    assert not (tmp_path / "brief.md").exists()


def test_a_surveys_brief_takes_in_segments(frame):
    survey = fs.questionnaire(frame.drop(columns="w"))
    plain, told = survey.brief(), survey.brief(segments=3)
    assert [each.name for each in told._pages.sections[:2]] == ["summary", "segments"]
    assert str(told) == str(plain)
    assert "These are distinct groups." in " ".join(told.notes)
    labels = told.analysis.cluster(3, method="latent").labels.dropna()
    assert told.frame["segment"].dropna().astype(int).equals(labels.astype(int))
    assert {"segment", "topline"} <= {*told.facts["kind"]}
    assert_recounted(told.facts, told.frame)
    with pytest.raises(fs.FramestatError, match="segments"):
        survey.brief(segments=1)
    with pytest.raises(fs.FramestatError, match="at least 30 people"):
        fs.brief(frame.tail(20), segments=2)


def test_a_printed_brief_gives_each_segments_size(segments, told):
    share = told.facts.query("variable == 'segment'")["share"].iloc[0]
    assert f"Segment 1 – Night owls ({share:.0%})" in " ".join(str(told).split())


def test_a_box_is_not_told_as_rare_beside_one_that_excludes_it():
    frame = planted()
    is_first = frame[QUESTIONS[0]] == frame[QUESTIONS[0]].iloc[0]
    seen = np.random.default_rng(0).choice(["Foxes", "Herons", "Foxes;Herons"], len(frame))
    seen = np.where(is_first, "Grey pigeons", seen).astype(object)
    seen[:3] = "Foxes;Herons;Grey pigeons"  # people who tick every box
    frame["What have you seen in the park?"] = seen
    segments = fs.questionnaire(frame).mca().cluster(3, method="latent")
    facts = segments.brief().facts.dropna(subset="other_share")
    summary = facts[facts["text"].str.contains("against .* of the others")]
    for _, own in summary.groupby(summary["groups"].map(tuple)):
        commoner = own[own["share"] > own["other_share"]]["variable"].str.cat()
        rarer = own[own["share"] < own["other_share"]]["variable"].str.cat()
        assert not ("pigeons" in commoner and re.search("Foxes|Herons", rarer))
    assert summary["variable"].str.contains("pigeons").any()
