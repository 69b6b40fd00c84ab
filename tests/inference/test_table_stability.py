import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._inference.subsample import generator
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.support import SMOKING


def cells_of(table):
    return table.stack().rename_axis(["staff", "habit"]).reset_index(name="count")


def widths(intervals):
    return (intervals["axis_1_high"] - intervals["axis_1_low"]).to_numpy()


@pytest.mark.parametrize(
    "turn",
    [
        lambda result: result,
        lambda result: result.rotate(2, weighting="mass"),
        lambda result: result.rotate(2, "quartimin", constraint="spread").flip(1),
    ],
)
def test_a_tables_congruences_are_those_of_refitting_multinomial_tables(turn):
    table, random = SMOKING * 20, generator(0)
    counts, result = table.to_numpy(), turn(fs.contingency(table))
    drawn = random.multinomial(counts.sum(), counts.ravel() / counts.sum(), 5)
    refits = [turn(fs.contingency(table * 0 + each.reshape(counts.shape))) for each in drawn]
    expected = np.median([fs.congruence(result, each)["congruence"] for each in refits], axis=0)
    np.testing.assert_allclose(result.stability(5).axes["congruence"], expected, atol=1e-7)


def test_a_row_per_cell_with_its_count_is_resampled_like_the_respondents():
    cells = cells_of(SMOKING)
    respondents = cells.loc[cells.index.repeat(cells["count"])]
    found = fs.crosstab(cells, "staff", "habit", weights="count").stability(20)
    assert_like_pandas(found.rows, fs.crosstab(respondents, "staff", "habit").stability(20).rows)
    assert "193 respondents" in found.notes[0]


def test_expansion_weights_do_not_pass_for_more_respondents(survey):
    found = fs.crosstab(survey, "q3", "q6", weights=np.full(len(survey), 1024)).stability(20)
    assert_like_pandas(found.columns, fs.crosstab(survey, "q3", "q6").stability(20).columns)
    assert "400 respondents with survey weights" in found.notes[0]


def test_a_table_of_shares_needs_its_sample_size():
    shares = fs.contingency(SMOKING / 256)
    with pytest.raises(fs.FramestatError, match="sample_size"):
        shares.stability()
    expected = fs.contingency(SMOKING).stability(100).rows
    np.testing.assert_allclose(
        widths(shares.stability(100, sample_size=193).rows), widths(expected), rtol=0.25
    )


def test_a_hundred_times_the_respondents_give_intervals_a_tenth_as_wide():
    few, many = (fs.contingency(SMOKING * times).stability().rows for times in (100, 10_000))
    assert np.mean(widths(few) / widths(many)) == pytest.approx(10, rel=0.1)


def test_rows_that_a_resample_misses_and_supplementary_ones_break_nothing():
    table = pd.concat([SMOKING, pd.DataFrame([[0, 0, 0, 1]], ["Intern"], SMOKING.columns)])
    found = fs.contingency(table, supplementary_rows=["Secretaries"], n_axes=3).stability(30)
    assert np.isfinite(found.categories.to_numpy()).all()
    assert "Secretaries" not in found.rows.index
    assert found.rows.index[widths(found.rows).argmax()] == "Intern"
    assert list(found.categories.loc["columns"].index) == list(SMOKING.columns)


@in_other_frames
def test_a_weighted_crosstab_is_as_stable_in_every_kind_of_frame(other, survey):
    expected, found = (
        fs.crosstab(frame, "q3", "q4", weights="weight").stability(10)
        for frame in (survey, other(survey))
    )
    assert_like_pandas(found.categories, expected.categories)


def test_a_saved_table_is_resampled_as_the_result_is(survey, tmp_path):
    result = fs.crosstab(survey, "q3", "q4", weights="weight")
    result.save(tmp_path / "table")
    assert_like_pandas(fs.load(tmp_path / "table").stability(10).rows, result.stability(10).rows)
