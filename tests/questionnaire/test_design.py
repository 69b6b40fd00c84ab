"""The questionnaire proposes the design that it finds, and passes on the one that it is given."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.support import QUESTIONS, assert_same_table, simulated_survey

ROWS = np.arange(600)


@pytest.fixture
def export():
    survey = simulated_survey(len(ROWS), seed=3)[[*QUESTIONS, "group", "weight"]]
    return survey.rename(columns={"group": "Gender"}).assign(Stratum=ROWS % 6, PSU=ROWS % 30)


def test_strata_and_units_are_proposed_but_not_used(export):
    survey = fs.questionnaire(export)
    assert "To use it, pass strata='Stratum', psu='PSU'." in survey.notes
    result = survey.mca()
    assert "Tests ignore the sampling design" in " ".join(str(result).split())
    assert result._fit.inventory.sample.design is None


def test_the_proposed_options_end_the_proposal(export):
    result = fs.questionnaire(export).mca(strata="Stratum", psu="PSU")
    assert "sampling design (" not in " ".join(result.notes)
    assert "30 sampling units" in " ".join(str(result).split())


def test_replicates_are_proposed_as_a_pattern_that_works(export):
    replicates = {f"rep{n + 1}": export["weight"] * (n != ROWS % 10) / 0.9 for n in range(10)}
    survey = fs.questionnaire(export.drop(columns=["Stratum", "PSU"]).assign(**replicates))
    assert any(
        "pass replicate_weights='rep*', with the replicate_method" in n for n in survey.notes
    )
    result = survey.mca(replicate_weights="rep*", replicate_method="jackknife")
    assert result._fit.inventory.sample.design.freedom == 9


def test_the_units_outside_the_base_still_count(export):
    export.loc[export["PSU"] < 6, QUESTIONS] = None
    options = {"strata": "Stratum", "psu": "PSU", "supplementary": ["Gender"], "n_axes": 2}
    result = fs.questionnaire(export).mca(QUESTIONS, scales="categories", **options)
    plain = fs.mca(export, QUESTIONS, weights="weight", missing="drop", **options)
    found, expected = (r.supplementary.categories.standard_errors for r in (result, plain))
    assert_same_table(found.sort_index(), expected.sort_index())
    assert result._fit.inventory.sample.design.n_units == 30


def test_counts_are_respondents_in_the_base(export):
    export = export.drop(columns=["Stratum", "PSU", "weight"]).assign(n=1 + ROWS % 3)
    export.loc[:29, [*QUESTIONS, "Gender"]] = None
    result = fs.questionnaire(export).mca(QUESTIONS, weights="n", weight_type="frequency")
    assert "The analysis covers 1,140 of the 1,200 responses." in result.notes
    assert {each.n_asked for each in result._fit.provenance.questions} == {export["n"].sum()}


@pytest.mark.parametrize("name", ["Freq", "n", "Effectif"])
def test_a_table_of_counts_is_noticed_and_the_proposal_gives_the_repeated_rows(export, name):
    table = export.groupby(QUESTIONS[:3]).size().reset_index(name=name)
    survey = fs.questionnaire(table)
    assert f"To use it, pass weights='{name}', weight_type='frequency'." in survey.notes
    assert "seem to be a table of counts" in " ".join(str(survey.mca()).split())
    assert "seems to count" in " ".join(fs.questionnaire(table[1:]).crosstab("q1", "q2").notes)
    result = survey.mca(weights=name, weight_type="frequency")
    assert "seems to count" not in " ".join(result.notes)
    assert_same_table(result.eigenvalues, fs.mca(export, QUESTIONS[:3]).eigenvalues)


def test_unused_counts_do_not_hide_an_unused_design(export):
    table = export.groupby([*QUESTIONS[:3], "Stratum"]).size().reset_index(name="Freq")
    text = " ".join(str(fs.questionnaire(table).mca()).split())
    assert "seem to be a table of counts" in text
    assert "Tests ignore the sampling design" in text


@pytest.mark.parametrize("n_questions", [2, 40])
def test_respondents_who_give_a_frequency_are_no_table_of_counts(n_questions):
    answers = np.random.default_rng(0).integers(1, 6, (len(ROWS), n_questions))
    survey = fs.questionnaire(pd.DataFrame(answers).add_prefix("q").assign(Frequency=ROWS % 8))
    assert "seems to count" not in " ".join(survey.notes)
