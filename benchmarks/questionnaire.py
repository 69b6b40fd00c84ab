"""Understanding a wide raw export, beside reading it."""

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import framestat as fs
from benchmarks.measure import duration, median_seconds, print_header, print_row

SHAPES = [(1_500, 400), (15_000, 400), (1_500, 4_000)]
STEPS = np.array(["Strongly disagree", "Disagree", "Neither", "Agree", "Strongly agree"], object)
SECTION_WIDTH = 20

Column = tuple[str, str, np.ndarray]
"""Its two header cells, and its values."""


def _section(number: int, n_rows: int, random: np.random.Generator) -> Iterator[Column]:
    """A grid, boxes, joined ticks, a number, a write-in, and a filter with its block."""
    trait = random.standard_normal(n_rows)

    def noisy() -> np.ndarray:
        return 0.7 * trait + 0.7 * random.standard_normal(n_rows)

    for item in range(7):
        answers = STEPS[np.searchsorted([-1, -0.3, 0.3, 1], noisy())]
        answers[random.random(n_rows) < 0.03] = "-99"
        yield (
            f"Do you agree about subject {number}?" * (item == 0),
            f"View {number}.{item}",
            answers,
        )
    for item in range(6):
        box = f"Option {number}.{item}"
        yield (
            f"Which of set {number} do you own?" * (item == 0),
            box,
            np.where(noisy() > 0.5, box, ""),
        )
    options = np.array([f"Place {number}.{item}" for item in range(5)])
    ticks = np.column_stack([noisy() > 0.3 for _ in options])
    yield f"Where in area {number}?", "Response", np.array([";".join(options[t]) for t in ticks])
    yield f"How many hours on task {number}?", "Response", random.integers(0, 60, n_rows)
    typed = [f"remark {row} of its own" if row % 9 == 0 else "" for row in range(n_rows)]
    yield f"Anything else on subject {number}?", "Open-Ended Response", np.array(typed)
    passed = noisy() > 0
    yield f"Do you use service {number}?", "Response", np.where(passed, "Yes", "No")
    for item in range(3):
        answers = np.where(noisy() > 0.4, "Often", "Rarely")
        yield f"Feature {item} of service {number}?", "Response", np.where(passed, answers, "")


def write_export(path: Path, n_rows: int, n_columns: int) -> Path:
    """A simulated export with two header rows."""
    random = np.random.default_rng(0)
    sections = (_section(n, n_rows, random) for n in range(n_columns // SECTION_WIDTH))
    columns = [[first, second, *cells] for own in sections for first, second, cells in own]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(zip(*columns, strict=True))
    return path


def _seconds(path: Path) -> tuple[float, float]:
    def understand() -> object:
        return fs.questionnaire(path).variables

    understand()
    return median_seconds(lambda: fs.read(path)), median_seconds(understand)


def main() -> None:
    print_header("rows × columns", "read", "read and understood", "ratio", "over the first")
    first = None
    with tempfile.TemporaryDirectory() as folder:
        for n_rows, n_columns in SHAPES:
            reading, whole = _seconds(write_export(Path(folder, "export.csv"), n_rows, n_columns))
            first = first or whole
            ratios = (f"{ratio:.1f}" for ratio in (whole / reading, whole / first))
            print_row(f"{n_rows:,} × {n_columns:,}", duration(reading), duration(whole), *ratios)
