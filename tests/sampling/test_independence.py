"""The score test of a weighted or clustered table, which findings and reports judge by."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import framestat as fs
from benchmarks.clustered_samples import PLANS, simulate
from framestat._analysis.contingency import score_test
from tests.sampling.frames import DESIGN, clustered_survey, linearised, variance_of_total
from tests.support import QUESTIONS


def noise(random, n_rows=480, shape=(8, 6), spread=1.0):
    columns = {name: random.integers(n, size=n_rows) for name, n in zip("ab", shape, strict=True)}
    return pd.DataFrame(columns | {"weight": random.lognormal(0, spread, n_rows)})


def orthonormal_scores(answers, weights):
    indicators = pd.get_dummies(answers).to_numpy(float)
    roots = np.sqrt(np.average(indicators, axis=0, weights=weights))
    return indicators / roots @ linalg.null_space(roots[None])


@pytest.mark.parametrize("given", ["weights", "weights strata", "weights strata psu"])
def test_it_is_the_test_that_products_of_the_two_answers_scores_have_a_mean_of_zero(given):
    survey = clustered_survey().assign(other=np.random.default_rng(1).integers(3, size=480))
    options, weights = {key: DESIGN[key] for key in given.split()}, survey["weight"]
    first, second = (orthonormal_scores(survey[name], weights) for name in ("other", "q3"))
    products = (first[:, :, None] * second[:, None]).reshape(len(survey), -1)
    strata = survey["stratum"] * ("strata" in options)
    units = survey["unit"] if "psu" in options else survey.index
    v = variance_of_total(linearised(products, weights, 1), strata, units)
    freedom = len(set(zip(strata, units, strict=True))) - strata.nunique()
    box = np.trace(v) ** 2 / np.trace(v @ v)
    d = min(((freedom + 1) * box - 2) / (freedom - box), len(v))
    statistic = np.sum(np.average(products, axis=0, weights=weights) ** 2) / np.trace(v)
    found = fs.crosstab(survey, "other", "q3", **options).independence_p_value
    assert found == pytest.approx(stats.f.sf(statistic, d, d * freedom), rel=1e-8)


def test_counts_keep_pearsons_p_value_and_percentages_have_none():
    survey = noise(np.random.default_rng(0))
    table = pd.crosstab(survey["a"], survey["b"])
    expected = stats.chi2_contingency(table).pvalue
    assert fs.contingency(table).independence_p_value == pytest.approx(expected)
    assert fs.contingency(100 * table / table.sum()).independence_p_value is None


def test_groups_of_whole_units_are_found_related_once_in_twenty():
    random, found = np.random.default_rng(0), []
    for _ in range(150):
        survey, options = simulate(random, PLANS["30 units"], [[0, 0]])
        result = fs.crosstab(survey.assign(area=survey["unit"] % 10), "area", "q01", **options)
        found.append((result.chi2.p_value, result.independence_p_value))
    usual, ours = np.mean(np.array(found) <= 0.05, axis=0)
    assert 0.01 < ours < 0.08 < usual


def test_a_thin_table_of_noise_is_seldom_found_related_and_says_when_chi2_misleads():
    random, usual, ours = np.random.default_rng(0), 0, 0
    for _ in range(60):
        result = fs.crosstab(noise(random), "a", "b", weights="weight")
        is_claimed, is_found = result.chi2.p_value <= 0.05, result.independence_p_value <= 0.05
        assert any("often too small" in n for n in result.notes) == (is_claimed and not is_found)
        assert result.findings["text"].str.contains("does not reject").any() != is_found
        usual, ours = usual + is_claimed, ours + is_found
    assert ours <= 3 < 8 <= usual


@pytest.mark.parametrize("options", [{"weights": "weight"}, DESIGN], ids=["weights", "design"])
def test_a_few_who_share_rare_answers_hide_no_association(options):
    survey = clustered_survey(2400)
    assert fs.crosstab(survey, "q1", "q2", **options).independence_p_value < 1e-4
    survey.loc[:2, QUESTIONS], survey.loc[3:5, QUESTIONS] = "refused", "unsure"
    result = fs.crosstab(survey, "q1", "q2", n_axes="test", **options)
    assert result.independence_p_value < 1e-4
    assert result.n_axes >= 3


def test_later_axes_are_tested_alike_from_weights_and_from_a_unit_per_row():
    survey = noise(np.random.default_rng(2)).assign(row=lambda frame: frame.index)
    found = []
    for options in ({}, {"psu": "row"}):
        fit = fs.crosstab(survey, "a", "b", weights="weight", **options)._fit
        axes = fit.row_standard[:, :2], fit.column_standard[:, :2]
        found.append(score_test.score_p_value(fit.table, *axes))
    assert found[0] == pytest.approx(found[1], rel=1e-8)


def test_the_shortcut_for_very_large_tables_is_close(monkeypatch):
    survey = noise(np.random.default_rng(0), 20_000, (40, 30), 0.5)
    exact = fs.crosstab(survey, "a", "b", weights="weight").independence_p_value
    monkeypatch.setattr(score_test, "_MOST_LINES", 10)
    found = fs.crosstab(survey, "a", "b", weights="weight").independence_p_value
    assert found == pytest.approx(exact, abs=0.005)
