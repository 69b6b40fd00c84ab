import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2_contingency

import framestat as fs
from tests import textbook
from tests.support import SMOKING, as_pandas, assert_same_table, simulated_survey, values

SCALINGS = {
    "principal": (1, 1),
    "row_principal": (1, 0),
    "column_principal": (0, 1),
    "symmetrical": (0.5, 0.5),
}
BIPLOTS = list(SCALINGS)[1:]
COUNTS = pd.DataFrame(
    np.random.default_rng(0).integers(1, 60, (8, 6)), list("abcdefgh"), list("uvwxyz")
)


def labelled(table):
    return table.rename_axis("name").reset_index()


@pytest.mark.parametrize("scaling", SCALINGS)
def test_coordinates_are_those_of_the_textbook_svd(convert, scaling):
    shares = COUNTS.to_numpy() / COUNTS.to_numpy().sum()
    r, c = shares.sum(axis=1), shares.sum(axis=0)
    left, gamma, right = np.linalg.svd((shares - np.outer(r, c)) / np.sqrt(np.outer(r, c)))
    left, gamma, right = left[:, :5], gamma[:5], right[:5].T
    signs = np.sign(right[np.abs(right).argmax(axis=0), range(5)])
    result = convert(labelled(COUNTS)).mca.contingency(n_axes=5, scaling=scaling)
    assert_allclose(as_pandas(result.eigenvalues).eigenvalue, gamma**2)
    for tables, vectors, masses, power in zip(
        (result.rows, result.columns), (left, right), (r, c), SCALINGS[scaling], strict=True
    ):
        standard = vectors * signs / np.sqrt(masses)[:, None]
        principal = standard * gamma
        assert_allclose(values(tables.coordinates), standard * gamma**power, atol=1e-10)
        assert_allclose(values(tables.standard_coordinates), standard, atol=1e-10)
        assert_allclose(values(tables.contributions), vectors**2, atol=1e-10)
        assert_allclose(
            values(tables.cos2), principal**2 / np.sum(principal**2, 1, keepdims=True), atol=1e-10
        )
        assert_allclose(as_pandas(tables.summary).mass, masses)
    assert_allclose(values(result.rows.profiles), shares / r[:, None])


def test_chi2_is_scipys():
    expected = chi2_contingency(SMOKING)
    assert SMOKING.mca.contingency().chi2 == pytest.approx(
        (expected.statistic, expected.dof, expected.pvalue)
    )


def test_the_smoking_table_gives_the_car_papers_table_2(convert):
    result = convert(labelled(SMOKING)).mca.contingency(scaling="symmetrical")
    result = result.rotate(2, "quartimin", weighting="mass").flip(2)
    rows = [[0.384, -0.599], [-0.129, -0.874], [0.697, 0.102], [-0.497, 0.102], [0.252, 0.325]]
    columns = [[0.747, 0.043], [-0.372, 0.417], [-0.362, -0.047], [-0.254, -0.740]]
    assert_allclose(values(result.rows.coordinates), rows, atol=0.0015)
    assert_allclose(values(result.columns.coordinates), columns, atol=0.0015)
    assert_allclose(
        values(result.rotation.simplicity), [[0.859, 0.973], [0.782, 0.968]], atol=0.001
    )
    assert values(result.rotation.correlations)[0, 1] == pytest.approx(0.25, abs=0.002)


def test_the_smoking_table_gives_the_2007_reports_tables():
    result = SMOKING.mca.contingency(scaling="symmetrical")
    result = result.rotate(2, "quartimin", weighting="mass", constraint="spread").flip(2)
    rows = [[0.74, -1.89], [-0.24, -2.76], [1.33, 0.32], [-0.95, 0.33], [0.48, 1.03]]
    pseudo = [[0.75, 0.11], [-0.30, 0.38], [-0.37, -0.08], [-0.37, -0.75]]
    assert_allclose(result.rows.coordinates, rows, atol=0.011)
    assert_allclose(result.columns.pseudo_structure, pseudo, atol=0.011)
    assert result.rows.salient.astype(int).to_numpy().tolist() == [
        [0, 1],
        [0, 1],
        [1, 0],
        [1, 0],
        [0, 0],
    ]


@pytest.mark.parametrize("scaling", BIPLOTS)
@pytest.mark.parametrize("weighting", [None, "mass", "kaiser"])
@pytest.mark.parametrize(
    ("method", "constraint"), [("varimax", "unit"), ("quartimin", "unit"), ("quartimin", "spread")]
)
def test_every_rotation_keeps_the_biplot_and_improves_its_criterion(
    scaling, weighting, method, constraint
):
    result = COUNTS.mca.contingency(n_axes=3, scaling=scaling)
    turned = result.rotate(3, method, weighting=weighting, constraint=constraint)
    rows, columns, rotation = turned.rows, turned.columns, turned.rotation
    biplot = values(result.rows.coordinates) @ values(result.columns.coordinates).T
    assert_allclose(values(rows.coordinates) @ values(columns.structure).T, biplot, atol=1e-10)
    assert_allclose(
        values(rows.pseudo_structure) @ values(columns.pseudo_structure).T, biplot, atol=1e-10
    )
    diagonal = np.sqrt(result.eigenvalues.eigenvalue[:3]) if constraint == "spread" else 1
    assert_allclose(np.sum(values(rotation.matrix) ** 2, axis=0), diagonal)
    assert (rotation.criterion > rotation.criterion_before) == (method == "varimax")
    assert rotation.converged
    if method == "varimax":
        assert_allclose(rows.cos2.sum(axis=1), result.rows.cos2.sum(axis=1))
        assert rotation.variances.variance.sum() == pytest.approx(
            result.eigenvalues.eigenvalue[:3].sum()
        )


