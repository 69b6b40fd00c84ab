"""SPSS and Stata: value labels, declared missing codes and question texts."""

import struct
from datetime import date

import pandas as pd
import polars as pl
import pyreadstat
import pytest

from framestat import FramestatWarning
from framestat._reading import read, read_labels, read_survey

AGREEMENT = {1: "Disagree", 2: "Neither", 3: "Agree"}


@pytest.fixture
def saved(tmp_path):
    def save(codes, labels, suffix="sav", **details):
        write = pyreadstat.write_dta if suffix == "dta" else pyreadstat.write_sav
        path = tmp_path / f"survey.{suffix}"
        write(pd.DataFrame({"q": codes}), str(path), variable_value_labels={"q": labels}, **details)
        return path

    return save


def answers(path, **options):
    return read(path, backend="polars", **options)["q"]


@pytest.mark.parametrize("suffix", ["sav", "dta"])
def test_value_labels_become_categories_in_the_order_of_their_codes(saved, suffix):
    path = saved([3, 1, None, 3], AGREEMENT, suffix, column_labels=["Do you agree?"])
    in_polars, frame = answers(path), read(path)
    assert in_polars.dtype == pl.Enum(AGREEMENT.values())
    assert in_polars.to_list() == ["Agree", "Disagree", None, "Agree"]
    assert frame["q"].dtype == pd.CategoricalDtype(list(AGREEMENT.values()), ordered=True)
    assert frame["q"].cat.codes.tolist() == [2, 0, -1, 2]
    assert frame.attrs["variable_labels"] == read_labels(path) == {"q": "Do you agree?"}


def test_compressed_spss_files_read_too(saved):
    assert answers(saved([1, 3], AGREEMENT, "zsav", compress=True)).to_list() == [
        "Disagree",
        "Agree",
    ]


def test_declared_missing_codes_become_missing_unless_asked_for(saved):
    labels = AGREEMENT | {8: "Don't know", -1: "Refused"}
    path = saved([1, 8, 9, -1], labels, missing_ranges={"q": [{"lo": 8, "hi": 9}, -1]})
    assert answers(path).to_list() == ["Disagree", None, None, None]
    assert answers(path).dtype == pl.Enum(AGREEMENT.values())
    kept = answers(path, declared_missing=False)
    assert kept.to_list() == ["Disagree", "Don't know", "9", "Refused"]


def test_statas_lettered_missing_codes_become_missing_unless_asked_for(saved):
    labels = AGREEMENT | {"a": "Refused"}
    path = saved([3, "a", 1], labels, "dta", missing_user_values={"q": ["a"]})
    assert answers(path).to_list() == ["Agree", None, "Disagree"]
    assert answers(path).dtype == pl.Enum(AGREEMENT.values())
    assert answers(path, declared_missing=False).to_list() == ["Agree", "Refused", "Disagree"]


def test_a_scale_with_only_its_ends_labelled_keeps_its_middle(saved):
    column = answers(saved(list(range(11)), {0: "Left", 10: "Right"}))
    expected = ["Left", *map(str, range(1, 10)), "Right"]
    assert column.to_list() == column.dtype.categories.to_list() == expected


def test_codes_that_share_a_label_stay_apart(saved):
    survey = read_survey(saved([1, 2, 3], {1: "Yes", 2: "Other", 3: "Other"}))
    assert survey.frame["q"].tolist() == ["Yes", "Other (2)", "Other (3)"]
    assert any("several codes are labelled 'Other'" in guess for guess in survey.guesses)


def test_a_label_that_spells_another_code_stays_apart_from_it(saved):
    assert answers(saved([1, 2], {1: "2"})).to_list() == ["2 (1)", "2 (2)"]


def test_a_measurement_with_a_special_code_stays_numeric_with_a_warning(saved):
    ages = list(range(18, 60))
    path = saved([*ages, 999], {999: "Refused"})
    with pytest.warns(FramestatWarning, match=r"na_values=\{'q': \[999\]\}"):
        assert answers(path).to_list() == [*ages, 999]
    assert answers(path, na_values={"q": [999]}).to_list() == [*ages, None]
    assert answers(path, value_labels={"q": False})[-1] == 999
    assert answers(path, value_labels=True)[-1] == "Refused"


def test_a_number_whose_only_labels_are_missing_codes_stays_a_number(saved):
    path = saved([0, 2, 99], {99: "Refused"}, missing_ranges={"q": [99]})
    assert answers(path).to_list() == [0, 2, None]


def test_text_codes_take_their_labels(saved):
    column = answers(saved(["10", "2", "x", ""], {"2": "Two", "10": "Ten"}))
    assert column.to_list() == ["Ten", "Two", "x", None]
    assert column.dtype == pl.Enum(["Two", "Ten", "x"])


def test_na_values_apply_to_labels_as_they_would_in_an_export(saved):
    path = saved([1, 2, 3], {1: "Yes", 2: "N/A", 3: "Unsure"})
    assert answers(path).to_list() == ["Yes", None, "Unsure"]
    assert answers(path, na_values=["Unsure", 1]).to_list() == [None, "N/A", None]


def test_a_question_that_nobody_answered_keeps_its_categories(saved):
    column = answers(saved([float("nan")] * 2, AGREEMENT))
    assert (column.dtype, column.null_count()) == (pl.Enum(AGREEMENT.values()), 2)


def test_dates_stay_dates(saved):
    days = [date(2024, 1, 31), None]
    assert answers(saved(days, {})).to_list() == days


def test_the_codes_behind_the_labels_are_told_for_a_measurement_too(saved):
    assert read_survey(saved([1, 3], AGREEMENT)).codes == {
        "q": {"Disagree": 1, "Neither": 2, "Agree": 3}
    }
    ages = saved([*range(20, 60), 999], {999: "Refused"})
    assert read_survey(ages).codes == {"q": {"Refused": 999}}


@pytest.mark.parametrize(("width", "slot"), [(3, 2), (9, 3), (300, 39)])
def test_the_declared_weight_is_found_behind_a_string_of_any_width(tmp_path, width, slot):
    path = tmp_path / "weighted.sav"
    pyreadstat.write_sav(pd.DataFrame({"s": ["x" * width], "w": [1.5], "q": [2.0]}), str(path))
    assert read_survey(path).weight is None
    content = bytearray(path.read_bytes())
    struct.pack_into("<i", content, 76, slot)
    path.write_bytes(content)
    assert read_survey(path).weight == "w"


def test_multiple_response_sets_are_told(tmp_path):
    path = tmp_path / "ticks.sav"
    pyreadstat.write_sav(pd.DataFrame({"Rake": [1.0, 0.0], "Hoe": [1.0, 1.0]}), str(path))
    declared = b"$tools=D1 1 11 Tools owned rake hoe\n"
    record = struct.pack("<4i", 7, 7, 1, len(declared)) + declared
    end = struct.pack("<2i", 999, 0)
    path.write_bytes(path.read_bytes().replace(end, record + end))
    assert read_survey(path).response_sets == {"tools": ("Tools owned", ("Rake", "Hoe"))}
