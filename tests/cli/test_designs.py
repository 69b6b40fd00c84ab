import numpy as np
import pytest

import framestat as fs
from tests.support import assert_same_table

ACTIVE = ["Museums", "Music", "Sport"]
ANALYSIS = "report survey.csv --columns Museums,Music,Sport --supplementary Gender -o out.html"


@pytest.fixture
def survey(survey):
    rows = np.arange(len(survey))
    replicates = {f"rep{n}": (rows % 20 != n) / 0.95 for n in range(20)}
    return survey.assign(layer=rows % 2, town=rows % 40, n=1 + rows % 3, **replicates)


def errors(result):
    return result.supplementary.categories.standard_errors


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--strata layer --psu town", {"strata": "layer", "psu": "town"}),
        ("--weights n --weight-type frequency", {"weights": "n", "weight_type": "frequency"}),
        (
            "--replicate-weights 'rep*' --replicate-method jackknife",
            {"replicate_weights": "rep*", "replicate_method": "jackknife"},
        ),
        (
            "--replicate-weights rep0:rep19 --replicate-method 0.5",
            {"replicate_weights": "rep*", "replicate_method": 0.5},
        ),
    ],
)
def test_the_flags_are_the_options(run, reports, survey, flags, options):
    assert run(f"{ANALYSIS} {flags}").status == 0
    expected = fs.mca(survey, ACTIVE, supplementary=["Gender"], **options)
    assert_same_table(errors(reports[0][0]), errors(expected))


def test_a_study_file_holds_the_design_of_a_cross_table(run, reports, survey, tmp_path):
    (tmp_path / "study.toml").write_text('method = "ca"\nstrata = "layer"\npsu = "town"\n')
    run("report survey.csv --config study.toml --columns Music,Sport -o out.html")
    expected = fs.crosstab(survey, "Music", "Sport", strata="layer", psu="town")
    assert reports[0][0].chi2 == pytest.approx(expected.chi2)


@pytest.mark.parametrize("by", ["Region", "layer"])
@pytest.mark.parametrize("columns", ["Museums,Music,Sport", "Music,Sport --method ca"])
def test_a_group_keeps_the_units_outside_it(run, reports, by, columns):
    line = f"report survey.csv --columns {columns} --strata layer --psu town --by {by} -o out.html"
    assert run(line).status == 0
    for result, _, _ in reports:
        design = (result._fit.individuals or result._fit.contingency).sample.design
        assert (design.n_strata, design.n_units) == (2, 40)
        assert by != "layer" or design.freedom == 19


def test_errors_name_the_flags(run):
    assert "--replicate-method" in run(f"{ANALYSIS} --replicate-weights 'rep*'").error
    assert "--psu needs raw data" in run("summary survey.csv --method ca --psu town").err
