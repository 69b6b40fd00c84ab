import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks.simulations import agreement
from framestat._inference import subsample
from framestat._inference.clusters import latent
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.inference.segments import NAMES, as_list, planted
from tests.textbook_latent import plain_em

NUMBERS = ["income", "rating"]
by_both_methods = pytest.mark.parametrize("method", ["ward", "latent"])


def classes(survey, count=3, columns=NAMES, **options):
    return fs.mca(survey, columns, **options).cluster(count, method="latent")


def mixed(survey, columns=(*NAMES, *NUMBERS), **options):
    return fs.mixed(survey, list(columns), numeric=NUMBERS, **options)


def from_the_truth(survey, answers, numbers, weights):
    start = 0.1 + 0.7 * np.eye(3)[survey["member"]]
    return plain_em(answers, survey[numbers], weights, start, shared=["rating"])


@pytest.mark.parametrize(
    ("names", "numbers", "options"),
    [
        (NAMES, [], {}),
        (NAMES, [], {"weights": "weight"}),
        (NAMES, [], {"weights": "weight", "passive": ["?"]}),
        (NAMES, [], {"missing": "category"}),
        (NAMES, [], {"missing": "impute", "impute_axes": 2}),
        (NAMES[:4], NUMBERS, {"weights": "weight", "passive": ["?"]}),
        ([], [*NUMBERS, "other"], {"weights": "weight"}),
    ],
)
def test_the_fit_is_that_of_a_plain_em(names, numbers, options):
    survey = planted().assign(other=lambda s: np.sin(s.index) + 3 * (s["member"] == 1))
    fit = fs.mixed if numbers else fs.mca
    found = fit(survey, names + numbers, **options, **({"numeric": numbers} if numbers else {}))
    found = found.cluster(3, method="latent")
    answers = survey[names].mask(survey[names].isin(options.get("passive", [])))
    kept = pd.concat([answers, survey[numbers]], axis=1).notna().mean(axis=1) >= 0.5
    weights = survey["weight"][kept] if "weights" in options else np.ones(kept.sum())
    height, chances = from_the_truth(survey[kept], answers[kept], numbers, weights)
    assert list(found.labels.notna()) == list(kept)
    assert found.log_likelihood == pytest.approx(height, abs=1e-6 * kept.sum())
    order = np.argsort(-np.bincount(chances.argmax(axis=1), weights))
    np.testing.assert_allclose(found.probabilities[kept], chances[:, order], atol=2e-3)
    assert found.probabilities[~kept].isna().all(axis=None)
    assert list(found.labels[kept]) == list(found.probabilities[kept].to_numpy().argmax(1) + 1)


def test_classes_found_in_a_sample_are_then_fitted_to_all_the_rows(monkeypatch):
    survey = planted(3_000, gaps=0)
    expected = classes(survey, weights="weight")
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", 600)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    monkeypatch.setattr(latent, "_MOST_RACED", 300)
    found = classes(survey, weights="weight")
    assert "chosen at random" in found.notes[0]
    assert found.log_likelihood == pytest.approx(expected.log_likelihood, abs=1e-6 * len(survey))
    assert list(found.sizes["count"]) == list(found.labels.value_counts().sort_index())


def test_counts_give_the_classes_of_copied_rows():
    survey = planted(200).assign(n=lambda s: 1 + s.index % 3)
    counted = classes(survey, weights="n", weight_type="frequency")
    copied = classes(survey.loc[survey.index.repeat(survey["n"])])
    assert counted.log_likelihood == pytest.approx(copied.log_likelihood)
    assert_like_pandas(counted.sizes, copied.sizes)


@in_other_frames
def test_classes_are_the_same_in_every_kind_of_frame(other):
    survey = planted()
    expected, found = (
        mixed(frame, weights="weight").cluster(method="latent") for frame in (survey, other(survey))
    )
    assert found.log_likelihood == pytest.approx(expected.log_likelihood)
    assert found.notes == expected.notes
    assert_like_pandas(found.sizes, expected.sizes)
    assert_like_pandas(found.stability(2), expected.stability(2))
    assert as_list(found.labels) == as_list(expected.labels)
    assert as_list(expected.predict(other(survey))) == as_list(expected.labels)


