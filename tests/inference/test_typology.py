import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy, vq

import framestat as fs
from benchmarks.simulations import agreement, simulate_groups
from framestat._inference import subsample
from framestat._inference.clusters import ward
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.inference.segments import as_list
from tests.support import QUESTIONS, simulated_survey


def test_the_clusters_are_those_of_scipys_ward_and_kmeans(survey):
    result = fs.mixed(survey, [*QUESTIONS, "x", "y"], n_axes=3)
    points = result.individuals.coordinates
    cut = hierarchy.fcluster(hierarchy.ward(points), 5, "maxclust")
    _, expected = vq.kmeans2(points, points.groupby(cut).mean().to_numpy(), 100, minit="matrix")
    found = result.cluster(5)
    assert agreement(found.labels, expected) == 1
    centres = points.groupby(found.labels).mean()
    np.testing.assert_allclose(found.mean_points, centres, atol=1e-9)
    between = found.sizes["frequency"] @ (centres**2).sum(axis=1)
    assert found.explained == pytest.approx(between / points.var(ddof=0).sum())
    assert found.sizes["count"].is_monotonic_decreasing


def test_whole_weights_give_the_clusters_of_copied_rows(survey):
    copies = np.ceil(survey["weight"]).astype(int)
    weighted = fs.mca(survey, QUESTIONS, weights=copies).cluster()
    copied = fs.mca(survey.loc[survey.index.repeat(copies)], QUESTIONS).cluster()
    assert list(weighted.labels.repeat(copies)) == list(copied.labels)
    assert_like_pandas(weighted.gains, copied.gains)


@pytest.mark.parametrize("most_points", [3_000, 100])
def test_neither_row_order_nor_rotation_changes_a_cluster(most_points, survey, monkeypatch):
    monkeypatch.setattr(ward, "MOST_WARD_POINTS", most_points)
    monkeypatch.setattr(ward, "SMALL_CLUSTERS", 40)
    expected = fs.mca(survey, QUESTIONS, n_axes=3).cluster(6)
    found = (
        fs.mca(survey.sample(frac=1, random_state=0), QUESTIONS).rotate(3, "quartimin").cluster(6)
    )
    assert found.labels.sort_index().equals(expected.labels)
    assert ("small clusters" in found.notes[0]) == (most_points == 100)


def test_groups_found_in_a_sample_are_counted_over_all_the_rows(monkeypatch):
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", 500)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    survey, groups = simulate_groups(np.random.default_rng(0), 5_000, 4)
    found = fs.mca(survey).cluster()
    assert "chosen at random" in found.notes[0]
    assert agreement(found.labels, groups) > 0.99
    assert list(found.sizes["count"]) == list(found.labels.value_counts().sort_index())


def test_profiles_are_weighted_shares_with_the_test_values_of_correlations():
    survey = simulated_survey(gaps=0.05)
    found = fs.mca(survey, QUESTIONS, weights="weight", supplementary=["group", "x"]).cluster(3)
    weights, answers = survey["weight"], survey.fillna(dict.fromkeys(QUESTIONS, "(missing)"))

    def expected_test_value(values, inside, weights):
        matrix = np.cov(values, inside, aweights=weights)
        return matrix[0, 1] / np.sqrt(matrix.diagonal().prod()) * np.sqrt(len(values) - 1)

    assert len(found.profiles) == 3 * answers[[*QUESTIONS, "group"]].nunique().sum()
    for (cluster, variable, category), row in found.profiles.iterrows():
        inside, chose = found.labels == cluster, answers[variable] == category
        both = weights[inside & chose].sum()
        shares = [both / weights[inside].sum(), weights[chose].sum() / weights.sum()]
        shares += [both / weights[chose].sum(), expected_test_value(chose, inside, weights)]
        np.testing.assert_allclose(row, shares, atol=1e-9)
    assert found.profiles.loc[2]["test_value"].is_monotonic_decreasing
    known = survey.assign(inside=found.labels == 2).dropna(subset="x")
    row, members = found.numeric_profiles.loc[2, "x"], known[known["inside"]]
    assert row["mean"] == pytest.approx(np.average(members["x"], weights=members["weight"]))
    assert row["test_value"] == pytest.approx(
        expected_test_value(known.x, known.inside, known.weight)
    )


@in_other_frames
def test_a_typology_is_the_same_in_every_kind_of_frame(other):
    survey = simulated_survey(gaps=0.02).assign(extra=lambda s: s.index % 10 == 0)
    options = {"weights": "weight", "missing": "drop", "supplementary_rows": "extra"}
    expected, found = (
        fs.mca(frame, QUESTIONS, supplementary=["group", "y"], **options).cluster()
        for frame in (survey, other(survey))
    )
    for table in ("sizes", "mean_points", "profiles", "numeric_profiles", "gains"):
        assert_like_pandas(getattr(found, table), getattr(expected, table))
    assert as_list(found.labels) == as_list(expected.labels)
    assert as_list(expected.predict(other(survey))) == as_list(expected.predict(survey))


def test_labels_cover_every_row_and_are_null_outside_the_class(survey):
    inside = survey["group"] != "low"
    found = fs.mca(survey, QUESTIONS).within(inside).cluster(3)
    assert list(found.labels.notna()) == list(inside)
    assert list(found.predict(survey)[inside]) == list(found.labels[inside])


def test_the_labels_can_be_placed_as_a_supplementary_variable(survey, convert):
    result = fs.mca(convert(survey), QUESTIONS)
    found = result.cluster(4)
    placed = result.supplement(found.labels).supplementary.categories.mean_points
    np.testing.assert_allclose(placed["axis_2"], found.mean_points["axis_2"])


def test_predict_warns_of_an_unseen_label(survey):
    with pytest.warns(fs.FramestatWarning, match="'new' in 'q1'"):
        assert (
            len(fs.mca(survey, QUESTIONS).cluster(2).predict(survey.head(3).assign(q1="new"))) == 3
        )


def test_two_positions_make_two_clusters_and_no_more():
    result = fs.mca(pd.DataFrame({"a": list("xxxyy"), "b": list("uuuvv")}))
    assert list(result.cluster().labels) == [1, 1, 1, 2, 2]
    with pytest.raises(fs.FramestatError, match="2 distinct positions"):
        result.cluster(3)
    with pytest.raises(fs.FramestatError, match="n_clusters must be"):
        result.cluster(1)
