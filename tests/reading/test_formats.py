"""Excel and Parquet, and what all formats share."""

import inspect
import subprocess
import sys
from dataclasses import asdict
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import fastexcel
import openpyxl
import pandas as pd
import polars as pl
import pyreadstat
import pytest
from polars.testing import assert_frame_equal

from framestat import FramestatError, FramestatWarning
from framestat._demo.survey import demo_survey
from framestat._reading import ReadOptions, read, read_labels, scan_parquet
from framestat._reading.options import ReadRequest

TABLE = [["TV", "Age"], ["News", 31], ["Soap", 45], ["News", 27]]
WRITERS = {
    "csv": pl.DataFrame.write_csv,
    "tsv": lambda frame, path: frame.write_csv(path, separator="\t"),
    "xlsx": pl.DataFrame.write_excel,
    "parquet": pl.DataFrame.write_parquet,
    "feather": pl.DataFrame.write_ipc,
    "sav": lambda frame, path: pyreadstat.write_sav(as_pandas(frame), str(path)),
    "dta": lambda frame, path: pyreadstat.write_dta(as_pandas(frame), str(path)),
}


def as_pandas(frame):
    return pd.DataFrame(frame.to_dict(as_series=False))


def cells(frame):
    return {
        name: [None if pd.isna(cell) is True else cell for cell in column]
        for name, column in frame.items()
    }


@pytest.fixture
def workbook(tmp_path):
    def save(hidden=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "survey.xlsx")
        return tmp_path / "survey.xlsx"

    return save


@pytest.mark.parametrize("suffix", WRITERS)
def test_each_format_gives_the_same_survey_in_both_backends(tmp_path, suffix):
    survey = demo_survey(200, backend="polars").cast({pl.Enum: pl.String})
    survey = survey.rename(lambda name: name.replace(" ", "_"))
    path = tmp_path / f"wave [1]*.{suffix}"
    WRITERS[suffix](survey, tmp_path / f"plain.{suffix}")
    (tmp_path / f"plain.{suffix}").rename(path)
    assert_frame_equal(read(path, backend="polars"), survey, check_exact=True)
    assert cells(read(path)) == survey.to_dict(as_series=False)


@pytest.mark.parametrize("name", ["canal", "children", "gironde", "music_films", "taste", "tea"])
def test_real_surveys_read_as_polars_reads_them(name, reference_file):
    path = reference_file(name)
    expected = pl.read_csv(path, infer_schema_length=None, null_values="NA")
    assert_frame_equal(read(path, backend="polars", empty_rows="keep"), expected)


def test_the_content_tells_the_format_when_the_name_does_not(workbook, tmp_path):
    assert read(workbook(data=TABLE).rename(tmp_path / "download.csv")).shape == (3, 2)


def test_text_under_a_workbooks_name_needs_its_format(tmp_path):
    (path := tmp_path / "export.xls").write_text("a\tb\n1\t2\n")
    with pytest.raises(FramestatError, match="format='csv'"):
        read(path)
    assert read(path, format="csv").shape == (1, 2)


def test_a_sheet_is_chosen_by_name_or_number(workbook):
    path = workbook(first=TABLE, second=TABLE[:2])
    assert len(read(path, sheet="second")) == len(read(path, sheet=2)) == 1
    with pytest.raises(FramestatError, match="no sheet 'secnod'; did you mean 'second'"):
        read(path, sheet="secnod")
    with pytest.raises(FramestatError, match="no sheet 3; choose from 'first', 'second'"):
        read(path, sheet=3)


def test_notes_empty_and_hidden_sheets_are_passed_over(workbook):
    path = workbook(
        notes=[["Read me"], ["Wave 2"]], blank=[], old=TABLE * 2, data=TABLE, hidden=["old"]
    )
    assert read(path)["Age"].tolist() == [31, 45, 27]


def test_a_rival_sheet_is_never_passed_over_silently(workbook):
    with pytest.raises(
        FramestatError, match="'codes' comes first but 'data' is larger; pass sheet"
    ):
        read(workbook(codes=TABLE[:2], data=TABLE))
    with pytest.warns(FramestatWarning, match="'wave2' also holds a table"):
        read(workbook(wave1=TABLE, wave2=TABLE))


def test_a_table_is_found_under_a_title_and_rows_keep_their_numbers(workbook):
    path = workbook(data=[[], ["Taste survey"], [], *([None, *row] for row in TABLE)])
    expected = {"TV": ["News", "Soap", "News"], "Age": [31, 45, 27]}
    assert cells(read(path)) == cells(read(path, header_row=4)) == expected


