"""Each caution is raised, its advice is followed, and the caution is gone."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import planted
from benchmarks.planted import Plan
from tests.support import SMOKING

pytestmark = pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")


def plan(n_answers=5, n_rows=1500):
    return Plan(np.random.default_rng(0), n_rows, n_answers, None)


def said(result, kind):
    rows = result.findings
    return " ".join(rows.loc[rows["kind"] == kind, "text"].unique())


def assert_cured(kind, result, remedies):
    """`remedies` maps the words of each piece of advice to the result of following it."""
    for advice, cured in remedies.items():
        assert advice in said(result, kind)
        assert said(cured, kind) == ""
    assert " the " not in " ".join(result.summary("fr").split())


def test_chance_axes_go_once_the_axes_are_tested():
    frame = planted.traits(plan(2), (6, 4))
    tested = frame.mca(n_axes="test")
    assert_cured("chance", frame.mca(n_axes=4), {'n_axes="test"': tested})
    assert_cured("chance", frame.mca().rotate(4), {"Rotate only those": tested.rotate()})
    one = planted.traits(plan(2), [6])
    assert_cured("chance", one.mca().rotate(), {"unrotated": one.mca(n_axes="test")})


def test_more_respondents_show_what_chance_hid():
    few, many = (planted.traits(plan(2, size), [6], loading=0.3) for size in (100, 8000))
    assert_cured("chance", few.mca(n_axes=1), {"more respondents": many.mca(n_axes=1)})
    larger = (10 * SMOKING).mca.contingency()
    assert_cured("chance", SMOKING.mca.contingency(), {"larger sample": larger})


def test_testing_the_axes_keeps_those_that_were_left_out():
    frame = planted.traits(plan(2), [4] * 5, correlation=0.3)
    assert "5 axes stand above chance" in said(frame.mca(), "more_axes")
    assert_cured("more_axes", frame.mca(), {'n_axes="test"': frame.mca(n_axes="test")})


def test_a_heavy_variable_is_weighted_equally_or_made_supplementary():
    questions = planted.traits(plan(2), (6, 4))
    frame = questions.assign(lone=np.arange(len(questions)) % 2)
    heavy = frame.mca(variable_weights={"lone": 9}, n_axes=2)
    assert_cured("chance", heavy, {"equally": frame.mca(n_axes=2)})
    apart = frame.mca(list(questions), supplementary="lone", n_axes=2)
    assert_cured("single_variable", heavy, {"supplementary": apart})


@pytest.mark.parametrize("cause", ["answers", "numbers", "weights"])
def test_a_few_individuals_are_set_aside(cause):
    frame, options = planted.with_odd_answers(plan(), 4, 7), {}
    if cause == "numbers":
        frame = planted.with_outliers(plan(), 4)
    elif cause == "weights":
        frame = planted.traits(plan())
        frame.iloc[:4] = np.resize([1, 5, 5, 1, 3], frame.shape[1])
        options = {"weights": np.where(frame.index < 4, 60.0, 1.0)}
    analyse = fs.mixed if cause == "numbers" else fs.mca
    result = analyse(frame, **options)
    assert "rests on 4 individuals" in said(result, "few_individuals")
    rows = result.findings
    axis = rows.loc[rows["kind"] == "few_individuals", "axis"].iloc[0]
    most = result.individuals.contributions[f"axis_{axis}"].nlargest(4)
    assert f"make {most.sum():.0%} of it" in said(result, "few_individuals")
    aside = analyse(frame, supplementary_rows=frame.index.isin(most.index), **options)
    assert_cured("few_individuals", result, {"supplementary_rows": aside})


def skipping(code, share=0.4):
    frame = planted.traits(plan(4), (5, 5), loading=0.6).astype(object)
    skips = np.arange(len(frame)) < share * len(frame)
    frame.loc[skips, "q5":] = code
    return frame, skips


@pytest.mark.parametrize("code", planted.SKIP_CODES)
def test_a_filtered_block_is_left_out_or_analysed_among_those_asked(code):
    frame, skips = skipping(code)
    frame.insert(0, "Owner", np.where(skips, "No", "Yes"))
    result = frame.mca(n_axes=3)
    assert "those who answered “No” to Owner skipped “q5”" in said(result, "filter")
    assert "Owner" in set(result.findings["variable"])
    remedies = {
        "Leave that block out": frame.loc[:, :"q4"].mca(),
        "those who were asked": frame[~skips].mca(),
        "separately": result.within(~skips),
    }
    assert_cured("filter", result, remedies)
    assert not any("do not shape" in note for note in result.notes)
    assert "to Owner" in said(frame.mca(list(frame)[1:], supplementary="Owner", n_axes=3), "filter")


@pytest.mark.parametrize("code", planted.SKIP_CODES)
def test_a_block_that_many_skip_is_left_out_or_they_are(code):
    frame, skips = skipping(code)
    remedies = {
        "those individuals": frame[~skips].mca(),
        "these questions": frame.iloc[:, :5].mca(),
    }
    assert_cured("non_response", frame.mca(n_axes=3), remedies)


@pytest.mark.parametrize("code", [99, -1, "IAP", "Does not apply"])
def test_a_block_that_few_skip_is_made_passive(code):
    frame, _ = skipping(code, 0.1)
    assert_cured("non_response", frame.mca(), {"passive": frame.mca(passive=[code], n_axes=6)})


@pytest.mark.parametrize("labels", [None, ["Never", "Seldom", "Sometimes", "Often", "Always"]])
def test_a_liking_for_the_ends_goes_when_scales_are_numbers(labels):
    frame = planted.styled(plan(), ends=0.7)
    worded = frame.map(lambda code: labels[code - 1]) if labels else frame
    assert_cured("response_style", worded.mca(), {"as numbers": frame.mca.mixed()})


def test_a_liking_for_agreeing_goes_with_each_persons_mean():
    frame = planted.styled(plan(), agreeing=0.6)
    centred = frame.sub(frame.mean(axis=1), axis=0).mca.mixed()
    for result in (frame.mca(), frame.mca.mixed()):
        assert_cured("response_style", result, {"each person’s mean": centred})


@pytest.mark.parametrize("n_traits", [1, 3, 5])
def test_a_horseshoe_goes_with_numbers_or_two_sides(n_traits):
    frame = planted.traits(plan(), [6] * n_traits, loading=0.9)
    result, count = frame.mca(n_axes=2 * n_traits), 2 * n_traits
    remedies = {
        "as numbers": frame.mca.mixed(n_axes=count),
        "two sides": (frame > 3).mca(n_axes=count),
    }
    assert_cured("horseshoe", result, remedies)
    assert_cured("horseshoe", result.rotate(), remedies)


def test_a_tables_horseshoe_goes_with_its_axis():
    steps = np.subtract.outer(np.arange(9), np.arange(9))
    table = pd.DataFrame(np.rint(100 * np.exp(-(steps**2) / 6)))
    remedies = {"only the first axis": table.mca.contingency(n_axes=1)}
    assert_cured("horseshoe", table.mca.contingency(), remedies)
    assert_cured("horseshoe", table.mca.contingency().rotate(), remedies)


def test_rare_categories_are_grouped_or_made_passive():
    frame = planted.with_odd_answers(plan(), 40, 3)
    remedies = {"Group": frame.replace(0, 1).mca(), "passive": frame.mca(passive=[0])}
    assert_cured("rare_category", frame.mca(), remedies)


def test_a_light_row_is_made_supplementary():
    table = pd.concat([20 * SMOKING, pd.DataFrame([[0, 0, 0, 60]], ["Porters"], SMOKING.columns)])
    aside = table.mca.contingency(supplementary_rows=["Porters"])
    assert_cured("rare_category", table.mca.contingency(), {"supplementary": aside})


def test_tied_axes_are_rotated_together():
    frame = pd.DataFrame(plan().latent((5, 5, 5))[0] > 0).add_prefix("q")
    result = frame.mca(n_axes=2)
    assert_cured("close_axes", result, {"rotation of three axes": result.rotate(3)})
    assert_cured("close_axes", result.rotate(2), {"Rotate three axes": result.rotate(3)})
    assert_cured("close_axes", frame.mca(n_axes=3), {"rotation of the axes": result.rotate(3)})


def test_an_unstable_axis_holds_in_a_larger_sample():
    small, large = (
        planted.traits(plan(5, size), (12, 6), loading=0.65).mca(n_axes=2).stability(60)
        for size in (180, 4000)
    )
    assert "larger sample" in said(small, "unstable")
    assert said(large, "unstable") == ""
