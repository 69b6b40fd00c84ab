"""What is claimed of surveys whose truth is known. benchmarks/claims.py measures the rates."""

from dataclasses import replace

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import framestat as fs
from benchmarks import claims, planted
from benchmarks.planted import Plan
from framestat._interpretation.findings.associations import Associations, correlations
from framestat._interpretation.findings.contrasts import atypical
from framestat._interpretation.findings.finding import find
from framestat._interpretation.prose.sentences import Prose
from framestat._numerics.chance import mehler as latent
from framestat._text.wording import wording
from tests.support import QUESTIONS, simulated_survey

TRIALS = 10


def plan(n_answers=4, n_rows=1000, seed=0):
    return Plan(np.random.default_rng(seed), n_rows, n_answers, None)


def rows_of(result, kind):
    return result.findings.query("kind == @kind")


@pytest.mark.parametrize("name", claims.CLAIMS)
def test_a_claim_is_seldom_made_when_false_and_nearly_always_when_plain(name):
    """At the standard's rates, three misses in ten have a chance of 1% and of 7%."""
    assert claims.rate(name, "false", 500, TRIALS) <= 0.2
    assert not claims.rate(name, "true", 2_000, TRIALS) < 0.8


def test_the_table_has_four_columns_in_the_frames_library():
    frame = planted.with_background(plan(), 1.0)
    options = {"supplementary": ["side", "number"], "n_axes": 3}
    active = list(frame.filter(like="q"))
    table = frame.mca(active, **options).findings
    assert list(table) == ["kind", "axis", "variable", "text"]
    assert table["text"].notna().all()
    in_polars = pl.from_pandas(frame.drop(columns="silent")).lazy().mca(active, **options).findings
    assert in_polars.schema["axis"] == pl.Int64
    assert in_polars.rows() == list(
        map(tuple, table.astype(object).where(table.notna(), None).values)
    )


def test_the_summary_and_the_notebook_word_the_rows():
    result = plan().mca(planted.with_background(plan(), 1.5), n_axes=5)
    summary, page = " ".join(str(result).split()), result._repr_html_()
    told = result.findings.drop_duplicates(["kind", "variable"]).query("kind != 'small_gap'")
    for kind, text in zip(told["kind"], told["text"], strict=True):
        assert " ".join(text.split()) in summary
        assert kind == "poles" or text.partition('"')[0] in page


@pytest.mark.parametrize("make", [planted.noise, lambda p: planted.skipped(p, filtered=True)])
def test_a_saved_model_has_the_same_findings(make, tmp_path):
    result = make(plan()).mca()
    result.save(tmp_path / "model")
    pd.testing.assert_frame_equal(fs.load(tmp_path / "model").findings, result.findings)


@pytest.mark.parametrize("n_rows", [1_000, 200_000])
def test_unrelated_answers_are_said_to_be_so_first_and_no_axis_is_read(n_rows):
    frame = plan(n_rows=n_rows).answers(plan(n_rows=n_rows).normal(10))
    result = frame.mca().rotate()
    assert str(result).startswith("Chance would give these axes")
    assert list(rows_of(result, "chance")["axis"]) == list(range(1, result.n_axes + 1))
    assert "pole" not in str(result)
    assert "simpler" not in str(result)


def test_a_small_gap_is_not_an_uncertain_one():
    source = plan(n_rows=50_000)
    result = source.mca(planted.with_background(source, 0.4), n_axes=2)
    (text,) = rows_of(result, "small_gap").query("variable == 'side' and axis == 1")["text"]
    assert "beyond chance, but little" in text
    assert rows_of(result, "gap").empty


def test_non_respondents_who_differ_are_mentioned():
    frame = planted.with_background(plan(), 1.5).drop(columns=["side", "number"])
    text = " ".join(str(plan().mca(frame, n_axes=2)).split())
    assert f"silent: the {frame['silent'].isna().sum()} non-respondents score" in text


def test_a_correlation_is_tested_on_its_own_rows():
    frame = planted.with_background(plan(), 0).drop(columns=["side", "silent"])
    frame.loc[40:, "number"] = np.nan
    result = plan().mca(frame, n_axes=1)
    scores = result.individuals.coordinates["axis_1"]
    (found,) = find(result._fit).correlations
    expected = stats.pearsonr(scores[:40], frame["number"][:40]).pvalue
    assert expected <= found.p_value <= 2 * expected
    assert "n\u00a0=\u00a040)" in rows_of(result, "correlation")["text"].item()


def test_many_small_groups_do_not_make_a_modest_gap_large():
    source = plan(n_rows=1500)
    latent_answers, traits = source.latent((9, 6))
    effects = 0.2 * source.random.normal(size=60)
    region = source.random.integers(60, size=len(traits))
    latent_answers[:, :9] += effects[region, None] * 0.8
    result = source.mca(source.answers(latent_answers).assign(region=region.astype(str)), n_axes=2)
    gap = find(result._fit).gaps[0]
    assert gap.size > 1
    assert gap.grade != "large"


