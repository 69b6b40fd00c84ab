import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

from tests.support import (
    QUESTIONS,
    assert_same_result,
    assert_same_table,
    simulated_survey,
    small_tables,
    to_polars,
)


def run(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_tables_are_identical_from_pandas_and_polars():
    frame = simulated_survey(gaps=0.05)
    first, second = (f.mca(weights="weight").rotate(3) for f in (frame, to_polars(frame)))
    assert_same_result(first, second, 1e-11)
    assert first.notes == second.notes
    assert all(isinstance(table, pd.DataFrame) for table in small_tables(first).values())
    assert all(isinstance(table, pl.DataFrame) for table in small_tables(second).values())
    assert second.eigenvalues["adjusted_rate"].null_count() == len(second.eigenvalues)
    assert second.categories.coordinates.columns == [
        "variable",
        "category",
        "axis_1",
        "axis_2",
        "axis_3",
    ]


def test_polars_data_never_passes_through_pandas(survey, monkeypatch):
    frame = to_polars(survey)
    for maker in (pd.DataFrame, pd.Series):
        monkeypatch.setattr(maker, "__init__", None)
    result = frame.mca(weights=np.arange(400.0)).within(pl.col("x") > 5).rotate(3)
    assert len(small_tables(result)["supplementary.numeric.loadings"]) == 3
    assert result.transform(frame).height == 400


@pytest.mark.parametrize("dtype", [object, "category"])
def test_the_frame_is_not_changed_and_changing_it_does_not_change_the_result(dtype):
    frame = simulated_survey().astype(dict.fromkeys([*QUESTIONS, "group"], dtype))
    before, weights = frame.copy(), frame.weight.to_numpy().copy()
    result = frame.mca(QUESTIONS, weights=weights)
    pd.testing.assert_frame_equal(frame, before)
    frame.loc[:200, ["q1", "group", "x"]] = ["a", "low", 0.0]
    weights[:100] = 50
    expected = before.mca(QUESTIONS, weights="weight", supplementary=["group", "x"])
    assert_same_result(result.supplement(["group", "x"]), expected)
    assert_same_table(result.individuals.contributions, expected.individuals.contributions)


def test_changing_a_table_does_not_change_the_result(survey):
    result = survey.mca(QUESTIONS)
    for get in (
        lambda: result.individuals.coordinates,
        lambda: result.categories.coordinates,
        lambda: result.eigenvalues,
    ):
        table, first = get(), get().iloc[0, 0]
        table.iloc[0, 0] = 99
        assert get().iloc[0, 0] == first
    with pytest.raises(AttributeError):
        result.n_axes = 5


def test_importing_and_fitting_load_nothing_heavy():
    code = "import sys, framestat; framestat.demo_survey().mca().rotate(); print(*sys.modules)"
    loaded = {name.partition(".")[0] for name in run(code)}
    heavy = {"matplotlib", "seaborn", "weasyprint", "dask", "sklearn", "scipy", "jinja2", "tqdm"}
    assert not loaded & heavy


@pytest.mark.parametrize(
    "imports", ["framestat, dask.dataframe as dd", "dask.dataframe as dd, framestat"]
)
def test_dask_gets_the_accessor_whichever_is_imported_first(imports):
    pytest.importorskip("dask.dataframe")
    frame = "dd.from_dict({'a': list('xxyz'), 'b': list('uvvu')}, npartitions=2)"
    assert run(f"import {imports}; print({frame}.mca().n_axes)") == ["2"]
