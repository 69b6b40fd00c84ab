"""Queries whose rows come in no set order, and the key that leads back to them."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat._cli import main
from framestat._frames.query_order import keeps_its_order

QUESTIONS = ["a", "b", "c"]
N = 600
IDS = pl.LazyFrame({"id": np.arange(N) + 1000, "x": 1})
UNORDERED = {
    "unique": lambda query: query.unique("id"),
    "group_by": lambda query: query.group_by("id").last().filter(pl.col("w") > 0),
    "join": lambda query: query.join(IDS, on="id", how="left"),
    "sort with ties": lambda query: query.unique("id").sort("a"),
    "shuffle": lambda query: query.sort(pl.col("id").shuffle()),
}
ORDERED = {
    "filter": lambda query: query.filter(pl.col("w") > 0).with_columns(y=pl.col("z") * 2),
    "unique": lambda query: query.unique("id", maintain_order=True),
    "join": lambda query: query.join(IDS.unique(), on="id", how="left", maintain_order="left"),
    "stable sort": lambda query: query.sort(pl.col("id") // 10, maintain_order=True),
    "sort": lambda query: query.unique("id").sort("id").drop("id"),
}


@pytest.fixture(scope="module")
def data():
    random = np.random.default_rng(0)
    z = random.normal(size=N)
    answers = {q: np.digitize(z + random.normal(size=N), [-0.5, 0.5]) for q in QUESTIONS}
    return pd.DataFrame({"id": np.arange(N) + 1000, **answers, "z": z, "w": np.exp(z)})


@pytest.fixture
def lazy(data):
    return pl.LazyFrame(data.to_dict("list"))


@pytest.fixture
def dask_frame(data):
    return pytest.importorskip("dask.dataframe").from_pandas(data, 4)


def first(result):
    return round(float(result.eigenvalues["eigenvalue"].to_numpy()[0]), 10)


@pytest.mark.parametrize("step", UNORDERED)
def test_nothing_is_matched_by_position_with_an_unordered_query(data, lazy, step):
    query = UNORDERED[step](lazy)
    result = query.mca(QUESTIONS)
    for call in (
        lambda: query.mca(QUESTIONS, weights=data["w"].to_numpy()),
        lambda: result.within(data["z"].to_numpy() > 0),
        lambda: result.supplement(lazy.select("z")),
        lambda: lazy.mca(QUESTIONS).supplement(query.select("z")),
    ):
        with pytest.raises(fs.FramestatError, match=r"another order at each run.*collect"):
            call()
    with pytest.warns(fs.FramestatWarning, match="key='id'"):
        result.individuals.coordinates.collect()
    assert first(query.mca(QUESTIONS, weights=pl.col("w"))) == first(
        data.mca(QUESTIONS, weights="w")
    )


@pytest.mark.parametrize("step", ORDERED)
def test_an_ordered_query_takes_arrays(data, lazy, step):
    result = ORDERED[step](lazy).mca(QUESTIONS, weights=data["w"].to_numpy())
    assert first(result) == first(data.mca(QUESTIONS, weights="w"))
    assert result.individuals.coordinates.collect()["row"].to_list() == list(range(N))


def test_a_sort_keeps_no_order_among_its_ties(lazy):
    assert not keeps_its_order(lazy.sort("a"))
    assert keeps_its_order(lazy.sort("a", "id"))


def test_a_step_that_is_not_known_is_taken_to_lose_the_order(lazy, monkeypatch):
    plan = lazy.explain(optimized=False)
    monkeypatch.setattr(pl.LazyFrame, "explain", lambda *_, **__: f"SCATTER[by: id]\n  {plan}")
    assert not keeps_its_order(lazy)


def test_a_dask_plan_that_cannot_be_read_is_taken_to_lose_the_order(data, dask_frame, monkeypatch):
    def fail(_):
        raise AttributeError

    monkeypatch.setattr("framestat._frames.dask_order._kinds", fail)
    with pytest.raises(fs.FramestatError, match="persist"):
        dask_frame.mca(QUESTIONS, weights=data["w"].to_numpy())


def test_an_array_is_cut_to_the_partitions_that_dask_makes_of_small_files(data, tmp_path):
    dd = pytest.importorskip("dask.dataframe")
    wide = data.assign(**{f"x{at}": data["z"] + at for at in range(20)})
    dd.from_pandas(wide, 6).to_parquet(tmp_path, write_index=False)
    result = dd.read_parquet(tmp_path, columns=QUESTIONS).mca(
        QUESTIONS, weights=data["w"].to_numpy()
    )
    assert first(result) == first(data.mca(QUESTIONS, weights="w"))


def test_judging_a_scan_reads_no_row(lazy):
    assert keeps_its_order(lazy.map_batches(lambda _: pytest.fail("a row was read")))


@pytest.mark.parametrize("library", ["pandas", "polars", "lazy", "dask"])
def test_a_key_leads_scores_back_to_their_rows(data, lazy, library, request, tmp_path):
    frame = {
        "pandas": lambda: data.sample(frac=1, random_state=0),
        "polars": lambda: lazy.collect().reverse(),
        "lazy": lambda: lazy.unique("id"),
        "dask": lambda: request.getfixturevalue("dask_frame").shuffle("a").reset_index(drop=True),
    }[library]()

    def by_id(table):
        table = table.collect() if library == "lazy" else table
        table = table.compute() if library == "dask" else table
        assert table.columns[0] == "id"
        return dict(zip(table["id"], table["axis_1"], strict=True))

    expected = dict(
        zip(data["id"], data.mca(QUESTIONS).individuals.coordinates["axis_1"], strict=True)
    )
    result = frame.mca(QUESTIONS, key="id").supplement("z")
    assert by_id(result.individuals.coordinates) == pytest.approx(expected)
    assert by_id(result.transform(frame)) == pytest.approx(expected)
    result.to_excel(tmp_path / "tables.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "tables.xlsx")["Individuals coordinates"].values
    assert {row[0]: row[1] for row in rows if isinstance(row[0], int)} == pytest.approx(expected)
    if library in ("lazy", "dask"):
        labels = result.cluster(2).labels
        assert list((labels.collect() if library == "lazy" else labels).columns) == [
            "id",
            "cluster",
        ]


def test_a_key_is_no_variable_and_follows_the_rows_that_are_kept(data):
    frame = data[QUESTIONS].assign(home=data["id"] % 3, late=data["z"] > 1)
    with pytest.warns(fs.FramestatWarning, match="repeats"):
        result = frame.mca(key="home", supplementary_rows="late")
    assert list(result.variables.eta2.index) == QUESTIONS
    assert result.supplementary.individuals.coordinates["home"].equals(frame["home"][frame["late"]])
    assert "home" not in result.transform(frame[QUESTIONS])


def test_a_dask_series_in_another_order_is_aligned_or_refused(data, dask_frame):
    expected = first(data.mca(QUESTIONS, weights="w"))
    turned = dask_frame["w"].map_partitions(lambda part: part[::-1])
    assert first(dask_frame.mca(QUESTIONS, weights=turned)) == expected
    assert first(data.mca(QUESTIONS, weights=turned)) == expected
    mixed = pytest.importorskip("dask.dataframe").from_pandas(data["w"][::-1], 4, sort=False)
    with pytest.raises(fs.FramestatError, match="add it with assign"):
        dask_frame.mca(QUESTIONS, weights=mixed)


def test_a_shuffled_dask_frame_is_matched_by_its_index_alone(data, dask_frame):
    expected = first(data.mca(QUESTIONS, weights="w"))
    shuffled = dask_frame.shuffle("a")
    for weights in (shuffled["w"], dask_frame["w"], data["w"].rename_axis("row")[::-1]):
        assert first(shuffled.mca(QUESTIONS, weights=weights)) == expected
    assert (
        first(dask_frame.set_index("id").mca(QUESTIONS, weights=data["w"].to_numpy())) == expected
    )
    with pytest.raises(fs.FramestatError, match="persist"):
        shuffled.mca(QUESTIONS, weights=data["w"].to_numpy())


def test_partitions_look_up_one_series_from_several_threads():
    look_up = pytest.importorskip("framestat._frames.dask_source")._look_up
    labels = 3 * np.arange(200_000)
    partitions = [pd.DataFrame(index=labels[start::8][::-1]) for start in range(8)]
    with ThreadPoolExecutor(4) as pool:
        for _ in range(5):
            halves = partial(look_up, values=pd.Series(labels / 2, labels), name="half")
            for found in pool.map(halves, partitions):
                np.testing.assert_array_equal(found["half"], found.index / 2)


def test_the_index_of_a_merged_dask_frame_leads_nowhere(data, dask_frame):
    merged = dask_frame.drop(columns="w").merge(dask_frame[["id", "w"]], on="id")
    result = merged.mca(QUESTIONS, weights=merged["w"] * 2)
    assert first(result) == first(data.mca(QUESTIONS, weights="w"))
    with pytest.warns(fs.FramestatWarning, match="key='id'"):
        result.individuals.coordinates.compute()
    with pytest.raises(fs.FramestatError, match="persist"):
        merged.mca(QUESTIONS, weights=data["w"])
    kept = merged.persist()
    assert first(kept.mca(QUESTIONS, weights=kept["w"].compute().to_numpy())) == first(result)


def test_the_command_line_names_the_individuals_by_their_key(data, tmp_path):
    data.to_csv(path := tmp_path / "survey.csv", index=False)
    assert main(["report", str(path), "--key", "id", "-o", str(tmp_path / "tables.xlsx")]) == 0
    rows = openpyxl.load_workbook(tmp_path / "tables.xlsx")["Individuals cos2"].values
    assert [row[0] for row in rows if isinstance(row[0], int)] == list(data["id"])
