"""A tracker beside the questionnaires of its waves, and the memory that `score` takes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import polars as pl

import framestat as fs
from benchmarks.measure import in_turns, print_beside, print_header, print_row
from benchmarks.questionnaire import write_export

N_WAVES, N_ROWS, N_COLUMNS = 12, 1_500, 400


def _tracker(folder: Path) -> None:
    path = write_export(folder / "all.csv", N_WAVES * N_ROWS, N_COLUMNS)
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    files = {str(2013 + at): folder / f"wave{at}.csv" for at in range(N_WAVES)}
    for at, file in enumerate(files.values()):
        file.write_text("".join(lines[:2] + lines[2 + at :: N_WAVES]), encoding="utf-8")
    alone, together, tested = in_turns(
        3,
        lambda: [fs.questionnaire(file) for file in files.values()],
        lambda: fs.waves(files),
        lambda: fs.waves(files).changes,
        clock=time.process_time,
    )
    print_header("12 waves of 1,500 × 400", "CPU time", "baseline", "its time", "ratio")
    print_beside("fs.waves", together, "their 12 questionnaires", alone)
    print_beside("fs.waves, with its changes", tested, "their 12 questionnaires", alone)


def _peak_and_seconds(*arguments: object) -> tuple[float, float]:
    """In MB, and of the processor. A small process starts it, as a child inherits the peak."""
    command = [sys.executable, "-m", "framestat", *map(str, arguments), "--quiet"]
    watcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=-3); "
        "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
        "print(used.ru_maxrss, used.ru_utime + used.ru_stime)"
    )
    peak, seconds = subprocess.check_output([sys.executable, "-c", watcher, *command]).split()
    return int(peak) / (2**20 if sys.platform == "darwin" else 2**10), float(seconds)


def _score(folder: Path) -> None:
    first, model = folder / "first.csv", folder / "model.framestat"
    rows = fs.demo_survey(100_000, backend="polars")
    rows.head(5_000).write_csv(first)
    fs.questionnaire(first).mca().save(model)
    print_header("score", "rows", "file", "peak memory", "CPU time")
    for suffix in ("csv", "parquet"):
        for copies in (5, 20, 40):
            file, many = folder / f"wave.{suffix}", pl.concat([rows.lazy()] * copies)
            getattr(many, f"sink_{suffix}")(file)
            peak, seconds = _peak_and_seconds("score", model, file, "-o", folder / "scores.parquet")
            size = f"{os.path.getsize(file) / 2**20:,.0f} MB"
            print_row(
                suffix, f"{copies * len(rows):,}", size, f"{peak:,.0f} MB", f"{seconds:.1f} s"
            )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        _tracker(Path(scratch))
        _score(Path(scratch))


if __name__ == "__main__":
    main()
