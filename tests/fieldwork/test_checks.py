"""Whom the checks flag."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from benchmarks.fieldwork_checks import CHECKS, SETTINGS, rates
from benchmarks.fieldwork_surveys import ATTENTION, DURATION, STEPS, Setting, simulated_export


def sound(**changes):
    return simulated_export(Setting(**{"n_rows": 400, "planted": 0, **changes}))[0]


def flagged(frame, check):
    return np.flatnonzero(fs.questionnaire(frame).flags[check]).tolist()


@pytest.mark.parametrize(
    "name",
    ["response styles", "a filter halves the questions", "near-synonyms, none reversed"],
)
def test_each_check_finds_the_planted_and_spares_the_sound(name):
    found, wrongly, _ = rates(SETTINGS[name], 2)
    assert found.min() >= 0.9
    assert wrongly.max() <= 0.02


@pytest.mark.parametrize("make", [lambda frame: frame.set_axis(frame.index + 7), pl.from_pandas])
def test_quality_counts_the_flags_which_line_up_with_the_frame(make):
    frame, kinds = simulated_export(Setting(n_rows=400))
    frame.iloc[:20, 2:] = np.nan
    survey = fs.questionnaire(make(frame))
    flags, quality = survey.flags, survey.quality
    assert list(quality["n"]) == [flags[check].sum() for check in CHECKS]
    np.testing.assert_allclose(quality["share"], quality["n"] / 380)
    assert list(flags["attention"]) == list(kinds == "attention")
    assert isinstance(flags, pl.DataFrame) or flags.index.equals(survey.frame.index)


def test_a_check_that_the_file_cannot_support_is_absent_with_a_note():
    survey = fs.questionnaire(sound().drop(columns=[DURATION, ATTENTION]))
    assert list(survey.quality.index) == list(survey.flags) == ["straightlining", "duplicate"]
    assert [note.split()[0] for note in survey.notes] == ["Speeding", "Attention"]
    with pytest.raises(fs.FramestatError, match="'speeding', which this data cannot support"):
        survey.revise(exclude="speeding")
    tiny = fs.questionnaire(sound().iloc[:8, 2:7])
    assert tiny.quality.shape == (0, 4)
    assert tiny.flags.shape == (8, 0)


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p"])
def test_a_start_and_an_end_tell_what_a_duration_does(form):
    frame = simulated_export(Setting(n_rows=400))[0]
    start = pd.Timestamp("2025-03-01") + pd.to_timedelta(np.arange(400) * 97, unit="min")
    end = start + pd.to_timedelta(frame[DURATION].to_numpy(), unit="s")
    dated = frame.drop(columns=DURATION).assign(
        StartDate=start.strftime(form), EndDate=end.strftime(form)
    )
    assert flagged(dated, "speeding") == flagged(frame, "speeding") != []


def test_a_time_may_be_on_the_clock_and_zero_is_no_time_on_a_fine_one():
    frame = simulated_export(Setting(n_rows=400))[0]
    clock = [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in frame[DURATION].astype(int)]
    assert flagged(frame.assign(**{DURATION: clock}), "speeding") == flagged(frame, "speeding")
    frame.loc[:9, DURATION] = 0
    assert min(flagged(frame, "speeding")) > 9


def test_agreeing_with_a_whole_grid_is_flagged_only_against_the_other_answers():
    frame = sound(grids=(6,), loading=0.9, reversed_share=0, n_rows=1000)
    is_line = frame.filter(like="Statement").nunique(axis=1) == 1
    assert is_line.mean() > 0.05
    assert len(flagged(frame, "straightlining")) < 0.02 * len(frame)
    opposed = sound(grids=(6,), loading=0.9, reversed_share=0.5, n_rows=1000)
    opposed.loc[:9, opposed.filter(like="Statement").columns] = STEPS[-1]
    assert set(range(10)) <= set(flagged(opposed, "straightlining"))


def test_a_blank_is_no_wrong_answer_to_a_check_of_attention():
    frame = sound()
    frame.loc[:4, ATTENTION], frame.loc[5:6, ATTENTION] = np.nan, "Disagree"
    assert flagged(frame, "attention") == [5, 6]


def test_the_first_of_several_copies_is_kept():
    frame = sound()
    frame.iloc[[50, 200, 201, 399], 2:] = frame.iloc[[10] * 4, 2:].to_numpy()
    frame.loc[300, "ResponseId"] = frame.loc[20, "ResponseId"]
    assert flagged(frame, "duplicate") == [50, 200, 201, 300, 399]


def test_placeholders_and_a_row_for_each_visit_are_no_duplicates():
    frame = sound()
    unnamed = frame["ResponseId"].where(frame.index >= 40, "anonymous")
    assert flagged(frame.assign(ResponseId=unnamed), "duplicate") == []
    assert flagged(frame.assign(ResponseId=10**6 + frame.index // 2), "duplicate") == []


def test_common_patterns_of_answers_are_no_duplicates():
    random = np.random.default_rng(0)
    kinds = (random.random((4, 20)) < 0.5)[random.choice(4, 2000, p=[0.6, 0.3, 0.08, 0.02])]
    answers = np.where(kinds ^ (random.random((2000, 20)) < 0.08), "Yes", "No")
    frame = pd.DataFrame(answers, columns=[f"Do you like thing {n}?" for n in range(20)])
    assert frame.duplicated().mean() > 0.3
    assert len(flagged(frame, "duplicate")) <= 0.02 * len(frame)


def test_a_panel_that_answers_as_it_did_before_has_no_duplicates_across_its_waves():
    frame = simulated_export(Setting(n_rows=200))[0]
    own = fs.questionnaire(frame).flags
    both = fs.waves({"spring": frame, "autumn": frame.drop(columns=DURATION)}).flags
    assert both["duplicate"].tolist() == own["duplicate"].tolist() * 2
    assert both["speeding"].tolist() == own["speeding"].tolist() + [False] * 200
    long = pd.concat([frame.assign(Wave="1"), frame.assign(Wave="2")], ignore_index=True)
    assert fs.waves(long, wave="Wave").flags["duplicate"].tolist() == both["duplicate"].tolist()
