import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from framestat._analysis.sums import item_matrix, tally
from tests import textbook
from tests.support import (
    QUESTIONS,
    as_pandas,
    assert_same_result,
    simulated_survey,
    to_polars,
    values,
)


def wide_frame(n_rows, n_variables):
    rng = np.random.default_rng(0)
    latent = rng.normal(size=(n_rows, 3)) @ rng.normal(size=(3, n_variables))
    codes = np.digitize(latent + rng.normal(size=latent.shape), [-1, 0, 1])
    frame = pd.DataFrame(np.array(list("abcd"))[codes]).add_prefix("q")
    return frame.mask(rng.random(frame.shape) < 0.02).assign(x=latent[:, 0]), rng.uniform(
        1, 2, n_rows
    )


def assert_matches_the_textbook(result, frame, weights, n_axes):
    book = textbook.analyse(frame, weights, mixed=True)
    found = as_pandas(result.eigenvalues).eigenvalue
    assert_allclose(found, book.eigenvalues[: len(found)], rtol=1e-11)
    assert_allclose(values(result.categories.coordinates), book.categories[:, :n_axes], atol=1e-9)
    assert_allclose(values(result.individuals.coordinates), book.individuals[:, :n_axes], atol=1e-9)
    ratios = [
        textbook.correlation_ratio(book.scores[:, :n_axes], frame[q], weights)
        for q in frame.columns[:9]
    ]
    assert_allclose(values(result.variables.eta2)[:9], ratios, atol=1e-10)


def test_with_more_categories_than_rows_the_rows_side_gives_the_same_axes(convert, monkeypatch):
    monkeypatch.setattr(item_matrix, "_BLOCK_CELLS", 1_000)
    frame, weights = wide_frame(30, 40)
    result = convert(frame).mca.mixed(n_axes=4, weights=weights)
    assert len(result.eigenvalues) == 29
    assert_matches_the_textbook(result, frame, weights, 4)


@pytest.mark.parametrize("prepare", [lambda frame: frame, lambda frame: to_polars(frame).lazy()])
def test_the_matrix_free_solver_gives_the_leading_axes_exactly(monkeypatch, prepare):
    monkeypatch.setattr(tally, "DENSE_LIMIT", 50)
    frame, weights = wide_frame(200, 30)
    result = prepare(frame).mca.mixed(n_axes=4, weights=weights)
    assert len(result.eigenvalues) == 10
    assert_matches_the_textbook(result, frame, weights, 4)


def test_a_partial_spectrum_has_no_modified_rates_and_says_so(monkeypatch):
    frame = wide_frame(200, 30)[0].drop(columns="x")
    full = frame.mca(n_axes=3)
    monkeypatch.setattr(tally, "DENSE_LIMIT", 50)
    result = frame.mca(n_axes=3)
    assert result.eigenvalues[["modified_rate", "adjusted_rate"]].isna().all(axis=None)
    assert_allclose(result.eigenvalues.rate, full.eigenvalues.rate[:10])
    assert "only the first 10 axes" in result.notes[-1]
    assert_same_result(result.rotate(12), full.rotate(12), 1e-6, but=["eigenvalues"])


def test_many_passive_categories_do_not_cost_the_whole_spectrum(monkeypatch):
    frame = simulated_survey()[QUESTIONS]
    frame.loc[:79, "q1"] = [f"write-in {row}" for row in range(80)]
    expected = frame.mca(QUESTIONS, min_frequency=0.02)
    monkeypatch.setattr(tally, "DENSE_LIMIT", 50)
    assert_same_result(frame.mca(QUESTIONS, min_frequency=0.02), expected)


@pytest.mark.parametrize("prepare", [lambda frame: frame, to_polars, lambda f: to_polars(f).lazy()])
def test_past_the_limit_on_categories_the_columns_at_fault_are_named(survey, monkeypatch, prepare):
    monkeypatch.setattr(tally, "MOST_CATEGORIES", 300)
    survey["email"] = [f"user{row}" for row in range(len(survey))]
    with pytest.raises(
        fs.FramestatError, match=r"limit of 300 categories, most of all 'email' \(400\);"
    ):
        prepare(survey).mca([*QUESTIONS, "email"])
