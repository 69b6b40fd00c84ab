"""A stream's columns are judged and tallied together, and a wrong guess changes nothing."""

import numpy as np
import polars as pl
import pytest

import framestat as fs
from framestat._analysis.sums import first_pass
from framestat._frames import lazy
from tests.support import QUESTIONS, assert_same_result, simulated_survey, to_polars

LATE = pl.int_range(pl.len()) >= 300
CODE = pl.int_range(pl.len()) % 4


@pytest.fixture
def passes(monkeypatch):
    monkeypatch.setattr(lazy, "_BATCH_ROWS", (70, 70))
    monkeypatch.setattr(first_pass, "_REHEARSED_ROWS", 100)
    made, reduce = [], lazy.LazySource.reduce
    monkeypatch.setattr(lazy.LazySource, "reduce", lambda *a: made.append(a[1]) or reduce(*a))
    return made


def survey_with(column):
    return to_polars(simulated_survey(gaps=0.05)).select(*QUESTIONS, "weight", z=column)


def every_column(**options):
    return lambda frame: frame.mca(weights="weight", **options)


def named(**options):
    return lambda frame: frame.mca([*QUESTIONS, "z"], **options)


CASES = {
    "answer codes": (CODE, every_column(), 1),
    "named answer codes": (CODE, named(), 1),
    "a wave": (pl.when(LATE).then(2).otherwise(1), every_column(), 1),
    "a wave, dropping gaps": (pl.when(LATE).then(2).otherwise(1), every_column(missing="drop"), 1),
    "a later question": (pl.when(LATE).then(pl.col("group")), every_column(), 1),
    "a constant": (pl.lit("same"), every_column(), 1),
    "numbers and a constant": (
        pl.lit("same"),
        lambda frame: frame.select("z", pl.exclude("z")).mca.mixed(),
        1,
    ),
    "identifiers after a while": (
        pl.when(pl.int_range(pl.len()) > 100).then(pl.format("id{}", "x")).otherwise("q1"),
        every_column(),
        1,
    ),
    "given edges": (pl.col("y"), named(bins={"z": [0, 5]}), 1),
    "equal counts": (pl.col("y"), named(), 2),
    "a supplementary number": (pl.col("y"), every_column(), 2),
    "codes that prove a measure": (pl.when(LATE).then("y").otherwise(CODE), named(), 3),
    "edges that prove inner": (
        pl.when(LATE).then(-9).otherwise(CODE),
        named(bins={"z": [0, 1, 3]}),
        2,
    ),
    "gaps that prove to drop rows": (
        pl.when(LATE).then(pl.col("group")),
        every_column(missing="drop"),
        2,
    ),
}


@pytest.mark.parametrize(("column", "call", "n_passes"), CASES.values(), ids=CASES)
def test_the_result_is_the_in_memory_one_whatever_the_first_rows_hold(
    passes, column, call, n_passes
):
    frame = survey_with(column)
    found, expected = call(frame.lazy()), call(frame)
    assert len(passes) == n_passes
    assert_same_result(found, expected)
    assert found.notes == expected.notes


def test_a_guess_that_proves_too_wide_is_given_up(passes, monkeypatch):
    monkeypatch.setattr("framestat._analysis.sums.tally.DENSE_LIMIT", 60)
    frame = survey_with(pl.when(LATE).then("y").otherwise(CODE))
    assert_same_result(frame.lazy().mca(), frame.mca())


def test_a_fault_in_late_rows_is_reported(passes):
    frame = survey_with(CODE).with_columns(weight=pl.when(LATE).then(np.nan).otherwise(1))
    with pytest.raises(fs.FramestatError, match="weights must be finite"):
        frame.lazy().mca(weights="weight")


def test_first_rows_that_cannot_be_had_cost_only_a_pass(passes, monkeypatch):
    def refuse(*_):
        raise fs.FramestatError("Polars could not evaluate the lazy frame")

    monkeypatch.setattr(lazy.LazySource, "head", refuse)
    frame = survey_with(CODE)
    assert_same_result(frame.lazy().mca(weights="weight"), frame.mca(weights="weight"))
    assert len(passes) == 2