def test_an_error_in_a_workbook_names_the_sheet_and_the_row(workbook):
    with pytest.raises(FramestatError, match=r"on sheet 'data', .* 'Q' on row 2"):
        read(workbook(data=[[], ["Q", "Q"], ["a", "b"]]), duplicate_names="error")


def test_a_workbooks_cells_keep_their_values(workbook):
    columns = {
        "weight": [1 / 3, 1e-12, 1.125],
        "three decimals": [1.125, 2.375, 4],
        "code": ["01", "02", "10"],
        "ticked": [True, False, None],
        "day": [date(2024, 1, 31), None, date(2024, 2, 1)],
        "answer": ["None", "Some", None],
    }
    path = workbook(data=[list(columns), *zip(*columns.values(), strict=True)])
    assert read(path, backend="polars").to_dict(as_series=False) == columns


def test_a_workbooks_column_may_turn_to_text_after_10000_numbers(workbook):
    frame = read(workbook(data=[["x"], *[[7]] * 10_001, ["many"], ["#N/A"]]), backend="polars")
    assert frame["x"][-2:].to_list() == ["7", "many"]


def test_a_decimal_comma_applies_to_a_workbooks_texts_but_not_its_numbers(workbook):
    path = workbook(data=[["x", "y"], [1.125, "a"], ["1.125", "b"], ["2,5", "c"]])
    assert read(path, decimal=",")["x"].tolist() == [1.125, 1125, 2.5]


@pytest.fixture
def parquet(tmp_path):
    pl.DataFrame(
        {
            " text": ["Cafe\u0301 ", "NA", "", "None"],
            "level": pl.Series(
                ["low", "N/A", "high ", None], dtype=pl.Enum(["low", "high ", "N/A"])
            ),
            "group": pl.Series(["b", "a", "NA", None], dtype=pl.Categorical),
            "score": [1.5, float("nan"), 99.0, None],
            "^count.*$": pl.Series([1, 99, None, 3], dtype=pl.UInt8),
            "ticked": [True, None, False, True],
            "price": [Decimal("1.50"), None, None, None],
            "when": [datetime(2024, 1, 31, 9, tzinfo=UTC), None, None, None],
            "lasted": [timedelta(minutes=5), None, None, None],
            "at": [time(9, 30), None, None, None],
            "list": [[1, 2], [3, 4], [5, 6], None],
            "nothing": [None] * 4,
        }
    ).write_parquet(tmp_path / "survey.parquet")
    return tmp_path / "survey.parquet"


def test_parquet_keeps_its_types_and_is_tidied_like_any_file(parquet):
    frame = read(parquet, backend="polars")
    assert frame["text"].to_list() == ["Café", None, None, "None"]
    assert frame["level"].dtype == pl.Enum(["low", "high"])
    assert frame["score"].to_list() == [1.5, None, 99.0, None]
    assert cells(read(parquet)) == frame.to_dict(as_series=False)
    assert read(parquet)["level"].cat.ordered


@pytest.mark.parametrize("na_values", [None, [], [99, "None"], {"score": 99, "level": "low"}])
def test_a_parquet_scan_streams_the_values_that_read_gives(parquet, na_values):
    expected = read(parquet, na_values=na_values, backend="polars")
    lazy = scan_parquet(parquet, na_values)
    assert lazy.collect_schema() == expected.schema
    assert_frame_equal(lazy.collect(engine="streaming"), expected)


def test_parquet_from_pandas_keeps_its_index_orders_and_labels(tmp_path):
    pytest.importorskip("pyarrow")
    survey = demo_survey(50).rename(index=lambda row: f"r{row}")
    survey.to_parquet(path := tmp_path / "survey.parquet")
    frame = read(path)
    assert frame.index.tolist() == survey.index.tolist()
    pd.testing.assert_series_equal(frame["Income"], survey["Income"])
    assert frame.attrs["variable_labels"] == read_labels(path) == survey.attrs["variable_labels"]


def test_a_pandas_frame_can_be_changed_in_place(parquet):
    frame = read(parquet)
    frame.loc[0, ["score", "ticked", "text"]] = [2.5, False, "Tea"]
    assert frame.loc[0, ["score", "ticked", "text"]].tolist() == [2.5, False, "Tea"]


