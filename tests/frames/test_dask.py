import os
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.support import QUESTIONS, assert_same_result, assert_same_table, simulated_survey

dd = pytest.importorskip("dask.dataframe")
dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture(scope="module", autouse=True)
def client():
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def frame():
    return simulated_survey(gaps=0.05).sort_values(["q4", "q3"]).reset_index(drop=True)


def partitioned(frame):
    """Eleven partitions that hold different categories, three of them empty."""
    bounds = [0, 0, 30, 31, 100, 100, 180, 250, 300, 350, 400, 400]
    parts = [frame[start:stop] for start, stop in pairwise(bounds)]
    return dd.from_delayed([dask.delayed(part) for part in parts], meta=frame[:0])


CHAINS = {
    "defaults": lambda f: f.mca(),
    "rotated": lambda f: (
        f.mca([*QUESTIONS, "x"], weights="weight").rotate(3).supplement(["group", "y"])
    ),
    "mixed": lambda f: f.mca.mixed(weights=f.weight, supplementary_rows=f.x > 13),
    "class": lambda f: f.mca(QUESTIONS).within(np.arange(400) % 3 > 0).supplement(f[["group"]]),
}


@pytest.mark.parametrize("chain", CHAINS.values(), ids=CHAINS)
def test_the_cluster_gives_the_in_memory_result(frame, chain):
    found, expected = chain(partitioned(frame)), chain(frame)
    assert_same_result(found, expected)
    assert isinstance(found.eigenvalues, pd.DataFrame)
    assert isinstance(found.individuals.coordinates, dd.DataFrame)
    assert_same_table(found.individuals.coordinates, expected.individuals.coordinates)
    assert_same_table(found.transform(partitioned(frame)), expected.transform(frame))


def test_a_crosstab_on_the_cluster_is_the_in_memory_one(frame):
    found, expected = (f.mca.crosstab("q4", "q3") for f in (partitioned(frame), frame))
    assert_same_table(found.columns.coordinates, expected.columns.coordinates)


def test_partitions_may_declare_other_categories_in_other_orders(frame):
    def declared(part):
        levels = {
            q: sorted(part[q].dropna().unique(), reverse=len(part) % 20 == 0) for q in QUESTIONS
        }
        return part.astype({q: pd.CategoricalDtype(levels[q]) for q in QUESTIONS})

    meta = dd.utils.clear_known_categories(declared(frame)[:0])
    found = partitioned(frame).map_partitions(declared, meta=meta).mca(QUESTIONS)
    expected = frame.mca(QUESTIONS)
    assert_same_table(found.eigenvalues, expected.eigenvalues)
    assert_same_table(found.variables.eta2, expected.variables.eta2)
    assert_same_table(found.categories.cos2.sort_index(), expected.categories.cos2.sort_index())


def test_bad_data_on_a_worker_is_our_error(frame):
    frame.loc[390, "weight"] = -1
    with pytest.raises(fs.FramestatError, match="not negative"):
        partitioned(frame).mca(QUESTIONS, weights="weight")


def test_losing_a_worker_midway_changes_nothing(frame, client, tmp_path):
    marker = tmp_path / "died"

    def die_once(part):
        if 260 in part.index and not marker.exists():
            marker.write_text(str(os.getpid()))
            os._exit(1)
        return part

    before = set(client.run(os.getpid).values())
    found = partitioned(frame).map_partitions(die_once, meta=frame[:0]).mca(QUESTIONS)
    assert int(marker.read_text()) in before
    assert_same_result(found, frame.mca(QUESTIONS))
