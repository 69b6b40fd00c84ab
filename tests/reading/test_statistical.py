"""SPSS, Stata and SAS: the kinds of file, and values that are stored as something else."""

import re
from datetime import date, datetime, time, timedelta
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from framestat import FramestatError, FramestatWarning
from framestat._reading import read, read_labels
from framestat._reading.labelled import readstat_worker

SURVEY = pd.DataFrame({"Q": [1.0, 2.0, None], "S": ["a", "b", "c"]})
WRITERS = {"sav": "write_sav", "por": "write_por", "dta": "write_dta", "xpt": "write_xport"}
SPSS_2024 = (datetime(2024, 3, 1) - datetime(1582, 10, 14)).total_seconds()
DAYS_2024 = (date(2024, 3, 1) - date(1960, 1, 1)).days


def column(path, name="Q", **options):
    return read(path, backend="polars", **options)[name].to_list()


@pytest.mark.parametrize("writer", ["write_por", "write_xport", "write_sas7bdat"])
def test_portable_and_sas_files_are_known_by_their_content(tmp_path, writer):
    if not hasattr(pyreadstat, writer):
        pytest.skip(f"this pyreadstat has no {writer}")
    getattr(pyreadstat, writer)(SURVEY, str(path := tmp_path / "file"), column_labels=["Why", None])
    assert read(path, backend="polars").rows() == [(1, "a"), (2, "b"), (None, "c")]
    assert read_labels(path) == {"Q": "Why"}


def test_a_sas_catalogue_labels_the_columns_that_have_its_formats(monkeypatch):
    known = SimpleNamespace(value_labels={"SEX": {1: "Man"}, "$AREA": {"n": "North"}})
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda path: (None, known))
    found = readstat_worker._catalogued("f", {"a": "SEX8.", "b": "$AREA", "c": None}, {})
    assert found["value_labels"] == {"a": {1: "Man"}, "b": {"n": "North"}}


@pytest.mark.parametrize(
    ("suffix", "display", "stored", "expected"),
    [
        ("sav", "TIME8", [3600, 90_000], [timedelta(hours=1), timedelta(hours=25)]),
        ("sav", "TIME8", [3600.5], [time(1, 0, 0, 500_000)]),
        ("sav", "DATETIME20", [SPSS_2024 + 61.25], [datetime(2024, 3, 1, 0, 1, 1, 250_000)]),
        ("sav", "MOYR8", [SPSS_2024], [date(2024, 3, 1)]),
        ("por", "ADATE10", [SPSS_2024], [date(2024, 3, 1)]),
        ("dta", "%tdDD/NN/CCYY", [DAYS_2024, -1], [date(2024, 3, 1), date(1959, 12, 31)]),
        ("dta", "%tc", [DAYS_2024 * 86_400_000 + 1000], [datetime(2024, 3, 1, 0, 0, 1)]),
        ("dta", "%tm", [770, -1], [date(2024, 3, 1), date(1959, 12, 1)]),
        ("dta", "%tq", [257], [date(2024, 4, 1)]),
        ("dta", "%tw", [53], [date(1961, 1, 8)]),
        ("xpt", "DATE9.", [DAYS_2024], [date(2024, 3, 1)]),
    ],
)
def test_dates_and_durations_are_what_their_format_shows(
    tmp_path, suffix, display, stored, expected
):
    path, frame = tmp_path / f"survey.{suffix}", pd.DataFrame({"Q": np.array(stored, float)})
    getattr(pyreadstat, WRITERS[suffix])(frame, str(path), variable_format={"Q": display})
    assert column(path) == expected


def test_one_impossible_date_is_a_gap(tmp_path):
    path, frame = tmp_path / "survey.sav", pd.DataFrame({"Q": [SPSS_2024, 6.3e12]})
    pyreadstat.write_sav(frame, str(path), variable_format={"Q": "DATE11"})
    with pytest.warns(FramestatWarning, match="1 value outside .* row 2"):
        assert column(path) == [date(2024, 3, 1), None]


def test_statas_short_floats_are_the_numbers_that_were_typed(tmp_path):
    frame = pd.DataFrame({"Q": np.float32([0.1, 9.9, 123_456_792])})
    frame.to_stata(path := tmp_path / "survey.dta")
    assert column(path, na_values=[9.9]) == [0.1, None, 123_456_792]


@pytest.mark.parametrize("codes", [[1, 2], ["NA", "EU"]])
def test_a_code_labelled_na_is_kept(tmp_path, codes):
    path, labels = tmp_path / "survey.sav", {"Q": dict(zip(codes, ["NA", "Europe"], strict=True))}
    pyreadstat.write_sav(pd.DataFrame({"Q": codes}), str(path), variable_value_labels=labels)
    assert column(path) == ["NA", "Europe"]
    assert column(path, na_values=["NA"]) == [None, "Europe"]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("version", [117, 118, 119])
def test_long_stata_strings_are_read_in_any_order_and_code_page(tmp_path, version, order):
    if order == ">" and pd.__version__.startswith("2."):
        pytest.skip("pandas 2 misnumbers the long strings of a big-endian file that it writes")
    texts = ["caf_ " * 600 + "1", "", "2" * 3001, "3" * 3001, "2" * 3001]
    frame = pd.DataFrame({"n": range(5), "Q": texts})
    frame.to_stata(path := tmp_path / "survey.dta", version=version, byteorder=order)
    before, stored, after = re.split(b"</?strls>", path.read_bytes().replace(b"caf_", b"caf\xe9"))
    stored = b"".join(b"GSO" + text for text in stored.split(b"GSO")[:0:-1])
    path.write_bytes(before + b"<strls>" + stored + b"</strls>" + after)
    assert column(path) == [text.replace("_", "é") or None for text in texts]


def test_stata_labels_are_read_without_decoding_the_long_strings(tmp_path, monkeypatch):
    frame, labels = pd.DataFrame({"Q": ["a" * 3001, "b"]}), {"Q": "Anything else?"}
    frame.to_stata(path := tmp_path / "survey.dta", version=118, variable_labels=labels)
    monkeypatch.delattr("framestat._reading.labelled.stata._long_strings")
    assert read_labels(path) == labels


@pytest.mark.parametrize("release", [120, 121])
def test_statas_newest_formats_are_unsupported_not_damaged(tmp_path, release):
    SURVEY.to_stata(path := tmp_path / "survey.dta", version=118)
    path.write_bytes(path.read_bytes().replace(b">118<", b">%d<" % release))
    with pytest.raises(FramestatError, match=f"format {release}, which is not supported"):
        read(path)


def test_what_python_prints_on_starting_does_not_disturb_the_reader(tmp_path, monkeypatch):
    pyreadstat.write_sav(SURVEY, str(path := tmp_path / "survey.sav"))
    (tmp_path / "sitecustomize.py").write_text("print('Ready')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert column(path) == [1, 2, None]
