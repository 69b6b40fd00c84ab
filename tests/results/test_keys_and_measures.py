"""Keys that are carried along, and what an SPSS file says of a variable's order."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs

QUESTIONS = ["q0", "q1", "q2"]


@pytest.fixture(scope="module")
def frame():
    rng = np.random.default_rng(0)
    answers = pd.DataFrame({name: rng.choice(list("abc"), 200) for name in QUESTIONS})
    return answers.assign(id=[f"p{at}" for at in range(200)], home=np.arange(200) // 2)


@pytest.mark.parametrize(
    "opened", [lambda rows: rows, pl.from_pandas, lambda rows: pl.from_pandas(rows).lazy()]
)
def test_a_key_that_repeats_gives_a_warning(frame, opened):
    with pytest.warns(fs.FramestatWarning, match="'home' repeats in .*100 of the rows"):
        fs.mca(opened(frame), QUESTIONS, key="home")
    result = fs.mca(opened(frame), QUESTIONS, key="id")
    with pytest.warns(fs.FramestatWarning, match="'home' repeats"):
        result.transform(opened(frame), key="home")


def test_a_saved_model_remembers_its_key(frame, tmp_path):
    fs.mca(frame, QUESTIONS, key="id").save(tmp_path / "model.framestat")
    loaded = fs.load(tmp_path / "model.framestat")
    assert loaded.transform(frame)["id"].tolist() == frame["id"].tolist()
    assert "id" not in loaded.transform(frame[QUESTIONS])


@pytest.mark.parametrize("is_lazy", [False, True])
def test_inverse_transform_keeps_both_keys_of_a_polars_table(frame, is_lazy):
    result = fs.mca(pl.from_pandas(frame), QUESTIONS)
    points = result.categories.coordinates
    found = result.inverse_transform(points.lazy() if is_lazy else points).lazy().collect()
    assert found[:, :2].equals(points.select("variable", "category"))
    bare = result.inverse_transform(points[:, 2:].to_numpy())
    assert found[:, 2:].equals(bare.drop("row"))


def test_the_categories_of_a_nominal_variable_are_not_joined(frame, tmp_path):
    import pyreadstat

    codes = np.random.default_rng(1).integers(1, 5, (2, 200)) * 1.0
    labels = {
        "region": dict(enumerate(["North", "East", "South", "West"], 1)),
        "school": dict(enumerate(["Primary", "Secondary", "College", "Degree"], 1)),
    }
    pyreadstat.write_sav(
        frame[QUESTIONS].assign(region=codes[0], school=codes[1]),
        tmp_path / "survey.sav",
        variable_value_labels=labels,
        variable_measure={"region": "nominal", "school": "ordinal"},
    )
    read = fs.read(tmp_path / "survey.sav")
    for name, n_paths in (("region", 0), ("school", 1)):
        axes = fs.mca(read, QUESTIONS, supplementary=name).plot.supplementary()
        assert sum(len(line.get_xdata()) == 4 for line in axes.lines) == n_paths