@by_both_methods
def test_nothing_rests_on_the_order_of_the_columns_or_of_the_rows(method):
    survey, columns = planted(250, loyalty=0.3), [*NAMES, *NUMBERS]
    expected, found = (
        mixed(*pair, weights="weight", n_axes=3).cluster(4, method=method)
        for pair in ((survey, columns), (survey.sample(frac=1, random_state=0), columns[::-1]))
    )
    assert found.labels.sort_index().equals(expected.labels)
    assert found.notes == expected.notes
    assert_like_pandas(found.stability(3), expected.stability(3))
    assert_like_pandas(found.typing_tool(3).confusion, expected.typing_tool(3).confusion)


@by_both_methods
def test_a_row_with_under_half_of_its_answers_gets_no_cluster_and_shapes_none(method, convert):
    survey = planted(gaps=0)
    survey.loc[:6, NAMES[:5]] = None
    survey.loc[7:9, NAMES[:4]] = None
    found = fs.mca(convert(survey), NAMES).cluster(3, method=method)
    assert [x is None for x in as_list(found.labels)] == list(survey.index < 7)
    assert found.sizes["count"].sum() == len(survey) - 7
    assert found.notes[0].startswith("7 rows have no cluster")
    with pytest.warns(fs.FramestatWarning, match="7 of 400 rows get no cluster"):
        assert as_list(found.predict(convert(survey))) == as_list(found.labels)
    if method == "latent":
        assert found.log_likelihood == pytest.approx(classes(survey[7:]).log_likelihood)


@by_both_methods
@pytest.mark.parametrize("missing", ["passive", "category"])
@pytest.mark.parametrize("skipped", [4, 6])
def test_gaps_make_no_cluster(method, missing, skipped):
    survey, random = planted(600, gaps=0, loyalty=0.85), np.random.default_rng(1)
    hasty = survey.index % 5 == 0
    gaps = random.random((len(survey), len(NAMES))).argsort(axis=1) < skipped
    answers = survey[NAMES].mask(gaps & hasty[:, None])
    found = fs.mca(answers, missing=missing).cluster(method=method)
    assert found.n_clusters == 3
    assert pd.Series(hasty).groupby(found.labels).mean().max() < 0.3


def test_the_solutions_hold_the_bic_and_entropy_of_their_definitions():
    survey = planted(300, gaps=0)
    found, weights = classes(survey, None, weights="weight"), survey["weight"]
    table, chances = found.solutions, found.probabilities.to_numpy()
    assert list(table.index) == [2, 3, 4, 5, 6, 7, 8]
    assert found.n_clusters == table["bic"].idxmin() == 3
    base = weights.sum() ** 2 / (weights**2).sum()
    bic = (2 + 3 * 8 * 3) * np.log(base) - 2 * found.log_likelihood * base / len(survey)
    entropy = 1 + np.average((chances * np.log(chances)).sum(1), weights=weights) / np.log(3)
    recurs = found.stability(10)["jaccard"]
    expected = [found.sizes["frequency"].min(), bic, entropy, 10, recurs.mean(), recurs.min()]
    np.testing.assert_allclose(table.loc[3], expected)
    assert table.loc[8, "starts_agreeing"] < 3
    assert table.loc[8, "lowest_jaccard"] < 0.5


def test_wards_solutions_are_its_typologies_and_stop_where_the_data_does():
    result = fs.mca(planted(200), NAMES, n_axes=3)
    table, other = result.cluster(3).solutions, result.cluster(5)
    expected = [other.sizes["frequency"].min(), other.explained]
    np.testing.assert_allclose(table.loc[5, ["smallest_share", "explained"]], expected)
    few = fs.mca(pd.DataFrame({"a": list("xxyy" * 5), "b": list("uvuv" * 5)}), n_axes=2)
    assert list(few.cluster(2).solutions.index) == [2, 3, 4]


def test_a_number_whose_classes_would_not_recur_is_not_chosen():
    random = np.random.default_rng(0)
    values = np.repeat(random.normal(size=(200, 4)), 6, axis=1) + random.normal(0, 0.5, (200, 24))
    found = fs.mixed(pd.DataFrame(values).add_prefix("x")).cluster(method="latent")
    table = found.solutions
    assert found.n_clusters < table["bic"].idxmin()
    assert table["lowest_jaccard"][found.n_clusters] >= 0.6
    assert (table["lowest_jaccard"].loc[found.n_clusters + 1 :] < 0.6).all()
    assert "would not find again" in found.notes[0]


def test_a_few_straightliners_are_pointed_out_and_hide_no_class_when_the_number_is_chosen():
    survey = planted(600, gaps=0)
    survey.loc[:9, NAMES] = "?"
    found = classes(survey, None)
    assert agreement(found.labels[10:], survey["member"][10:]) > 0.9
    assert set(found.labels[:10]) == {4}
    assert any(note.startswith("Cluster 4 holds under 5%") for note in found.notes)


