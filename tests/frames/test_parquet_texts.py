"""Text that is read through the files' dictionaries gives what Polars' own reading gives."""

import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat._frames import lazy, parquet_texts
from tests.support import QUESTIONS, assert_same_result, simulated_survey


@pytest.fixture(autouse=True)
def rows_read(monkeypatch):
    """The length of each run of codes that came from a dictionary."""
    monkeypatch.setattr(lazy, "_BATCH_ROWS", (70, 70))
    monkeypatch.setattr("framestat._analysis.sums.first_pass._REHEARSED_ROWS", 60)
    monkeypatch.setattr(parquet_texts, "_RUN_ROWS", 45)
    monkeypatch.setattr(parquet_texts, "_FEWEST_ROWS", 1)
    monkeypatch.setattr(parquet_texts, "_MOST_BYTES_PER_ROW", 100)
    lengths, read = [], parquet_texts._answers
    monkeypatch.setattr(parquet_texts, "_answers", lambda c: lengths.append(len(c)) or read(c))
    return lengths


@pytest.fixture
def survey():
    """Sorted, so that labels first appear in a later file, and with gaps and padded labels."""
    frame = simulated_survey(gaps=0.05).sort_values(["q4", "q3"]).reset_index(drop=True)
    frame = frame.astype(dict.fromkeys([*QUESTIONS, "group"], "string"))
    frame.loc[300:, "q1"] += " "
    frame.loc[:89, "q2"] = None
    return frame


def write_categorical(part, path):
    """Each file orders its levels in its own way, and has one that nobody chose."""
    rng = np.random.default_rng(len(part))

    def coded(column):
        levels = rng.permutation([*column.dropna().unique(), "never"]).tolist()
        return pd.Categorical(column, levels)

    part = part.assign(**{name: coded(part[name]) for name in QUESTIONS})
    part.to_parquet(path, index=False, row_group_size=100)


WRITERS = {
    "pandas categorical": write_categorical,
    "pandas text": lambda part, path: part.to_parquet(path, index=False, row_group_size=100),
    "polars text": lambda part, path: pl.from_pandas(part).write_parquet(path, row_group_size=100),
}


def scan_of(survey, folder, write=write_categorical):
    for number, rows in enumerate([slice(170, 400), slice(0, 0), slice(0, 90), slice(90, 170)]):
        write(survey[rows], folder / f"{number}.parquet")
    return pl.scan_parquet(folder / "*.parquet")


