import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.interpretation import planted

SOUND = f"clean.csv --columns {','.join(planted.QUESTIONS)} --axes 2"


@pytest.fixture(autouse=True)
def files(run):
    planted.clean().to_csv("clean.csv", index=False)
    noise = np.random.default_rng(0).choice(list("abc"), (300, 6))
    pd.DataFrame(noise).add_prefix("q").to_csv("noise.csv", index=False)


def test_json_holds_the_table_of_findings(run):
    rows = json.loads(run(f"summary {SOUND} --supplementary near --json").out)
    table = planted.clean().mca(planted.QUESTIONS, n_axes=2, supplementary="near").findings
    expected = table.astype(object).where(table.notna(), None).to_dict("records")
    assert rows == [{**row, "caution": False} for row in expected]


def test_json_of_groups_is_one_list_in_the_language_asked(run):
    rows = json.loads(run(f"summary {SOUND} --by unrelated --json --language fr").out)
    assert {row["segment"] for row in rows} == {"x", "y"}
    assert all("Pôle négatif" in row["text"] for row in rows if row["kind"] == "poles")


def test_a_caution_sets_the_exit_status_only_when_asked(run):
    assert run(f"summary {SOUND} --fail-on-caution").status == 0
    assert run("summary noise.csv").status == 0
    outcome = run("summary noise.csv --json --fail-on-caution")
    assert outcome.status == 3
    assert "caution: Chance would give these axes" in outcome.err
    assert json.loads(outcome.out)[0]["caution"]
    assert run("summary absent.csv --fail-on-caution").status == 1


def test_a_doubtful_report_is_written_all_the_same(run):
    options = "--sections findings --stability no --fail-on-caution"
    assert run(f"report {SOUND} -o sound.html {options}").status == 0
    assert run(f"report noise.csv -o noise.html {options}").status == 3
    assert Path("noise.html").exists()


def test_the_axes_are_tested_and_then_rotated(run):
    (planted.clean()[planted.QUESTIONS] == "yes").to_csv("ticks.csv", index=False)
    outcome = run("summary ticks.csv --axes test --rotate")
    assert "Two axes stand above chance, and are kept. A varimax" in " ".join(outcome.out.split())
