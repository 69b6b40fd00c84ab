"""What each click does, against the public call that it stands for."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path
from pandas.testing import assert_frame_equal

import framestat as fs
from tests.explorer.driving import RefusedError
from tests.sampling.frames import clustered_survey
from tests.support import QUESTIONS, SMOKING, simulated_survey

SURVEY = simulated_survey(400).drop(columns=["x", "y"])
ITEMS = ["Read a novel", "Go to the pub"]


def assert_same_axes(found, expected):
    """But for their directions, which the explorer keeps from the result before."""
    assert_frame_equal(found.categories.coordinates.abs(), expected.categories.coordinates.abs())


@pytest.fixture
def own(client):
    return client(SURVEY)


def test_it_starts_from_the_questionnaires_own_analysis(client, export):
    expected = fs.questionnaire(export).mca()
    assert client(export).result.summary() == expected.summary()


def test_ticks_choose_the_active_and_the_supplementary_questions(own):
    own.ask("part", names=["q1", "group"], part="supplementary")
    state = own.ask("part", names=["q2"], part=None)
    expected = fs.questionnaire(SURVEY).mca(QUESTIONS[2:], supplementary=["q1", "group"])
    assert_same_axes(own.result, expected)
    assert own.result.supplementary.variables.eta2.index.tolist() == ["q1", "group"]
    assert "q2" not in state["parts"]["named"]


def test_one_item_of_a_grid_can_be_unticked_and_the_grid_ticked_again(client, export):
    own = client(export)
    before = set(own.result.variables.eta2.index)
    own.ask("part", names=[ITEMS[0]], part=None)
    assert set(own.result.variables.eta2.index) == before - {ITEMS[0]}
    own.ask("part", names=[fs.questionnaire(export).variables["question"][ITEMS[0]]], part="active")
    assert set(own.result.variables.eta2.index) == before
    own.ask("topic", number=2)
    assert_same_axes(own.result, fs.questionnaire(export).mca("topic 2"))


def test_answers_are_merged_ordered_and_made_passive(own):
    own.ask("set", scales="categories")
    for answer in "ab":
        own.ask("passive", name="q4", answer=answer, passive=True)
    own.ask("merge", name="q4", answers=["a", "b"], into="low")
    own.ask("order", name="q3", answers=list("bacd"))
    own.ask("order", name="q3", answers=list("bcad"))
    revised = fs.questionnaire(SURVEY).revise(
        merged={"q4": {"low": ["a", "b"]}}, orders={"q3": list("bcad")}
    )
    assert_same_axes(own.result, revised.mca(scales="categories", passive={"q4": ["low"]}))
    own.ask("passive", name="q4", answer="low", passive=False)
    assert_same_axes(own.result, revised.mca(scales="categories"))


def test_a_non_answer_can_be_made_active(client):
    own = client(SURVEY.replace({"q4": {"e": "Don't know"}}))
    assert ("q4", "Don't know") in own.result.passive.summary.index
    own.ask("passive", name="q4", answer="Don't know", passive=False)
    assert ("q4", "Don't know") in own.result.categories.summary.index


def test_a_cross_table_starts_with_non_answers_supplementary(client):
    own = client(SURVEY.replace({"q4": {"e": "Don't know"}}))
    own.ask("set", method="crosstab", rows="q4", columns="q3")
    assert own.result.supplementary.rows.coordinates.index.tolist() == ["Don't know"]
    own.ask("set", supplementary_rows=[])
    assert "Don't know" in own.result.rows.coordinates.index


def test_a_tick_follows_its_questions_role(own):
    own.ask("part", names=["q1"], part=None)
    assert own.ask("role", name="q2", role="background")["parts"]["fitted"]["q2"] == "supplementary"
    assert "q3" not in own.ask("role", name="q3", role="metadata")["parts"]["fitted"]
    assert own.ask("role", name="weight", role="unused")["choices"]["weights"] is None


def test_the_weight_and_the_design_are_the_users(client):
    frame = clustered_survey(400)
    own, survey = client(frame), fs.questionnaire(frame)
    own.ask("part", names=["group"], part="supplementary")
    active = [name for name, part in own.ask("state")["parts"]["named"].items() if part == "active"]
    own.ask("set", strata="stratum", psu="unit")
    expected = survey.mca(active, strata="stratum", psu="unit")
    errors = (
        each.supplementary.categories.standard_errors
        for each in (own.result, expected.supplement("group"))
    )
    assert_frame_equal(*(each.loc["group"] for each in errors))
    own.ask("set", weights=None, strata=None, psu=None)
    assert_same_axes(own.result, survey.mca(active, weights=None))


def test_a_choice_that_does_not_apply_has_a_reason_and_comes_back(own):
    own.ask("set", method="crosstab", rotation="quartimin", weighting="mass", constraint="spread")
    state = own.ask("set", method="mca")
    assert state["reasons"]["weighting.mass"] == state["reasons"]["constraint"] == "survey"
    assert own.result.rotation.weighting is None
    state = own.ask("set", method="crosstab")
    assert own.result.rotation.weighting == "mass"
    assert (state["reasons"]["scaling.principal"], own.result.scaling) == ("rotated", "symmetrical")


def test_an_impossible_choice_or_a_bad_file_keeps_the_last_good_result(own):
    before = own.result
    with pytest.raises(RefusedError, match="nothing to analyse"):
        own.ask("part", names=[*QUESTIONS[1:], "group"], part=None)
    with pytest.raises(RefusedError, match="a table of counts has numbers"):
        own.ask("set", method="counts")
    for content in (b"", b"just some words\nand more\n", bytes(range(256))):
        with pytest.raises(RefusedError) as refusal:
            own.upload("bad.csv", content)
        assert "unexpected" not in str(refusal.value)
    assert own.result is before
    assert not own.ask("state")["canUndo"]


def test_a_refused_file_can_be_read_with_the_option_that_its_error_names(client):
    own, lines = client(), SURVEY.to_csv(index=False).splitlines()
    lines[50] = "a,b"
    with pytest.raises(RefusedError, match="choose “Ragged rows: Pad with gaps”"):
        own.upload("ragged.csv", "\n".join(lines).encode())
    assert "399 rows" in own.ask("reading", ragged_rows="skip")["survey"]["overview"]


def test_a_file_with_nothing_to_analyse_can_be_revised_into_one(client):
    own = client(pd.DataFrame({"ip_address": SURVEY["q3"], "q4": SURVEY["q4"], "id": SURVEY.index}))
    assert "nothing to analyse" in own.ask("state")["problem"]
    assert own.ask("role", name="ip_address", role="answer")["problem"] is None
    assert len(own.result.variables.eta2) == 2


def test_a_table_of_counts_is_told_from_a_small_survey_in_codes(client):
    assert_frame_equal(
        client(SMOKING).result.rows.coordinates, SMOKING.mca.contingency().rows.coordinates
    )
    codes = SURVEY[QUESTIONS].head(60).map("_abcde".index)
    assert isinstance(client(codes).result, fs.Analysis)


def test_undo_and_redo_walk_through_every_change_and_back_over_a_new_file(own):
    changes = [
        lambda: own.ask("part", names=["q1"], part=None),
        lambda: own.ask("set", rotation="varimax"),
        lambda: own.ask("flip", axis=2),
        lambda: own.ask("name", axis=1, name="First"),
        lambda: own.ask("merge", name="q4", answers=["a", "b"], into="low"),
        lambda: own.upload("counts.csv", SMOKING.to_csv().encode()),
    ]
    seen = [own.ask("state")["reading"], *(change()["reading"] for change in changes)]
    assert [own.ask("undo")["reading"] for _ in changes] == seen[-2::-1]
    assert [own.ask("redo")["reading"] for _ in changes] == seen[1:]
    own.ask("undo")
    assert not own.ask("flip", axis=1)["canRedo"]


def test_axes_keep_their_direction_and_their_name(own):
    def scores():
        return own.result.individuals.coordinates

    own.ask("set", axes=3)
    own.ask("flip", axis=1)
    own.ask("name", axis=1, name="First")
    changes = [
        ("part", {"names": [name], "part": part}) for name in QUESTIONS for part in (None, "active")
    ]
    changes += [("set", {"method": "mfa"}), ("set", {"rotation": "varimax"})]
    for request, given in changes:
        before, names = scores(), own.result.axis_names
        own.ask(request, **given)
        correlations = np.corrcoef(before, scores(), rowvar=False)[:3, 3:]
        assert (correlations[np.abs(correlations) > 0.8] > 0).all()
        followers = {
            now + 1 for then in names for now in range(3) if correlations[then - 1, now] > 0.85
        }
        assert not names or set(own.result.axis_names) == followers


def test_a_region_holds_the_individuals_inside_it_and_their_answers(own):
    own.ask("set", rotation="quartimin", scales="categories")
    outline = [[-0.1, -2], [2, -2], [2, 2], [0.6, 2], [0.6, 0.1], [0.2, 0.5], [-0.1, 0.1]]
    found = own.ask("region", axes=[2, 1], outline=outline)
    points = own.result.individuals.coordinates[["axis_2", "axis_1"]]
    inside = SURVEY[Path(outline).contains_points(points)]
    assert 30 < found["count"] == len(inside) < 300
    assert found["rows"] == (inside.index[:30] + 1).tolist()
    assert found["share"] == pytest.approx(inside["weight"].sum() / SURVEY["weight"].sum())
    assert len(found["traits"]) > 3
    for trait in found["traits"]:
        share = np.average(
            inside[trait["variable"].lower()] == trait["answer"], weights=inside["weight"]
        )
        assert trait["inside"] == pytest.approx(share, abs=1e-5)
        assert trait["inside"] > trait["overall"]
    assert own.ask("region", axes=[1, 2], outline=[[9, 9], [9, 10], [10, 9]])["count"] == 0


def test_the_cloud_and_its_groups_are_the_results(own):
    assert own.ask("set", scope="between", group="q4")["parts"]["fitted"]["q4"] == "supplementary"
    expected = own.result.supplementary.categories.ellipses().loc["q4"]
    for group in own.ask("cloud", axes=[1, 2], by="q4")["groups"]:
        for kind in ("concentration", "confidence"):
            major = expected.loc[group["category"], f"{kind}_major"]
            assert group[kind]["major"] == pytest.approx(major, abs=1e-5)
    cloud = own.ask("cloud", axes=[1, 2], by="q3")
    points = own.result.individuals.coordinates[["axis_1", "axis_2"]]
    np.testing.assert_allclose(np.transpose(cloud["dots"]), points, atol=1e-5)
    for group in cloud["groups"]:
        members = SURVEY["q3"] == group["category"]
        centre = np.average(points[members], axis=0, weights=SURVEY["weight"][members])
        np.testing.assert_allclose([group["x"], group["y"]], centre, atol=1e-5)


def test_a_scale_that_is_read_as_numbers_still_colours_the_cloud(own):
    own.ask("order", name="q3", answers=list("abcd"))
    own.ask("set", method="mixed")
    assert "q3" in own.result.numeric.loadings.index
    cloud = own.ask("cloud", axes=[1, 2], by="q3")
    assert cloud["labels"] == SURVEY["q3"].tolist()
    assert b"Mean points" in own.download("svg", figure="individuals", axes=[1, 2], by="q3")


def test_resampling_gives_verdicts_that_a_name_keeps_and_another_model_drops(own):
    own.ask("resample")
    own.finished("stability")
    axes = own.ask("name", axis=1, name="First")["reading"]["axes"]
    assert [each["verdict"] for each in axes] == list(own.result.stability().verdicts.values())
    assert len(own.ask("ellipses", axes=[1, 2])["ellipses"]) == len(own.result.categories.summary)
    assert not own.ask("part", names=["q1"], part=None)["reading"]["isResampled"]


def test_a_stale_resampling_never_reaches_a_newer_result(own, monkeypatch):
    has_begun, may_end, stability = threading.Event(), threading.Event(), fs.Analysis.stability

    def slow(result, count):
        found = stability(result, 5)
        has_begun.set()
        may_end.wait()
        return found

    monkeypatch.setattr(fs.Analysis, "stability", slow)
    own.ask("resample")
    assert has_begun.wait(60)
    (thread,) = (each for each in threading.enumerate() if each.name == "framestat stability")
    own.ask("part", names=["q1"], part=None)
    may_end.set()
    thread.join()
    state = own.ask("state")
    assert (state["reading"]["isResampled"], state["jobs"]) == (False, {})


def test_changes_from_several_threads_all_count(own):
    own.ask("set", axes=6)
    with ThreadPoolExecutor(6) as pool:
        states = list(pool.map(lambda n: own.ask("name", axis=n, name=f"n{n}"), range(1, 7)))
    assert own.result.axis_names == {number: f"n{number}" for number in range(1, 7)}
    assert max(each["version"] for each in states) == own.ask("state")["version"] == 8


def test_previews_count_neither_in_a_cross_table_nor_among_the_answers(client):
    own = client(SURVEY.assign(Status=np.where(SURVEY.index < 30, "Survey Preview", "IP Address")))
    state = own.ask("set", method="crosstab", rows="q4", columns="q3", weights=None)
    counts = pd.crosstab(SURVEY["q4"][30:], SURVEY["q3"][30:])
    assert state["table"]["counts"] == counts.to_numpy().tolist()
    (question,) = (each for each in state["survey"]["questions"] if each["name"] == "q4")
    assert [each["count"] for each in question["answers"]] == counts.sum(axis=1).tolist()


@pytest.mark.parametrize("choice", [{"scope": "between"}, {"method": "crosstab"}])
def test_a_filter_is_no_first_group_and_its_branches_are_not_crossed(client, choice):
    """The menus that could mend a bad first guess only come with a result."""
    is_woman = SURVEY.index % 4 > 0
    frame = SURVEY[QUESTIONS].where(pd.Series(is_woman), axis=0).assign(Age=SURVEY["group"])
    frame.insert(0, "Beard", SURVEY["q3"].mask(is_woman))
    frame.insert(0, "Gender", np.where(is_woman, "Female", "Male"))
    assert client(frame).ask("set", **choice)["problem"] is None


def test_boxes_are_ticked_by_their_name_though_a_column_that_repeats_them_has_it(client):
    boxes = {f"pets/{at}": (SURVEY[name] == "a").astype(int) for at, name in enumerate(QUESTIONS)}
    joined = pd.DataFrame(boxes).apply(lambda row: " ".join(map(str, np.flatnonzero(row))), axis=1)
    frame = SURVEY[["group"]].assign(pets=joined, **boxes)
    assert fs.questionnaire(frame).variables.loc["pets", "role"] == "unused"
    own = client(frame)
    own.ask("clear")
    own.ask("part", names=["pets"], part="active")
    assert own.result.variables.eta2.index.tolist() == list(boxes)


def test_segments_net_of_groups_are_wards_until_everybody_is_analysed_again(own):
    own.ask("set", segments=3)
    state = own.ask("set", scope="net_of", group="group")
    assert state["reasons"]["segment_method.latent"] == "groups"
    counts = [each["count"] for each in own.ask("segments")["segments"]]
    assert counts == own.result.cluster(3).sizes["count"].tolist()
    assert own.ask("set", scope="all")["choices"]["segment_method"] == "latent"


def test_a_refusal_calls_a_question_by_its_words(own):
    own.upload("survey.csv", SURVEY[["q1", "q2"]].to_csv(index=False).encode())
    texts = b"name,text\nq1,Do you like tea?\nq2,Do you like jam?\n"
    own.request("POST", f"{own.root}upload?name=texts.csv&as=definition", texts)
    with pytest.raises(RefusedError, match=r"only “.*Do you like tea"):
        own.ask("part", names=["q2"], part=None)
