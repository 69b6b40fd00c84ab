"""How long `print(result)` takes: the first time in a process, and for a later result."""

import time

from benchmarks.measure import duration, in_own_process, print_header, print_row
from benchmarks.surveys import simulate

SHAPES = ((1_000, 30), (30_000, 30), (1_000_000, 30), (5_000, 300))


def print_seconds(n_rows: int, n_variables: int) -> tuple[float, float]:
    """Of processor time. A result keeps its test of the axes, so each is printed only once."""
    import framestat as fs

    frame, times = simulate(n_rows, n_variables + 3), []
    for _ in range(4):
        result = fs.mca(frame, frame.columns[3:], supplementary=frame.columns[:3])
        start = time.process_time()
        str(result)
        times.append(time.process_time() - start)
    return times[0], sorted(times[1:])[1]


def main() -> None:
    print_header("print(result)", "first", "later")
    for n_rows, n_variables in SHAPES:
        times = in_own_process(print_seconds, n_rows, n_variables)
        print_row(f"{n_rows:,} rows, {n_variables} variables", *map(duration, times))


if __name__ == "__main__":
    main()
