"""Parquet files larger than memory would like, through Polars and through a Dask cluster."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

import framestat as fs
from benchmarks.measure import Measured, duration, in_own_process, measure, print_header, print_row
from benchmarks.surveys import simulate

FILE_ROWS = 1_000_000


def _write(folder: Path, n_files: int) -> None:
    for number in range(n_files):
        simulate(FILE_ROWS, 30, "polars", seed=number).write_parquet(
            folder / f"{number:03}.parquet"
        )


def _first_eigenvalue(frame) -> float:
    return float(fs.mca(frame, n_axes=5).eigenvalues["eigenvalue"].to_numpy()[0])


def _fit(files: list[Path]) -> Measured:
    return measure(lambda: _first_eigenvalue(pl.scan_parquet(files)))


def _sink(files: list[Path]) -> Measured:
    result = pl.scan_parquet(files).mca(n_axes=2)
    target = files[0].with_name("coordinates")
    return measure(lambda: result.individuals.coordinates.sink_parquet(target))


def _on_cluster(files: list[Path], n_workers: int) -> Measured:
    import dask.dataframe as dd
    from distributed import Client, LocalCluster

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=n_workers, **options) as cluster, Client(cluster):
        frame = dd.read_parquet(files)
        return measure(lambda: fs.mca(frame, list(frame.columns)).eigenvalues["eigenvalue"][1])


def main(most_rows: int = 100_000_000) -> None:
    print_header("work", "rows × 30", "time", "peak MB, whole process")
    with tempfile.TemporaryDirectory() as folder:
        in_own_process(_write, Path(folder), most_rows // FILE_ROWS)
        files = sorted(Path(folder).glob("*.parquet"))
        for title, work in (("scan_parquet, fit", _fit), ("sink the coordinates", _sink)):
            for some in (files[: len(files) // 10], files):
                found = in_own_process(work, some)
                print_row(
                    title,
                    f"{len(some) * FILE_ROWS:,}",
                    duration(found.seconds),
                    f"{found.peak_mb:,.0f}",
                )
        expected = _first_eigenvalue(pl.scan_parquet(files))
        for n_workers in (1, 2):
            found = in_own_process(_on_cluster, files, n_workers)
            np.testing.assert_allclose(found.answer, expected, rtol=1e-12)
            print_row(
                f"Dask fit, workers: {n_workers}",
                f"{len(files) * FILE_ROWS:,}",
                duration(found.seconds),
                "",
            )
