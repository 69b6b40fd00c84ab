from pathlib import Path

import pytest

import framestat as fs
from tests.support import QUESTIONS, assert_same_result, simulated_survey

COLUMNS = f"survey.csv --columns {','.join(QUESTIONS)}"


@pytest.fixture
def survey():
    return simulated_survey(240, gaps=0.1)


def test_flags_and_a_study_file_impute_as_the_call_does(analysed, survey):
    expected = fs.mca(survey, QUESTIONS, missing="impute", impute_axes=2)
    assert_same_result(analysed(f"{COLUMNS} --missing impute --impute-axes 2"), expected)
    Path("study.toml").write_text('missing = "impute"\nimpute_axes = 2\n')
    assert_same_result(analysed(f"{COLUMNS} --config study.toml"), expected)


def test_each_group_is_imputed_from_its_own_rows(run, reports, survey):
    assert (
        run(f"report {COLUMNS} --missing impute --impute-axes 1 --by group -o o.html").status == 0
    )
    expected = fs.mca(survey[survey["group"] == "low"], QUESTIONS, missing="impute", impute_axes=1)
    assert_same_result(reports[0][0], expected)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (f"{COLUMNS} --impute-axes 2", "--impute-axes needs --missing impute"),
        ("survey.csv --method ca --columns q1,q2 --missing impute", "use --missing drop"),
    ],
)
def test_imputation_that_does_not_apply_is_refused(run, flags, message):
    assert message in run(f"summary {flags}").error
