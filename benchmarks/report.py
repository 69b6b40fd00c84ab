"""How long a report takes: one of the Taste survey's size, and 1,000 rows against 1,000,000."""

import tempfile
from functools import partial
from pathlib import Path

import framestat as fs
from benchmarks.measure import duration, median_seconds, print_header, print_row
from benchmarks.surveys import simulate

ACTIVE = ["q0", "q1", "q2", "q3"]
SUPPLEMENTARY = ["q5", "q6", "q7"]


def taste_sized(n_rows: int) -> fs.Analysis:
    """Four simulated questions of 6 to 8 answers on three axes, and three more that describe."""
    return simulate(n_rows, 8, sizes=(6, 8)).mca(ACTIVE, n_axes=3, supplementary=SUPPLEMENTARY)


def main() -> None:
    results = {n_rows: taste_sized(n_rows) for n_rows in (1_215, 1_000, 1_000_000)}
    print_header("report", "1,215 rows", "1,000 rows", "1,000,000 rows", "ratio", "size ratio")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("html", "pdf"):
            path = Path(folder) / f"report.{suffix}"
            # The first report also imports the libraries and finds the fonts.
            results[1_215].report(path)
            seconds, sizes = {}, {}
            for n_rows, result in results.items():
                seconds[n_rows] = median_seconds(partial(result.report, path), 15, 3)
                sizes[n_rows] = path.stat().st_size
            ratios = (f"{each[1_000_000] / each[1_000]:.2f}" for each in (seconds, sizes))
            print_row(suffix.upper(), *map(duration, seconds.values()), *ratios)


if __name__ == "__main__":
    main()
