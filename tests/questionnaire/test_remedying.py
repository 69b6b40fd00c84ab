"""Each caution's remedies, applied to a questionnaire's plan, help."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import planted
from framestat._interpretation.cautions.outcome import has_helped, sound_axes
from framestat._interpretation.cautions.remedy import Remedy
from framestat._interpretation.findings.finding import find
from framestat._questionnaire.choice.remedying import Plan, remedied
from tests.flawed import equal_traits, fading_traits, plan, skipping, unordered, with_odd_answers

pytestmark = pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")


def analysed(chosen):
    result = fs.Questionnaire(chosen.coded).mca(chosen.questions, **chosen.options)
    return result.rotate(method=chosen.rotate) if chosen.rotate else result


def plan_of(frame, rotate=None, **options):
    return Plan(fs.questionnaire(frame)._coded, None, options, rotate)


CATEGORIES = {"scales": "categories"}
EVERY_ANSWER = {**CATEGORIES, "min_frequency": 0, "n_axes": 4}
CASES = {
    "chance": (lambda: planted.traits(plan(2), (6, 4)), {"n_axes": 4}, ["tested"]),
    "chance_rotated": (
        lambda: planted.traits(plan(2), [6]),
        {"n_axes": 3, "rotate": "varimax"},
        ["tested_unrotated"],
    ),
    "tied": (lambda: equal_traits((5, 5, 5)), {"n_axes": 2}, ["rotate"]),
    "tied_cut": (lambda: equal_traits((5, 5, 5)), {"n_axes": 2, "rotate": "varimax"}, ["rotate"]),
    "arch": (lambda: planted.traits(plan(4), [6], loading=0.9), CATEGORIES, ["numbers", "merged"]),
    "arch, unordered": (unordered, {}, ["order"]),
    "style_ends": (lambda: planted.styled(plan(), ends=0.7), CATEGORIES, ["numbers"]),
    "rare_category": (with_odd_answers, {**EVERY_ANSWER, "n_axes": 2}, ["passive"]),
    "few": (lambda: planted.with_odd_answers(plan(), 4, 7).iloc[::-1], EVERY_ANSWER, ["aside"]),
    "skipped": (lambda: skipping(0.4), CATEGORIES, ["leave_out", "answered"]),
    "filter": (lambda: skipping(0.4, True), CATEGORIES, ["leave_out", "asked"]),
}


@pytest.mark.parametrize("case", CASES)
def test_each_remedy_removes_its_caution(case):
    make, options, keys = CASES[case]
    chosen = plan_of(make(), **options)
    before = find(analysed(chosen)._fit)
    caution = next(each for each in before.cautions if each.key == case.partition(",")[0])
    assert [each.key for each in caution.remedies] == keys
    for remedy in caution.remedies:
        after = find(analysed(remedied(chosen, before.fit, remedy))._fit)
        assert caution.kind not in {each.kind for each in after.cautions}
        loses_a_trait = remedy.key == "leave_out"
        assert has_helped(before, after) != loses_a_trait
        assert not has_helped(after, before)


def test_a_remedy_that_changes_nothing_gives_no_plan():
    chosen = plan_of(equal_traits((6, 4)), scales="numbers")
    assert remedied(chosen, analysed(chosen)._fit, Remedy("numbers", {"scales": "numbers"})) is None


def test_what_was_passive_or_aside_stays_so():
    frame = planted.with_odd_answers(plan(), 4, 7).iloc[::-1]
    chosen = plan_of(frame, **EVERY_ANSWER, passive=[5], supplementary_rows=np.arange(1500) < 10)
    fit = analysed(chosen)._fit
    (aside,) = find(fit).cautions[0].remedies
    after = analysed(remedied(chosen, fit, aside))._fit
    assert after.inventory.sample.n_supplementary == 10 + 4
    after = analysed(remedied(chosen, fit, Remedy("passive", passive=(("q0", "1"),))))._fit
    passive = set(zip(after.passive_points.variables, after.passive_points.labels, strict=True))
    assert passive == {("q0", "1"), *((name, "5") for name in frame)}


def test_no_rotation_mixes_a_sound_axis_with_others_that_fade_into_chance():
    chosen = plan_of(fading_traits(), n_axes=4)
    result = analysed(chosen)
    before = find(result._fit, result.stability(50)._found)
    assert sound_axes(before) == [0]
    for found in (find(result._fit), before):
        (tie,) = (each for each in found.cautions if each.kind == "close_axes")
        assert not tie.values["to_rotate"]
        assert tie.remedies[-1].key == "first"
        assert len(tie.remedies) == 1 or found is before
    kept = analysed(remedied(chosen, result._fit, tie.remedies[-1]))
    assert has_helped(before, find(kept._fit, kept.stability(50)._found))


def test_a_plane_is_not_said_to_stand_clear_of_axes_that_do_not_exist():
    table = pd.DataFrame(np.full((3, 3), 30) + np.diag([40, 42, 44]))
    (text,) = set(fs.contingency(table).findings.query("kind == 'close_axes'")["text"])
    assert "other axes" not in text
