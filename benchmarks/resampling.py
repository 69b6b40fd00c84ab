"""Resampling: beside prince, with each rotation, and on a wide survey."""

from collections.abc import Callable
from math import inf
from unittest import mock

import prince

import framestat as fs
from benchmarks.measure import in_turns, print_beside, print_header
from benchmarks.surveys import simulate
from framestat._inference.resampling import replicates

N_RESAMPLES, N_WIDE_RESAMPLES, N_FITS, N_REPEATS = 200, 10, 10, 3


def best_seconds(work: Callable[[], object]) -> float:
    return in_turns(N_REPEATS, work, summary=min)[0]


def long_survey() -> None:
    survey = simulate(10_000, 30, "pandas-text")
    ours = best_seconds(lambda: fs.mca(survey).rotate(3).stability(N_RESAMPLES))
    theirs = best_seconds(lambda: [prince.MCA(3).fit(survey) for _ in range(N_FITS)])
    name = f"10,000 × 30: a fit, varimax of three axes and {N_RESAMPLES} resamples"
    print_beside(name, ours, f"{N_FITS} fits by prince", theirs)
    oblique, orthogonal = (fs.mca(survey).rotate(5, each) for each in ("quartimin", "varimax"))
    print_beside(
        f"10,000 × 30: {N_RESAMPLES} resamples, quartimin of five axes",
        best_seconds(lambda: oblique.stability(N_RESAMPLES)),
        "varimax",
        best_seconds(lambda: orthogonal.stability(N_RESAMPLES)),
    )


def wide_survey() -> None:
    result = fs.mca(simulate(1_500, 300), n_axes=5)
    for name, run in (("resample", result.stability), ("permutation", result.permutation_test)):

        def each(run: Callable[[int], object] = run) -> float:
            return best_seconds(lambda: run(N_WIDE_RESAMPLES)) / N_WIDE_RESAMPLES

        with mock.patch.object(replicates, "QUICKLY_DIAGONALISED", inf):
            whole = each()
        print_beside(
            f"1,500 × 300, five axes: one {name}", each(), "every axis of its Burt table", whole
        )


def main() -> None:
    print_header("work", "time", "against", "time", "ratio")
    long_survey()
    wide_survey()


if __name__ == "__main__":
    main()
