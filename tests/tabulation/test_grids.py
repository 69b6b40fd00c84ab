"""Grids of brands by attributes, and tick questions against others."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import framestat as fs
from benchmarks.tabulation_claims import GRIDS, grid_findings
from tests.tabulation.grids import ATTRIBUTES, BRANDS, export, ticks

TICKS, KNOWS = ticks()
MODERN, KNOWN = "Which of these brands is modern?", "Which of these brands have you heard of?"
COLA = Path(__file__).parents[3] / "shared/exports/corpus/cola.sav"


@pytest.fixture(scope="module")
def survey():
    return fs.questionnaire(export("boxes", TICKS, KNOWS))


def table_of(result, column="share"):
    return result.deviations[column].unstack().loc[BRANDS, ATTRIBUTES].to_numpy()


@pytest.mark.parametrize("layout", ["joined", "boxes", "keys", "matrix", "brackets", "by brand"])
def test_every_layout_gives_the_brands_by_the_attributes(layout):
    image = fs.questionnaire(export(layout, TICKS, KNOWS)).grid(
        base="*heard of*" if layout != "keys" else "Q1"
    )
    assert image.rows.coordinates.index.tolist() == BRANDS
    assert image.columns.coordinates.index.tolist() == ATTRIBUTES
    np.testing.assert_allclose(table_of(image), TICKS.sum(axis=0) / KNOWS.sum(axis=0)[:, None])


def test_it_is_the_analysis_of_the_counts(survey):
    image = survey.grid(MODERN)
    plain = fs.contingency(pd.DataFrame(TICKS.sum(axis=0), BRANDS, ATTRIBUTES))
    np.testing.assert_allclose(image.rows.coordinates, plain.rows.coordinates)
    assert table_of(image)[4, 3] == 0
    np.testing.assert_allclose(table_of(image, "expected").sum(0), table_of(image).sum(0))
    standing_out = (table_of(image, "p_value") < 1e-6) & (
        table_of(image) > table_of(image, "expected")
    )
    assert np.argwhere(standing_out).tolist() == [[1, 1], [2, 3]]


def test_a_number_or_a_list_names_the_questions():
    survey = fs.questionnaire(export("keys", TICKS, KNOWS))
    assert (
        len(survey.grid("Q5").columns.coordinates)
        == len(survey.grid("Q5_2").columns.coordinates)
        == 4
    )
    assert len(survey.grid(["Q5_1", "Q5_2", "Q5_3"]).columns.coordinates) == 3


def test_asking_the_same_people_again_adds_no_evidence():
    """Each attribute three times over triples χ², but not the respondents."""
    found, _ = ticks(150, 3, image=0)
    columns = {
        f"Which brands are {attribute} {copy}? - {brand}": found[:, row, column] * 1
        for copy in ("now", "still", "again")
        for column, attribute in enumerate(ATTRIBUTES)
        for row, brand in enumerate(BRANDS)
    }
    survey = fs.questionnaire(pd.DataFrame(columns))
    once, thrice = (survey.grid(each).independence_p_value for each in ("*now?*", "Which*"))
    assert thrice == pytest.approx(once, rel=0.01)


def test_resamples_vary_as_those_of_the_respondents_do(survey):
    rng = np.random.default_rng(0)
    tables = (TICKS[rng.integers(len(TICKS), size=len(TICKS))].sum(axis=0) for _ in range(400))
    residuals = (
        (t - (e := np.outer(t.sum(1), t.sum(0)) / t.sum())) / np.sqrt(e * t.sum()) for t in tables
    )
    low, high = np.quantile([np.linalg.norm(each, 2) ** 2 for each in residuals], [0.025, 0.975])
    found = survey.grid().stability(400).axes.iloc[0]
    assert found["variance_high"] - found["variance_low"] == pytest.approx(high - low, rel=0.15)


def test_a_grid_with_no_image_is_seldom_called_significant():
    grid = GRIDS["100 people, 5 × 6"]
    assert np.mean([grid_findings(*grid, seed)[0] for seed in range(100)]) <= 0.08


def test_a_saved_grid_keeps_its_test(survey, tmp_path):
    image = survey.grid(base=KNOWN, weights=np.linspace(1, 2, len(TICKS)), supplementary_rows="Elm")
    image.save(tmp_path / "image")
    loaded = fs.load(tmp_path / "image")
    assert loaded.independence_p_value == image.independence_p_value
    pd.testing.assert_frame_equal(loaded.deviations, image.deviations)
    pd.testing.assert_frame_equal(loaded.stability(5).axes, image.stability(5).axes)


@pytest.mark.parametrize("layout", ["joined", "matrix"])
def test_the_workbook_has_the_grid_in_one_table(layout, tmp_path):
    fs.questionnaire(export(layout, TICKS, KNOWS)).tabulate().to_excel(tmp_path / "tabs.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "tabs.xlsx")
    (sheet,) = (each for each in sheets if "all items" in str(each["A2"].value))
    rows = {row[0]: row[1:5] for row in sheet.iter_rows(min_row=4, values_only=True)}
    assert list(rows[None]) == ATTRIBUTES
    np.testing.assert_allclose([rows[brand] for brand in BRANDS], TICKS.mean(axis=0))


def test_a_tick_question_is_crossed_with_another(survey):
    sex = survey.frame["Sex"]
    expected = pd.DataFrame(TICKS[:, :, 1], columns=BRANDS).groupby(sex, observed=True).mean()
    across = survey.crosstab(MODERN, "Sex").deviations["share"].unstack()
    down = survey.crosstab("Sex", MODERN).deviations["share"].unstack()
    np.testing.assert_allclose(across.loc[BRANDS].T, expected)
    np.testing.assert_allclose(down[BRANDS], expected)


def test_a_plain_table_has_its_adjusted_residuals():
    found = fs.contingency(pd.DataFrame([[30, 10], [20, 40]], list("ab"), list("xy")))
    np.testing.assert_allclose(found.deviations["p_value"], found.chi2.p_value)
    np.testing.assert_allclose(found.deviations.iloc[0, :2], [0.75, 0.5])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"questions": "Sex"}, "is no grid"), ({"base": "Sex"}, "base takes one tick question")],
)
def test_what_is_no_grid_is_refused(survey, arguments, cause):
    with pytest.raises(fs.FramestatError, match=cause):
        survey.grid(**arguments)


@pytest.mark.skipif(not COLA.exists(), reason="the real exports are not here")
def test_the_colas_have_their_map():
    image = fs.questionnaire(COLA).grid("Q5")
    sides = np.sign(image.rows.coordinates["axis_1"])
    assert sorted(sides.index[sides == sides["Coke"]]) == ["Coke", "Pepsi"]
    assert len(image.deviations) == 6 * 9
