"""Long and wide tables of the shapes that make other packages run out of memory."""

import framestat as fs
from benchmarks.measure import Measured, duration, in_own_process, measure, print_header, print_row
from benchmarks.surveys import simulate

SHAPES = [(1_200_000, 37), (180_000, 977), (4_400, 13_400), (20_000, 2_000)]


def _fit(n_rows: int, n_variables: int) -> Measured:
    frame = simulate(n_rows, n_variables, "polars")

    def run() -> tuple[int, int]:
        result = fs.mca(frame)
        return len(result.categories.summary), len(result.eigenvalues)

    return measure(run)


def main() -> None:
    print_header("rows × columns", "categories", "eigenvalues found", "fit", "MB added")
    for n_rows, n_variables in SHAPES:
        found = in_own_process(_fit, n_rows, n_variables)
        counts = (f"{count:,}" for count in found.answer)
        print_row(
            f"{n_rows:,} × {n_variables:,}",
            *counts,
            duration(found.seconds),
            f"{found.added_mb:,.0f}",
        )
