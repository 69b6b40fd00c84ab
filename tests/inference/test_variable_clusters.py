import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks.simulations import agreement, simulate_traits
from framestat._inference import subsample
from framestat._inference.clusters.variable_clusters import cluster_fit
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.support import QUESTIONS, simulated_survey, values

MIXED = [*QUESTIONS, "x", "y"]


def test_a_clusters_figures_are_those_of_a_pcamix_of_its_variables():
    survey = simulated_survey(gaps=0.05)
    found = fs.cluster_variables(survey, MIXED, 2, weights="weight")
    for cluster, members in found.clusters.groupby("cluster"):
        alone = fs.mixed(survey, list(members.index), weights="weight")
        row = found.homogeneity.loc[cluster, ["homogeneity", "second_eigenvalue"]]
        np.testing.assert_allclose(row, alone.eigenvalues["eigenvalue"].head(2))
        np.testing.assert_allclose(
            members["squared_loading"], alone.variables.squared_loadings.axis_1
        )
        scores = alone.individuals.standard_coordinates["axis_1"]
        np.testing.assert_allclose(found.scores[f"cluster_{cluster}"], scores, atol=1e-9)


def test_the_next_best_is_the_highest_squared_correlation_with_another_score():
    numbers = simulate_traits(np.random.default_rng(0), 300, [[0.8] * 3] * 3).filter(like="x")
    found = fs.cluster_variables(numbers)
    for name, row in found.clusters.iterrows():
        squares = found.scores.corrwith(numbers[name]) ** 2
        others = squares.drop(f"cluster_{int(row['cluster'])}")
        assert row["next_best"] == pytest.approx(others.max())
        assert row["squared_loading"] > row["next_best"]


def test_a_horseshoe_above_one_does_not_split_the_questions_on_one_trait():
    survey = simulate_traits(np.random.default_rng(0), 2_000, [[0.9] * 8]).filter(like="q")
    found = fs.cluster_variables(survey.astype(str))
    assert found.homogeneity.loc[1, "second_eigenvalue"] > 1.5
    assert found.n_clusters == 1
    assert (found.clusters["next_best"] == 0).all()


def test_pure_noise_is_not_split():
    noise = simulate_traits(np.random.default_rng(0), 500, [[0] * 20]).filter(like="q")
    assert fs.cluster_variables(noise.astype(str)).n_clusters == 1


def test_every_number_of_clusters_can_be_had_and_each_split_adds_homogeneity(survey):
    totals = []
    for count in range(1, len(MIXED) + 1):
        table = fs.cluster_variables(survey, MIXED, count).homogeneity
        assert (len(table), table["n_variables"].sum()) == (count, len(MIXED))
        totals.append(table["homogeneity"].sum())
    assert (np.diff(totals) > 0).all()
    assert totals[-1] == pytest.approx(len(MIXED))


def test_identical_columns_can_still_be_parted(survey):
    twins = pd.DataFrame(dict.fromkeys("abc", survey["x"]))
    assert list(fs.cluster_variables(twins, n_clusters=3).homogeneity["n_variables"]) == [1, 1, 1]


def test_a_variable_weight_of_two_gives_the_loadings_of_giving_the_column_twice(survey):
    weighted = fs.cluster_variables(survey, MIXED, 2, variable_weights={"q1": 2}).clusters
    twice = fs.cluster_variables(survey.assign(again=survey["q1"]), [*MIXED, "again"], 2).clusters
    assert_like_pandas(weighted, twice.drop("again"))


def test_the_order_of_the_columns_does_not_matter(survey):
    forward, backward = (
        fs.cluster_variables(survey, MIXED[::step], 3).clusters for step in (1, -1)
    )
    assert_like_pandas(backward.loc[MIXED], forward)


@in_other_frames
def test_the_clusters_are_the_same_in_every_kind_of_frame(other):
    survey = simulated_survey(gaps=0.05)
    expected, found = (fs.cluster_variables(each, MIXED, 3) for each in (survey, other(survey)))
    assert_like_pandas(found.clusters, expected.clusters)
    assert_like_pandas(found.homogeneity, expected.homogeneity)
    np.testing.assert_allclose(values(found.scores), expected.scores, atol=1e-9)


def test_the_variables_of_a_fit_cluster_as_those_of_its_rows_do(survey):
    inside = survey["group"] != "low"
    tree = cluster_fit(fs.mca(survey, QUESTIONS).within(inside).rotate(2)._fit, 3)
    expected = fs.cluster_variables(survey[inside], QUESTIONS, 3).clusters
    np.testing.assert_allclose(tree.own_loadings, expected["squared_loading"])


def test_more_variables_than_rows_can_be_clustered():
    wide = simulate_traits(np.random.default_rng(0), 50, [[0.9] * 30] * 2).filter(like="x")
    found = fs.cluster_variables(wide, n_clusters=2).clusters["cluster"]
    assert agreement(found, [name[1] for name in wide]) == 1


def test_too_many_categories_for_a_burt_table_are_refused(survey, monkeypatch):
    monkeypatch.setattr(subsample, "DENSE_LIMIT", 10)
    with pytest.raises(fs.FramestatError, match="name fewer columns"):
        fs.cluster_variables(survey, QUESTIONS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_clusters": 7}, "more than the 6 active"),
        ({"n_clusters": 0}, "n_clusters must be"),
        ({"n_axes": 2}, "no use for n_axes"),
        ({"wieghts": "weight"}, "did you mean 'weights'"),
    ],
)
def test_a_bad_option_is_named(options, message, survey):
    with pytest.raises(fs.FramestatError, match=message):
        fs.cluster_variables(survey, QUESTIONS, **options)
