"""Each caution is raised, each of its buttons is pressed, and the caution is gone."""

import numpy as np
import pandas as pd
import pytest

from benchmarks import planted
from tests.explorer.driving import RefusedError
from tests.flawed import FRUITS, fading_traits, plan, skipping, unordered, with_odd_answers
from tests.support import SMOKING


def banded():
    steps = np.subtract.outer(np.arange(9), np.arange(9))
    return pd.DataFrame(np.rint(100 * np.exp(-(steps**2) / 6)))


def with_light_row():
    return pd.concat([20 * SMOKING, pd.DataFrame([[0, 0, 0, 60]], ["Porters"], SMOKING.columns)])


def with_a_small_class(size):
    frame = planted.traits(plan(2), [8], loading=0.5)
    return frame.assign(Region=np.where(frame.index < size, "North", "South"))


CATEGORIES = {"scales": "categories"}
EVERY_ANSWER = {**CATEGORIES, "min_frequency": 0}
CASES = {
    "chance": ("chance", lambda: planted.traits(plan(2), (6, 4)), {"axes": 4}, ["tested"]),
    "rotated chance": (
        "chance",
        lambda: planted.traits(plan(2), [6]),
        {"axes": 3, "rotation": "varimax"},
        ["tested_unrotated"],
    ),
    "tie": (
        "close_axes",
        lambda: pd.DataFrame(plan().latent((5, 5, 5))[0] > 0).add_prefix("q"),
        {"axes": 2},
        ["rotate"],
    ),
    "arch": (
        "horseshoe",
        lambda: planted.traits(plan(4), [6], loading=0.9),
        {**CATEGORIES, "axes": 2},
        ["numbers", "merged"],
    ),
    "unordered arch": ("horseshoe", unordered, {"axes": 2}, ["order"]),
    "small class": (
        "chance",
        lambda: with_a_small_class(25),
        {"scope": "within", "group": "Region", "members": ["North"]},
        ["everybody"],
    ),
    "style": ("response_style", lambda: planted.styled(plan(), ends=0.7), CATEGORIES, ["numbers"]),
    "rare": (
        "rare_category",
        with_odd_answers,
        {**EVERY_ANSWER, "axes": 4},
        ["passive"],
    ),
    "few": (
        "few_individuals",
        lambda: planted.with_odd_answers(plan(), 4, 7).iloc[::-1],
        {**EVERY_ANSWER, "axes": 4},
        ["aside"],
    ),
    "few skip": ("non_response", lambda: skipping(0.1), CATEGORIES, ["passive"]),
    "many skip": ("non_response", lambda: skipping(0.4), CATEGORIES, ["leave_out", "answered"]),
    "filter": ("filter", lambda: skipping(0.4, True), CATEGORIES, ["leave_out", "asked"]),
    "table's arch": ("horseshoe", banded, {}, ["first"]),
    "light row": ("rare_category", with_light_row, {}, ["supplementary"]),
}


@pytest.mark.parametrize("case", CASES)
def test_a_remedy_cures_its_caution(client, case):
    kind, make, settings, keys = CASES[case]
    own = client(make())
    own.ask("set", **settings)
    if case == "few skip":
        own.ask("passive", name="q5:q9", answer="Not for me", passive=False)
    for key in keys:
        state, findings = own.ask("state"), own.result.findings
        assert kind in set(findings["kind"])
        cautions = state["reading"]["cautions"]
        offered = [at for at, x in enumerate(cautions) if key in [y["key"] for y in x["remedies"]]]
        own.ask("remedy", version=state["version"], caution=offered[0], key=key)
        assert kind not in set(own.result.findings["kind"])
        with pytest.raises(RefusedError, match="has changed since"):
            own.ask("remedy", version=state["version"], caution=offered[0], key=key)
        own.ask("undo")


def pressed(own, key):
    """The state that this button leads to."""
    state = own.ask("state")
    cautions = state["reading"]["cautions"]
    (at,) = (at for at, x in enumerate(cautions) if key in [y["key"] for y in x["remedies"]])
    return own.ask("remedy", version=state["version"], caution=at, key=key)


def test_equal_weights_bring_the_real_axes_first(client):
    grid = planted.traits(plan(2), (6, 4)).rename(columns="Do you agree? [{}]".format)
    own = client(grid.assign(Pet=np.resize(["cat", "dog", "fish"], len(grid))))
    own.ask("part", names=["Pet"], part="active")
    axes = own.ask("set", method="mfa", axes=3)["reading"]["axes"]
    assert [each["readable"] for each in axes] == [True, False, True]
    axes = pressed(own, "equal")["reading"]["axes"]
    assert [each["readable"] for each in axes] == [True, True, False]


def test_a_variable_that_makes_an_axis_alone_becomes_supplementary(client):
    frame = planted.traits(plan(2), [6])
    is_north = frame.index < 300
    pets = np.where(is_north & (frame.index % 2 == 0), "cat", "dog")
    own = client(frame.assign(Pet=pets, Region=np.where(is_north, "North", "South")))
    own.ask("part", names=["Pet"], part="active")
    own.ask("set", axes=2, scope="within", group="Region", members=["North"])
    assert pressed(own, "supplementary")["parts"]["fitted"]["Pet"] == "supplementary"
    assert "single_variable" not in set(own.result.findings["kind"])


def test_only_the_axes_before_an_unstable_one_are_kept(client):
    own = client(planted.traits(plan(2, 150), (9, 4), loading=0.6))
    own.ask("part", names=[f"q{at}" for at in range(13)], part="active")
    own.ask("set", axes=2)
    own.ask("resample")
    own.finished("stability")
    pressed(own, "first")
    assert list(own.result.stability().verdicts.values()) == ["stable"]


def test_a_horseshoe_gives_the_answers_their_true_order(client):
    own = client(unordered())
    own.ask("set", axes=2)
    for question in pressed(own, "order")["survey"]["questions"]:
        assert [x["label"].split()[0] for x in question["answers"]] in (FRUITS, FRUITS[::-1])


def test_chance_axes_lead_to_the_respondents_with_gaps_or_to_other_questions(client):
    frame = planted.traits(plan(2), [8], loading=0.5)
    has_gap = (frame.index.to_numpy()[:, None] % 8 == np.arange(8)) & (frame.index >= 25)[:, None]
    own = client(frame.mask(has_gap))
    (caution,) = own.ask("set", missing="drop")["reading"]["cautions"]
    assert caution["step"] == "model"
    assert pressed(own, "with_gaps")["reading"]["axes"][0]["readable"]


def test_once_resampled_a_rotation_is_offered_only_if_it_helped(client, monkeypatch):
    monkeypatch.setattr("framestat._explorer.remedies._RESAMPLES", 40)
    own = client(fading_traits())
    own.ask("set", axes=4)
    own.ask("resample")
    own.finished("stability")
    now = own.explorer._session.state.now
    (tie,) = (each for each in now.findings.cautions if each.kind == "close_axes")
    assert [each.key for each in tie.remedies] == ["rotate", "first"]
    before = set(own.result.stability(40).verdicts.values())
    assert before == {"stable", "unstable"}
    assert list(own.result.rotate().stability(40).verdicts.values()).count("unstable") >= 2
    offered = [
        x["key"] for each in own.ask("state")["reading"]["cautions"] for x in each["remedies"]
    ]
    assert set(offered) == {"first"}
