"""`tabulate` on a questionnaire: its bases, boxes and non-answers."""

import numpy as np
import pytest

import framestat as fs
from framestat._tabulation.plan import scores_of
from tests.tabulation.exports import BOXES, OWNER, PLOT, REMARK, TOOLS, garden_export
from tests.tabulation.textbook import contrast

EXPORT = garden_export()
WEIGHTED = {"weights": "Weight"}
EVERYONE = np.ones(len(EXPORT), bool)
OWNS = {tool: EXPORT[f"{BOXES} - {tool}"].notna() for tool in TOOLS}


@pytest.fixture(scope="module")
def survey():
    return fs.questionnaire(EXPORT)


def test_the_base_is_those_who_were_asked_and_answered(survey):
    chose, asked = EXPORT[PLOT] == "Fruit", EXPORT[OWNER] == "Yes"
    for choice, base in (("excluded", asked & (EXPORT[PLOT] != "Don't know")), ("included", asked)):
        totals = survey.tabulate(PLOT, non_answers=choice).totals.droplevel(0)
        found = totals.loc["Fruit", ["share", "standard_error"]]
        np.testing.assert_allclose(found, contrast(EXPORT, chose, [base], WEIGHTED))
        assert totals["count"].sum() == totals["base"].iloc[0] == base.sum()
        assert ("Don't know" in totals.index) == (choice == "included")
    assert f"Base: people who answered “Yes” to “{OWNER}”." in str(survey.tabulate(PLOT))


def test_the_weight_can_be_declined(survey):
    tabs = survey.tabulate(OWNER, weights=None)
    assert tabs.totals["share"].iloc[1] == pytest.approx((EXPORT[OWNER] == "Yes").mean())
    assert any("No weight is used" in note for note in tabs.notes)


def test_a_net_of_boxes_counts_people(survey):
    totals = survey.tabulate(BOXES, nets={BOXES: {"Any": ["Rake", "Hoe"]}}).totals
    found, either = totals.xs("Any", level="category").iloc[0], OWNS["Rake"] | OWNS["Hoe"]
    assert found["count"] == either.sum()
    expected = contrast(EXPORT, either, [EVERYONE], WEIGHTED)
    np.testing.assert_allclose(found[["share", "standard_error"]], expected)


def test_boxes_make_groups_that_overlap(survey):
    found = survey.tabulate("Age", by=BOXES).differences.xs("55+", level="category")
    found = found.droplevel(["variable", "by"]).loc[("Spade", "Hoe")]
    expected = contrast(EXPORT, EXPORT["Age"] == "55+", [OWNS["Spade"], OWNS["Hoe"]], WEIGHTED)
    np.testing.assert_allclose(found[["difference", "standard_error"]], expected)
    assert found["adjusted_p_value"] < 0.001


def test_where_may_name_a_box(survey):
    tabs = survey.tabulate("Age", where={BOXES: "Rake"})
    assert set(tabs.totals["base"]) == {OWNS["Rake"].sum()}
    assert "people who ticked" in str(tabs)


def test_the_ends_of_scales_are_netted_but_not_those_of_age_bands(survey):
    totals = survey.tabulate(nets="top2").totals
    assert len(totals.xs("Top 2", level="category")) == 3


def test_a_number_is_cut_to_make_groups():
    survey = fs.questionnaire(EXPORT.assign(Age=np.arange(len(EXPORT)) % 60 + 18))
    tabs = survey.tabulate([OWNER, "Age"], by="Age", weights=None)
    assert tabs.means["base"].tolist() == [600, 150, 150, 150, 150]
    assert any("cut into classes" in note for note in tabs.notes)


@pytest.mark.parametrize("option", ["questions", "by"])
@pytest.mark.parametrize(("name", "cause"), [(REMARK, "a write-in"), ("IP Address", "metadata")])
def test_what_is_never_printed_is_refused(survey, option, name, cause):
    with pytest.raises(fs.FramestatError, match=cause):
        survey.tabulate(**{option: name})


def test_a_net_cannot_hold_what_is_outside_the_base(survey):
    with pytest.raises(fs.FramestatError, match="outside the base"):
        survey.tabulate(PLOT, nets={PLOT: {"Any": ["Fruit", "Don't know"]}})


@pytest.mark.parametrize(
    ("steps", "scores"),
    [
        (["Low", "Mid", "High"], [1, 2, 3]),
        (["-2", "0", "5"], [-2, 0, 5]),
        (["Not at all", "1", "2", "3", "Very"], [0, 1, 2, 3, 4]),
        (["0 - Never", "1", "2", "3 - Always"], [0, 1, 2, 3]),
        (["Never", "Once in 3 months", "2 to 3 days", "Daily"], [1, 2, 3, 4]),
    ],
)
def test_the_scores_of_a_scale(steps, scores):
    assert scores_of(steps) == scores
