import io

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import framestat as fs
from framestat._demo.survey import ACTIVE_COLUMNS, demo_survey
from framestat._plots.drawing.hooks import Tips
from tests.plots.drawn import assert_same_points, has_line, labels, markers, new_axes, overlaps
from tests.report.surveys import HOSTILE, hostile_survey, long_survey
from tests.support import QUESTIONS, SMOKING, simulated_survey, to_polars

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def frame():
    return simulated_survey()


@pytest.fixture(scope="module")
def result(frame):
    return frame.mca(QUESTIONS, weights="weight").rotate(3).supplement(["group", "x"])


@pytest.fixture(scope="module")
def taste_sized():
    return demo_survey().mca(list(ACTIVE_COLUMNS), passive=["Don't know", "Poetry"])


FIGURES = ["scree", "categories", "contributions", "loadings"]
ANALYSIS_FIGURES = [*FIGURES, "individuals", "supplementary", "variables", "circle"]


@pytest.mark.parametrize("name", ANALYSIS_FIGURES)
def test_a_figure_draws_on_the_given_axes_and_changes_nothing_else(result, name):
    before, ax = dict(matplotlib.rcParams), new_axes(layout="constrained")
    assert getattr(result.plot, name)(axes=(1, 3), ax=ax, language="fr") is ax
    assert overlaps(ax) == []
    assert dict(matplotlib.rcParams) == before
    assert pyplot.get_fignums() == []


@pytest.mark.parametrize("name", [*FIGURES, "biplot"])
def test_a_figure_of_a_table_makes_its_own_axes(name):
    ax = getattr(SMOKING.mca.contingency().rotate().plot, name)()
    ax.figure.savefig(io.BytesIO(), format="pdf")
    assert ax.has_data()
    pyplot.close(ax.figure)


def test_every_label_of_the_taste_map_finds_room(reference_survey):
    result = reference_survey("taste").mca(["TV", "Film", "Art", "Eat"])
    ax = result.plot.categories(ax=new_axes())
    assert len(labels(ax)) == 29
    assert overlaps(ax) == []


def test_labels_stay_apart_and_inside_when_the_figure_shrinks(taste_sized):
    ax = taste_sized.plot.categories(ax=new_axes(layout="constrained"))
    assert len(labels(ax)) == 29
    assert overlaps(ax) == []
    ax.get_legend().remove()
    ax.figure.set_size_inches(3.4, 3)
    assert overlaps(ax) == []
    for text in (text for text in labels(ax) if text.get_transform() is ax.transData):
        assert all(ax.bbox.contains(*corner) for corner in text.get_window_extent().corners())


def test_labels_are_placed_the_same_way_at_every_run(taste_sized):
    first, second = (labels(taste_sized.plot.categories(ax=new_axes())) for _ in range(2))
    assert [text.get_position() for text in first] == [text.get_position() for text in second]


def test_a_crowded_map_labels_the_strongest_points_and_says_so():
    result = long_survey(60, 400).mca([f"Q{number}" for number in range(1, 61)])
    ax = result.plot.categories(ax=new_axes())
    texts = [text.get_text() for text in labels(ax)]
    strongest = result.categories.contributions[["axis_1", "axis_2"]].sum(axis=1).idxmax()
    assert overlaps(ax) == []
    assert ": ".join(strongest) in texts
    assert f"Main points labelled ({len(texts) - 1} of 240)" in texts


def test_a_map_has_the_coordinates_equal_scales_and_titled_axes(result):
    ax = result.name_axes({3: "Third"}).plot.categories((3, 1), ax=new_axes((8, 4)))
    plane = ["axis_3", "axis_1"]
    assert_same_points(markers(ax, hollow=False), result.categories.coordinates[plane])
    assert_same_points(markers(ax, hollow=True), result.supplementary.categories.coordinates[plane])
    ax.figure.canvas.draw()
    across, up = np.diff(ax.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up)
    rate = result.rotation.variances["rate"][3]
    assert ax.get_xlabel() == f"Axis 3: Third ({rate:.1%} of the variance)"


def test_a_threshold_keeps_only_the_categories_above_it(result):
    ax = result.plot.categories(threshold=0.1, supplementary=False, ax=new_axes())
    plane = ["axis_1", "axis_2"]
    kept = (result.categories.contributions[plane] > 0.1).any(axis=1)
    assert_same_points(markers(ax), result.categories.coordinates[plane][kept])


def test_ranges_are_joined_in_their_order_without_the_unknown(frame, result):
    order = ["<9", "10-19", "20-59", ">=60"]
    income = pd.qcut(frame["x"], 4, labels=order).astype(str).mask(frame.index < 40, "Unknown")
    placed = result.supplement(income.to_frame("income"))
    ax = placed.plot.supplementary(variables="income", ax=new_axes())
    coordinates = placed.supplementary.categories.coordinates.loc["income"]
    assert has_line(ax, coordinates.loc[order].to_numpy()[:, :2])
    assert len(markers(ax)) == 5


@pytest.mark.parametrize("by", ["group", "q3"])
def test_groups_have_their_mean_points_and_concentration_ellipses(frame, by):
    result = frame.mca(QUESTIONS)
    ax = result.plot.individuals(by=by, ax=new_axes())
    outlines = [line.get_xydata() for line in ax.lines if len(line.get_xydata()) == 61]
    groups = result.individuals.coordinates[["axis_1", "axis_2"]].groupby(frame[by])
    for outline, (_, members) in zip(outlines, groups, strict=True):
        assert has_line(ax, members.mean().to_numpy()[None])
        offsets = outline - members.mean().to_numpy()
        squares = np.sum(offsets @ np.linalg.inv(members.cov(ddof=0)) * offsets, axis=1)
        np.testing.assert_allclose(squares, 4)