def test_bold_marks_follow_the_p_values_not_the_test_values():
    survey = simulated_survey().assign(lot=lambda frame: (frame.index % 12).astype(str))
    result = survey.mca(QUESTIONS, weights=survey["weight"] ** 3, supplementary="lot")
    marks, groups = atypical(result._fit, result._fit.supplementary_points), result.supplementary
    np.testing.assert_array_equal(marks, groups.categories.p_values <= 0.05)
    assert marks.sum() < (groups.categories.test_values.abs() > 1.96).to_numpy().sum()


def test_a_tied_plane_is_stable_though_its_axes_are_not():
    result = pd.DataFrame(plan().latent((6, 6))[0] > 0).mca(n_axes=2)
    stability = result.stability(60)
    assert set(stability.verdicts.values()) == {"unstable"}
    assert stability.planes.loc[(1, 2), "verdict"] == "stable"
    assert rows_of(stability, "unstable").empty
    assert all("Their plane is stable" in text for text in rows_of(stability, "close_axes")["text"])


def test_closeness_depends_on_the_number_of_rows():
    """The same answers, and so the same gap between two axes, once and a thousand times over."""
    frame = pd.DataFrame(plan(seed=1).latent((6, 6))[0] > 0)
    assert len(rows_of(frame.mca(n_axes=2), "close_axes")) == 2
    assert rows_of(pd.concat([frame] * 1000).mca(n_axes=2), "close_axes").empty


def test_one_trait_is_a_continuum_and_eight_segments_are_eight_groups():
    cut = planted.traits(plan(5), [10]).mca().cluster()
    assert (cut.n_groups, cut.findings["kind"].item()) == (1, "continuum")
    assert "a continuum, cut into parts" in cut.notes[-1]
    result = planted.segments(plan(), 8, 0.7).mca(n_axes="test")
    assert (result.cluster().n_clusters, result.cluster().n_groups) == (8, 8)
    assert result.cluster(10).n_groups == 8


def test_five_traits_on_two_hundred_rows_are_five_clusters_of_variables():
    frame = planted.traits(plan(5, 200), [4] * 5, loading=0.75).astype(str)
    clusters = frame.mca.cluster_variables().clusters["cluster"]
    assert clusters.groupby(np.arange(20) // 4).nunique().tolist() == [1] * 5
    assert clusters.nunique() == 5


def test_correlations_read_back_from_the_held_axes_are_near_the_rows_own():
    frame = planted.traits(plan(6), (6, 6, 4), correlation=0.3)
    fit = frame.mca()._fit
    assert fit.spectrum.n_held < len(fit.eigenvalues)
    answers = Associations(fit.inventory, fit.spectrum, fit.inventory.active)
    codes = answers.standardised(np.array(fit.inventory.labels, float))
    expected = frame.corr() - np.eye(16)
    np.testing.assert_allclose(correlations(answers.loadings(codes)), expected, atol=0.06)


def test_the_latent_correlation_of_two_median_splits_is_sheppards():
    terms = latent.completed(2 * latent.step_terms(np.zeros(2)), np.ones(2))
    for observed in (-0.5, 0.1, 0.7):
        found = latent.latent_correlations(terms, np.full((2, 2), observed))
        assert found[0, 1] == pytest.approx(np.sin(np.pi * observed / 2), abs=0.005)


def test_a_pole_of_common_answers_is_named_though_none_contributes_above_the_average():
    random = np.random.default_rng(0)
    trait = random.standard_normal(2000)
    owned = {
        name: np.where(trait + 0.6 * random.standard_normal(2000) > 1.2, "Owns", "Lacks")
        for name in ("Car", "Boat", "Piano", "Garden")
    }
    frame = pd.DataFrame({**owned, "Class": np.where(trait > 0, "Upper", "Lower")})
    result = frame.mca(list(owned), n_axes=1, supplementary="Class")
    lacking = result.categories.contributions.xs("Lacks", level="category")
    assert (lacking["axis_1"] < 0.8 / 8).all()
    prose = Prose(find(result._fit), wording())
    poles = prose.pole_lists(prose.findings.axes[0], 4)
    assert {pole[0].answers for pole in poles} == {"Lacks", "Owns"}


@pytest.mark.parametrize("ordered", [False, True])
def test_a_grid_that_a_fifth_answer_alike_is_one_dimension(ordered):
    source = plan(5, 2_000)
    frame = planted.traits(replace(source, alike=np.arange(2_000) < 400), [7], loading=0.65)
    assert (frame.nunique(axis=1)[:400] == 1).all()
    frame = frame.astype(pd.CategoricalDtype(range(1, 6), ordered=ordered))
    result = frame.mca(n_axes=4)
    assert list(rows_of(result, "horseshoe")["axis"]) == [2, 3, 4]
    assert rows_of(result, "more_axes").empty
