import numpy as np
import pandas as pd
import polars as pl
import pytest

from framestat import FramestatError
from framestat._demo.survey import (
    ACTIVE_COLUMNS,
    IDENTIFIER_COLUMN,
    JUNK_ANSWER,
    SUPPLEMENTARY_COLUMNS,
    WEIGHT_COLUMN,
    demo_survey,
)

TRAITS = [
    ["Museums", "Reading", "Music"],
    ["Saturday night", "Eating out", "Festivals"],
    ["Sport", "Holiday"],
]


def test_the_constants_name_every_column():
    expected = [IDENTIFIER_COLUMN, *ACTIVE_COLUMNS, *SUPPLEMENTARY_COLUMNS, WEIGHT_COLUMN]
    assert list(demo_survey().columns) == expected


def test_the_seed_decides_the_survey():
    pd.testing.assert_frame_equal(demo_survey(seed=3), demo_survey(seed=3))
    assert not demo_survey(seed=3).equals(demo_survey(seed=4))


@pytest.mark.parametrize("n_rows", [1, 400])
def test_both_backends_hold_the_same_values(n_rows):
    in_pandas, in_polars = demo_survey(n_rows), demo_survey(n_rows, backend="polars")
    assert in_polars.shape == in_pandas.shape == (n_rows, 16)
    for name, column in in_pandas.items():
        assert in_polars[name].to_list() == [None if pd.isna(cell) else cell for cell in column]
    assert in_polars["Income"].dtype == pl.Enum(in_pandas["Income"].cat.categories.tolist())


def test_it_has_the_blemishes_of_a_real_survey():
    survey = demo_survey()
    active = survey[list(ACTIVE_COLUMNS)]
    assert 0 < active.isna().mean().max() < 0.05
    assert 0 < (survey["Music"] == JUNK_ANSWER).mean() < 0.05
    assert 0 < (survey["Reading"] == "Poetry").mean() < 0.05
    assert active.nunique().between(3, 6).all()
    assert survey[WEIGHT_COLUMN].min() > 0
    assert survey[WEIGHT_COLUMN].mean() == pytest.approx(1, abs=1e-3)
    assert survey[IDENTIFIER_COLUMN].is_unique
    assert survey["Age group"].cat.ordered
    assert set(ACTIVE_COLUMNS) <= set(survey.attrs["variable_labels"]) <= set(survey.columns)


def correlation_ratios(survey, scores):
    return pd.DataFrame(
        {
            name: pd.DataFrame(scores).groupby(survey[name], observed=True).transform("mean").var()
            for name in ACTIVE_COLUMNS
        }
    ) / scores.var(axis=0, ddof=1).reshape(-1, 1)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_varimax_untangles_three_traits_that_the_first_axis_blends(seed):
    survey = demo_survey(seed=seed)
    indicator = pd.get_dummies(survey[list(ACTIVE_COLUMNS)]).astype(float)
    indicator = indicator.loc[:, ~indicator.columns.str.endswith(JUNK_ANSWER)]
    standardised = (indicator - indicator.mean()) / np.sqrt(indicator.mean())
    left, singular, right = np.linalg.svd(standardised, full_matrices=False)
    scores, loadings = left[:, :3], right[:3].T * singular[:3]
    rotation = np.eye(3)
    for _ in range(200):
        rotated = loadings @ rotation
        u, _, vt = np.linalg.svd(loadings.T @ (rotated**3 - rotated * (rotated**2).mean(axis=0)))
        rotation = u @ vt

    before = correlation_ratios(survey, scores)
    after = correlation_ratios(survey, scores @ rotation)
    assert before.iloc[0].min() > 0.1
    axes = [after[questions].sum(axis=1).idxmax() for questions in TRAITS]
    assert sorted(axes) == [0, 1, 2]
    for axis, questions in zip(axes, TRAITS, strict=True):
        assert after.loc[axis, questions].min() > 0.45
        assert after.loc[axis].drop(questions).max() < 0.1


@pytest.mark.parametrize("options", [{"n_rows": 0}, {"seed": -1}, {"backend": "dask"}])
def test_a_bad_argument_is_named(options):
    with pytest.raises(FramestatError, match=next(iter(options))):
        demo_survey(**options)
