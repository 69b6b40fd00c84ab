"""Numbers, codes, dates and missing answers."""

from datetime import date, datetime

import polars as pl
import pytest

from framestat import FramestatError, FramestatWarning
from framestat._reading import read, read_survey


@pytest.fixture
def saved(tmp_path):
    def save(separator=",", **columns):
        path = tmp_path / "survey.csv"
        pl.DataFrame(columns).with_row_index("id").write_csv(path, separator=separator)
        return path

    return save


def values(path, **options):
    return read(path, backend="polars", **options)["x"].to_list()


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    "cells",
    [
        ["1234.5", "-0.25"],
        ["1,234.5", "-.25"],
        ["1234,5", "-0,25"],
        ["1.234,5", "−0,25"],
        ["1 234,5", "-0,250"],
        ["1\xa0234,5", "-0,25"],
        ["1\u202f234,5", "-0,25"],
        ["1'234.5", "-0.25"],
        ["+1.2345E+03", "-2.5e-1"],
    ],
)
def test_numbers_read_the_same_in_each_convention(saved, separator, cells):
    assert values(saved(separator, x=cells)) == [1234.5, -0.25]


@pytest.mark.parametrize(("separator", "cell"), [(",", "1,250"), (";", "1,250"), (";", "1.250")])
def test_a_mark_that_could_be_either_is_refused_until_it_is_named(saved, separator, cell):
    path, mark = saved(separator, x=["7", cell]), cell[1]
    with pytest.raises(FramestatError, match=rf"column 'x', '{cell}' on line 3 .*decimal="):
        read(path)
    assert values(path, decimal=mark) == values(path, thousands="") == [7, 1.25]
    assert values(path, thousands=mark) == [7, 1250]
    assert values(path, text_columns="x") == ["7", cell]


@pytest.mark.parametrize(("other", "expected"), [("0,5", 1250), ("0.5", 1.25)])
def test_another_column_settles_the_mark(saved, other, expected):
    assert values(saved(";", x=["1.250"], weight=[other])) == [expected]


def test_a_point_is_decimal_in_a_comma_separated_file(saved):
    assert values(saved(x=["1.250", "2.125"])) == [1.25, 2.125]


def test_lists_of_ticked_codes_are_not_read_as_decimals(saved):
    path = saved(x=["1,3", "2", "2,4"])
    with pytest.warns(FramestatWarning, match="'1,3' on line 2 may list several codes"):
        assert values(path) == ["1,3", "2", "2,4"]
    assert values(path, decimal=",") == [1.3, 2, 2.4]
    assert values(path, decimal=".") == ["1,3", "2", "2,4"]


@pytest.mark.parametrize(
    "cells",
    [["01", "02", "10"], ["007", "1"], ["12345678901234567890123", "1"], ["1.2.3", "4.5.6"]],
)
def test_codes_that_a_number_would_change_stay_text(saved, cells):
    assert values(saved(x=cells)) == cells


def test_a_long_identifier_keeps_every_digit_beside_a_gap(saved):
    assert read(saved(x=["9007199254740993", None]))["x"][0] == 9007199254740993


def test_whole_numbers_are_integers_however_they_are_written(saved):
    assert read(saved(x=["1.0", "2", None]), backend="polars")["x"].dtype == pl.Int64


def test_a_column_that_turns_to_text_after_10000_numbers_is_text_throughout(saved):
    cells = [*map(str, range(10_001)), "about 40"]
    survey = read_survey(saved(x=cells))
    assert survey.frame["x"].tolist() == cells
    assert "Column 'x' is text because line 10003 holds 'about 40' among numbers." in survey.guesses


def test_a_decimal_after_10000_integers_is_kept(saved):
    assert values(saved(x=["1"] * 10_001 + ["2.5"]))[-1] == 2.5


@pytest.mark.parametrize("answer", [3, "Yes"])
def test_the_usual_markers_are_missing(saved, answer):
    cells = [str(answer), "", " ", "NA", " N/A", "#N/A", "NaN"]
    assert values(saved(x=cells)) == [answer, *[None] * 6]


def test_none_is_an_answer(saved):
    assert values(saved(x=["None", "Some", "null"])) == ["None", "Some", "null"]


