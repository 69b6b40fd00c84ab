"""Headers of two or three rows."""

import polars as pl
import pytest
import xlsxwriter

from framestat import FramestatError, FramestatWarning
from framestat._reading import read, read_labels, read_survey

ANSWERS = ["Yes,Spade,,Hoe,Good,Poor,31", "No,,Rake,Hoe,Poor,Good,45", "Yes,Spade,Rake,,Poor,,27"]
ROWS = "".join(f"{900 + number},{ANSWERS[number % 3]}\n" for number in range(30))
JOINED = [
    *["Id", "Hens?", "Tools - Spade", "Tools - Rake", "Tools - Hoe"],
    *["Rate - Paths", "Rate - Taps", "Age"],
]
SHORT = "id,q1,q2a,q2b,q2c,q3a,q3b,age\n"
TEXTS = "Case number,Any hens?,Spade,Rake,Hoe,Rate the paths,Rate the taps,Your age\n"
QUESTIONS = "Id,Hens?,Tools,,,Rate,,Age\n"
ITEMS = ",Response,Spade,Rake,Hoe,Paths,Taps,Open-Ended Response\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        path = tmp_path / "survey.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return save


def assert_holds_the_rows(survey):
    expected = pl.read_csv(ROWS.encode(), has_header=False)
    assert survey.frame.rows() == expected.rows()
    assert not survey.doubts


@pytest.mark.parametrize(
    "header",
    [
        QUESTIONS + ITEMS,
        "Garden survey\n\n" + QUESTIONS + ITEMS,
        "Garden survey\n" + QUESTIONS + ITEMS,
        QUESTIONS + ",Antwort,Spade,Rake,Hoe,Paths,Taps,Antwort\n",
        QUESTIONS + ",,Spade,Rake,Hoe,Paths,Taps,\n",
        "Id,Hens?,Tools,Tools,Tools,Rate,Rate,Age\n,,Spade,Rake,Hoe,Paths,Taps,\n",
        "Id,Hens?,Tools,,,Rate,,Age\nId,Hens?,Spade,Rake,Hoe,Paths,Taps,Age\n",
    ],
)
def test_questions_and_their_items_are_joined(saved, header):
    survey = read_survey(saved(header + ROWS), backend="polars")
    assert survey.frame.columns == JOINED
    assert_holds_the_rows(survey)
    assert survey.header_rows == 2
    assert any("'Tools - Spade'" in guess for guess in survey.guesses)


def test_questions_as_sparse_as_a_title_are_found_above_their_items(saved):
    header = "Id,Grid,,,,,,Age\n,a,b,c,d,e,f,Response\n"
    assert list(read(saved(header + ROWS))) == ["Id", *(f"Grid - {x}" for x in "abcdef"), "Age"]


def test_items_may_be_numbers(saved):
    rows = "".join(f"{n},Yes,{n % 3 + 1},{n % 2 + 1},3\n" for n in range(30))
    frame = read(saved("Id,Hens?,Rank,,\n,Response,1,2,3\n" + rows))
    assert list(frame)[2:] == ["Rank - 1", "Rank - 2", "Rank - 3"]
    assert len(frame) == 30


def test_merged_cells_in_a_workbook_are_joined(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "merged.xlsx") as book:
        sheet = book.add_worksheet()
        merged = {
            "A1:A2": "Id",
            "B1:B2": "Hens?",
            "C1:E1": "Tools",
            "F1:G1": "Rate",
            "H1:H2": "Age",
        }
        for cells, text in merged.items():
            sheet.merge_range(cells, text)
        sheet.write_row("C2", ["Spade", "Rake", "Hoe", "Paths", "Taps"])
        for number, line in enumerate(ROWS.splitlines(), start=2):
            sheet.write_row(number, 0, line.split(","))
    frame = read(tmp_path / "merged.xlsx")
    assert (list(frame), len(frame), frame.attrs["header_rows"]) == (JOINED, 30, 2)


def test_three_levels_are_joined(saved):
    header = "Id,Hens?,Plot,,,,,Age\n,,Tools,,,Rate,,\n,,Spade,Rake,Hoe,Paths,Taps,\n"
    survey = read_survey(saved(header + ROWS), backend="polars")
    assert survey.frame.columns == [f"Plot - {name}" if " - " in name else name for name in JOINED]
    assert_holds_the_rows(survey)


