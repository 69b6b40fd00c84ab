"""The count of answers by group, against the formulas written out row by row."""

from itertools import combinations

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

from framestat._coding.dataset import Column
from framestat._frames import lazy
from framestat._frames.opening import open_frame
from framestat._sampling.holm import holm
from framestat._tabulation import passes
from framestat._tabulation.crossing import cross, cross_columns, open_sample
from framestat._tabulation.sums import Boxes, Sheet, ticks
from tests.tabulation.textbook import DESIGNS, contrast, simulated

FRAME = simulated()


def crossed(frame, options, variables=("pet", "tea"), by=("sex", "age")):
    return cross_columns(open_sample(open_frame(frame), options), variables, by, pairs=True)


def assert_is(found, expected):
    np.testing.assert_allclose([found.value, found.standard_error], expected, atol=1e-12)


def assert_same(found, expected):
    assert (found.items, found.groups) == (expected.items, expected.groups)
    for part in ("totals", "inside", "others", "against_others"):
        for name, values in vars(getattr(expected, part)).items():
            np.testing.assert_allclose(getattr(getattr(found, part), name), values, 1e-7, 1e-10)


@pytest.mark.parametrize("design", DESIGNS)
def test_shares_and_differences_have_the_textbooks_errors(design):
    options = DESIGNS[design]
    found = crossed(FRAME, options)
    assert found.groups[2:] == [("age", "middle"), ("age", "old"), ("age", "young")]
    for row, (name, label) in enumerate(found.items):
        chose, asked = FRAME[name] == label, FRAME[name].notna()
        assert_is(found.totals[row], contrast(FRAME, chose, [asked], options))
        for column, (by, group) in enumerate(found.groups):
            inside = asked & (FRAME[by] == group)
            outside = asked & FRAME[by].notna() & ~inside
            at = row, column
            assert_is(found.inside[at], contrast(FRAME, chose, [inside], options))
            assert_is(found.others[at], contrast(FRAME, chose, [outside], options))
            assert_is(found.against_others[at], contrast(FRAME, chose, [inside, outside], options))
            assert found.inside.count[at] == (chose & inside).sum()
            assert found.others.base[at] == outside.sum()
        for column, pair in enumerate(combinations(["middle", "old", "young"], 2)):
            domains = [asked & (FRAME["age"] == each) for each in pair]
            assert_is(found.pairs["age"][row, column], contrast(FRAME, chose, domains, options))


@pytest.mark.parametrize("design", DESIGNS)
def test_means_and_groups_that_overlap(design):
    options = DESIGNS[design]

    def measure(rows):
        hours = rows.numbers["hours"]
        boxes = {"some": ticks(hours > 5), "many": ticks(hours > 7), "few": ticks(hours < 9)}
        answers = {"pet": rows.answers["pet"]}
        return Sheet(rows.n_rows, answers, {"box": Boxes(boxes)}, {"hours": hours})

    columns = [Column("pet"), Column("hours", numeric=True)]
    found = cross(open_sample(open_frame(FRAME), options).plus(columns), measure, pairs=True)
    hours = FRAME["hours"]
    boxes = [hours > 5, hours > 7, hours < 9]
    for row, values, asked in ((0, FRAME["pet"] == "cat", True), (2, hours, hours.notna())):
        for column, pair in enumerate(combinations(boxes, 2)):
            assert_is(found.pairs["box"][row, column], contrast(FRAME, values, pair, options))
        sides = [boxes[0], ~boxes[0] & asked]
        assert_is(found.against_others[row, 0], contrast(FRAME, values, sides, options))


@pytest.mark.parametrize("design", DESIGNS)
def test_streams_and_tiles_change_nothing(design, monkeypatch):
    options = DESIGNS[design]
    expected = crossed(FRAME, options)
    ordered = FRAME.sort_values(["tea", "age"], ascending=False)
    stream = pl.from_pandas(ordered).lazy()
    monkeypatch.setattr(lazy, "_BATCH_ROWS", (100, 100))
    assert_same(crossed(stream, options), expected)
    monkeypatch.setattr(passes, "_TILE_CELLS", 1)
    monkeypatch.setattr(passes, "_STREAMED_CELLS", 1)
    assert_same(crossed(stream, options), expected)


@pytest.mark.parametrize("design", [{}, {"strata": "stratum"}, {"psu": "unit"}])
def test_counts_are_repeated_rows(design):
    counted = crossed(FRAME, {"weights": "times", "weight_type": "frequency", **design})
    assert_same(counted, crossed(FRAME.loc[FRAME.index.repeat(FRAME["times"])], design))


def test_a_small_or_empty_group_is_not_tested():
    groups = pd.Categorical(["a"] * 29 + ["b"] * 400 + ["c"] * 471, ["a", "b", "c", "nobody"])
    found = crossed(FRAME.assign(group=groups), {}, ["pet"], ["group"])
    assert np.isnan(found.against_others.p_value[0]).tolist() == [True, False, False, True]
    assert np.isnan(found.inside.value[0]).tolist() == [False, False, False, True]


def test_a_group_in_one_sampling_unit_is_not_tested():
    frame = FRAME.assign(unit=FRAME["unit"] // 3, village=FRAME["unit"] < 3)
    found = crossed(frame, {"psu": "unit"}, ["pet"], ["village"])
    assert found.inside.base.min() > 30
    assert np.isnan(found.against_others.p_value).all()


@pytest.mark.parametrize(("size", "share"), [(30, 0.5), (30, 0.03), (40, 0.2), (200, 0.01)])
def test_p_values_hold_far_in_the_tail(size, share):
    """Down to 10⁻¹⁶, no table with these margins has one below Fisher's exact mid-p."""
    total = 2_000
    chosen, rows = round(total * share), np.arange(total)
    counts = np.arange(min(size, chosen) + 1)
    columns = {str(x): (rows < x) | (rows >= total - chosen + x) for x in counts}
    found = crossed(pd.DataFrame({**columns, "group": rows < size}), {}, list(columns), ["group"])
    p_values = found.against_others.p_value[1::2, 1]
    chances = stats.hypergeom.pmf(counts, total, chosen, size)
    tails = np.minimum(chances.cumsum(), chances[::-1].cumsum()[::-1])
    mid_p = 2 * tails - chances
    assert (p_values >= mid_p)[(mid_p < 0.01) & (mid_p > 1e-16)].all()
    assert p_values[-1] < 1e-7


def test_holm_adjusts_each_family_for_its_own_tests():
    found = holm(np.array([[0.01, np.nan, 0.04], [0.03, 0.01, 0.02]]))
    np.testing.assert_allclose(found, [[0.02, np.nan, 0.04], [0.04, 0.03, 0.04]])
