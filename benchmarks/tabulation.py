"""Tabulation beside Polars' bare counts and beside svy, with a check that the figures agree."""

from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np
import polars as pl

import framestat as fs
from benchmarks.files import FILE_ROWS, parquet_links
from benchmarks.measure import (
    Measured,
    duration,
    in_own_process,
    in_turns,
    measure,
    print_header,
    print_row,
)
from benchmarks.surveys import simulate

ROWS, QUESTIONS, BY = 1_000_000, 30, 5
STRATA, UNITS = 50, 2_000
DESIGN = {"weights": "weight", "strata": "stratum", "psu": "unit"}
_PEER_TABLES = 3


def survey(n_rows: int = ROWS, n_questions: int = QUESTIONS, form: str = "polars") -> pl.DataFrame:
    """The first five columns make 2 to 6 groups; the questions have 2 to 8 answers."""
    random = np.random.default_rng(0)
    units = random.integers(UNITS, size=n_rows)
    weights = random.lognormal(0, 0.5, n_rows)
    frame = simulate(n_rows, BY + n_questions, form)
    return frame.with_columns(weight=weights, stratum=units % STRATA, unit=units)


def _names(n_questions: int = QUESTIONS) -> tuple[list[str], list[str]]:
    names = [f"q{at}" for at in range(BY + n_questions)]
    return names[BY:], names[:BY]


def groups_of(frame, n_questions: int = QUESTIONS, **options) -> pl.DataFrame:
    """With errors, intervals, tests and letters."""
    return fs.tabulate(frame, *_names(n_questions), **options).groups


def beside_polars() -> None:
    print_header("150 tables of 1,000,000 rows", "framestat", "Polars' counts", "ratio", "target")
    for form in ("polars", "polars-categorical", "polars-text", "polars-codes"):
        frame = survey(form=form)

        def counts(frame: pl.DataFrame = frame) -> list[pl.DataFrame]:
            return [frame.group_by(pair).len() for pair in product(*_names())]

        found = groups_of(frame).filter(pl.col("count") > 0)["count"]
        assert sorted(found) == sorted(count for table in counts() for count in table["len"])
        mine, peer = in_turns(5, lambda frame=frame: groups_of(frame), counts)
        print_row(form, duration(mine), duration(peer), f"{peer / mine:.3g} ×", "5 ×")


def beside_svy() -> None:
    if find_spec("svy") is None:
        return print("\nSkipped the comparison with svy, which is not installed.")
    import svy

    frame, (questions, by) = survey(), _names()
    pairs = [(questions[at * 9 + 1], by[at * 2]) for at in range(_PEER_TABLES)]
    design = svy.Design(stratum="stratum", wgt="weight", psu="unit")
    sample = svy.Sample(frame, design)

    def theirs() -> list:
        return [sample.estimation.prop(question, by=group) for question, group in pairs]

    found, gap = groups_of(frame, **DESIGN), 0.0
    for (question, group), estimate in zip(pairs, theirs(), strict=True):
        own = found.filter(variable=question, by=group).sort("share")
        peer = estimate.to_polars().sort("est")
        gaps = (
            own.select("share", "standard_error").to_numpy() - peer.select("est", "se").to_numpy()
        )
        gap = max(gap, np.abs(gaps).max())
    assert gap < 1e-9
    mine, few = in_turns(3, lambda: groups_of(frame, **DESIGN), theirs)
    whole = few / _PEER_TABLES * QUESTIONS * BY
    title = f"{UNITS:,} units in {STRATA} strata"
    print_header(
        title, "framestat", f"svy, extrapolated from {_PEER_TABLES}", "ratio", "target", "gap"
    )
    print_row(
        "150 tables",
        duration(mine),
        duration(whole),
        f"{whole / mine:.3g} ×",
        "100 ×",
        f"{gap:.0e}",
    )


def growth() -> None:
    frame = survey(n_questions=10 * QUESTIONS)
    print_header("1,000,000 rows", "30 questions", "300 questions", "ratio", "target")
    for title, options in (("no weights", {}), ("strata and clusters", DESIGN)):
        few, many = in_turns(
            3,
            lambda options=options: groups_of(frame, **options),
            lambda options=options: groups_of(frame, 10 * QUESTIONS, **options),
        )
        print_row(title, duration(few), duration(many), f"{many / few:.1f}", "≤ 12")


def _of_stream(files: list[Path]) -> Measured:
    return measure(lambda: len(groups_of(pl.scan_parquet(files), QUESTIONS - BY)))


def streams() -> None:
    print_header("25 questions by 5, streamed", "time", "peak MB")
    for n_files in (10, 100):
        with parquet_links("Polars Enums", n_files) as files:
            found = in_own_process(_of_stream, files)
        print_row(f"{n_files * FILE_ROWS:,} rows", duration(found.seconds), f"{found.peak_mb:,.0f}")


def main() -> None:
    beside_polars()
    beside_svy()
    growth()
    streams()


if __name__ == "__main__":
    main()
