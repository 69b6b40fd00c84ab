"""Damaged and hostile files give a clear error, or a table, and never anything else."""

import gzip
import io
import struct
import tracemalloc
import zipfile

import openpyxl
import pandas as pd
import polars as pl
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framestat import FramestatError
from framestat._demo.survey import demo_survey
from framestat._reading import local_file, read, read_survey
from framestat._reading.labelled import files as labelled

QUICK = ["csv", "csv.gz", "xlsx", "parquet", "feather", "zip"]
IN_A_PROCESS = ["sav", "dta"]
PIECES = [
    *(bytes([byte]) for byte in b',,;;\t\n\n\n\r"" .-012ab\xe9\0'),
    *(b"NA", b"1,5", b"1.234", b"Total", b"sep=;\n", b"true", b"2024-01-31", b"\xef\xbb\xbf"),
    *(b"x,y\n", b"1,2\n", b"^a$", b"*", b"1e99", b"inf", b'"{""ImportId"":1}"', b"\xc2\xa0"),
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "header_row": st.sampled_from([False, 1, 2]),
        "label_row": st.just(3),
        "footer_rows": st.integers(0, 2),
        "row_labels": st.booleans(),
        "ragged_rows": st.sampled_from(["pad", "skip"]),
        "empty_rows": st.just("keep"),
        "duplicate_names": st.just("number"),
        "decimal": st.just(","),
        "quote": st.just(""),
    },
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 4), st.binary(max_size=4)), min_size=1, max_size=4
)


def seeded(n_examples):
    return settings(max_examples=n_examples, derandomize=True, database=None, deadline=None)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("damaged")
    survey = demo_survey(30, backend="polars").select("Respondent", "Music", "Sport", "Weight")
    survey.write_csv(folder / "whole.csv")
    (folder / "whole.csv.gz").write_bytes(gzip.compress(survey.write_csv().encode(), mtime=0))
    survey.write_excel(folder / "whole.xlsx")
    survey.write_parquet(folder / "whole.parquet")
    survey.write_ipc(folder / "whole.feather")
    (folder / "whole.zip").write_bytes(zipped({"survey.csv": survey.write_csv()}))
    plain = pd.DataFrame(survey.to_dict(as_series=False))
    labels = {"variable_value_labels": {"Respondent": {1: "First"}}}
    pyreadstat.write_sav(plain, str(folder / "whole.sav"), **labels)
    pyreadstat.write_dta(plain, str(folder / "whole.dta"), **labels)
    return folder


def saved(folder, suffix, content):
    (folder / f"damaged.{suffix}").write_bytes(content)
    return folder / f"damaged.{suffix}"


def edited(content, edits):
    content = bytearray(content)
    for share, length, replacement in edits:
        start = int(share * len(content))
        content[start : start + length] = replacement
    return bytes(content)


def check_is_read_or_refused(path, **options):
    try:
        survey = read_survey(path, **options)
    except FramestatError as error:
        message = str(error)
    else:
        assert survey.frame.size > 0
        assert survey.frame.columns.is_unique
        return
    assert message.startswith(f"cannot read {str(path)!r}: ")
    assert "; " in message
    assert "\n" not in message
    assert len(message) < len(str(path)) + 500
    assert "rows were counted" not in message


@seeded(400)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=40), options=OPTIONS)
def test_any_jumble_of_text_is_read_or_refused(folder, pieces, options):
    check_is_read_or_refused(saved(folder, "csv", b"".join(pieces)), **options)


@seeded(100)
@given(
    start=st.sampled_from([b"", b"\x1f\x8b\x08", b"PK\x03\x04", b"PAR1\x15", b"\xff\xfe"]),
    junk=st.binary(max_size=300),
)
def test_binary_junk_is_read_or_refused(folder, start, junk):
    check_is_read_or_refused(saved(folder, "csv", start + junk))


@pytest.mark.parametrize("suffix", QUICK)
@seeded(60)
@given(edits=EDITS)
def test_a_file_with_changed_bytes_is_read_or_refused(folder, suffix, edits):
    content = edited((folder / f"whole.{suffix}").read_bytes(), edits)
    check_is_read_or_refused(saved(folder, suffix, content))


