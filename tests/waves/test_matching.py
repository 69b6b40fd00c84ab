"""Which questions are taken for the same, by a tracker and by a codebook alike."""

import warnings

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import wave_claims
from tests.waves.surveys import ASKED, OFTEN, YES_NO, pairs_in, titled, wave

SAME = [
    ("Do you own a car?", "DO YOU OWN A CAR ?"),
    ("Do you own a car?", "Do you personally own a car?"),
    ("Are you satisfied with your job?", "Overall, are you satisfied with your job?"),
    ("Do you read e-mail at work?", "Do you read email at work? (Please select one)"),
    ("Do you trust the goverment?", "Do you trust the government?"),
    ("Do you like your neighbourhood?", "Do you like your neighborhood?"),
    ("In the last year, did you move house?", "Did you move house during the past year?"),
    ("Do you use public transport?", "Do you use public transport (e.g. bus, tram)?"),
    ("Êtes-vous satisfait du service ?", "Dans l’ensemble, êtes-vous satisfait du service ?"),
]
DIFFERENT = [
    ("Do you trust the courts?", "Do you trust the army?"),
    ("Is the library stable enough for you?", "Is the library's API stable enough for you?"),
    ("Did you move house in the last 6 months?", "Did you move house in the last 12 months?"),
    ("Do you feel safe at night?", "Do you not feel safe at night?"),
    ("Did you give to charity?", "Will you give to charity?"),
    ("Do you write programs in C?", "Do you write programs in C++?"),
    ("Do you take vitamin A daily?", "Do you take vitamin D daily?"),
    ("Do you prefer tea to coffee?", "Do you prefer coffee to tea?"),
    ("Is it good for the country?", "Is it good for the county?"),
    ("Are you an employer of others?", "Are you an employee of others?"),
    ("Did you exercise?", "Did you exercise today?"),
    ("Do you not mind if it is not new?", "Do you mind if it is not new?"),
    ("Which is it? Select the one you like most.", "Which is it? Select the one you like least."),
    ("Which? (Select all that apply to you)", "Which? (Select all that apply to your partner)"),
    ("Do you work from home now?", "Do you usually work from home?"),
    ("Do you personally feel safe?", "Do you feel safe in general?"),
    ("I have a few friends here", "I have few friends here"),
    ("Is your income > 100?", "Is your income < 100?"),
    ("Do you use it? Select all that apply - Java", "Do you use it? Select all that apply - Go"),
    (
        "Would you feel comfortable raising a health issue with your coworkers at work?",
        "Would you feel comfortable raising a health issue with your previous coworkers at work?",
    ),
]


def both_ways(first, second, tmp_path):
    """The pairs of a tracker, which a codebook must find too."""
    found = pairs_in(fs.waves({"a": first, "b": second}))
    (earlier := fs.questionnaire(first)).save(tmp_path / "codebook.toml")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fs.FramestatWarning)
        later = fs.questionnaire(second, codebook=tmp_path / "codebook.toml")
    before, after = (each._coded.codebook.rules for each in (earlier, later))
    assert {before[n].columns[0]: after[n].columns[0] for n in before if n in after} == found
    return found


@pytest.mark.parametrize(("before", "after"), SAME + DIFFERENT)
def test_a_rewording_is_matched_only_if_it_cannot_matter(before, after, tmp_path):
    first, second = (wave({**ASKED, text: YES_NO}, n_rows=60) for text in (before, after))
    assert ("Q5" in both_ways(first, second, tmp_path)) == ((before, after) in SAME)


def test_renumbered_questions_are_followed_and_a_kept_name_is_not(tmp_path):
    second = wave({"Do you own a car?": YES_NO, **dict(reversed(list(ASKED.items())[1:]))}, 1)
    assert both_ways(wave(), second, tmp_path) == {"Q2": "Q4", "Q3": "Q3", "Q4": "Q2"}


def test_close_wording_needs_the_same_answers_and_the_doubt_is_listed():
    first, second = (
        wave({**ASKED, text: answers})
        for text, answers in (("Do you cycle?", YES_NO), ("Do you usually cycle?", OFTEN))
    )
    tracker = fs.waves({"a": first, "b": second})
    doubts = tracker.matches["doubt"].dropna()
    assert "Q5" not in pairs_in(tracker)
    assert doubts.index.get_level_values("wave").tolist() == ["a", "b"]
    assert "Kept apart from “Q5. Do you cycle?” in a" in doubts.iloc[1]


def test_an_instruction_makes_no_two_questions_alike():
    how = "Choose the statement that most closely matches your own habits."
    first, second = (titled({**ASKED, f"Do you {x}? {how}": OFTEN}) for x in ("swim", "cook meals"))
    assert fs.waves([first, second]).matches["doubt"].isna().all()


def test_a_follow_up_goes_with_the_question_before_it(tmp_path):
    def asked(*things):
        pairs = [((f"Do you own a {x}?", YES_NO), ("If so, how often?", OFTEN)) for x in things]
        return wave([*ASKED.items(), *(each for pair in pairs for each in pair)])

    found = both_ways(asked("car", "boat"), asked("boat", "horse"), tmp_path)
    assert {old: new for old, new in found.items() if old > "Q4"} == {"Q7": "Q5", "Q8": "Q6"}
    assert "Q6" not in both_ways(asked("car"), asked("horse"), tmp_path)