def test_na_values_replaces_the_usual_markers(saved):
    path = saved(x=["NA", "?", ""])
    assert values(path, na_values=["?"]) == ["NA", None, None]
    assert values(path, na_values=[]) == ["NA", "?", None]


def test_na_values_takes_numbers_and_single_columns(saved):
    path = saved(x=["99", "99.0", "1"], age=["99", "NA", "20"])
    frame = read(path, na_values={"x": [99]}, backend="polars")
    assert frame.drop("id").rows() == [(None, 99), (None, None), (1, 20)]


@pytest.mark.parametrize("marker", ["n/a", ".", "-", "#DIV/0!", "NULL"])
def test_an_unlisted_marker_among_numbers_gives_a_warning(saved, marker):
    path = saved(x=["1.5", marker, "2"])
    with pytest.warns(FramestatWarning, match="line 3 holds .* pass na_values"):
        assert values(path) == ["1.5", marker, "2"]
    assert values(path, na_values=marker) == [1.5, None, 2]


@pytest.mark.parametrize("cell", ["(2.5)", "2.5-", "2,5", "２．５"])
def test_a_number_written_unlike_the_others_gives_a_warning(saved, cell):
    with pytest.warns(FramestatWarning, match="line 4 .* written in another way"):
        read(saved(x=["1.5", "3.25", cell]))


def test_true_and_false_are_booleans(saved):
    assert values(saved(x=["TRUE", "false", None])) == [True, False, None]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2024-01-31", None], [date(2024, 1, 31), None]),
        (
            ["2024-01-31 09:30:00", "2024-02-01"],
            [datetime(2024, 1, 31, 9, 30), datetime(2024, 2, 1)],
        ),
        (["01/02/2024", "03/04/2024"], ["01/02/2024", "03/04/2024"]),
        (["2024-01-31", "2024-13-45"], ["2024-01-31", "2024-13-45"]),
    ],
)
def test_only_iso_dates_are_dates(saved, cells, expected):
    assert values(saved(x=cells)) == expected


def test_a_word_among_measurements_gives_a_warning(saved):
    with pytest.warns(FramestatWarning, match="line 4 holds 'about 2' among numbers with decimals"):
        read(saved(x=["1.5", "3.25", "about 2"]))


@pytest.mark.parametrize("cells", [["3E1", "3E2", "4E1"], ["3e1", "301"]])
def test_codes_that_look_like_powers_stay_text(saved, cells):
    assert values(saved(x=cells)) == cells


@pytest.mark.parametrize("cells", [["1e+05", "20"], ["1e5", "0.5"], ["1.0E5", "20"]])
def test_powers_as_programs_write_them_are_numbers(saved, cells):
    assert values(saved(x=cells))[0] == 100_000


def test_na_among_codes_like_it_gives_a_warning(saved):
    path = saved(x=["NA", "EMEA", "APAC"])
    with pytest.warns(FramestatWarning, match=r"among codes such as 'APAC'.*\{'x': \[\]\}"):
        read(path)
    assert values(path, na_values={"x": []})[0] == "NA"
    assert values(path, na_values={"x": ["NA"]})[0] is None
    assert values(saved(x=["NA", "YES", "NO"]))[0] is None


@pytest.mark.parametrize("separator", [",", ";"])
@pytest.mark.parametrize("count", ["1.340", '"1,340"'])
def test_a_mark_among_whole_counts_groups_thousands(tmp_path, separator, count):
    rows = [["Brand", "x", "y"], ["A", "120", "85"], ["B", count, "110"]]
    (path := tmp_path / "counts.csv").write_text("\n".join(map(separator.join, rows)))
    assert values(path) == [120, 1340]
    path.write_text("\n".join(separator.join(row[::-1]) for row in rows))
    assert values(path) == [120, 1340]


def test_a_point_beside_hundreds_in_a_survey_gives_a_warning(saved):
    with pytest.warns(FramestatWarning, match="'1.200' on line 3 was read as a decimal"):
        assert values(saved(x=["950", "1.200"])) == [950, 1.2]


def test_weights_beside_named_respondents_stay_decimals(tmp_path):
    (path := tmp_path / "survey.csv").write_text("who,age,x\nAnn,31,1.340\nBo,45,1\n")
    assert values(path) == [1.34, 1]
