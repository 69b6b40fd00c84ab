"""Ways of writing an export that only some platforms have, and what merely looks like them."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.questionnaire.surveys import N_ROWS, STEPS, drawn, frame_with, items, kind_and_role, read

RANDOM = np.random.default_rng(0)
TOOLS = ["Spade", "Rake", "Hoe", "Fork"]
OWNED = RANDOM.random((N_ROWS, len(TOOLS))) < 0.45
LISTS = [[tool for tool, own in zip(TOOLS, row, strict=True) if own] for row in OWNED]
SITE = ["Site - Paths", "Site - Beds", "Site - Sheds", "Site - Taps"]
TIMES = pd.date_range("2024-03-01", periods=N_ROWS, freq="37min")


def found(columns):
    survey = fs.questionnaire(frame_with(columns))
    variables = survey.variables.query("position > 3")
    return variables, survey.frame[variables.index]


def assert_owned(frame):
    assert np.array_equal(frame[TOOLS] == "Yes", OWNED)


def test_a_first_and_a_second_mention_become_ticks(tmp_path):
    columns = {f"Q8_{at + 1}": [[*own, *[None] * 4][at] for own in LISTS] for at in range(4)}
    survey = fs.questionnaire(frame_with(columns))
    assert_owned(survey.frame)
    survey.save(tmp_path / "codebook.toml")
    again = fs.questionnaire(frame_with(columns), codebook=tmp_path / "codebook.toml")
    assert again.frame.equals(survey.frame)


def test_a_column_for_each_place_becomes_a_rank_for_each_option():
    orders = np.array([RANDOM.permutation(TOOLS) for _ in range(N_ROWS)])
    variables, frame = found({f"Order [Rank {at + 1}]": orders[:, at] for at in range(4)})
    assert set(variables["kind"]) == {"rank"}
    assert np.array_equal(frame["Hoe"].astype(int), (orders == "Hoe").argmax(axis=1) + 1)


def test_a_grid_with_a_column_for_each_answer_becomes_scales():
    answers = items(["Paths", "Beds", "Sheds"], STEPS)
    variables, frame = found(
        {
            f"Are they fine? - {item} - {step}": np.where(own == step, step, None)
            for item, own in answers.items()
            for step in STEPS
        }
    )
    assert list(variables.index) == list(answers)
    assert set(variables["kind"]) == {"scale"}
    assert list(frame["Beds"]) == list(answers["Beds"])


def test_boxes_of_which_nobody_ticks_two_are_one_question_even_if_many_skip_it():
    given = drawn(*TOOLS, None, None)
    variables, frame = found({f"Best? - {t}": np.where(given == t, t, None) for t in TOOLS})
    assert list(variables["kind"]) == ["single"]
    assert frame.iloc[:, 0].isna().sum() == pd.isna(given).sum()


@pytest.mark.parametrize(
    "columns",
    [
        {"Tools": list(map(str, LISTS))},
        {"Tools": [";".join(["Gloves", *own]) for own in LISTS]},
        {f"Tools ({t})": OWNED[:, at] for at, t in enumerate(TOOLS)},
        {f"Tools [{t}]": np.where(OWNED[:, at], t, "-") for at, t in enumerate(TOOLS)},
    ],
    ids=["printed lists", "one that all tick", "brackets", "dashes"],
)
def test_ticks_are_found_in_rarer_forms(columns):
    assert_owned(found(columns)[1])


def test_two_codes_are_not_a_decimal_nor_a_decimal_two_codes():
    assert kind_and_role("Q3", drawn("1", "2", "3", "1,2", "1,3", "2,3"))[0] == "tick"
    assert kind_and_role("Q3", drawn("1", "2", "5", "0,5", "1,5", "2,5"))[0] == "number"


@pytest.mark.parametrize(
    "answers",
    [["R on L", "L on R"], ["Red", "Blue", "Dark red", "Dark blue", "Pale red", "Pale blue"]],
)
def test_words_that_recombine_are_one_answer(answers):
    assert kind_and_role("Q3", drawn(*answers))[0] == "single"


def test_headings_of_a_code_and_a_text_are_taken_apart():
    columns = {"lastpage. Last page": drawn(1, 2, 3)}
    columns |= items([f"A[SQ{at}]. Is it fine? [{t}]" for at, t in enumerate(TOOLS)], STEPS)
    survey = fs.questionnaire(pd.DataFrame(columns))
    variables = survey.variables
    assert list(survey.mca("A[SQ0]:A[SQ2]").variables.contributions.index) == TOOLS[:3]
    assert list(variables["role"]) == ["metadata", *["answer"] * 4]
    assert list(variables.index[1:]) == TOOLS
    assert set(variables["question"][1:]) == {"A"}


def test_an_unknown_field_amid_the_platforms_columns_is_metadata():
    def roles(name):
        head = {"SID": np.arange(N_ROWS), "Stamp": TIMES.strftime("%d/%m/%Y - %H:%M")}
        head |= {name: drawn("Aa", "Bb"), "IP address": None, "End": TIMES}
        return list(fs.questionnaire(frame_with(head)).variables["role"][3:])

    assert roles("Queue") == ["metadata"] * 5
    assert roles("Region")[2] == "background"
    assert roles("Which queue?")[2] == "answer"


def test_a_score_after_an_identifier_is_a_number():
    variables, _ = found({"id": np.arange(N_ROWS), "score": RANDOM.normal(4, 1, N_ROWS)})
    assert variables.loc["score", "role"] == "answer"


def test_the_total_of_a_grid_is_unused():
    grid = items(SITE, [1, 2, 3, 4, 5])
    total = sum(grid.values())
    assert found({**grid, "Index": total / 4})[0]["role"].iloc[-1] == "unused"
    assert found({**grid, "Spent": total + drawn(0, 1, 2)})[0]["role"].iloc[-1] == "answer"


@pytest.mark.parametrize(
    ("steps", "odd"), [(STEPS, "Did not visit"), (STEPS, "Neutral;Agree"), ([1, 2, 3, 4, 5], 6)]
)
def test_an_answer_off_a_grids_scale_is_no_step(steps, odd):
    grid = items(SITE, steps, n_rows=600)
    for own in grid.values():
        own[RANDOM.random(600) < 0.15] = odd
    variables, frame = found(grid)
    assert list(frame["Beds"].cat.categories) == list(map(str, [*steps, odd]))
    assert variables.loc["Beds", "answered"] == (grid["Site - Beds"] != odd).sum()


@pytest.mark.parametrize("answers", [["S", "NS"], ["al", "ca", "ga", "nc", "ny", "tx", "wa"]])
def test_initials_among_initials_are_answers(answers):
    assert read("Where", drawn(*answers))[0]["answered"].iloc[0] == N_ROWS


@pytest.mark.parametrize("loading", [0.0, 0.4, 0.8])
def test_a_true_sixth_step_stays(loading):
    variables, _ = found(items(SITE, [1, 2, 3, 4, 5, 6], n_rows=600, loading=loading))
    assert set(variables["answered"]) == {600}


def test_codes_that_answer_which_are_no_scale():
    assert kind_and_role("Which shop do you use?", drawn(1, 2, 3, 4, 5))[0] == "single"
    assert kind_and_role("Was the shop tidy?", drawn(1, 2, 3, 4, 5))[0] == "scale"


def test_an_age_typed_with_its_unit_is_a_number():
    ages = RANDOM.integers(18, 80, N_ROWS)
    _, frame = read("Idade", [f"{age} anos" if age % 2 else str(age) for age in ages])
    assert np.array_equal(frame["Idade"], ages)


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("How satisfied are you with your income?", [1, 2, 3, 4, 5]),
        ("Does your age matter at work?", ["Yes", "No"]),
        ("Are you judged by your gender?", ["Never", "Sometimes", "Often"]),
        ("Qual o seu gênero literário preferido?", ["Romance", "Poesia"]),
    ],
)
def test_an_opinion_about_ones_background_is_an_answer(name, answers):
    assert kind_and_role(name, drawn(*answers))[1] == "answer"


def test_those_who_were_not_shown_the_last_page_neither_stopped_nor_said_no():
    shown = RANDOM.random(N_ROWS) < 0.6
    page = {name: np.where(shown, own, None) for name, own in items(SITE[:3], STEPS).items()}
    page["Tools"] = np.where(shown, [";".join(own) or None for own in LISTS], None)
    survey = fs.questionnaire(frame_with(page))
    assert not any("stopped" in note for note in survey.notes)
    assert np.array_equal(survey.frame["Rake"].notna(), shown)


@pytest.mark.parametrize("name", ["What is your postcode?", "Email (optional)", "Votre nom"])
def test_what_tells_who_somebody_is_is_metadata_even_if_several_share_it(name):
    assert kind_and_role(name, drawn("Aa", "Bb", "Cc"))[1] == "metadata"


def test_the_marks_of_a_quiz_are_metadata():
    given = drawn("Nile", "Rhine")
    variables, _ = found({"Which river?": given, "Points - Which river?": 1 * (given == "Nile")})
    assert list(variables["role"]) == ["answer", "metadata"]


def test_a_later_wave_may_spell_and_join_its_ticks_otherwise(tmp_path):
    def wave(separator, kind):
        boxes = {f"Lent [{t} lent]": OWNED[::-1, at].astype(kind) for at, t in enumerate(TOOLS)}
        return frame_with({"Tools": [separator.join(own) or None for own in LISTS], **boxes})

    first = fs.questionnaire(wave(";", int))
    first.save(tmp_path / "codebook.toml")
    later = fs.questionnaire(wave(", ", bool), codebook=tmp_path / "codebook.toml")
    assert later.frame.equals(first.frame)


def test_an_item_that_nobody_answers_in_a_later_wave_is_reported(tmp_path):
    first = frame_with(items(SITE, STEPS))
    fs.questionnaire(first).save(tmp_path / "codebook.toml")
    with pytest.warns(fs.FramestatWarning, match="differs from the codebook"):
        later = fs.questionnaire(
            first.assign(**{SITE[1]: None}), codebook=tmp_path / "codebook.toml"
        )
    assert "Nobody answered in this wave: “Beds”." in later.notes


def test_items_whose_scales_differ_in_one_step_are_scales():
    reworded = [step.replace("Neutral", "Neither") for step in STEPS]
    _, frame = found({**items(SITE[:2], STEPS), **items(SITE[2:], reworded, seed=1)})
    assert list(frame["Paths"].cat.categories) == STEPS
    assert list(frame["Taps"].cat.categories) == reworded


def test_only_a_prompt_is_dropped_from_other():
    _, frame = read("Faith", drawn("None", "Other (please specify)", "Other (Christian)"))
    assert set(frame["Faith"]) == {"None", "Other", "Other (Christian)"}


def test_no_note_quotes_an_ip_address(tmp_path):
    frame_with({"From": drawn("10.200.100.100", "10.2.0.7")}).to_csv(tmp_path / "export.csv")
    assert "10.2" not in " ".join(fs.questionnaire(tmp_path / "export.csv").notes)
