"""The shares, their changes and their errors, against plain pandas and the textbook."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from benchmarks import wave_claims
from benchmarks.wave_surveys import STEPS, simulated_waves, text_of
from framestat._sampling.holm import holm
from tests.support import to_polars
from tests.waves.surveys import ASKED, OFTEN, titled, with_share

POLICE, NEWS = "Do you trust the police?", "How often do you follow the news?"
OWN = text_of(2)


def linearised(frame, column, answer):
    weights = frame.get("weight", pd.Series(1.0, frame.index))
    given = frame[column] == answer
    share = np.average(given, weights=weights)
    return share, weights * (given - share) / weights.sum()


@pytest.mark.parametrize("design", ["plain", "weighted", "panel", "clustered"])
def test_shares_and_errors_are_the_textbooks(design):
    waves = simulated_waves(0, (300, 400), 6, design=design)
    unit = wave_claims.UNITS.get(design, {}).get("psu")
    row = fs.waves(waves, psu=unit).changes.loc[OWN, "Yes", "2021"]
    (before, first), (after, second) = (linearised(each, OWN, "Yes") for each in waves.values())
    values = pd.concat([-first, second], ignore_index=True)
    sums = (
        values.groupby(np.concatenate([x[unit] for x in waves.values()])).sum() if unit else values
    )
    error = np.sqrt((sums**2).sum() * len(sums) / (len(sums) - 1))
    expected = [after, after - before, error, len(second)]
    assert row[["share", "change", "standard_error", "base"]].tolist() == pytest.approx(expected)


def test_replicate_weights_of_each_wave_give_the_sum_of_their_variances():
    waves, variance = simulated_waves(0, (200, 300), 6, design="weighted"), 0
    for frame, count in zip(waves.values(), (20, 40), strict=True):
        share = linearised(frame, OWN, "Yes")[0]
        for at in range(count):
            own = frame["weight"] * (frame.index % count != at) * count / (count - 1)
            frame[f"rep{at + 1}"] = own
            variance += (np.average(frame[OWN] == "Yes", weights=own) - share) ** 2 * (
                1 - 1 / count
            )
    tracker = fs.waves(waves, replicate_weights="rep*", replicate_method="jackknife")
    error = tracker.changes.loc[(OWN, "Yes", "2021"), "standard_error"]
    assert error == pytest.approx(variance**0.5, rel=0.01)


def test_weighted_holm_spends_the_level_in_proportion():
    adjusted = holm(np.array([0.01, 0.02, np.nan, 0.5]), np.array([1.0, 4.0, 9.0, 1.0]))
    np.testing.assert_allclose(adjusted, [0.03, 0.03, np.nan, 0.5])


def test_a_planted_change_is_found_and_no_other():
    tracker = wave_claims.tracker_of(0, n_questions=9, change={2: 15, 3: 15})
    assert wave_claims.changed(tracker) == {text_of(2), text_of(3)}
    assert tracker.changes.loc[(OWN, "No", "2021"), "adjusted_p_value"] < 0.001


def test_answers_go_by_their_labels_whatever_their_order_spelling_and_code():
    first = simulated_waves(0, (200, 200), 6)["2020"]
    relabelled = {label: f"{5 - at}. {label.upper()}" for at, label in enumerate(STEPS)}
    scale = first[text_of(0)].cat.reorder_categories(STEPS[::-1]).cat.rename_categories(relabelled)
    tracker = fs.waves({"a": first, "b": first.assign(**{text_of(0): scale})})
    assert tracker.changes.xs("b", level="wave")["change"].eq(0).all()
    assert list(tracker.frame[text_of(0)].cat.categories) == STEPS


def test_changed_answers_are_not_compared_until_they_are_merged():
    tracker = fs.waves({"a": titled(), "b": titled({**ASKED, NEWS: OFTEN[:4]}, 1)})
    later = tracker.changes.loc[NEWS].xs("b", level="wave")
    assert later["change"].isna().all()
    assert set(later["remark"]) == {"answers changed"}
    assert NEWS not in tracker.mca("*").variables.eta2.index
    merged = tracker.revise(merged={NEWS: {"Often": ["Always"]}})
    assert isinstance(merged, fs.Tracker)
    assert merged.changes.loc[NEWS].xs("b", level="wave")["change"].notna().all()
    assert NEWS in merged.mca("*").variables.eta2.index


def test_a_rare_answer_that_one_wave_lacks_is_no_change_of_answers():
    first = titled()
    first.loc[:2, "Which meal do you like best?"] = "Tea"
    assert fs.waves([first, titled(seed=1)]).changes["remark"].isna().all()


def mixed_wave(older, seed):
    """The old trust the police, the young do not, and nobody changes."""
    random, frame = np.random.default_rng(seed), titled(seed=seed, n_rows=800)
    is_old = random.random(len(frame)) < older
    trusts = random.random(len(frame)) < np.where(is_old, 0.8, 0.2)
    columns = {"Age": np.where(is_old, "55+", "18-34"), POLICE: np.where(trusts, "Yes", "No")}
    return frame.assign(**columns)


def test_a_change_that_the_mix_explains_is_said_to_be_so_and_a_real_one_is_not():
    voted = "Did you vote last year?"
    tracker = fs.waves({"a": mixed_wave(0.3, 0), "b": with_share(mixed_wave(0.7, 1), voted, 0.7)})
    remarks = tracker.changes.xs(("Yes", "b"), level=["category", "wave"])["remark"]
    assert remarks.dropna().to_dict() == {POLICE: "sample mix (Age)"}
    page = " ".join(str(tracker.brief()).split())
    assert page.index(voted) < page.index(POLICE) < page.index("Most of this change comes from")


def test_a_shift_in_non_answers_is_said_even_where_the_shares_stand_still():
    later = titled(seed=1, n_rows=500)
    later.loc[:149, POLICE] = "Don't know"
    tracker = fs.waves({"a": titled(n_rows=500), "b": later})
    assert set(tracker.changes["remark"].dropna().index.droplevel("category")) == {(POLICE, "b")}
    said = "A smaller part of the people answered this in b (350 of 500) than in a (500 of 500)"
    assert any(said in each for each in tracker.brief().notes)


def test_a_new_box_is_not_a_rise_and_the_others_are_compared_with_a_remark():
    def with_boxes(options, seed):
        ticks = np.random.default_rng(seed).random((200, len(options))) < 0.4
        cells = [";".join(np.array(options)[row]) or None for row in ticks]
        return titled(seed=seed).assign(**{"Which tools do you own?": cells})

    tools = ["Garden spade", "Leaf rake", "Hand fork"]
    tracker = fs.waves({"a": with_boxes(tools, 0), "b": with_boxes([*tools, "Robot mower"], 1)})
    later = tracker.changes.xs(("Yes", "b"), level=["category", "wave"])
    assert np.isnan(later.loc["Robot mower", "change"])
    assert later.loc[tools, "change"].notna().all()
    assert set(later.loc[tools, "remark"]) == {"options changed"}


def boxes(shares, seed, asked=1.0):
    """As a platform that leaves an unticked box blank writes them."""
    random = np.random.default_rng(seed)
    sees = random.random(600) < asked
    ticks = {x: sees & (random.random(600) < own) for x, own in shares.items()}
    if "Not applicable" in ticks:
        ticks["Not applicable"] = ~sees
    own = {f"Which tools do you own? [{x}]": np.where(y, x, None) for x, y in ticks.items()}
    return titled(seed=seed, n_rows=600).assign(**own)


@pytest.mark.parametrize("new", ["Robot mower", "Not applicable"])
def test_a_box_that_was_not_on_offer_makes_no_change(new):
    tools = {"Garden spade": 0.8, "Leaf rake": 0.7, "Hand fork": 0.6}
    asked = 0.7 if new == "Not applicable" else 1
    tracker = fs.waves(
        [boxes({**tools, "Robot mower": 0}, 0, asked), boxes({**tools, new: 0.4}, 1, asked)]
    )
    assert not (tracker.changes["adjusted_p_value"] < 0.05).any()
    assert any(f"“{new}” appears in wave 2 only" in each for each in tracker.brief().notes)


def test_one_file_gives_what_its_waves_give_apart_and_polars_what_pandas_gives():
    waves = {"Autumn 2023": titled(), "Spring 2024": titled(dict(list(ASKED.items())[:3]), 1)}
    apart = fs.waves(waves).changes
    whole = pd.concat([own.assign(Round=name) for name, own in waves.items()][::-1])
    together = fs.waves(whole.reset_index(drop=True), wave="Round").changes
    pd.testing.assert_frame_equal(together, apart)
    other = fs.waves({name: to_polars(own) for name, own in waves.items()}).changes
    assert isinstance(other, pl.DataFrame)
    np.testing.assert_allclose(other["change"].to_numpy(), apart["change"])


def test_the_dask_surveys_changes_are_those_of_the_files():
    files = {year: wave_claims.CORPUS / f"dask_{year}.csv.gz" for year in (2020, 2021)}
    if not all(path.exists() for path in files.values()):
        pytest.skip("the real exports are kept outside the project")
    facts = fs.waves(files).brief().facts.query("kind == 'difference'")
    assert len(facts)
    for fact in facts.itertuples():
        given = [pd.read_csv(path)[fact.variable].dropna() for path in files.values()]
        shares = [each.isin(fact.answers).mean() for each in given]
        # The few who broke off are not counted.
        assert [fact.other_share, fact.share] == pytest.approx(shares, abs=0.005)
