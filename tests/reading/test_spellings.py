"""A column is read alike whether it is short or long, and holds few texts or many."""

import polars as pl
import pytest

import framestat as fs
from framestat._reading.table import spellings

CASES = {
    "padded answers": (["yes", "no"], [" yes", "e\u0301\u00a0!", "NA"], ["yes", "é !", None]),
    "markers": (["yes", "no"], ["N/A", " "], [None, None]),
    "integers": (["1", "2"], ["-99", "NA"], [-99, None]),
    "a code with a zero": (["1", "2"], ["07"], ["07"]),
    "decimals": (["1", "2"], ["2.5", "−1 000"], [2.5, -1000.0]),
    "whole floats": (["1.0", "2.0"], ["3.0", ""], [3, None]),
    "many late texts": (["a", "b"], [f"t{i} " for i in range(60)], [f"t{i}" for i in range(60)]),
}


@pytest.mark.parametrize(("usual", "late", "expected"), CASES.values(), ids=CASES)
@pytest.mark.parametrize("n_rows", [20, spellings.SHORT + 500])
@pytest.mark.parametrize("listed", [True, False])
def test_the_last_rows_count_as_the_first_do(
    tmp_path, monkeypatch, usual, late, expected, n_rows, listed
):
    if not listed:
        monkeypatch.setattr(spellings, "_MOST_LISTED", 0)
        monkeypatch.setattr(spellings, "_MOST_COMPARED", 0)
    cells = usual * (n_rows // 2) + late
    pl.DataFrame({"id": range(len(cells)), "q": cells}).write_csv(path := tmp_path / "survey.csv")
    found = fs.read(path, backend="polars")["q"].to_list()[n_rows:]
    assert found == expected
    assert list(map(type, found)) == list(map(type, expected))