def test_bare_codes_are_matched_unless_their_answers_show_a_renumbering():
    first, same = wave(), wave(seed=1)
    moved = wave(dict(reversed(ASKED.items()))).assign(trust_1=first["Q1"])
    first["trust_1"] = first["Q1"].sample(frac=1, random_state=0).to_numpy()
    first.attrs = same.attrs = moved.attrs = {}
    tracker = fs.waves({"a": first, "b": same})
    assert len(pairs_in(tracker)) == 4
    assert "Only the column’s name" in tracker.matches.loc[("Q1", "b"), "doubt"]
    assert pairs_in(fs.waves({"a": first, "b": moved})) == {"trust_1": "trust_1"}


def test_a_question_that_skips_a_wave_is_found_again():
    fewer = dict(list(ASKED.items())[1:])
    tracker = fs.waves({1: wave(), 2: wave(fewer, 1), 3: wave(seed=2)})
    own = tracker.changes.loc["Q1. Do you trust the police?"].loc["Yes"]
    assert own.index.tolist() == ["1", "3"]
    assert own["change"].iloc[1] == pytest.approx(own["share"].diff().iloc[1])


def test_boxes_in_columns_are_matched_with_options_in_one_cell():
    random, tools = np.random.default_rng(0), ["Garden spade", "Leaf rake", "Hand fork"]
    ticks, question = random.random((2, 200, 3)) < 0.5, "Which tools do you own?"
    joined = [";".join(np.array(tools)[row]) or None for row in ticks[0]]
    boxes = {f"{question} [{x}]": own * 1 for x, own in zip(tools, ticks[1].T, strict=True)}
    tracker = fs.waves({"a": titled().assign(**{question: joined}), "b": titled().assign(**boxes)})
    shares = tracker.changes.xs("Yes", level="category").loc[tools, "share"].unstack()
    np.testing.assert_allclose(shares.loc[tools].T, ticks.mean(axis=1))


@pytest.fixture
def reworded():
    renamed = {"Have you confidence in the police?": YES_NO, **dict(list(ASKED.items())[1:])}
    return {2023: wave(), 2024: wave(renamed, 1), 2025: wave(renamed, 2)}


@pytest.mark.parametrize("form", ["dict", "new name", "long.csv", "wide.csv", "long.xlsx", "frame"])
def test_the_users_matches_decide_and_later_waves_follow(form, reworded, tmp_path):
    name = "Police" if form == "new name" else "Q1. Do you trust the police?"
    given = {name: {2023: "Q1", 2024: "Q1"}} if form == "new name" else {name: {2024: "Q1"}}
    long = pd.DataFrame({"variable": [name], "wave": [2024], "column": ["Q1"]})
    if "." in form:
        table = long if "long" in form else pd.DataFrame({"variable": [name], "2024": ["Q1"]})
        given = tmp_path / form
        (table.to_csv if "csv" in form else table.to_excel)(given, index=False)
    tracker = fs.waves(reworded, matches=long if form == "frame" else given)
    assert tracker.matches.loc[name, "how"].tolist() == ["first", "given", "text"]
    assert tracker.matches["doubt"].isna().all()


def test_its_own_table_of_matches_changes_nothing_and_none_keeps_a_pair_apart(reworded, tmp_path):
    (tracker := fs.waves(reworded)).matches.to_csv(tmp_path / "matches.csv")
    again = fs.waves(reworded, matches=tmp_path / "matches.csv")
    pd.testing.assert_frame_equal(again.frame, tracker.frame)
    apart = fs.waves(reworded, matches={"Did you vote last year?": {2024: None}})
    assert apart.matches.loc["Q2. Did you vote last year?"].index.tolist() == ["2023", "2025"]


@pytest.mark.parametrize(
    ("matches", "message"),
    [
        ({"Q2": {2024: "Q22"}}, "column 'Q22', which wave '2024' does not have; did you mean 'Q2'"),
        ({"Q2": {2042: "Q2"}}, "no wave '2042'"),
        ({"Voting": {2024: "Q2"}}, "no variable 'Voting'"),
        ({"Q1": {2024: "Q2"}, "Q2": {2024: "Q2"}}, "to both"),
        (["Q1"], "matches takes"),
        (pd.DataFrame({"a": ["Q1"]}), "it needs 'variable', 'wave', 'column'"),
    ],
)
def test_bad_matches_are_refused(matches, message, reworded):
    with pytest.raises(fs.FramestatError, match=message):
        fs.waves(reworded, matches=matches)


def test_a_translated_wave_is_matched_by_its_codes(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    codes = pd.DataFrame(np.random.default_rng(0).integers(1, 3, (100, 2)), columns=["Q1", "Q2"])
    languages = {
        "en": (["Do you own a car?", "Do you own a bicycle?"], {1: "Yes", 2: "No"}),
        "de": (["Haben Sie ein Auto?", "Haben Sie ein Fahrrad?"], {1: "Stimmt", 2: "Falsch"}),
    }
    files = {name: tmp_path / f"{name}.sav" for name in languages}
    for name, (texts, labels) in languages.items():
        values = dict.fromkeys(codes, labels)
        pyreadstat.write_sav(codes, files[name], column_labels=texts, variable_value_labels=values)
    with pytest.raises(fs.FramestatError, match=r"no closed question in common.*translation"):
        fs.waves(files)
    changes = fs.waves(files, answers="codes").changes
    assert set(changes.index.get_level_values("category")) == {"Yes", "No"}
    assert changes.xs("de", level="wave")["change"].tolist() == [0] * 4


@pytest.mark.parametrize("name", ["dask_2021.csv.gz", "flying.csv"])
def test_an_altered_real_export_is_matched_and_never_wrongly(name):
    if not (path := wave_claims.CORPUS / name).exists():
        pytest.skip("the real exports are kept outside the project")
    shared, found, wrong = wave_claims.matched(fs.questionnaire(path), 0)
    assert (found >= 0.85 * shared > 10, wrong) == (True, 0)