@by_both_methods
def test_planted_classes_are_stable_and_cuts_of_noise_are_not(method):
    for loyalty, verdict in ((0.7, "stable"), (0, "unstable")):
        found = fs.mca(planted(loyalty=loyalty), NAMES, n_axes=4).cluster(3, method=method)
        assert set(found.stability(8)["verdict"]) == {verdict}
    assert not found.stability(2, seed=1).equals(found.stability(2))


@by_both_methods
@pytest.mark.parametrize("design", ["units", "replicates"])
def test_a_segment_that_is_one_sampling_unit_is_not_stable_under_the_design(method, design):
    survey = planted(loyalty=0.8)
    survey["town"] = np.where(survey["member"] == 2, 0, 1 + survey.index % 7)
    options = {"psu": "town"}
    if design == "replicates":
        survey = survey.assign(**{f"rep{at}": (survey["town"] != at) * 8 / 7 for at in range(8)})
        options = {"replicate_weights": "rep*", "replicate_method": "jackknife"}
    plain, designed = (
        fs.mca(survey.assign(one=1.0), NAMES, weights="one", n_axes=2, **own)
        .cluster(3, method=method)
        .stability(20)["jaccard"]
        for own in ({}, options)
    )
    assert designed[3] < plain[3] - 0.1


@pytest.mark.parametrize(
    ("survey", "count", "cause"),
    [
        (planted(40), 9, "40 rows do not give each class 5 members; ask for fewer"),
        (planted(), 51, "the limit is 50"),
        (planted(gaps=0)[NAMES[:2]], 3, "20 parameters.*only 16 ways"),
        (pd.concat([planted(3, gaps=0)] * 20), 4, "only 3 distinct ways"),
    ],
)
@pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")
def test_more_classes_than_the_data_can_bear_are_refused(survey, count, cause):
    with pytest.raises(fs.FramestatError, match=f"more latent classes than the data.*{cause}"):
        classes(survey, count, [name for name in NAMES if name in survey])


def test_classes_that_fit_no_better_than_none_are_said_to():
    assert "The answers do not bear 3 classes" in classes(planted(loyalty=0)).notes[0]
    assert not any("do not bear" in note for note in classes(planted()).notes)


def test_a_class_that_empties_is_an_error():
    grid = pd.MultiIndex.from_product([list("ab")] * 6).to_frame(index=False).add_prefix("q")
    # Each answer is independent of the others, exactly, so all classes come to the same.
    weights = np.prod(np.where(grid == "a", 0.97, 0.03), axis=1)
    with pytest.raises(fs.FramestatError, match=r"of n_clusters=6 latent classes, \d emptied"):
        classes(grid, 6, None, weights=weights)


def test_a_variable_with_one_active_answer_is_said_to_be_unused():
    found = classes(planted(), passive={"q0": ["b", "c", "?"]})
    assert any("make no use of q0" in note for note in found.notes)
    with pytest.raises(fs.FramestatError, match="two variables that each have two active answers"):
        classes(planted(), 2, NAMES[:3], passive={"q0": list("bc?"), "q1": list("bc?")})


@pytest.mark.parametrize("missing", ["passive", "category"])
@pytest.mark.filterwarnings("ignore:this looks like a raw export")
def test_a_box_left_blank_is_an_answer(missing):
    ticks = planted(gaps=0)[NAMES] == "a"
    found = classes(ticks.replace({True: "x", False: None}), 3, missing=missing)
    assert found.log_likelihood == pytest.approx(classes(ticks).log_likelihood)


def test_what_latent_classes_cannot_do_is_refused():
    result = fs.mca(planted(), NAMES, supplementary="member")
    with pytest.raises(fs.FramestatError, match="between and net_of would be ignored"):
        result.net_of("member").cluster(2, method="latent")
    with pytest.raises(fs.FramestatError, match="method='lca'"):
        result.cluster(method="lca")
    with pytest.raises(fs.FramestatError, match="n_resamples"):
        result.cluster(2).stability(1)


@by_both_methods
def test_new_rows_that_lack_a_question_are_refused(method):
    found = fs.mca(planted(), NAMES).cluster(3, method=method)
    with pytest.raises(fs.FramestatError, match=r"no column 'q2'.*lack 1 of the 8 questions"):
        found.predict(planted().drop(columns="q2"))
