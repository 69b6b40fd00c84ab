"""A tracker as a questionnaire, its brief, and what it refuses."""

import re

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks.wave_surveys import simulated_waves, text_of
from framestat._document.parts import Figure, Highlight, every_part
from framestat._report.call import reproducing_call
from framestat._text.wording import TEMPLATES, read_entries
from tests.brief.reading import assert_recounted, parts, texts
from tests.waves.surveys import ASKED, YES_NO, titled, wave, with_share


@pytest.fixture(scope="module")
def tracker():
    waves = simulated_waves(0, (400, 900, 600), 9, design="weighted", change={0: 20, 2: -18})
    waves["2022"]["Do you own a car?"] = np.resize(YES_NO, 600)
    return fs.waves(waves)


def test_every_wave_weighs_the_same_and_a_question_that_one_lacks_shapes_no_axis(tracker):
    assert np.ptp(tracker.frame.groupby("wave")["weight"].sum()) < 1e-9
    result = tracker.mca("*")
    assert set(result.variables.eta2.index) == set(map(text_of, range(9)))
    assert len(result.individuals.coordinates) == 1900
    assert "wave" in result.supplementary.categories.coordinates.index


def test_its_model_and_its_codebook_read_a_further_wave_as_the_last(tmp_path):
    moved = dict(reversed(ASKED.items()))
    tracker = fs.waves({"a": wave(), "b": (last := wave(moved, 1))})
    result = tracker.mca("*", n_axes=2)
    result.save(tmp_path / "model.framestat")
    placed = fs.load(tmp_path / "model.framestat").transform(last)
    np.testing.assert_allclose(placed, result.individuals.coordinates[200:], atol=1e-12)
    tracker.save(tmp_path / "codebook.toml")
    coded = fs.questionnaire(last, codebook=tmp_path / "codebook.toml").frame
    assert coded.to_numpy().tolist() == tracker.frame[200:][list(coded)].to_numpy().tolist()


def test_a_wave_keeps_the_weight_that_it_was_raked_to():
    targets = {"Do you trust the police?": {"Yes": 0.8, "No": 0.2}}
    waves = {seed: fs.questionnaire(titled(seed=seed)).weight(targets) for seed in (1, 2)}
    shares = fs.waves(waves).changes.loc["Do you trust the police?", "Yes"]["share"]
    assert shares.tolist() == pytest.approx([0.8, 0.8])


POLICE = "Do you trust the police?"


def raked(frame, yes=0.8):
    return fs.questionnaire(frame).weight({POLICE: {"Yes": yes, "No": 1 - yes}})


def test_the_waves_of_one_file_are_raked_and_checked_each_by_itself():
    ids = {n: [f"R_{at + 180 * n:015x}" for at in range(200)] for n in (1, 2)}
    frame = pd.concat([titled(seed=n).assign(Round=n, ResponseId=ids[n]) for n in (1, 2)])
    frame.iloc[200:260, frame.columns.get_loc(POLICE)] = "No"
    tracker = fs.waves(raked(frame).revise(exclude=["duplicate"]), wave="Round")
    rows = tracker.changes.loc[POLICE, "Yes"]
    assert rows["share"].tolist() == pytest.approx([0.8, 0.8])
    assert rows["base"].tolist() == [200, 200]


def test_a_tracker_names_its_targets_and_its_codebook_keeps_them(tmp_path):
    tracker = fs.waves({n: raked(titled(seed=n)) for n in (1, 2)}).revise(names={POLICE: "Trust"})
    page = " ".join(str(tracker.brief()).split())
    assert f"given figures for “{POLICE}" in page
    assert "same figures" not in page
    tracker.save(tmp_path / "codebook.toml")
    later = fs.questionnaire(titled(seed=3), codebook=tmp_path / "codebook.toml")
    assert later.weighting.loc["Trust", "Yes"]["after"] == pytest.approx(0.8)


def test_segments_of_a_tracker_count_responses_and_say_how_the_waves_weigh():
    waves = simulated_waves(0, (150, 90), 6)
    brief = fs.waves(waves).mca("*", n_axes=2).cluster(2).brief()
    page = " ".join(str(brief).split())
    assert "240 responses were sorted" in page
    assert "The two waves are taken together" in page
    assert "every wave counts equally" in page