def run_python(code, *arguments):
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_pandas_frames_need_no_pyarrow(parquet, workbook, tmp_path):
    (text := tmp_path / "survey.csv").write_text(",a,b,c\nr,x,1,2024-01-31\ns,,,\n")
    paths = [text, parquet]
    if hasattr(fastexcel.ExcelSheet, "__arrow_c_array__"):  # older releases import pyarrow
        paths.append(workbook(data=TABLE))
    code = """
import sys
sys.modules["pyarrow"] = None
from framestat._reading import read
for path in sys.argv[1:]:
    print(read(path).to_csv(lineterminator="\\n").encode())
"""
    expected = [str(read(path).to_csv(lineterminator="\n").encode()) for path in paths]
    assert run_python(code, *paths).splitlines() == expected


def test_optional_readers_load_only_when_used():
    loaded = run_python("import sys, framestat._reading; print(*sys.modules)").split()
    assert {"charset_normalizer", "fastexcel", "pyreadstat"}.isdisjoint(loaded)


@pytest.mark.parametrize(("library", "suffix"), [("fastexcel", "xlsx"), ("pyreadstat", "sav")])
def test_a_missing_extra_is_named(tmp_path, monkeypatch, library, suffix):
    WRITERS[suffix](pl.DataFrame({"a": [1]}), path := tmp_path / f"survey.{suffix}")
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=f"pip install {library}"):
        read(path)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("survy.parquet", "did you mean 'survey.parquet'"),
        ("*.parquet", "no such file"),
        ("", "a folder"),
    ],
)
def test_a_path_names_one_existing_file(parquet, name, cause):
    with pytest.raises(FramestatError, match=cause):
        read(parquet.parent / name)


def test_a_url_is_refused(parquet):
    with pytest.raises(FramestatError, match="only local files"):
        read(parquet.as_uri())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"backend": "dask"}, "backend='dask' is not known"),
        ({"sheet": "data"}, "sheet does not apply to CSV files"),
        ({"separator": ";;"}, "separator must be one character"),
        ({"decimal": ",", "thousands": ","}, "cannot both be"),
        ({"encoding": "klingon"}, "not a text encoding"),
        ({"header_row": 2, "first_data_row": 2}, "first_data_row must be a whole number from 3"),
        ({"text_columns": ["Flim"]}, "no column 'Flim'; did you mean 'Film'"),
        ({"na_values": {"Flim": [9]}}, "no column 'Flim'"),
        ({"na_values": [["x"]]}, "na_values must be a list"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, message):
    (path := tmp_path / "survey.csv").write_text("TV,Film\nNews,Action\n")
    with pytest.raises(FramestatError, match=message):
        read(path, **options)


def test_every_way_in_takes_the_same_options_with_the_same_defaults():
    defaults = {name: each.default for name, each in inspect.signature(read).parameters.items()}
    del defaults["path"], defaults["backend"]
    del defaults["unknown"]
    assert defaults == asdict(ReadRequest())
    assert list(defaults) == list(ReadOptions.__annotations__)


@pytest.mark.parametrize("backend", ["pandas", "polars"])
def test_a_table_of_counts_with_numbered_rows_goes_straight_to_an_analysis(tmp_path, backend):
    (path := tmp_path / "counts.csv").write_text(",a,b,c\n2019,9,2,4\n2020,3,7,1\n2021,2,2,8\n")
    rows = read(path, backend=backend).mca.contingency().rows.coordinates
    assert list(rows.index if backend == "pandas" else rows["label"]) == ["2019", "2020", "2021"]


@pytest.mark.parametrize("suffix", ["parquet", "feather"])
def test_pandas_own_types_keep_their_meaning(tmp_path, suffix):
    pytest.importorskip("pyarrow")
    frame = pd.DataFrame(
        {
            "month": pd.PeriodIndex(["2020-01", None], freq="M"),
            "band": pd.IntervalIndex.from_breaks([0, 10, 20]),
            "level": pd.Categorical(["high", "low"], ["low", "high"], ordered=True),
            "short": pd.Series([9.9, 0.5], dtype="float32"),
        }
    )
    getattr(frame, f"to_{suffix}")(path := tmp_path / f"survey.{suffix}")
    found = read(path, na_values=[9.9], backend="polars")
    assert found.rows() == [("2020-01", "(0, 10]", "high", None), (None, "(10, 20]", "low", 0.5)]
    assert found["level"].dtype == pl.Enum(["low", "high"])
    if suffix == "parquet":
        assert_frame_equal(scan_parquet(path, [9.9]).collect(), found)
