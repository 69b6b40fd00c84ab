from dataclasses import replace
from itertools import permutations
from math import inf

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from benchmarks.simulations import simulate_traits
from framestat._inference import subsample
from framestat._inference.resampling import replicates
from framestat._inference.resampling.cost import bootstrap_seconds
from framestat._inference.resampling.row_resampler import RowResampler
from framestat._report import writing
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.support import QUESTIONS, SMOKING, simulated_survey

OPTIONS = {"weights": "weight", "variable_weights": {"q2": 2}, "n_axes": 2}
ANALYSES = {
    "mca": lambda s: fs.mca(s, QUESTIONS, n_axes=3, missing="category"),
    "specific": lambda s: fs.mca(s, QUESTIONS, passive={"q3": ["b"]}, **OPTIONS),
    "varimax": lambda s: fs.mca(s, QUESTIONS, **OPTIONS).rotate(3, weighting="kaiser").flip(2),
    "quartimin": lambda s: fs.mixed(s, [*QUESTIONS, "x", "y"], **OPTIONS).rotate(2, "quartimin"),
}


def widths(intervals):
    return intervals.filter(like="_high").to_numpy() - intervals.filter(like="_low").to_numpy()


@pytest.mark.parametrize("analyse", ANALYSES.values(), ids=ANALYSES)
def test_the_congruences_are_those_of_a_bootstrap_that_copies_rows(analyse):
    survey = simulated_survey(gaps=0.05)
    result, random = analyse(survey), subsample.generator(3)

    def cosines():
        again = analyse(survey.iloc[random.integers(len(survey), size=len(survey))])
        found = np.abs(result._fit.directions.T @ again._fit.directions)
        orders = np.array(list(permutations(range(result.n_axes))))
        return max((found[range(result.n_axes), order] for order in orders), key=sum)

    copied, axes = [cosines() for _ in range(6)], result.stability(6, seed=3).axes
    np.testing.assert_allclose(axes["congruence"], np.median(copied, axis=0), atol=1e-7)
    np.testing.assert_allclose(axes["congruence_low"], np.quantile(copied, 0.05, axis=0), atol=1e-7)


def test_a_resample_of_a_class_is_the_class_analysis_of_copied_rows():
    survey = simulated_survey(gaps=0.05).assign(member=lambda s: s["group"] != "low")

    def analyse(rows):
        return fs.mixed(rows, [*QUESTIONS, "x"], **OPTIONS).within("member")._fit

    random = np.random.default_rng(0)
    parts = [survey[survey["member"] == side] for side in (True, False)]
    expected = analyse(pd.concat([p.iloc[random.integers(len(p), size=len(p))] for p in parts]))
    random = np.random.default_rng(0)
    found = RowResampler.of(analyse(survey), random).draw(random)
    np.testing.assert_allclose(found.coordinates, expected.coordinates, atol=1e-9)
    np.testing.assert_allclose(found.variances, expected.variances)


@in_other_frames
@pytest.mark.parametrize("most_held", [10_000, 200])
def test_stability_is_the_same_in_every_kind_of_frame(other, most_held, monkeypatch):
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", most_held)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    survey = simulated_survey(600, gaps=0.05).assign(member=lambda s: s["group"] != "low")
    survey.loc[::9, "weight"] = 0
    expected, found = (
        fs.mixed(frame, [*QUESTIONS, "x"], **OPTIONS).within("member").stability(6)
        for frame in (survey, other(survey))
    )
    for table in ("axes", "categories", "passive", "numeric"):
        assert_like_pandas(getattr(found, table), getattr(expected, table))
    assert_like_pandas(found.ellipses(), expected.ellipses())
    assert bool(found.notes) == (most_held == 200)


def test_reweighting_a_sample_of_the_rows_gives_intervals_as_wide_as_the_full_bootstrap(
    monkeypatch,
):
    survey = simulate_traits(np.random.default_rng(0), 10_000).filter(like="q")
    result = fs.mca(survey, n_axes=2)
    full = result.stability(150)
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", 2_000)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    sampled = result.stability(150)
    assert "chosen at random" in sampled.notes[0]
    assert np.mean(widths(sampled.categories) / widths(full.categories)) == pytest.approx(
        1, abs=0.1
    )


def test_the_seed_settles_the_result(survey):
    result = fs.mca(survey, QUESTIONS)
    assert result.stability(5, seed=1).axes.equals(result.stability(5, seed=1).axes)
    assert not result.stability(5, seed=1).axes.equals(result.stability(5, seed=2).axes)


def test_a_flip_mirrors_the_intervals(survey):
    result = fs.mca(survey, QUESTIONS).rotate(2)
    plain, flipped = result.stability(10).categories, result.flip(2).stability(10).categories
    np.testing.assert_allclose(flipped["axis_2_low"], -plain["axis_2_high"])
    np.testing.assert_allclose(flipped["axis_1_low"], plain["axis_1_low"])


def test_the_scale_of_the_weights_does_not_matter(survey):
    small, large = (
        fs.mca(survey, QUESTIONS, weights=survey["weight"] * scale).stability(10).categories
        for scale in (1e-6, 1e6)
    )
    assert_like_pandas(small, large)


def test_a_category_of_one_row_gets_a_wide_finite_interval(survey):
    survey.loc[0, "q2"] = "lonely"
    found = fs.mca(survey, QUESTIONS, n_axes=2).stability(30).categories
    assert np.isfinite(found.to_numpy()).all()
    assert widths(found.loc[[("q2", "lonely")]]).min() > 4