@pytest.mark.parametrize("suffix", IN_A_PROCESS)
@seeded(8)
@given(edits=EDITS)
def test_a_labelled_file_with_changed_bytes_is_read_or_refused(folder, suffix, edits):
    content = edited((folder / f"whole.{suffix}").read_bytes(), edits)
    check_is_read_or_refused(saved(folder, suffix, content))


@pytest.mark.parametrize("suffix", QUICK[1:] + IN_A_PROCESS)
@pytest.mark.parametrize("share", [0.1, 0.6, 0.99])
def test_a_cut_off_download_is_refused(folder, suffix, share):
    content = (folder / f"whole.{suffix}").read_bytes()
    with pytest.raises(FramestatError, match="damaged or cut off"):
        read(saved(folder, suffix, content[: int(share * len(content))]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<!DOCTYPE html>\n<p>Please log in, then retry</p>", "a web page"),
        (b'{"error": "expired", "code": 401}\n', "JSON"),
        (b'[\n  ["id", "Q1"],\n  [1, "a"]\n]', "JSON"),
        (bytes(8) + b"ENCRYPTEDSAV", "with a password"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "by a password"),
        (b"**COMPRESSED** **COMPRESSED**", "PROC CPORT"),
        (b"%PDF-1.7\n", "a PDF"),
        (bytes(range(256)) * 4, "neither text nor a known format"),
        (b"a,b\n1,2\n" * 99 + bytes(4096), "line 199 holds a null byte"),
        ("a,b\né,è\né,é".encode()[:-1], "line 3 stops inside a character"),
        (gzip.compress(b"PAR1\x15"), "a gzipped Parquet file"),
        (b"a,b\n" + b"," * 15_000 + b"\n" * 15_000, "line 2 has 15,001 fields"),
    ],
    ids=[
        "html",
        "json",
        "rows",
        "sav",
        "xlsx",
        "cport",
        "pdf",
        "binary",
        "zeros",
        "character",
        "gzip",
        "padding",
    ],
)
def test_what_is_no_table_is_named(folder, content, cause):
    with pytest.raises(FramestatError, match=cause):
        read(saved(folder, "csv", content))


def test_a_gzip_bomb_is_refused_in_bounded_memory(folder):
    path = saved(folder, "csv.gz", gzip.compress(bytes(2**24)) * 16)
    tracemalloc.start()
    try:
        with pytest.raises(FramestatError, match="unpacks to over 200 times"):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 100 * 2**20
    finally:
        tracemalloc.stop()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def test_a_workbook_bomb_is_refused(folder):
    with pytest.raises(FramestatError, match="unpacks to far more"):
        read(saved(folder, "xlsx", zipped({"xl/workbook.xml": bytes(70 * 2**20)})))


def test_a_stray_cell_in_a_sheets_far_corner_is_refused(folder):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "b"
    book.save(folder / "corner.xlsx")
    with pytest.raises(FramestatError, match="column XFD and row 1048576"):
        read(folder / "corner.xlsx")


def test_an_spss_file_that_claims_a_billion_rows_is_refused(folder):
    content = bytearray((folder / "whole.sav").read_bytes())
    struct.pack_into("<i", content, 80, 10**9)  # the header's number of cases
    with pytest.raises(FramestatError, match="claims 1000000000 rows"):
        read(saved(folder, "sav", content))


def test_a_panic_in_a_native_reader_is_an_ordinary_error(folder, monkeypatch):
    def panic(*_, **__):
        raise pl.exceptions.PanicException("index out of bounds\nstack")

    monkeypatch.setattr(pl, "scan_parquet", panic)
    with pytest.raises(FramestatError, match=r"Parquet file \(index out of bounds\)"):
        read(folder / "whole.parquet")


def test_a_crash_of_the_spss_reader_is_an_ordinary_error(folder, monkeypatch):
    (script := folder / "crash.py").write_text("import os; os._exit(139)")
    monkeypatch.setattr(labelled, "_WORKER", script)
    with pytest.raises(FramestatError, match="its reader stopped with status 139"):
        read(folder / "whole.sav")


def test_a_parquet_bomb_is_refused(folder, monkeypatch):
    monkeypatch.setattr(local_file, "_UNPACKED_ALLOWANCE", 2**16)
    pl.select(a=pl.repeat(True, 5_000_000)).write_parquet(
        folder / "bomb.parquet", row_group_size=5_000_000
    )
    with pytest.raises(FramestatError, match="claims 5,000,000 rows"):
        read(folder / "bomb.parquet")
