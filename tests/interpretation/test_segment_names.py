"""A segment's own name quotes what its people answer more often, in few words."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.planted_segments import CHOICES, planted, segments_of

KINDS = np.repeat([0, 1], [240, 160])


def drawn(*answers, seed=0):
    """For each kind of people, one of its answers; for one person in twenty, of the other's."""
    rng = np.random.default_rng(seed)
    kinds = np.where(rng.random(len(KINDS)) < 0.05, 1 - KINDS, KINDS)
    return [rng.choice(answers[kind]) for kind in kinds]


def names_in(columns):
    return fs.questionnaire(pd.DataFrame(columns)).mca().cluster(2, method="latent").names


@pytest.fixture(scope="module")
def segments():
    return segments_of(planted())


def test_a_name_is_made_of_its_own_kinds_answers(segments):
    for number, name in segments.names.items():
        assert {*name.split(" · ")} <= {own[number - 1] for own in CHOICES.values()}


def test_a_grid_is_named_as_a_whole_and_a_run_by_its_plainest_answer():
    sides = ["Agree", "Strongly agree"], ["Disagree", "Strongly disagree"]
    bodies = ["Police", "Courts", "Banks", "Press", "Unions"]
    grid = {f"Trust [{body}]": drawn(*sides, seed=at) for at, body in enumerate(bodies)}
    assert names_in(grid) == {1: "Trust: Agree", 2: "Trust: Disagree"}


def test_those_who_tick_little_are_not_named_for_a_box_that_they_left():
    sports = ["Golf", "Judo", "Polo", "Darts", "Rowing"]
    ticks = [drawn([x], [""], seed=at) for at, x in enumerate(sports)]
    cells = [";".join(filter(None, ["Walking", *row])) for row in zip(*ticks, strict=True)]
    assert names_in({"Sports": cells})[2] == "Sports: few chosen"


def test_a_ranking_is_named_by_its_ends_and_not_by_numbers():
    things = ["Price", "Taste", "Brand", "Size", "Colour"]
    wishes = np.random.default_rng(0).normal(size=(len(KINDS), 5))
    wishes[:, :2] += np.outer(1 - 2 * KINDS, [1.3, -1.3])
    ranks = (-wishes).argsort(axis=1).argsort(axis=1) + 1
    names = names_in({f"Rank these in order [{x}]": ranks[:, at] for at, x in enumerate(things)})
    assert {*names[1].split(" · ")} <= {"Price ranked high", "Taste ranked low"}
    assert {*names[2].split(" · ")} <= {"Price ranked low", "Taste ranked high"}


def test_a_name_is_given_kept_and_taken_back(segments):
    named = segments.name_clusters({2: " The  young "})
    assert named.names == {**segments.names, 2: "The young"}
    assert named.name_clusters({2: ""}).names == segments.names


@pytest.mark.parametrize(
    ("names", "said"),
    [
        ({4: "More"}, "no cluster 4"),
        ({1: "Same", 2: "Same"}, "two clusters"),
        ({1: 7}, "must be text"),
        (["One"], "takes a dict"),
    ],
)
def test_a_bad_name_is_refused(segments, names, said):
    with pytest.raises(fs.FramestatError, match=said):
        segments.name_clusters(names)


def test_the_plots_bear_every_name():
    named = segments_of(planted(), method="ward").name_clusters({2: "The $young$"})
    for ax in (named.plot(), named.plot_tree()):
        legend = [each.get_text() for each in ax.get_legend().get_texts()]
        assert legend[:2] == [f"{n}. {named.names[n]}" for n in (1, 3)]
        assert any(each.get_text().startswith("The $young$ (") for each in ax.texts)


def test_a_count_in_words_keeps_its_question():
    columns = {
        x: drawn([a], [b], seed=len(x))
        for x, a, b in (("Cars", "One", "Several"), ("Bikes", "Two", "Many"))
    }
    frame = pd.DataFrame(columns)
    assert all(": " in name for name in fs.mca(frame).cluster(2).names.values())