@pytest.mark.parametrize("method", [None, "varimax", "quartimin"])
@pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")
def test_resamples_that_lack_axes_or_make_a_number_constant_count_against_the_axes(method):
    tiny = pd.DataFrame({"a": list("xxyz"), "b": list("uvvv"), "x": [0.5, 0.5, 0.5, 2.0]})
    result = fs.mixed(tiny, n_axes=3)
    found = (result.rotate(3, method) if method else result).stability(30)
    assert found.verdicts[3] == "unstable"
    for table in (found.axes, found.categories, found.numeric, found.ellipses()):
        assert np.isfinite(table.to_numpy()).all()
    assert np.abs(found.numeric.to_numpy()).max() <= 1 + 1e-9 or method == "quartimin"


@pytest.mark.parametrize("n_rows", [30, 400])
def test_wide_data_gives_the_same_from_the_rows_as_from_the_burt_table(n_rows, monkeypatch):
    survey = simulate_traits(np.random.default_rng(0), n_rows, [[0.8] * 60, [0.7] * 40])
    columns = [*survey.filter(like="q"), "x01"]
    survey["x01"] = survey["x01"].where(np.arange(n_rows) % 7 > 0)
    weights = 1 + np.arange(n_rows) % 3 / 2
    options = {"categorical": columns[:-1], "passive": {"q02": [1]}, "weights": weights}
    result = fs.mixed(survey, columns, n_axes=2, **options)
    assert replicates.needs_rows(result._fit.inventory, n_rows)
    by_rows, shuffled = result.stability(8), result.permutation_test(9)
    monkeypatch.setattr(replicates, "QUICKLY_DIAGONALISED", inf)
    assert_like_pandas(result.stability(8).categories, by_rows.categories)
    assert_like_pandas(result.permutation_test(9), shuffled)


def test_the_variances_interval_is_moved_down_by_the_bias():
    survey = simulate_traits(np.random.default_rng(0), 200, [[0.0] * 12]).filter(like="q")
    first = fs.mca(survey, n_axes=2).stability(50).axes.loc[1]
    assert first["variance_low"] < first["variance"] <= first["variance_high"]
    assert first["variance_high"] - first["variance"] < first["variance"] - first["variance_low"]


def test_rows_that_change_after_the_fit_are_refused(survey, tmp_path):
    survey.to_csv(path := tmp_path / "survey.csv")
    result = fs.mca(pl.scan_csv(path), QUESTIONS)
    survey.assign(q1="z").to_csv(path)
    with pytest.raises(fs.FramestatError, match="has changed since the fit"):
        result.stability(5)


@pytest.mark.parametrize("method", ["stability", "permutation_test", "cluster"])
def test_a_model_without_rows_says_what_it_lacks(method, survey):
    model = fs.Analysis(replace(fs.mca(survey, QUESTIONS)._fit, dataset=None))
    with pytest.raises(fs.FramestatError, match=f"{method} needs the individuals' data"):
        getattr(model, method)()


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda r: r.stability(1), "n_resamples"),
        (lambda r: r.stability(20.0), "n_resamples"),
        (lambda r: r.stability(5, seed=-1), "seed"),
        (lambda r: r.stability(5).ellipses((1, 1)), "two different axes"),
        (lambda r: r.stability(5).ellipses(1), "two different axes"),
        (lambda r: r.stability(5).ellipses((1, 2, 1)), "two different axes"),
        (lambda r: r.stability(5).ellipses((1, 9)), "no axis 9"),
        (lambda r: r.permutation_test(0), "n_permutations"),
    ],
)
def test_a_bad_argument_is_named(ask, message, survey):
    with pytest.raises(fs.FramestatError, match=message):
        ask(fs.mca(survey, QUESTIONS))


def test_the_cost_grows_with_rows_and_rotation_and_is_infinite_where_it_cannot_run(survey):
    result = fs.mca(survey, QUESTIONS)
    ladder = [result, result.rotate(3), result.rotate(3, "quartimin")]
    assert (np.diff([bootstrap_seconds(each._fit) for each in ladder]) > 0).all()
    longer = fs.mca(simulated_survey(20_000), QUESTIONS)
    assert bootstrap_seconds(longer._fit) > bootstrap_seconds(result._fit)
    assert bootstrap_seconds(replace(result._fit, dataset=None)) == inf
    assert bootstrap_seconds(fs.contingency(SMOKING / 7)._fit) == inf
    assert bootstrap_seconds(fs.contingency(SMOKING)._fit) < inf


def test_only_the_first_axis_of_the_taste_survey_is_stable(reference_survey):
    result = fs.mca(reference_survey("taste"), ["TV", "Film", "Art", "Eat"], n_axes=3)
    low = result.stability().axes["congruence_low"]
    assert low[1] > 0.9 > low[2] > 0.5 > low[3]


@pytest.mark.parametrize(("allowed", "expected"), [(201, 200), (199, 100), (99, None)])
def test_a_report_halves_its_resamples_before_it_does_without(
    allowed, expected, survey, monkeypatch
):
    fit = fs.mca(survey, QUESTIONS)._fit
    monkeypatch.setattr(writing, "AFFORDABLE_SECONDS", bootstrap_seconds(fit, allowed))
    found = writing._stability(fit, None, ("findings",))
    assert (found and found.n_resamples) == expected