def test_supplementary_rows_are_a_group_with_its_mean_point(frame):
    result = frame.mca(QUESTIONS, supplementary_rows=frame.index < 30).rotate(3)
    mean = result.supplementary.individuals.coordinates.mean().to_numpy()
    assert has_line(result.plot.individuals((2, 3), ax=new_axes()), mean[None, 1:])


@pytest.mark.parametrize("lazy", [False, True])
def test_the_shades_of_a_large_cloud_hold_their_shares_of_it(lazy):
    rng = np.random.default_rng(0)
    numbers = pd.DataFrame(rng.standard_normal((20_000, 2)) @ rng.standard_normal((2, 4)))
    frame = to_polars(numbers)
    ax = (frame.lazy() if lazy else frame).mca.mixed(n_axes=2).plot.individuals(ax=new_axes())
    places = frame.mca.mixed(n_axes=2).individuals.coordinates.drop("row").to_numpy()
    held = [shade.get_paths()[0].contains_points(places).mean() for shade in ax.collections]
    assert held == pytest.approx([0.99, 0.9, 0.75, 0.5, 0.25], abs=0.025)


def test_bars_are_the_signed_contributions_with_the_threshold(result):
    ax, axis = result.plot.contributions(2, ax=new_axes()), result.interpret(2)
    signed = axis.categories["contribution"] * np.sign(axis.categories["coordinate"])
    assert [bar.get_width() for bar in ax.patches] == pytest.approx(sorted(signed, reverse=True))
    assert {round(line.get_xdata()[0] / axis.threshold) for line in ax.lines} == {-1, 0, 1}


def test_the_scree_plot_has_the_eigenvalues_and_the_modified_rates(result):
    ax, table = result.plot.scree(ax=new_axes()), result.eigenvalues
    assert [bar.get_height() for bar in ax.patches] == pytest.approx(list(table["eigenvalue"]))
    assert ax.texts[0].get_text() == f"{100 * table['modified_rate'][1]:.0f}"


def test_the_heat_map_and_the_variables_show_before_and_after(frame, result):
    before = frame.mca(QUESTIONS, weights="weight", n_axes=3).variables.squared_loadings
    after = result.variables.squared_loadings
    ax = result.plot.loadings(ax=new_axes())
    names = [text.get_text() for text in ax.get_yticklabels()]
    cells = np.asarray(ax.collections[0].get_array()).reshape(6, 7)
    np.testing.assert_allclose(cells[:, :3], before.loc[names])
    np.testing.assert_allclose(cells[:, 4:], after.loc[names])
    ax = result.plot.variables(ax=new_axes())
    assert_same_points(markers(ax, hollow=True), before.to_numpy()[:, :2])
    assert_same_points(markers(ax, hollow=False), after.to_numpy()[:, :2])


def test_the_circle_has_the_correlations(frame):
    result = frame.mca.mixed([*QUESTIONS, "x", "y"])
    scores = result.individuals.coordinates[["axis_1", "axis_2"]]
    expected = [scores.corrwith(frame[name]) for name in "xy"]
    assert_same_points(result.plot.circle(ax=new_axes()).findobj(Tips)[0].places, expected)


@pytest.mark.parametrize("method", ["varimax", "quartimin"])
def test_the_biplots_arrows_lead_to_the_points_by_their_rotated_coordinates(method):
    principal = SMOKING.mca.contingency(scaling="symmetrical")
    rotated = principal.rotate(2, method)
    ax = rotated.plot.biplot(ax=new_axes())
    arrows = np.array([text.xy for text in ax.texts if getattr(text, "arrow_patch", None)])
    directions = arrows / np.linalg.norm(arrows, axis=1, keepdims=True)
    points = pd.concat([rotated.rows.coordinates, rotated.columns.coordinates]).to_numpy()
    assert_same_points(markers(ax), points @ directions)


def test_labels_are_printed_as_typed():
    ax = hostile_survey().iloc[:, :4].mca().plot.categories(ax=new_axes())
    texts = {text.get_text().replace("\n", " ") for text in labels(ax)}
    assert texts >= set(HOSTILE[1:6])
    assert not any(text.get_parse_math() for text in ax.texts)
    assert "_q" in [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("categories", {"axes": (1, 1)}, "two different axes"),
        ("categories", {"axes": 1}, "two different axes"),
        ("categories", {"axes": (1, 7)}, "no axis 7"),
        ("categories", {"which": "best"}, "which='best'"),
        ("categories", {"ax": "left"}, "Matplotlib Axes"),
        ("contributions", {"threshold": 0.9}, "lower one"),
        ("individuals", {"by": "gruop"}, "did you mean 'group'"),
        ("individuals", {"by": "y"}, "is numeric"),
        ("supplementary", {"variables": "q1"}, "no categorical supplementary"),
        ("circle", {"supplementary": False}, "needs numeric variables"),
        ("scree", {"language": "xx"}, "language='xx'"),
    ],
)
def test_a_bad_argument_is_explained_and_opens_no_figure(result, name, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        getattr(result.plot, name)(**options)
    assert pyplot.get_fignums() == []
