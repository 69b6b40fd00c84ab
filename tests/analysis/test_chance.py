import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import framestat as fs
from framestat._numerics.chance.noise import Blocks, largest_eigenvalue
from framestat._numerics.chance.tails import chi2_tail
from tests.support import SMOKING


def ticks(seed, n_traits, n_rows=1000, n_unrelated=2):
    """Four yes/no questions for each of some traits that correlate at 0.3."""
    random = np.random.default_rng(seed)
    traits = 0.3**0.5 * random.normal(size=(n_rows, 1))
    traits = traits + 0.7**0.5 * random.normal(size=(n_rows, n_traits))
    latent = np.hstack([np.repeat(traits, 4, axis=1), np.zeros((n_rows, n_unrelated))])
    return pd.DataFrame(latent + 0.8 * random.normal(size=latent.shape) > 0).add_prefix("q")


@pytest.mark.parametrize("n_traits", [1, 2, 5, 8])
def test_as_many_axes_are_kept_as_there_are_traits(n_traits):
    frame = ticks(0, n_traits)
    weights = np.random.default_rng(1).lognormal(0, 0.4, len(frame))
    gaps = frame.astype(object).mask(np.random.default_rng(2).random(frame.shape) < 0.15)
    results = [
        frame.mca(n_axes="test"),
        frame.mca(n_axes="test", weights=weights, supplementary_rows=frame.index < 50),
        frame.mca(n_axes="test", variable_weights=dict.fromkeys(frame.columns[:4], 0.7)),
        gaps.mca(n_axes="test"),
        frame.astype({"q0": float, "q1": float}).mca.mixed(n_axes="test"),
        pl.from_pandas(frame).lazy().mca(n_axes="test"),
    ]
    assert [result.n_axes for result in results] == [n_traits] * len(results)


def test_real_axes_are_found_behind_a_heavy_unrelated_variable():
    result = ticks(0, 2).mca(n_axes="test", variable_weights={"q8": 8})
    assert result._fit.chance.above[:3].tolist() == [False, True, True]
    assert result.n_axes == 3


def test_unrelated_answers_keep_one_axis_and_say_that_none_passed():
    result = ticks(0, 0, n_unrelated=12).mca(n_axes="test")
    assert result.n_axes == 1
    assert "none stands above chance" in result.notes[-1]


def test_the_limit_is_near_what_shuffling_gives():
    frame = pd.DataFrame(np.random.default_rng(0).integers(4, size=(500, 12)))
    result = frame.mca(n_axes=1)
    limit = result._fit.chance.limits[0] * result.eigenvalues["eigenvalue"][1]
    assert limit == pytest.approx(result.permutation_test()["null_95"][1], rel=0.03)


def test_the_edge_of_many_small_blocks_is_johnstones():
    """With half a row and half a dimension taken off, which makes his law right to second order."""
    n, p = 2000, 400
    rows, dimensions = (n - 0.5) ** 0.5, (p - 0.5) ** 0.5
    centre = (rows + dimensions) ** 2
    scale = (rows + dimensions) * (1 / rows + 1 / dimensions) ** (1 / 3)
    found = largest_eigenvalue(Blocks(np.ones(p), np.ones(p), np.arange(p)), n)
    assert found == pytest.approx((centre + 1.4538 * scale) / n, rel=0.002)


@pytest.mark.parametrize("freedom", [1, 2, 7, 50, 5000])
def test_the_tail_of_chi2_is_scipys(freedom):
    for p_value in (0.9, 0.05, 1e-4):
        found = chi2_tail(stats.chi2.isf(p_value, freedom), freedom)
        assert found == pytest.approx(p_value, rel=1e-9 if freedom < 5000 else 1e-2)


def test_a_tested_result_is_saved(tmp_path):
    ticks(0, 3).mca(n_axes="test").save(tmp_path / "model")
    loaded = fs.load(tmp_path / "model")
    assert (loaded.n_axes, loaded._fit.chance.count) == (3, 3)


def test_a_table_is_tested_on_what_each_axis_leaves():
    assert (10 * SMOKING).mca.contingency(n_axes="test").n_axes == 2
    assert (3 * SMOKING).mca.contingency(n_axes="test").n_axes == 1


def test_tables_that_are_not_counts_are_noted_and_not_tested():
    coding = ticks(0, 2).mca.code()
    tables = {
        "Burt table": coding.burt(),
        "0s and 1s": coding.indicator() * 1,
        "percentages": (100 * SMOKING.div(SMOKING.sum(axis=1), axis=0)).round(),
    }
    for words, table in tables.items():
        assert any(words in note for note in table.mca.contingency().notes)
        with pytest.raises(fs.FramestatError, match="give the counts"):
            table.mca.contingency(n_axes="test")
    assert not any("verdict" in note for note in SMOKING.mca.contingency().notes)


def test_another_word_than_test_is_refused():
    with pytest.raises(fs.FramestatError, match="or 'test'"):
        ticks(0, 1).mca(n_axes="tets")


@pytest.mark.parametrize("n_heavy", [1, 2])
def test_a_trait_is_found_behind_heavy_variables_that_a_real_axis_has_used_up(n_heavy):
    """They follow the second trait loosely, and outweigh it."""
    for seed in range(5):
        frame = ticks(seed, 2, 3000, n_unrelated=6)
        noise = np.random.default_rng(seed + 10).normal(size=(3000, n_heavy))
        for at in range(n_heavy):
            frame[f"heavy{at}"] = 0.2 * frame.loc[:, "q4":"q7"].sum(axis=1) + noise[:, at] > 0.4
        weights = {f"heavy{at}": 8 for at in range(n_heavy)}
        result = frame.mca(n_axes=n_heavy + 3, variable_weights=weights)
        read = result.findings.query("kind == 'poles'")["axis"].tolist()
        assert read[-2:] == [n_heavy + 1, n_heavy + 2]
