"""A result with one axis, and the two trees."""

import numpy as np
import pytest
from matplotlib.colors import to_hex
from scipy.cluster.hierarchy import linkage

from framestat._plots.drawing.palette import COLOURS
from tests.plots.drawn import new_axes, overlaps, texts, tipped
from tests.report.reading import written
from tests.report.surveys import long_survey
from tests.support import QUESTIONS

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def single(people):
    return people.mca(QUESTIONS, weights="weight", n_axes=1, supplementary=["group"])


def test_one_axis_has_each_variables_categories_along_a_line(single):
    places = tipped(ax := single.plot.categories(ax=new_axes()))
    lanes = {}
    for (variable, label), x in single.categories.coordinates["axis_1"].items():
        assert places[label][0] == pytest.approx(x)
        lanes.setdefault(variable, set()).add(places[label][1])
    assert list(lanes.values()) == [{-at} for at in range(6)]
    assert (ax.get_ylabel(), len(ax.get_yticks())) == ("", 0)
    assert len(texts(ax)) == len(places)
    assert overlaps(ax) == []


def test_any_axis_of_a_result_can_be_drawn_alone(turned):
    ax = turned.plot.supplementary((3,), ax=new_axes())
    expected = turned.supplementary.categories.coordinates.loc["group", "axis_3"]
    assert {label: x for label, (x, _) in tipped(ax).items()} == pytest.approx(dict(expected))
    assert ax.get_xlabel().startswith("Axis 3")


def test_of_too_many_variables_the_least_share_a_line_and_all_points_are_drawn():
    result = long_survey(30, 200).iloc[:, :30].mca(n_axes=1)
    ax = result.plot.categories(ax=new_axes())
    heights = np.concatenate([each.get_offsets()[:, 1] for each in ax.collections[:-1]])
    sizes = np.unique(heights, return_counts=True)[1]
    assert (sizes.sum(), set(sizes[1:])) == (120, {4})


def test_the_individuals_are_a_weighted_histogram_over_their_groups(people, single):
    ax = single.plot.individuals(by="group", ax=new_axes())
    scores, weights = single.individuals.coordinates["axis_1"], people["weight"]
    heights = np.array([bar.get_height() for bar in ax.patches])
    right = np.array([bar.get_center()[0] > 0 for bar in ax.patches])
    assert heights[right].sum() / heights.sum() == pytest.approx(
        np.average(scores > 0, weights=weights)
    )
    top = people["group"] == "top"
    mean = np.average(scores[top], weights=weights[top])
    reach = 2 * np.sqrt(np.average((scores[top] - mean) ** 2, weights=weights[top]))
    spans = [line.get_xdata() for line in ax.lines if len(line.get_xdata()) == 2]
    assert any(np.allclose(span, [mean - reach, mean + reach]) for span in spans)


def test_stability_on_a_line_draws_the_intervals_of_its_table(single):
    stability = single.stability(10)
    ax = stability.plot(ax=new_axes())
    spans = np.array([line.get_xdata() for line in ax.lines if line.get_linewidth() > 1])
    intervals = stability.categories[["axis_1_low", "axis_1_high"]].to_numpy()
    assert len(spans) == min(len(intervals), 20)
    assert all(np.isclose(intervals, span).all(axis=1).any() for span in spans)


def test_a_report_of_one_axis_has_its_lines_and_the_typologys_tree(single, tmp_path):
    page = written(single, tmp_path, stability=False, typology=3)
    figures = [each["aria-label"] for each in page.tags("svg")]
    assert figures[0] == "The active categories along the axis."
    for start in ("Contributions to", "The supplementary categories", "The top of", "The clusters"):
        assert any(each.startswith(start) for each in figures), start


def test_the_tree_forks_at_the_costs_of_wards_last_merges(people):
    result = people.mca.mixed(["x", "y", "weight"], n_axes=3)
    ax = result.cluster(4).plot_tree(ax=new_axes())
    places = result.individuals.coordinates.to_numpy()
    costs = linkage(places, "ward")[:, 2] ** 2 / 2 / np.sum(places**2)
    forks = np.unique(np.concatenate([line.get_xdata() for line in ax.lines[1:]]))[1:-1]
    np.testing.assert_allclose(forks, costs[-29:], rtol=1e-6)
    assert costs[-4] < ax.lines[0].get_xdata()[0] < costs[-3]


def test_a_branch_has_the_name_and_colour_of_its_cluster(people):
    """The smallest group is the far one, so its branch leaves at the root."""
    apart = np.repeat([0, 40, 400], [80, 50, 20])
    frame = people.assign(x=people["x"] + apart, y=people["y"] + apart)
    ax = frame.mca.mixed(["x", "y"]).cluster(3).plot_tree(ax=new_axes())
    assert texts(ax) == ["Cluster 1 (53%)", "Cluster 2 (33%)", "Cluster 3 (13%)"]
    coloured = [line for line in ax.lines if to_hex(line.get_color()) in COLOURS]
    assert to_hex(max(coloured, key=lambda line: max(line.get_xdata())).get_color()) == COLOURS[2]


def test_the_tree_of_variables_names_them_as_the_heat_map_does():
    frame = long_survey(6, 200).iloc[:, :6]
    tree = frame.mca.cluster_variables(n_clusters=2).plot(ax=new_axes((9, 4)))
    names = {
        each.get_text() for each in frame.mca().plot.loadings(ax=new_axes((9, 4))).get_yticklabels()
    }
    assert all(name.startswith("…") for name in names)
    assert names <= set(texts(tree))