def test_varimax_of_one_set_is_kaisers():
    result = COUNTS.mca.contingency(n_axes=3, scaling="column_principal")
    expected = textbook.arranged(textbook.kaiser_varimax(values(result.columns.coordinates)))
    assert_allclose(
        textbook.arranged(values(result.rotate().columns.coordinates)), expected, atol=1e-7
    )


def test_joint_varimax_maximises_the_sum_of_both_sets_variances():
    result = COUNTS.mca.contingency(n_axes=2, scaling="symmetrical")
    sets = [values(result.rows.coordinates), values(result.columns.coordinates)]
    turns = [
        [[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]] for a in np.linspace(0, np.pi / 2, 2000)
    ]
    best = max(sum(((points @ turn) ** 2).var(axis=0).sum() for points in sets) for turn in turns)
    assert result.rotate().rotation.criterion == pytest.approx(best, rel=1e-6)


def test_rotating_the_french_map_switches_to_symmetrical_with_a_note():
    turned = SMOKING.mca.contingency().rotate(2)
    assert turned.scaling == "symmetrical"
    assert "symmetrical" in turned.notes[-1]
    assert_same_table(
        turned.rows.coordinates,
        SMOKING.mca.contingency(scaling="symmetrical").rotate(2).rows.coordinates,
    )


@pytest.mark.parametrize("scaling", BIPLOTS)
def test_a_supplementary_copy_lands_on_its_original(convert, scaling):
    table = COUNTS.assign(again=2.0 * COUNTS.u)
    table.loc["twin"] = [*(3 * COUNTS.loc["b"]), np.nan]
    result = (
        convert(labelled(table))
        .mca.contingency(
            supplementary_rows=["twin"], supplementary_columns="again", scaling=scaling
        )
        .rotate(3, "quartimin")
    )
    for name in ("coordinates", "cos2"):
        assert_allclose(
            values(getattr(result.supplementary.rows, name))[0],
            values(getattr(result.rows, name))[1],
        )
        assert_allclose(
            values(getattr(result.supplementary.columns, name))[0],
            values(getattr(result.columns, name))[0],
        )


@pytest.mark.parametrize("weights", [None, "weight"])
def test_raw_columns_give_the_analysis_of_their_table(convert, weights):
    frame = simulated_survey(gaps=0.05)
    table = pd.crosstab(
        frame.q3, frame.q4, frame.weight if weights else frame.weight * 0 + 1, aggfunc="sum"
    )
    result, expected = (
        convert(frame).mca.crosstab("q3", "q4", weights=weights),
        table.mca.contingency(),
    )
    assert_same_table(result.rows.coordinates, expected.rows.coordinates)
    assert_same_table(result.columns.summary, expected.columns.summary)
    assert "with a missing answer are left out" in " ".join(result.notes)
    kept = convert(frame).mca.crosstab("q3", "q4", missing="category")
    assert as_pandas(kept.rows.summary).index[-1] == "(missing)"


@pytest.mark.parametrize("name", ["All", "Total", "everyone"])
def test_totals_are_recognised_and_left_out(survey, name):
    result = pd.crosstab(survey.q3, survey.q4, margins=True, margins_name=name).mca.contingency()
    assert_same_table(result.rows.coordinates, survey.mca.crosstab("q3", "q4").rows.coordinates)
    assert sum("holds the totals" in note for note in result.notes) == 2


def test_many_whole_codes_are_crossed_as_they_are_and_labelled_alike(survey):
    survey["region"] = (np.arange(len(survey)) % 20).astype(float)
    table = pd.crosstab(survey.q4, survey.region)
    found = survey.mca.crosstab("q4", "region").columns.coordinates
    assert_same_table(found, table.mca.contingency().columns.coordinates)
    extra = table.mca.contingency(supplementary_columns=[2.0]).supplementary.columns
    assert list(extra.coordinates.index) == ["2"]


def test_years_taken_for_counts_give_a_warning(convert):
    table = convert(labelled(SMOKING).assign(name=range(2019, 2024)))
    with pytest.warns(fs.FramestatWarning, match="labels="):
        table.mca.contingency()
    assert table.mca.contingency(labels="name").chi2 == pytest.approx(
        SMOKING.mca.contingency().chi2
    )


def test_a_total_that_does_not_add_up_stays_with_a_warning():
    with pytest.warns(fs.FramestatWarning, match="named like a total"):
        assert "Total" in SMOKING.assign(Total=9).mca.contingency().columns.summary.index


def test_empty_rows_and_columns_are_left_out_with_a_note(convert):
    table = SMOKING.assign(Pipe=0)
    table.loc["Interns"] = 0
    result = convert(labelled(table)).mca.contingency()
    assert_same_table(result.rows.coordinates, SMOKING.mca.contingency().rows.coordinates)
    assert "“Interns”" in result.notes[0]
    assert "“Pipe”" in result.notes[1]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (SMOKING.replace(25, -1), {}, "'Senior Employees', column 'None' is negative"),
        (SMOKING.replace(25, np.nan), {}, "is missing"),
        (pd.DataFrame(np.outer([1, 2, 7], [3, 5, 4])), {}, "no association"),
        (SMOKING[["None"]], {}, "at least two"),
        (SMOKING[:0], {}, "at least two"),
        (SMOKING.assign(a="x", b="y"), {}, "labels="),
        (SMOKING.rename(index={"Secretaries": "Senior Managers"}), {}, "duplicated"),
        (SMOKING, {"supplementary_rows": ["Secretary"]}, "did you mean 'Secretaries'"),
        (SMOKING, {"scaling": "french"}, "symmetrical"),
    ],
)
def test_a_bad_table_gets_a_clear_message(convert, table, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        convert(labelled(table.rename(index=str))).mca.contingency(**options)
