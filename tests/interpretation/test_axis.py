import numpy as np
import polars as pl
import pytest

import framestat as fs
from tests.support import QUESTIONS, SMOKING, as_pandas, assert_same_table, to_polars


def between_sides(table, masses):
    """The inertia between the two sides of a variable, as the total less what lies within each."""

    def inertia(part):
        weights = masses[part.index]
        centre = np.average(part["coordinate"], weights=weights)
        return (weights * (part["coordinate"] - centre) ** 2).sum()

    return inertia(table) - sum(inertia(side) for _, side in table.groupby("side"))


def test_taste_axis_one_is_read_as_in_the_lecture(reference_survey):
    result = reference_survey("taste").mca(["TV", "Film", "Art", "Eat"]).flip(1)
    axis = result.interpret(1, threshold=0.03)
    sides = axis.categories.groupby("side")["contribution"].sum()
    assert len(axis.categories) == 14
    assert sides.to_dict() == pytest.approx({"left": 0.430, "right": 0.460}, abs=1e-3)
    printed = {"TV": 0.268, "Film": 0.331, "Eat": 0.129}
    found = result.interpret(1).deviations["contribution"].to_dict()
    assert found == pytest.approx(printed, abs=1.5e-3)


RESULTS = {
    "plain": lambda df: df.mca(QUESTIONS),
    "weighted": lambda df: df.mca(QUESTIONS, weights="weight", passive={"q4": ["a"]}),
    "variable weights": lambda df: df.mca(QUESTIONS, variable_weights={"q1": 3, "q3": 0.5}),
    "class": lambda df: df.mca(QUESTIONS).within(df["group"] != "low"),
    "oblique": lambda df: df.mca(QUESTIONS).rotate(3, "quartimin"),
}


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_a_deviation_is_the_inertia_between_its_sides(survey, make):
    result = make(survey)
    axis, masses = result.interpret(1), result.categories.summary["mass"]
    whole = (masses * result.categories.coordinates["axis_1"] ** 2).sum()
    assert len(axis.deviations)
    for variable, row in axis.deviations.iterrows():
        expected = between_sides(axis.categories.loc[[variable]], masses) / whole
        total = result.variables.contributions.loc[variable, "axis_1"]
        assert row["contribution"] == pytest.approx(expected)
        assert row["share_of_variable"] == pytest.approx(expected / total)


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_the_kept_categories_are_those_above_the_average(survey, make):
    result = make(survey)
    axis, shares = result.interpret(2), result.categories.contributions["axis_2"]
    assert axis.threshold == pytest.approx(1 / len(shares))
    assert set(axis.categories.index) == set(shares.index[shares > shares.mean()])
    signs = np.sign(result.categories.coordinates["axis_2"][axis.categories.index])
    assert list(axis.categories["side"]) == ["left" if sign < 0 else "right" for sign in signs]


def test_a_numeric_variable_stands_on_the_side_of_its_loading(survey):
    result = survey.mca.mixed([*QUESTIONS, "x", "y"])
    for turned in (result, result.flip(1)):
        row = turned.interpret(1).categories.loc[("x", "x")]
        correlation = np.corrcoef(survey["x"], turned.individuals.coordinates["axis_1"])[0, 1]
        assert row["coordinate"] == pytest.approx(correlation)
        assert row["side"] == ("right" if correlation > 0 else "left")
        assert "x" not in turned.interpret(1).deviations.index
        assert "high values of “x”" in turned.interpret(1).text


def test_rows_and_columns_each_have_their_own_average():
    result = SMOKING.mca.contingency()
    axis = result.interpret(1)
    assert axis.threshold == pytest.approx((1 / 5, 1 / 4))
    assert set(axis.categories.loc["rows"].index) == {"Senior Employees", "Junior Employees"}
    assert set(axis.categories.loc["columns"].index) == {"None"}
    inertia = between_sides(axis.categories.loc["rows"], result.rows.summary["mass"])
    expected = inertia / result.eigenvalues["eigenvalue"][1]
    assert axis.deviations["contribution"].to_dict() == pytest.approx({"rows": expected})


def test_polars_gives_the_same_tables_and_text(survey):
    ours, theirs = (df.mca(QUESTIONS).interpret(1) for df in (survey, to_polars(survey)))
    assert isinstance(theirs.categories, pl.DataFrame)
    assert_same_table(theirs.deviations, ours.deviations)
    assert list(as_pandas(theirs.categories)["side"]) == list(ours.categories["side"])
    assert theirs.text == ours.text


def test_the_text_names_each_strong_category_on_its_side(survey):
    result = survey.rename(columns=str.upper)
    questions = [name.upper() for name in QUESTIONS]
    frame = result[questions].apply(lambda column: column.name.lower() + column + "!")
    axis = frame.mca().interpret(1)
    left, right = axis.text.split("On the right:")
    for (_, label), side in axis.categories["side"].items():
        assert (label in left, label in right) == (side == "left", side == "right")


def test_points_that_all_tie_with_the_average_are_all_kept():
    frame = pl.DataFrame({"a": list("xxyy"), "b": list("uuvv")})
    axis = frame.mca().interpret(1)
    assert len(axis.categories) == 4
    assert "exactly the average" in axis.text


def test_a_threshold_that_nothing_reaches_gives_empty_tables(survey, convert):
    axis = convert(survey).mca(QUESTIONS).interpret(1, threshold=0.9)
    assert len(axis.categories) == len(axis.deviations) == 0
    assert "No contribution to axis 1 exceeds the threshold" in axis.text


@pytest.mark.parametrize("threshold", [3.4, -0.1, "5%", True, float("nan")])
def test_a_threshold_must_be_a_share(survey, threshold):
    with pytest.raises(fs.FramestatError, match="threshold must be a share"):
        survey.mca(QUESTIONS).interpret(1, threshold=threshold)


def test_an_axis_that_is_not_shown_is_refused(survey):
    with pytest.raises(fs.FramestatError, match="no axis 9"):
        survey.mca(QUESTIONS).interpret(9)
