"""Standard errors and tests under a design, against the textbook's formulas and invariants."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import framestat as fs
from benchmarks.clustered_samples import Plan, simulate
from framestat._sampling import design_sums
from tests.sampling.frames import (
    DESIGN,
    JACKKNIFE,
    N_UNITS,
    clustered_survey,
    linearised,
    variance_of_total,
)
from tests.support import QUESTIONS, assert_same_table, to_polars, values

GROUPS = ["low", "mid", "top"]
STRATA = {"weights": "weight", "strata": "stratum"}


def fitted(survey, **options):
    return fs.mca(survey, QUESTIONS, n_axes=3, supplementary=["group", "y"], **options)


def errors(result):
    return result.supplementary.categories.standard_errors


def textbook_errors(survey, result, strata, units, weights):
    scores = result.individuals.standard_coordinates.reindex(survey.index)
    present = scores.notna().all(axis=1)
    each = (linearised(scores, weights, present & (survey["group"] == g)) for g in GROUPS)
    return np.sqrt([variance_of_total(u, strata, units).diagonal() for u in each])


@pytest.mark.parametrize("given", ["", "weights", "strata", "psu", "weights strata psu"])
@pytest.mark.parametrize("missing", ["passive", "drop"])
def test_standard_errors_are_those_of_a_mean_over_a_domain(given, missing):
    survey = clustered_survey(gaps=0.05)
    options = {key: DESIGN[key] for key in given.split()}
    result = fitted(survey, missing=missing, **options).rotate(3)
    strata = survey["stratum"] * ("strata" in options)
    units = survey["unit"] if "psu" in options else survey.index
    weights = survey["weight"] if "weights" in options else 1
    np.testing.assert_allclose(
        errors(result), textbook_errors(survey, result, strata, units, weights)
    )


def test_a_class_keeps_the_units_outside_it():
    survey = clustered_survey()
    result = fitted(survey, **DESIGN).within(survey["town"] % 3 > 0)
    expected = textbook_errors(survey, result, survey["stratum"], survey["unit"], survey["weight"])
    np.testing.assert_allclose(errors(result), expected)


def replicates_squares(survey, result, variable):
    scores = result.individuals.standard_coordinates

    def means(column):
        weighted = scores.mul(survey[column], axis=0).groupby(survey[variable]).sum()
        return weighted.div(survey.groupby(variable)[column].sum(), axis=0)

    return sum((means(f"rep{r + 1}") - means("weight")) ** 2 for r in range(N_UNITS))


@pytest.mark.parametrize(
    ("method", "multiplier"),
    [("jackknife", 23 / 24), ("bootstrap", 1 / 24), ("brr", 1 / 24), ("sdr", 4 / 24), (0.3, 0.3)],
)
@pytest.mark.filterwarnings("ignore:The replicate weights do not vary")
def test_replicates_give_the_spread_of_their_own_estimates(method, multiplier):
    survey = clustered_survey()
    result = fitted(survey, **JACKKNIFE | {"replicate_method": method})
    squares = replicates_squares(survey, result, "group")
    np.testing.assert_allclose(errors(result), np.sqrt(multiplier * squares))


def test_each_of_several_variables_gets_its_own_replicates_errors():
    survey, random = clustered_survey(), np.random.default_rng(0)
    sizes = {"two": 2, "five": 5, "four": 4, "nine": 9, "three": 3}
    for name, size in sizes.items():
        survey[name] = random.choice(list("abcdefghi"[:size]), len(survey))
    result = fs.mca(survey, QUESTIONS, n_axes=3, supplementary=list(sizes), **JACKKNIFE)
    for name in sizes:
        squares = replicates_squares(survey, result, name)
        np.testing.assert_allclose(errors(result).loc[name], np.sqrt(23 / 24 * squares))


def test_a_design_changes_no_axis():
    survey = clustered_survey()
    plain, result = fitted(survey, weights="weight"), fitted(survey, **DESIGN)
    assert_same_table(result.categories.coordinates, plain.categories.coordinates, atol=0)
    assert_same_table(result.eigenvalues, plain.eigenvalues, atol=0)


def test_independent_rows_have_a_design_effect_of_one_and_clusters_more():
    survey = clustered_survey()
    np.testing.assert_allclose(fitted(survey).supplementary.categories.design_effects, 1)
    once, tenfold = (
        fitted(frame, psu="town").supplementary.categories.design_effects
        for frame in (survey, pd.concat([survey] * 10))
    )
    np.testing.assert_allclose(tenfold, 10 * once, rtol=0.01)


def test_copying_rows_inside_their_units_adds_no_evidence():
    survey = clustered_survey()
    once, tenfold = fitted(survey, **DESIGN), fitted(pd.concat([survey] * 10), **DESIGN)
    assert_same_table(errors(tenfold), errors(once))
    np.testing.assert_allclose(
        *(each.compare("group")["test_value"] for each in (once, tenfold)), rtol=0.02
    )
    tables = [fs.crosstab(f, "q2", "q3", **DESIGN) for f in (survey, pd.concat([survey] * 10))]
    assert tables[0].chi2 == pytest.approx(tables[1].chi2)


def test_a_comparison_allows_for_the_covariance_between_groups():
    survey = clustered_survey(2400)
    result = fitted(survey, **DESIGN)
    scores = result.individuals.standard_coordinates
    low, top = (linearised(scores, survey["weight"], survey["group"] == g) for g in ("low", "top"))
    error = np.sqrt(variance_of_total(low - top, survey["stratum"], survey["unit"]).diagonal())
    found = result.compare("group").xs(("low", "top"), level=["first", "second"])
    expected = stats.norm.isf(stats.t.sf(found["gap"].abs() / error, 18))
    np.testing.assert_allclose(found["test_value"].abs(), expected, rtol=0.05)


@pytest.mark.parametrize("method", ["jackknife", "brr"])
def test_replicates_test_groups_of_whole_units_as_the_units_themselves_do(method):
    plan = Plan(30, 0.3, 15 if method == "brr" else 1, 0.3, method)
    ratios = []
    for seed in range(5):
        survey, replicated = simulate(np.random.default_rng(seed), plan)
        found, expected = (
            fs.mca(survey, "q*", supplementary="district", categorical="district", **options)
            .compare("district")["test_value"]
            .abs()
            .sum()
            for options in (replicated, DESIGN)
        )
        ratios.append(found / expected)
    assert np.mean(ratios) == pytest.approx(1, abs=0.04)


def test_oblique_errors_are_those_of_the_pattern():
    survey = clustered_survey()
    result = fitted(survey, **DESIGN).rotate(3, "quartimin")
    pattern = result.individuals.standard_coordinates @ np.linalg.inv(result.rotation.correlations)
    u = linearised(pattern, survey["weight"], survey["group"] == "low")
    expected = np.sqrt(variance_of_total(u, survey["stratum"], survey["unit"]).diagonal())
    np.testing.assert_allclose(errors(result).iloc[0], expected)


def test_a_category_inside_one_unit_has_no_error_and_makes_no_claim():
    result = fs.mca(
        clustered_survey(), QUESTIONS, supplementary="town", categorical="town", **DESIGN
    )
    groups = result.supplementary.categories
    assert groups.standard_errors.isna().all(axis=None)
    assert (groups.p_values > 0.99).all(axis=None)
    assert not result.findings["kind"].str.contains("gap").any()


def test_very_many_categories_keep_their_exact_errors():
    survey = clustered_survey(2400).assign(job=lambda f: f.index % 100)
    result = fs.mca(survey, QUESTIONS, supplementary="job", categorical="job", **DESIGN)
    u = linearised(result.individuals.standard_coordinates, survey["weight"], survey["job"] == 0)
    expected = variance_of_total(u, survey["stratum"], survey["unit"]).diagonal() ** 0.5
    np.testing.assert_allclose(errors(result).iloc[0], expected)
    assert 0.01 < (result.supplementary.categories.p_values < 0.05).mean(axis=None) < 0.1
    assert "gap" not in set(result.findings["kind"])


@pytest.mark.parametrize("options", [DESIGN, STRATA, {"weights": "weight"}])
def test_chi2_is_rao_and_scotts(options):
    survey = clustered_survey()
    cells = pd.get_dummies(survey["q2"] + survey["q3"]).to_numpy(float)
    p = np.average(cells, axis=0, weights=survey["weight"])
    strata = survey["stratum"] * ("strata" in options)
    units = survey["unit"] if "psu" in options else survey.index
    v = variance_of_total(linearised(cells, survey["weight"], 1), strata, units)
    k = np.kron(*(linalg.null_space(np.ones((1, size))) for size in (3, 4)))
    scaled = k / p[:, None]
    delta = np.linalg.solve(k.T @ scaled, scaled.T @ v @ scaled)
    d = np.trace(delta) ** 2 / np.trace(delta @ delta)
    freedom = len(set(zip(strata, units, strict=True))) - strata.nunique()
    result = fs.crosstab(survey, "q2", "q3", **options)
    expected = stats.f.sf(result.total_variance / np.trace(delta), d, d * freedom)
    assert result.chi2.p_value == pytest.approx(expected, rel=1e-8)


def test_only_the_proportions_of_sampling_weights_matter_to_chi2():
    survey = clustered_survey()
    small, large = (
        fs.crosstab(survey, "q2", "q3", weights=survey["weight"] * k, weight_type="sampling").chi2
        for k in (1e-3, 1e6)
    )
    assert small == pytest.approx(large)


@pytest.mark.parametrize("options", [DESIGN, STRATA, JACKKNIFE, {"weights": "weight"}])
@pytest.mark.parametrize("form", ["lazy", "dask", "blocks"])
def test_batches_add_up_to_the_same_errors(options, form, monkeypatch):
    survey = clustered_survey(gaps=0.03)
    expected, table = fitted(survey, **options), fs.crosstab(survey, "q2", "q3", **options)
    frame = to_polars(survey).lazy() if form == "lazy" else survey
    if form == "dask":
        dask = pytest.importorskip("dask.dataframe")
        frame = dask.from_pandas(survey.sort_values("town").reset_index(drop=True), npartitions=7)
    if form == "blocks":
        monkeypatch.setattr(design_sums, "_BLOCK_ROWS", 50)
    found = fitted(frame, **options)
    assert_same_table(errors(found), errors(expected))
    np.testing.assert_allclose(
        *(values(each.supplementary.categories.p_values) for each in (found, expected))
    )
    assert fs.crosstab(frame, "q2", "q3", **options).chi2 == pytest.approx(table.chi2)


@pytest.mark.parametrize("is_sorted", [True, False])
def test_many_small_units_are_summed_by_blocks_to_the_textbooks_errors(is_sorted, monkeypatch):
    survey = clustered_survey(1200).assign(unit=lambda f: f.index // 20, job=lambda f: f.index % 90)
    survey = survey.sort_values(["stratum", "unit"]) if is_sorted else survey
    survey["weight"] *= survey["unit"] > 3
    options = {"supplementary": ["group", "job", "y"], "categorical": "job", **DESIGN}
    expected = fs.mca(survey, QUESTIONS, **options)
    monkeypatch.setattr(design_sums, "_BLOCK_ROWS", 64)
    result = fs.mca(survey, QUESTIONS, **options)
    scores = result.individuals.standard_coordinates
    u = linearised(scores, survey["weight"], survey["group"] == "low")
    variances = variance_of_total(u, survey["stratum"], survey["unit"]).diagonal()
    np.testing.assert_allclose(errors(result).loc["group", "low"], variances**0.5)
    assert_same_table(*(each.supplementary.categories.p_values for each in (result, expected)))
    assert_same_table(result.compare("group"), expected.compare("group"))
    assert str(result) == str(expected)


def test_numbers_that_are_empty_or_constant_make_no_claim():
    survey = clustered_survey().assign(empty=np.nan, constant=1.5)
    names = ["empty", "constant"]
    result = fs.mca(survey, QUESTIONS, supplementary=names, numeric=names, **DESIGN)
    assert "correlation" not in set(result.findings["kind"])


def test_a_variable_added_later_has_the_same_errors():
    survey = clustered_survey()
    later = fs.mca(survey, QUESTIONS, n_axes=3, **DESIGN).rotate(3).supplement(["group", "y"])
    assert_same_table(errors(later), errors(fitted(survey, **DESIGN).rotate(3)))
