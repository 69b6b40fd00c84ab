import numpy as np
import pandas as pd
import pytest

from framestat._coding.ordering import sequence_of
from framestat._demo.survey import ACTIVE_COLUMNS, demo_survey
from framestat._interpretation.findings.finding import find
from tests.interpretation import planted
from tests.support import SMOKING


def cautions(result):
    return {(each.kind, each.axes): each.values for each in find(result._fit).cautions}


@pytest.mark.parametrize("seed", range(5))
def test_a_clean_survey_raises_no_caution(seed):
    result = planted.clean(seed).mca(planted.QUESTIONS, n_axes=2)
    assert cautions(result) == cautions(result.rotate()) == {}
    assert "Cautions" not in result.summary()


@pytest.mark.parametrize("name", ["taste", "tea"])
def test_the_textbook_surveys_raise_no_caution(reference_survey, name):
    frame = reference_survey(name)
    assert cautions(frame.mca(list(frame.columns[: 4 if name == "taste" else 18]))) == {}


def test_a_rare_category_that_makes_an_axis_is_named():
    result = planted.with_rare_category().mca(n_axes=3)
    number = int(result.categories.contributions.loc[("a0", "odd")].argmax()) + 1
    found = cautions(result)["rare_category", (number,)]
    assert set(found["categories"]) == {("a0", "odd"), ("b0", "odd"), ("b1", "odd")}
    assert found["frequency"] == pytest.approx(30 / planted.N_ROWS)
    assert f"Axis {number} rests on rare categories" in result.interpret(number).text


def test_an_axis_of_non_response_is_found_when_gaps_are_a_category():
    result = planted.with_non_response().mca(missing="category")
    assert cautions(result)["non_response", (1,)]["active"]
    assert "Axis 1 is an axis of non-response" in " ".join(result.summary().split())


def test_passive_gaps_make_no_axis_of_non_response_among_the_first():
    assert cautions(planted.with_non_response().mca(n_axes=2)) == {}


def test_do_not_know_counts_as_non_response():
    frame = planted.with_non_response().fillna("Don't know")
    assert ("non_response", (1,)) in cautions(frame.mca())


def test_a_horseshoe_is_found_in_a_scale():
    result = planted.with_horseshoe().mca(n_axes=2)
    x, y = result.individuals.coordinates.to_numpy().T
    assert abs(np.corrcoef(x**2, y)[0, 1]) > 0.9
    assert cautions(result)["horseshoe", (2,)]["sources"] == [1]


def test_a_horseshoe_is_found_in_a_banded_table():
    steps = np.subtract.outer(np.arange(9), np.arange(9))
    table = pd.DataFrame(np.rint(100 * np.exp(-(steps**2) / 6)))
    assert ("horseshoe", (2,)) in cautions(table.mca.contingency())


def test_an_axis_made_by_one_variable_is_said_to_be():
    frame = planted.clean()
    result = frame.mca([*planted.QUESTIONS, "unrelated"], variable_weights={"unrelated": 9})
    assert cautions(result)["single_variable", (1,)]["variable"] == "unrelated"


def test_twin_eigenvalues_matter_only_before_a_rotation_of_both():
    result = planted.with_twin_axes().mca(n_axes=2)
    assert cautions(result)["close_axes", (1, 2)]["apart"]
    assert cautions(result.rotate(2)) == {}


def test_a_table_that_could_be_chance_is_said_to_be():
    assert ("chance", (1, 2)) in cautions(SMOKING.mca.contingency())
    assert not cautions((10 * SMOKING).mca.contingency())


def test_gaps_are_those_between_the_groups_mean_scores():
    frame = planted.clean()
    result = frame.mca(planted.QUESTIONS, n_axes=2).supplement(["unrelated", "near", "score"])
    scores = result.individuals.standard_coordinates
    findings = find(result._fit)
    for gap in findings.gaps:
        means = scores[f"axis_{gap.axis}"].groupby(frame[gap.variable]).mean()
        assert (gap.low, gap.high) == (means.idxmin(), means.idxmax())
        assert gap.size == pytest.approx(means.max() - means.min())
    wide = [(g.variable, g.axis, g.grade, g.steady) for g in findings.gaps if g.grade != "small"]
    assert wide == [("near", 1, "large", True)]
    strongest = findings.correlations[0]
    assert strongest.axis == 2
    assert strongest.value == pytest.approx(scores["axis_2"].corr(frame["score"]))


def test_a_tiny_group_and_a_non_answer_are_no_ends_of_a_gap():
    frame = planted.clean()
    result = frame.mca(planted.QUESTIONS, n_axes=2)
    order = result.individuals.coordinates["axis_1"].argsort().to_numpy()
    frame.loc[order[:4], "unrelated"], frame.loc[order[-50:], "unrelated"] = "few", None
    gaps = find(result.supplement(frame[["unrelated"]])._fit).gaps
    assert {end for gap in gaps for end in (gap.low, gap.high)} == {"x", "y"}


def test_a_rotation_is_praised_only_when_it_helps():
    blended = demo_survey().mca(list(ACTIVE_COLUMNS)).rotate(3)
    already_simple = planted.clean().mca(planted.QUESTIONS, n_axes=2).rotate()
    assert find(blended._fit).rotation.verdict == "helped"
    assert find(already_simple._fit).rotation.verdict == "unmoved"


@pytest.mark.parametrize(
    "ordered",
    [
        ["GBP: <9", "GBP: 10-19", "GBP: 20-29", "GBP: >=60"],
        ["18-24", "25-34", "65+"],
        ["Under $5,000", "$5,000 to $9,999", "$10,000 or more"],
        ["moins de 1 000 €", "1 000 à 2 000 €", "plus de 2 000 €"],
        ["≤ -1.5", "(-1.5, 2]", "> 2"],
        ["0", "1 to 2", "3 or +"],
    ],
)
def test_ranges_are_ordered_by_their_numbers(ordered):
    labels = ["Unknown", *sorted(ordered, reverse=True), "(missing)"]
    assert [labels[at] for at in sequence_of(labels, declared=False)] == ordered


@pytest.mark.parametrize(
    "labels",
    [
        ["1", "2", "3"],
        ["Region 1", "Region 2", "Region 3"],
        ["Pub", "Club", "Home"],
        ["1-10", "5-20", "15-30"],
        ["1/day", "1 to 2/week", "+2/day", "3 to 6/week"],
    ],
)
def test_codes_names_and_overlapping_ranges_are_not_ordered(labels):
    assert sequence_of(labels, declared=False) == ()