def test_its_brief_counts_the_flagged_who_are_kept(tmp_path):
    ids = [f"R_{at % 193:015x}" for at in range(200)]
    fs.waves([titled(seed=n).assign(ResponseId=ids) for n in (1, 2)]).brief(tmp_path / "b.md")
    assert "The checks flag 14 of the 400" in (tmp_path / "b.md").read_text(encoding="utf-8")


def test_other_targets_are_not_told_as_other_people():
    waves = {n: raked(titled(seed=n), yes) for n, yes in ((1, 0.8), (2, 0.2))}
    page = " ".join(str(fs.waves(waves).brief(supplementary=[POLICE])).split())
    assert "not all weighted to the same figures" in page
    assert "different people" not in page.lower()


def test_a_wave_that_lost_its_weight_is_warned_of():
    waves = simulated_waves(0, (100, 100), 6, design="weighted")
    waves["2021"] = waves["2021"].drop(columns="weight")
    with pytest.warns(fs.FramestatWarning, match="“2021” has no weight"):
        page = str(fs.waves(waves).brief())
    assert "2021 are not weighted" in page


def test_so_is_one_that_leaves_out_far_more_of_its_rows_than_the_others():
    waves = simulated_waves(0, (200, 200, 200), 6, design="weighted")
    waves["2022"].loc[:79, "weight"] = 0
    assert "80 of the 200 responses of “2022”" in " ".join(
        str(fs.waves(waves, weights="weight").brief()).split()
    )


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (titled(), {}, "one wave alone"),
        ({"a": titled()}, {}, "two waves or more"),
        (titled().assign(Round="1st"), {"wave": "Round"}, "holds only '1st'"),
        (titled(), {"wave": "Round"}, "no question or variable 'Round'"),
        ([titled(), titled()], {"wave": "Round"}, "omit it"),
        ([titled(), titled({"Do you own a car?": YES_NO})], {}, "no closed question in common"),
        ({1: titled(), "1": titled()}, {}, "a name of its own"),
        ({"a": titled(), "b": "absent.csv"}, {}, "in wave 'b', cannot read"),
        ([titled(), titled()], {"psu": "ID"}, "in wave '1', psu names no"),
        ([titled(), titled()], {"weights": {3: "w"}}, "no wave '3'"),
        ([titled(), titled()], {"answers": "code"}, "'labels', 'codes'"),
    ],
)
def test_what_is_no_tracker_is_refused(data, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        fs.waves(data, **options)


@pytest.mark.parametrize(
    "names", [["Dec 2023", "Feb 2024", "March 2024"], ["Q4 2023", "Q1 2024"], ["W2", "W10"]]
)
def test_the_waves_of_one_file_come_in_the_order_of_time(names):
    tracker = fs.waves(titled().assign(Round=np.resize(names[::-1], 200)), wave="Round")
    assert list(tracker.frame["wave"].cat.categories) == names


def test_what_belongs_to_one_wave_is_not_set_on_all(tracker):
    with pytest.raises(fs.FramestatError, match="each wave has its own"):
        tracker.weight({text_of(2): {"Yes": 0.5, "No": 0.5}})


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_brief_leads_with_what_changed_and_every_share_recounts(tracker, language, tmp_path):
    brief = tracker.brief(tmp_path / "tracker.html", language=language)
    assert {x.context for x in parts(brief, "summary", Highlight)[:2]} == {text_of(0), text_of(2)}
    assert_recounted(brief.facts, brief.frame, brief.weights)
    assert "Do you own a car?" in texts(brief, "new")
    every = every_part(part for section in brief._pages.sections for part in section.parts)
    for chart in (part.chart for part in every if isinstance(part, Figure)):
        assert chart.steps == ["2020", "2021", "2022"]
        assert {*chart.lines[0].shares} <= {*brief.facts["share"]}
    entries = read_entries(TEMPLATES / "wording" / language, "tracker.toml")
    plain = " ".join(text for key, text in entries.items() if ".method." not in key)
    assert not re.search(r"(?i)\b(ax[ie]s?|signifi\w+|p-value|r[eé]gression)\b", plain)


def test_a_change_is_told_with_both_its_figures():
    police = "Do you trust the police?"
    waves = [with_share(titled(n_rows=400), police, share) for share in (0.6, 0.35)]
    (told,) = parts(fs.waves(waves).brief(), "summary", Highlight)
    assert told.heading == "35% answered “Yes” in wave 2, down from 60% in wave 1."
    assert (told.under_figure, told.context) == ("down 25 points", police)


def test_a_run_of_waves_shows_the_answer_that_gained_beside_the_one_that_lost():
    meal, waves = "Which meal do you like best?", [titled(seed=x, n_rows=600) for x in range(3)]
    waves[-1].loc[:400, meal] = waves[-1][meal].replace("Lunch", "Dinner")
    (figure,) = parts(fs.waves(waves).brief(), "summary", Figure)
    assert {line.label for line in figure.chart.lines} == {"Lunch", "Dinner"}


def test_a_slow_drift_is_told_over_the_whole_run():
    police = "Do you trust the police?"
    waves = [with_share(titled(n_rows=400), police, 0.3 + 0.05 * at) for at in range(6)]
    page = " ".join(str(fs.waves(waves).brief()).split())
    assert "No clear change was found in wave 6" in page
    assert "55% answered “Yes” in wave 6, up from 30% in wave 1." in page


@pytest.mark.parametrize(("n_rows", "said"), [(200, "did not clearly change"), (20, "cannot be")])
def test_a_focus_that_did_not_change_or_cannot_be_tested_says_so(n_rows, said):
    brief = fs.waves([titled(n_rows=n_rows)] * 2).brief(focus="Did you vote last year?")
    assert said in str(brief)
    assert not parts(brief, "summary", Highlight)


def test_a_box_that_nobody_had_ticked_keeps_its_questions_filter_in_a_codebook(tmp_path):
    def garden(share):
        random, frame = np.random.default_rng(0), titled(n_rows=400)
        has = frame.pop("Did you vote last year?").rename("Do you have a garden?")
        tools = {"Spade": 0.5, "Rake": 0.4, "Hoe": 0.3, "Mower": share}
        ticks = {f"tools/{x}": random.random(400) < own for x, own in tools.items()}
        return frame.join(has).join(pd.DataFrame(ticks).mul(1.0).where(has == "Yes"))

    fs.questionnaire(garden(0)).save(tmp_path / "codebook.toml")
    with pytest.warns(fs.FramestatWarning, match="New, and unused.*Mower"):
        frame = fs.questionnaire(garden(0.4), codebook=tmp_path / "codebook.toml").frame
    assert frame["Mower"].isna().equals(frame["Spade"].isna())


def test_a_new_answer_on_a_scale_of_numbers_is_a_gap_with_a_warning():
    rng, steps = np.random.default_rng(0), ["Never", "Rarely", "Sometimes", "Often", "Always"]
    frame = pd.DataFrame(
        {f"How often do you {x}?": rng.choice(steps, 200) for x in ("run", "swim", "ski")}
    )
    result = fs.questionnaire(frame).mca(scales="numbers", n_axes=2)
    later, blank = frame.copy(), frame.copy()
    later.iloc[:9, 0], blank.iloc[:9, 0] = "In summer", None
    with pytest.warns(fs.FramestatWarning, match="'In summer' in"):
        placed = result.transform(later)
    pd.testing.assert_frame_equal(placed, result.transform(blank))


def test_the_column_of_the_waves_hides_nobody_who_stopped_early(tmp_path):
    exports = {n: fs.read(fs.demo_export(tmp_path / f"{n}.csv", seed=n)) for n in (2023, 2024)}
    both = pd.concat([own.assign(Year=n) for n, own in exports.items()], ignore_index=True)
    both.attrs = exports[2023].attrs
    together, apart = fs.waves(both, wave="Year"), fs.waves(exports)
    assert "stopped well before the end" in together.notes[1]
    assert together.changes["base"].tolist() == apart.changes["base"].tolist()


def test_the_printed_call_does_not_pass_a_questionnaire_off_as_a_raw_frame():
    first, second = (wave(ASKED, seed=seed) for seed in (0, 1))
    fit = fs.waves({"a": first, "b": fs.questionnaire(second)}).mca()._fit
    assert re.search(r'"a": df_1,\s+"b": survey_2', reproducing_call(fit))