@pytest.mark.parametrize(
    ("header", "label"),
    [
        (SHORT + TEXTS, "Rate the taps"),
        (TEXTS + SHORT, "Rate the taps"),
        (SHORT + TEXTS + "int,text,text,text,text,text,text,int\n", "Rate the taps"),
        (
            SHORT + "Case number,Any hens?,Your tools,,,Rate it,,Your age\n" + ITEMS,
            "Rate it - Taps",
        ),
    ],
)
def test_texts_beside_short_names_become_variable_labels(saved, header, label):
    path = saved(header + ROWS)
    survey = read_survey(path, backend="polars")
    assert survey.frame.columns == SHORT.strip().split(",")
    assert_holds_the_rows(survey)
    assert read_labels(path)["q3b"] == label
    assert survey.header_rows == header.count("\n")


@pytest.mark.parametrize("numbered", [False, True])
def test_question_texts_are_noticed_over_two_columns(saved, numbered):
    rows = ["Which programme?,Which film?", *["News,Action", "Soap,Comedy"] * 40]
    rows = [f"{number},{row}" if numbered else row for number, row in enumerate(rows, 1)]
    frame = read(saved("\n".join(["id,Q1,Q2" if numbered else "Q1,Q2", *rows])))
    assert (len(frame), frame.attrs["variable_labels"]["Q2"]) == (80, "Which film?")


def test_a_few_phrases_above_numbers_may_be_a_respondent(saved):
    with pytest.warns(FramestatWarning, match="first_data_row=2 if line 2 is a respondent"):
        read(saved("age,hours\nover forty,about six\n" + "31,4\n45,6\n" * 5))


def test_a_second_row_that_could_be_anything_is_refused_with_options_that_settle_it(saved):
    path = saved("height,weight\ncm,kg\n" + "170,60\n180,75\n" * 2)
    with pytest.raises(FramestatError, match=r"line 2 is unlike.*label_row=2.*first_data_row=3"):
        read(path)
    assert read_labels(path, label_row=2) == {"height": "cm", "weight": "kg"}
    assert [len(read(path, first_data_row=line)) for line in (2, 3)] == [5, 4]
    assert list(read(path, header_row=2)) == ["cm", "kg"]


def test_group_names_above_complete_names_change_no_name(saved):
    survey = read_survey(saved(",,Tools,,,Rate,,Person\n" + SHORT + ROWS))
    assert list(survey.frame) == SHORT.strip().split(",")
    assert (survey.header_rows, survey.headings["q2c"]) == (1, "Tools")
    assert "header_rows" not in survey.frame.attrs


def test_a_respondent_under_repeated_names_stays(saved):
    assert len(read(saved("Id,Hens?,Tools,Tools,Tools,Rate,Rate,Age\n" + ROWS))) == 30


def test_answers_without_names_are_not_numbered_into_names(saved):
    with pytest.raises(FramestatError, match="header_row=False"):
        read(saved("Yes,Yes,No\nNo,Yes,Yes\nYes,No,No\n"))


@pytest.mark.parametrize(
    "texts",
    ["番号,鶏,鋤,熊手,鍬,小道,蛇口,年齢", "Nummer,Hühner,Spaten,Rechen,Hacke,Wege,Hähne,Alter"],
)
def test_texts_need_no_spaces(saved, texts):
    survey = read_survey(saved(f"{SHORT}{texts}\n{ROWS}"), backend="polars")
    assert_holds_the_rows(survey)
    assert list(survey.variable_labels.values()) == texts.split(",")


def test_questions_are_noticed_above_a_few_rows(saved):
    assert len(read(saved("a,b\nWhy?,Who?\nx,y\nu,v\nx,w\n"))) == 3


def test_items_that_have_slipped_keep_their_questions_and_are_doubted(saved):
    header = (
        "Hens?,Bees?,Pond?,Tools,,,,,\nResponse,Response,Response,Spade,Rake,Hoe,Fork,Saw,Axe\n"
    )
    rows = "Yes,No,Yes,Spade,Rake,Hoe,Fork,Saw,Axe\nNo,Yes,No,Rake,Hoe,Fork,Saw,Axe,Spade\n" * 20
    with pytest.warns(FramestatWarning, match="header of column 4 is one of"):
        frame = read(saved(header + rows))
    assert list(frame.columns[2:5]) == ["Pond?", "Tools - Spade", "Tools - Rake"]
    assert len(frame) == 40
