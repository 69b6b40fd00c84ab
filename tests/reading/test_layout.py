"""Titles, headers, footers, empty rows and ragged rows."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from framestat import FramestatError, FramestatWarning
from framestat._reading import read, read_labels, read_survey

HEADER = "id,TV,Film,Age\n"
ROWS = "1,News,Action,31\n2,Soap,Comedy,45\n3,News,Comedy,27\n4,Soap,Action,31\n"
CLEAN = HEADER + ROWS
EXPECTED = pl.read_csv(CLEAN.encode())
QUESTIONS = 'Number,"What do you\nwatch?",Which film?,Age\n'
IMPORT_IDS = ",".join(f'"{{""ImportId"":""QID{number}""}}"' for number in range(4)) + "\n"
FORMS = {
    "title": "Taste survey\n" + CLEAN,
    "title with a comma": "Taste, wave 2\n\n" + CLEAN,
    "padded title": "Taste survey,,,\n,,,\n" + CLEAN,
    "export details": "Exported:,2024-01-31\nSource:,Panel\n" + CLEAN,
    "wide export details": "Wave,2,final,\nSource,Panel,,\n,,,\n" + CLEAN,
    "comments": "# a, b, c\n" + CLEAN,
    "group names": ",Tastes,,Person\n" + CLEAN,
    "empty rows above": "\n\n,,,\n" + CLEAN,
    "empty rows within": CLEAN.replace("\n2", "\n\n,,,\n  \n2"),
    "empty rows below": CLEAN + ",,,\n\n\n",
    "empty first column": "," + CLEAN.replace("\n", "\n,")[:-1],
    "empty middle column": "".join(line.replace(",", ",,", 1) for line in CLEAN.splitlines(True)),
    "empty last columns": CLEAN.replace("\n", ",,\n"),
    "separator after the header only": HEADER.replace("\n", ",\n") + ROWS,
    "separator after the rows only": HEADER + ROWS.replace("\n", ",\n"),
    "footnote": CLEAN + "\nSource: the panel\n",
    "padded footnotes": CLEAN + ",,,\nBase: all adults,,,\nSource: the panel,,,\n",
    "totals": CLEAN + "Total,,,134\n",
    "qualtrics": HEADER + QUESTIONS + IMPORT_IDS + ROWS,
    "qualtrics without texts": HEADER + IMPORT_IDS + ROWS,
}


@pytest.fixture
def saved(tmp_path):
    def save(text):
        path = tmp_path / "survey.csv"
        path.write_bytes(text.encode())
        return path

    return save


@pytest.mark.parametrize("form", FORMS)
def test_what_surrounds_the_table_changes_nothing(saved, form):
    assert_frame_equal(read(saved(FORMS[form]), backend="polars"), EXPECTED)


def test_qualtrics_question_texts_become_variable_labels(saved):
    path = saved(FORMS["qualtrics"])
    labels = {"id": "Number", "TV": "What do you watch?", "Film": "Which film?"}
    assert read(path).attrs["variable_labels"] == read_labels(path) == labels


def test_a_qualtrics_export_with_two_header_rows_is_known_by_its_first_columns(saved):
    frame = read(saved("ResponseId,Q1\nResponse ID,Do you read?\nR_1,Yes\nR_2,No\n"))
    assert frame["Q1"].tolist() == ["Yes", "No"]
    assert frame.attrs["variable_labels"]["Q1"] == "Do you read?"


def test_a_qualtrics_export_may_word_its_second_row_in_any_language(saved):
    top = "StartDate,EndDate,RecordedDate,Q1\nAlku,Loppu,Tallennettu,Luetko?\n"
    frame = read(saved(top + "2024-01-02,2024-01-03,2024-01-03,Ei\n" * 3))
    assert frame["Q1"].tolist() == ["Ei"] * 3
    assert frame.attrs["variable_labels"]["Q1"] == "Luetko?"


def test_a_file_without_names_gives_a_warning_and_can_be_read_whole(saved):
    path = saved(ROWS)
    with pytest.warns(FramestatWarning, match="Line 1 looks like answers.*header_row=False"):
        read(path)
    frame = read(path, header_row=False, backend="polars")
    assert frame.columns == ["column_1", "column_2", "column_3", "column_4"]
    assert frame.rows() == EXPECTED.rows()


def test_a_sparse_header_is_not_dropped_as_a_title(saved):
    path = saved("id,TV,,\n" + ROWS)
    with pytest.raises(FramestatError, match=r"line 2 looks like answers.*header_row=1"):
        read(path)
    assert list(read(path, header_row=1)) == ["id", "TV", "column_3", "column_4"]


def test_tick_boxes_may_answer_with_their_own_names(saved):
    frame = read(saved("TV,Radio\nTV,Radio\nNot TV,Radio\nTV,Not Radio\n"))
    assert frame.shape == (3, 2)


def test_header_row_counts_lines_from_one(saved):
    path = saved("a,b,c,d\n\n" + CLEAN)
    assert_frame_equal(read(path, header_row=3, backend="polars"), EXPECTED)
    with pytest.raises(FramestatError, match="counts from 1"):
        read(path, header_row=0)
    with pytest.raises(FramestatError, match="no row with content starts on line 2"):
        read(path, header_row=2)


COUNTS = {
    "nameless": ",2019,2020\n1,4,2\n2,3,7\n",
    "quoted empty name": '"","2019","2020"\n"1",4,2\n"2",3,7\n',
    "no cell at all": '"2019","2020"\n"1",4,2\n"2",3,7\n',
    "under a title": "Counts by year\n,2019,2020\n1,4,2\n2,3,7\n",
}


@pytest.mark.parametrize("form", COUNTS)
def test_row_labels_are_the_pandas_index_and_the_only_text_column_in_polars(saved, form):
    path = saved(COUNTS[form])
    counts = read(path)
    assert counts.index.tolist() == ["1", "2"]
    assert counts.to_dict("list") == {"2019": [4, 3], "2020": [2, 7]}
    assert read(path, backend="polars").to_dict(as_series=False) == {
        "row_label": ["1", "2"],
        "2019": [4, 3],
        "2020": [2, 7],
    }


def test_a_survey_saved_with_its_index_gets_no_extra_question(saved):
    path = saved(",TV\n0,News\n1,Soap\n")
    assert list(read(path)) == ["TV"]
    assert list(read(path, row_labels=False)) == ["column_1", "TV"]


def test_a_nameless_column_with_repeats_is_an_ordinary_column(saved):
    assert list(read(saved(",TV\nx,News\nx,Soap\n"))) == ["column_1", "TV"]


def test_a_named_column_can_be_row_labels_and_keeps_the_label_na(saved):
    frame = read(saved("region,n\nNA,3\nEU,4\n"), row_labels=True)
    assert (frame.index.name, frame.index.tolist()) == ("region", ["NA", "EU"])


def test_unquoted_decimal_commas_do_not_pass_for_row_labels(saved):
    with pytest.raises(FramestatError, match=r"line 2 has 3 fields.*row_labels=True"):
        read(saved("id,score\n1,2,5\n2,3,5\n"))


def test_a_named_empty_column_stays(saved):
    assert read(saved("a,b\n1,\n2,\n"), backend="polars").rows() == [(1, None), (2, None)]


def test_empty_rows_that_may_be_respondents_give_a_warning(saved):
    path = saved("a,b\n1,\n,\n,2\n3,4\n")
    with pytest.warns(FramestatWarning, match="line 3.*empty_rows='keep'"):
        assert len(read(path)) == 3
    assert len(read(path, empty_rows="skip")) == 3
    assert read(path, empty_rows="keep", backend="polars").row(1) == (None, None)


def test_a_row_of_missing_markers_is_a_respondent(saved):
    assert len(read(saved("a,b\n1,2\nNA,NA\n"))) == 2


def test_duplicate_names_are_refused_or_numbered(saved):
    path = saved("Q1,Q2,Q1 ,Q1_2\na,b,c,d\n")
    with pytest.raises(FramestatError, match=r"columns 1 and 3 .*'Q1' on line 1.*duplicate_names"):
        read(path, duplicate_names="error")
    assert list(read(path, duplicate_names="number")) == ["Q1", "Q2", "Q1_3", "Q1_2"]
    survey = read_survey(path)
    assert list(survey.frame) == ["Q1", "Q2", "Q1_3", "Q1_2"]
    assert survey.repeated == {"Q1_3": "Q1"}
    assert "Numbered 1 repeated name: column 3 is called 'Q1_3'." in survey.guesses


def test_positions_count_row_labels_and_dropped_columns(saved):
    survey = read_survey(saved(",TV,,Age\nx,News,,31\ny,Soap,,45\n"))
    assert survey.positions == {"row_label": 1, "TV": 2, "Age": 4}


def test_a_short_row_is_refused_padded_or_skipped(saved):
    path = saved(CLEAN.replace("Soap,Comedy,45", "Soap"))
    with pytest.raises(FramestatError, match=r"line 3 has 2 fields where .*line 1, has 4.*'pad'"):
        read(path)
    assert read(path, ragged_rows="pad", backend="polars").row(1) == (2, "Soap", None, None)
    assert read(path, ragged_rows="skip")["id"].tolist() == [1, 3, 4]


@pytest.mark.parametrize("ending", ["Come,dy,45", "Come,dy,"])
def test_a_long_row_is_refused_or_skipped(saved, ending):
    path = saved(CLEAN.replace("Comedy,45", ending))
    with pytest.raises(FramestatError, match=r"line 3 has 5 fields.*ragged_rows='skip'"):
        read(path)
    survey = read_survey(path, ragged_rows="skip")
    assert survey.frame["id"].tolist() == [1, 3, 4]
    assert "Skipped 1 ragged row, the first on line 3." in survey.guesses


def test_a_download_cut_between_fields_is_refused(saved):
    path = saved(CLEAN[:-8])
    with pytest.raises(FramestatError, match=r"line 5 has 3 fields.*cut off.*footer_rows=1"):
        read(path)
    assert len(read(path, footer_rows=1)) == 3


def test_a_download_cut_inside_the_last_answer_gives_a_warning(saved):
    with pytest.warns(FramestatWarning, match="Line 4 stops at 'Com', the start of 'Comedy'"):
        read(saved("id,Film\n1,Comedy\n2,Comedy\n3,Com"))


def test_totals_can_be_kept_and_false_totals_are(saved):
    assert len(read(saved(FORMS["totals"]), footer_rows=0)) == 5
    with pytest.warns(FramestatWarning, match="Line 6 is called 'Total'"):
        assert len(read(saved(CLEAN + "Total,,,33.5\n"))) == 5


def test_joined_files_give_a_warning_at_the_second_header(saved):
    with pytest.warns(FramestatWarning, match="Line 6 repeats the column names"):
        read(saved(CLEAN + CLEAN))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "is empty"), ("\n,,\n", "only empty cells"), (HEADER, "no rows of data")],
)
def test_a_file_without_data_is_refused(saved, text, cause):
    with pytest.raises(FramestatError, match=cause):
        read(saved(text))


def test_names_that_polars_takes_for_patterns_are_ordinary_names(saved):
    assert read(saved("^a$,*,^b$\n1.5,NA,x\n2,y,z")).shape == (2, 3)


def test_a_full_width_title_does_not_pass_for_the_header(saved):
    with pytest.raises(FramestatError, match="header_row=3"):
        read(saved("Study,Taste\n\nTV,Age\nNews,31\nSoap,45\nNews,27\n"))


def test_data_under_no_name_give_a_warning(saved):
    with pytest.warns(FramestatWarning, match="'column_3', as line 1 leaves 1 column"):
        read(saved("id,TV,,Age\n" + ROWS))


def test_a_scale_across_the_top_of_counts_is_a_header(saved):
    assert list(read(saved("rating,1,2,3\nmen,1,2,5\nwomen,4,2,3\n"))) == ["rating", "1", "2", "3"]


def test_a_table_with_margins_loses_both_on_its_way_to_an_analysis(saved):
    result = read(saved(",a,b,Total\nx,5,1,6\ny,2,7,9\nTotal,7,8,15\n")).mca.contingency()
    assert result.rows.summary["count"].to_dict() == {"x": 6, "y": 9}


@pytest.mark.parametrize(
    "notes",
    ["\nSource:,ONS,,\n", "\nBase:,4,,\n", "Source: ONS,,,\n", "\nNotes,,,\nSource:,ONS,,\n"],
)
def test_a_note_of_several_cells_is_no_respondent(saved, notes):
    assert_frame_equal(read(saved(CLEAN + notes), backend="polars"), EXPECTED)


@pytest.mark.parametrize(
    ("content", "way_out"),
    [
        ("a,b\n1.1,x\n1.10,y\n1.2,x\n", "text_columns"),
        ("a;b\n1,2;x\n1,10;y\n2,3;x\n", "text_columns"),
        ('"a" "b"\n"x" "u"\n"y" "v"\n', "separator=' '"),
    ],
)
def test_a_likely_misreading_gives_a_warning(saved, content, way_out):
    with pytest.warns(FramestatWarning, match=way_out):
        read(saved(content))


def test_an_unknown_option_points_to_the_right_one(saved):
    with pytest.raises(FramestatError, match="did you mean 'separator'"):
        read(saved(CLEAN), sep=";")
