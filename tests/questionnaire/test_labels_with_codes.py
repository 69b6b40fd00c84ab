"""Answers as polling firms and hand-made forms word them: with codes, slips and lost spaces."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.questionnaire.surveys import N_ROWS, STEPS, drawn, frame_with, items, kind_and_role, read

PAIRS = {
    "Got a dog?": drawn("1.- Yes", "2.- No", seed=5),
    "Got a cat?": drawn("1.- Yes", "2.- No", seed=6),
}


def coded(*labels):
    return [f"{code}.- {label}" for code, label in enumerate(labels, 1)]


def read_among_codes(labels):
    survey = fs.questionnaire(frame_with({"P7": drawn(*labels)}, **PAIRS))
    return survey, survey.variables.loc["P7"]


@pytest.mark.parametrize(
    "gap",
    [
        "8.- Don't know",
        "8-Don't know",
        "8=Don't know",
        "NoAnswer",
        "NAP (Code 2 in P6)",
        "[VOL] Refused",
    ],
)
def test_a_non_answer_is_no_step_however_it_is_written(gap):
    survey, variable = read_among_codes([*coded(*STEPS), gap])
    assert (variable["kind"], len(survey.doubts)) == ("scale", 0)
    assert f"not counted as answers: “{gap}”" in variable["reason"]


def test_where_every_label_has_its_code_the_words_give_the_order():
    labels = coded("Over 60 km", "Under 20 km", "20 to 39 km", "40 to 60 km")
    survey, _ = read_among_codes(labels)
    assert list(survey.frame["P7"].cat.categories) == [*labels[1:], labels[0]]


def test_where_every_label_has_its_code_a_list_is_no_scale_and_no_doubt():
    survey, variable = read_among_codes(coded("Bus", "Car", "Tram", "Bike", "Boat"))
    assert (variable["kind"], len(survey.doubts)) == ("single", 0)


def test_a_trait_is_known_behind_its_codes():
    assert kind_and_role("P7", drawn(*coded("Married", "Single", "Widowed")))[1] == "background"


@pytest.mark.parametrize(
    "steps",
    [
        ["KeinNutzen", "GeringerNutzen", "MittlererNutzen", "HoherNutzen", "Sehr hoherNutzen"],
        ["$0", "< $50", "$50 - $100", "> $100"],
        ["Never", "Tried once or twice", "Used occasionally", "Used often"],
        ["primer año", "segundo año", "tercer año", "cuarto año"],
        ["Very difficult", "Somewhat difficult", "Not difficult at all"],
        [
            "Does not suit me",
            "Suits me slightly well",
            "Suits me fairly well",
            "Suits me very well",
        ],
        ["Bardzo niezadowolony", "Raczej niezadowolony", "Raczej zadowolony", "Bardzo zadowolony"],
        ["Less than an hour", "1-3 hours", "More than 3 hours"],
        ["20 days", "90 days (3 months)", "180 days (6 months)", "More than 180 days"],
        ["I", "II", "III", "IV", "V and on"],
        ["0", "Under 50", "50-100", "Over 100"],
        ["10 to 19", "20 to 35", "34 to 50", "35 to 50", "51 to 70"],
        [
            "Cannot lift any loads",
            "Can lift a few loads",
            "Can lift many loads",
            "Can lift all loads",
        ],
        ["It will fall", "It will neither rise nor fall", "It will rise"],
        ["Fall", "No change", "Rise"],
    ],
    ids=lambda steps: steps[0],
)
def test_a_scale_is_found_through_its_quirks(steps):
    variables, frame = read("P7", drawn(*steps))
    assert variables["kind"].iloc[0] == "scale"
    assert list(frame["P7"].cat.categories) == steps
    assert "not counted" not in variables["reason"].iloc[0]


def test_three_steps_stay_a_scale_when_one_person_types():
    variables, frame = read(
        "P7", ["ask my aunt", "Never", *drawn("Daily", "Weekly", "Monthly")[2:]]
    )
    assert variables["kind"].iloc[0] == "scale"
    assert list(frame["P7"].cat.categories) == ["Never", "Monthly", "Weekly", "Daily", "Other"]


def test_items_may_each_have_their_own_words_at_the_ends():
    columns = {}
    for at, (low, high) in enumerate([("Dull", "Fun"), ("Slow", "Swift"), ("Cold", "Warm")], 1):
        steps = [f"1 {low}", *map(str, range(2, 10)), f"10 {high}"]
        columns |= items([f"Q5_{at}"], steps, seed=at)
    survey = fs.questionnaire(frame_with(columns))
    assert set(survey.variables["kind"].iloc[3:]) == {"scale"}
    assert list(survey.frame.iloc[:, -1].cat.categories) == steps


def test_two_questions_of_a_section_are_no_grid():
    columns = items(["SD_1_1", "SD_1_2", "SD_1_3"], STEPS)
    columns |= {"SD_2": drawn("No", "Yes"), "SD_3": drawn("No", "Yes", seed=1)}
    labels = {"SD_2": "Do you own a boat?", "SD_3": "Have you ever been to sea?"}
    survey = fs.questionnaire(frame_with(columns), variable_labels=labels)
    assert list(survey.questions["text"])[-2:] == list(labels.values())


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("Does it interest you?", [0, 3, 5, 6, 7, 8, 10], "scale"),
        ("P7", [0, 1, 2, 10, 15, 20, 30, 45], "number"),
        ("P7", [1, 2, 3, 10, 20, 30, 40], "single"),
        ("Q2. Which party did you back?", list(range(1, 19)), "single"),
        ("What is your flat's floor?", list(range(1, 19)), "number"),
    ],
)
def test_whole_numbers_are_marks_amounts_or_codes(name, values, kind):
    assert kind_and_role(name, drawn(*values))[0] == kind


def test_a_few_common_answers_are_not_typed_whatever_the_heading():
    values = drawn("Stay", "Leave", None, p=[0.15, 0.15, 0.7])
    assert kind_and_role("Your comment is ignored. What next?", values) == ("single", "answer")


def test_options_that_end_alike_after_a_comma_stay_whole():
    options = ["oars are light, in my view", "Sails are quick, in my view", "Motors are loud"]
    ticks = np.random.default_rng(0).random((N_ROWS, 3)) < 0.6
    cells = [", ".join(np.array(options)[row]) or None for row in ticks]
    _, frame = read("Which hold?", cells)
    assert sorted((frame == "Yes").sum()) == sorted(ticks.sum(axis=0))


def test_the_time_that_an_answer_took_is_metadata():
    times = np.random.default_rng(0).integers(500, 9_000, N_ROWS)
    columns = {"AB01_01": drawn(1, 2), "AB01_01a": times}
    plain, timed = (frame_with(columns, **more) for more in ({}, {"TIME_SUM": times // 9}))
    roles = [fs.questionnaire(own).variables.loc["AB01_01a", "role"] for own in (plain, timed)]
    assert roles == ["answer", "metadata"]


def test_yes_and_no_are_one_answer_each_in_any_spelling():
    values = drawn("Sí", "Si", "No", "Non", p=[0.4, 0.1, 0.4, 0.1])
    _, frame = read("P7", values)
    assert dict(frame["P7"].value_counts()) == {
        "Sí": np.isin(values, ["Sí", "Si"]).sum(),
        "No": np.isin(values, ["No", "Non"]).sum(),
    }


def test_a_stray_zero_does_not_make_the_top_step_a_missing_code():
    columns = items([f"Q5_{at}" for at in range(6)], [0, 1, 2, 3, 4], n_rows=600)
    for seed, own in enumerate(columns.values()):
        own[drawn(True, False, p=[0.15, 0.85], n_rows=600, seed=seed + 1).astype(bool)] = 5
    assert "not counted" not in " ".join(fs.questionnaire(frame_with(columns)).variables["reason"])


def test_rare_steps_that_are_worded_like_the_others_were_not_typed():
    rare = ["Swim very little", "Swim somewhat", "Swim moderately well"]
    _, frame = read("P7", [*rare, *drawn("Swim well", "Swim very well")[3:]])
    assert set(rare) < set(frame["P7"].cat.categories)


def test_a_doubt_does_not_quote_what_may_have_been_typed():
    values = ["Ask Ann", *drawn("Zo", "Kap", "Mur")[1:]]
    doubts = fs.questionnaire(frame_with({"How often?": values})).doubts
    assert list(doubts["might_be"]) == ["a scale"]
    assert "Ann" not in doubts.to_csv()


def test_a_count_stays_a_number_among_many_typed_words():
    typed = [f"about {word}" for word in "abcdefghijklmnop"] + ["nobody"] * 4
    assert kind_and_role("P7", [*typed, *drawn(*"0123456")[20:]])[0] == "number"


def test_none_is_the_lowest_count_and_no_mark():
    values = drawn("No pets", *"1234")
    counted, marked = (
        read(name, values)[0]["reason"].iloc[0] for name in ("How many pets?", "Rate your pets?")
    )
    assert ("not counted" in counted, "not counted" in marked) == (False, True)


def test_a_label_that_is_coded_apart_throughout_a_file_is_a_gap_in_any_language(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    words = {"a": ["Zo", "Kap"], "b": ["Mur", "Bel", "Tiv"], "c": ["Ul", "Om", "Ik", "Es"]}
    labels = {name: dict(enumerate(own, 1)) | {99: "Huh"} for name, own in words.items()}
    labels["c"][88] = "Wex"
    codes = {name: drawn(*own, seed=len(own)).astype(float) for name, own in labels.items()}
    pyreadstat.write_sav(pd.DataFrame(codes), tmp_path / "poll.sav", variable_value_labels=labels)
    reasons = fs.questionnaire(tmp_path / "poll.sav").variables["reason"]
    assert all(each.endswith("not counted as answers: “Huh”") for each in reasons)


def test_a_bare_number_among_worded_options_keeps_its_questions_name():
    options = np.array(["Oars", "Sails", "Motor", "7"])
    ticks = np.random.default_rng(0).random((N_ROWS, 4)) < 0.5
    variables, _ = read("P7", [";".join(options[row]) or None for row in ticks])
    assert set(variables.index) == {"Oars", "Sails", "Motor", "P7=7"}


def test_boxes_of_zero_and_one_may_have_codes_for_their_gaps():
    is_asked = drawn(True, False, p=[0.8, 0.2]).astype(bool)
    boxes = {
        f"tools_{name}": np.where(is_asked, drawn(0, 1, seed=len(name)), 888)
        for name in ("hoe", "rake", "spade")
    }
    frame = fs.questionnaire(frame_with(boxes)).frame.iloc[:, 3:]
    assert list((frame == "Yes").sum()) == [(own == 1).sum() for own in boxes.values()]
    assert list(frame.isna().sum()) == [(~is_asked).sum()] * 3


def test_typed_text_is_known_where_a_code_fills_its_blanks():
    values = [f"reason {word}" for word in "abcdefghijklmnop"] + ["888"] * (N_ROWS - 16)
    assert kind_and_role("P7", values)[1] == "write-in"


def test_a_short_list_shares_no_answers_with_a_long_one_that_holds_it():
    towns = [f"Place {a}{b}" for a in "ABCD" for b in "abcde"]
    survey = fs.questionnaire(frame_with({"Q8a": drawn(*towns[:3]), "Q8b": drawn(*towns, seed=1)}))
    assert list(survey.frame["Q8a"].cat.categories) == towns[:3]


def test_a_stroke_deep_in_a_question_does_not_end_it():
    texts = [f"Did you ever take the bus and/or tram {end}?" for end in ("by day", "by night")]
    columns = {text: drawn("No", "Yes", seed=at) for at, text in enumerate(texts)}
    assert list(fs.questionnaire(frame_with(columns)).questions["text"])[3:] == texts