CALLS = {
    "text alone": lambda f: f.mca(QUESTIONS),
    "defaults": lambda f: f.mca(),
    "beside other columns": lambda f: f.mca(
        QUESTIONS, weights=pl.col("weight") * 2, supplementary=["group", "y"]
    ).within(pl.col("x") > -1),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_files_with_different_dictionaries_give_the_in_memory_result(
    survey, tmp_path, rows_read, monkeypatch, write, call
):
    scan = scan_of(survey, tmp_path, write)
    monkeypatch.setattr(lazy, "IrregularFilesError", ())  # so that Polars cannot step in
    found, expected = call(scan), call(scan.collect())
    assert sum(rows_read) >= 400
    assert_same_result(found, expected)
    assert found.notes == expected.notes


@pytest.mark.parametrize(
    "query",
    [
        lambda f: f.filter(pl.col("x") > 0),
        lambda f: f.head(300),
        lambda f: f.slice(50),
        lambda f: f.tail(250),
        lambda f: f.rename({"q1": "q3", "q3": "q1"}),
        lambda f: f.with_columns(pl.col("q1").shift(1)),
        lambda f: f.sort("x"),
        lambda f: f.with_columns(pl.col("weight").reverse()),
        lambda f: pl.concat([f, f.head(100)]),
    ],
)
def test_every_step_of_a_query_counts(survey, tmp_path, query):
    scan = query(scan_of(survey, tmp_path))
    assert_same_result(*(f.mca(QUESTIONS, weights="weight") for f in (scan, scan.collect())))


def test_a_folder_name_overrides_the_stored_column(survey, tmp_path):
    for name, part in (("early", survey[:200]), ("late", survey[200:])):
        (tmp_path / f"q1={name}").mkdir()
        part.to_parquet(tmp_path / f"q1={name}" / "0.parquet", index=False)
    scan = pl.scan_parquet(tmp_path, hive_partitioning=True)
    assert_same_result(scan.mca(QUESTIONS), scan.collect().mca(QUESTIONS))


def test_polars_judges_a_later_file_that_is_unlike_the_first(survey, tmp_path):
    files = [tmp_path / "0.parquet", tmp_path / "1.parquet"]
    survey.to_parquet(files[0], index=False)
    survey.drop(columns="q3").to_parquet(files[1], index=False)
    scan = pl.scan_parquet(files, missing_columns="insert")
    assert_same_result(scan.mca(QUESTIONS), scan.collect().mca(QUESTIONS))
    with pytest.raises(fs.FramestatError, match="q3"):
        pl.scan_parquet(files).mca(QUESTIONS)
    survey.assign(q3=1).to_parquet(files[1], index=False)
    with pytest.raises(fs.FramestatError, match="q3"):
        pl.scan_parquet(files).mca(QUESTIONS)
    files[1].write_bytes(files[0].read_bytes()[:-50])
    with pytest.raises(fs.FramestatError, match="could not evaluate"):
        pl.scan_parquet(files).mca(QUESTIONS)


def test_polars_judges_text_in_one_file_that_is_categorical_in_another(survey, tmp_path):
    survey.to_parquet(tmp_path / "0.parquet", index=False)
    write_categorical(survey, tmp_path / "1.parquet")
    with pytest.raises(fs.FramestatError, match="Categorical"):
        pl.scan_parquet(tmp_path).mca(QUESTIONS)
    allowed = pl.ScanCastOptions(categorical_to_string="allow")
    scan = pl.scan_parquet(tmp_path, cast_options=allowed)
    assert_same_result(scan.mca(QUESTIONS), scan.collect().mca(QUESTIONS))


def test_pyarrow_is_not_needed(survey, tmp_path, rows_read, monkeypatch):
    scan = scan_of(survey, tmp_path)
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert_same_result(scan.mca(QUESTIONS), scan.collect().mca(QUESTIONS))
    assert not rows_read


@pytest.fixture
def read_with_dask():
    dask = pytest.importorskip("dask")
    with dask.config.set(scheduler="sync"):
        yield pytest.importorskip("dask.dataframe").read_parquet


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize(
    ("options", "query", "is_direct"),
    [
        ({}, lambda f: f, True),
        ({"split_row_groups": 2}, lambda f: f.partitions[1:], True),
        ({"filters": [("x", ">", 8)]}, lambda f: f, False),
        ({}, lambda f: f[f.x > 8], False),
        ({}, lambda f: f.rename(columns={"q1": "q3", "q3": "q1"}), False),
    ],
)
def test_dask_partitions_give_what_dask_itself_reads(
    survey, tmp_path, rows_read, monkeypatch, read_with_dask, write, options, query, is_direct
):
    from framestat._frames import dask_source

    survey["group"] = pd.Categorical(np.arange(400) % 3, [2, 0, 1])
    for number, rows in enumerate([slice(170, 400), slice(90, 170), slice(90)]):
        write(survey[rows], tmp_path / f"{number}.parquet")
    frame = query(read_with_dask(tmp_path, **options))
    monkeypatch.setattr(dask_source, "IrregularFilesError", ())
    found = frame.mca(weights="weight")
    assert bool(rows_read) == is_direct
    monkeypatch.setattr(dask_source, "stored_pieces", lambda frame: [])
    assert_same_result(found, frame.mca(weights="weight"))


def test_dask_takes_a_column_from_folder_names(survey, tmp_path, read_with_dask):
    survey.fillna({"q1": "none"}).to_parquet(tmp_path, partition_cols=["q1"], index=False)
    frame = read_with_dask(tmp_path)
    for columns in (QUESTIONS, QUESTIONS[1:]):
        assert_same_result(frame.mca(columns), frame.compute().mca(columns))


def test_dask_leaves_out_the_lists_in_a_file_as_pandas_does(survey, tmp_path, read_with_dask):
    survey = survey[QUESTIONS].assign(ticked=[["a"], ["a", "b"]] * 200, place=[{"zone": 1}] * 400)
    survey.to_parquet(tmp_path / "0.parquet", index=False)
    found, expected = read_with_dask(tmp_path).mca(), survey.mca()
    assert_same_result(found, expected)
    assert found.notes == expected.notes
