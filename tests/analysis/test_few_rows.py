"""Tables with more categories than rows take shorter ways to the same results."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._numerics import filling
from framestat._numerics.products.cross_products import burt_table


def wide_survey(n_questions, n_rows, n_traits, seed=0):
    rng = np.random.default_rng(seed)
    traits = rng.normal(size=(n_rows, n_traits))[:, np.arange(n_questions) % n_traits]
    steps = np.digitize(traits + rng.normal(size=traits.shape), [-0.9, 0, 0.9])
    return pd.DataFrame(np.array(list("abcd"))[steps]).add_prefix("q")


@pytest.mark.parametrize("is_weighted", [False, True])
def test_the_burt_table_of_few_rows_is_the_indicators_product(is_weighted):
    rng = np.random.default_rng(1)
    sizes = [3, 200, 2, 100]
    codes = [rng.integers(size, size=20).astype(np.uint8) for size in sizes]
    weights = rng.random(20) if is_weighted else None
    dummies = np.hstack([np.eye(size)[own] for size, own in zip(sizes, codes, strict=True)])
    expected = dummies.T @ np.diag(weights if is_weighted else np.ones(20)) @ dummies
    assert burt_table(codes, sizes, 20, weights) == pytest.approx(expected)


def test_mfa_from_the_rows_equals_mfa_from_the_burt_table():
    frame = wide_survey(150, 40, 3)
    headings = {f"h{at}": list(frame)[at : at + 10] for at in range(0, 150, 10)}
    wide, long = (fs.mfa(rows, headings, n_axes=3) for rows in (frame, pd.concat([frame] * 20)))
    assert wide.eigenvalues.iloc[:, 0].to_numpy() == pytest.approx(long.eigenvalues.iloc[:, 0])
    for table in ("rv", "coordinates", "partial_points"):
        first, second = (getattr(each.headings, table) for each in (wide, long))
        assert first.to_numpy() == pytest.approx(second.to_numpy(), abs=1e-8)


@pytest.mark.slow
def test_refined_trials_choose_as_many_axes_as_exact_ones(monkeypatch):
    frame = wide_survey(40, 150, 3)
    frame = frame.mask(np.random.default_rng(2).random(frame.shape) < 0.05)
    exact = fs.mca(frame, missing="impute")
    monkeypatch.setattr(filling, "_FEWEST_REFINED", 0)
    pd.testing.assert_frame_equal(fs.mca(frame, missing="impute").eigenvalues, exact.eigenvalues)
