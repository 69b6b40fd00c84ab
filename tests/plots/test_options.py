"""Which categories are drawn, and their colours, sizes and labels."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import seaborn
from matplotlib import pyplot
from matplotlib.colors import to_rgb

import framestat as fs
from framestat._plots.drawing.palette import COLOURS, SLATE, parse_palette
from tests.plots.drawn import legend, mark_at, marks, new_axes, texts, tipped
from tests.report.reading import written
from tests.report.surveys import long_survey
from tests.support import QUESTIONS, SMOKING

pytestmark = pytest.mark.filterwarnings("error")
PLANE = ["axis_1", "axis_2"]
HOUSE = ["#120001", "#003402", "#000356", "#450045", "#004546", "#474700", "#272727"]
DEFAULTS = re.compile("|".join(COLOURS[:-1]))


def test_variables_keeps_the_named_ones_also_in_a_loaded_model(turned, tmp_path):
    turned.save(tmp_path / "model.framestat")
    for result in (turned, fs.load(tmp_path / "model.framestat")):
        ax = result.plot.categories(variables=["q1", "gr*"], size="cos2", ax=new_axes())
        assert set(tipped(ax)) == {"q1a", "q1b", "low", "mid", "top"}


def test_labels_come_with_or_without_their_variable(survey):
    plot = survey.mca(QUESTIONS, supplementary=["group"]).plot

    def said(flag):
        return set(
            texts(plot.categories(variables=["q1", "group"], with_variable=flag, ax=new_axes()))
        )

    assert said(None) == {"q1: a", "q1: b", "low", "mid", "top"}
    assert said(False) == {"a", "b", "low", "mid", "top"}
    assert said(True) == {"q1: a", "q1: b", "group: low", "group: mid", "group: top"}


def test_areas_are_in_proportion_to_contributions_and_shades_darken_with_cos2(turned):
    ax = turned.plot.categories(size="contribution", hue="cos2", ax=new_axes())
    tables, variances = turned.categories, turned.rotation.variances["variance"][:2].to_numpy()
    colours, areas = zip(
        *(mark_at(ax, each) for each in tables.coordinates[PLANE].values), strict=True
    )
    shares, areas = tables.contributions[PLANE].to_numpy() @ variances, np.array(areas)
    seen = areas > areas.min()
    np.testing.assert_allclose(areas[seen] / areas.max(), shares[seen] / shares.max())
    lightness = np.array([sum(to_rgb(each)) for each in colours])
    in_order = lightness[np.argsort(tables.cos2[PLANE].sum(axis=1).to_numpy())]
    assert (np.diff(in_order) <= 0).all()
    assert in_order[0] > in_order[-1]


def test_cos2_on_an_oblique_plane_is_what_its_two_axes_explain_together(people):
    result = people.mca(QUESTIONS).rotate(3, "quartimin")
    ax = result.plot.categories(variables="q4", size="cos2", ax=new_axes())
    chosen = pd.get_dummies(people["q4"], dtype=float)
    chosen -= chosen.mean()
    residuals = np.linalg.lstsq(result.individuals.coordinates[PLANE], chosen, rcond=None)[1]
    explained = 1 - residuals / (chosen**2).sum().to_numpy()
    areas = np.array([area for *_, area in marks(ax)])
    seen = areas > areas.min()
    np.testing.assert_allclose(areas[seen] / areas.max(), explained[seen] / explained.max())


RANKS = ["high", "high", "low", "low", None]


@pytest.mark.parametrize(
    "by",
    [
        RANKS,
        pd.Series(RANKS),
        pd.Series(RANKS, SMOKING.index)[::-1],
        dict(zip(SMOKING.index, RANKS[:4], strict=False)),
    ],
)
def test_a_tables_rows_take_the_colour_of_their_group(by):
    table = SMOKING.mca.contingency()
    ax = table.plot.biplot(by=by, ax=new_axes())
    colours = [mark_at(ax, place)[0] for place in table.rows.coordinates.values]
    assert colours == [COLOURS[0], COLOURS[0], COLOURS[1], COLOURS[1], SLATE]
    assert legend(ax)[:3] == ["high", "low", "Other rows"]


@pytest.mark.parametrize(
    ("by", "message"),
    [
        ("rank", "give the values"),
        (["a", "b"], "has 2 values"),
        ({"Nobody": "a"}, "which is no row"),
    ],
)
def test_groups_that_do_not_fit_the_rows_are_explained(by, message):
    with pytest.raises(fs.FramestatError, match=message):
        SMOKING.mca.contingency().plot.categories(by=by)


def test_every_figure_takes_its_colours_from_the_palette(people, turned):
    mixed, typology = people.mca.mixed([*QUESTIONS[:2], "x"]), turned.cluster(3)
    own = ["scree", "categories", "contributions", "individuals", "supplementary", "variables"]
    figures = [getattr(turned.plot, name) for name in own]
    figures += [mixed.plot.circle, mixed.plot.biplot, SMOKING.mca.contingency().plot.biplot]
    figures += [typology.plot, typology.plot_tree, turned.stability(5).plot]
    for draw in [*figures, people.mca.cluster_variables(QUESTIONS).plot]:
        draw(palette=HOUSE, ax=new_axes()).figure.savefig(page := io.StringIO(), format="svg")
        assert re.search("|".join(HOUSE), page.getvalue()), draw
        assert not DEFAULTS.search(page.getvalue()), draw


def test_a_reports_figures_and_tables_take_the_palette(turned, tmp_path):
    options = {"stability": False, "typology": 3, "sections": ["findings", "data", "typology"]}
    written(turned, tmp_path, palette=HOUSE, **options)
    page = next(tmp_path.glob("*.html")).read_text(encoding="utf-8")
    assert all(colour in page for colour in HOUSE[:6])
    assert not DEFAULTS.search(page)


def test_a_palette_is_a_name_or_colours_and_a_pair_with_a_marker_does_not_return_early():
    assert list(parse_palette("Set2").colours) == seaborn.color_palette("Set2").as_hex()
    assert parse_palette(["Set2"]) == parse_palette("Set2")
    assert parse_palette(["red", (0, 0, 1)]).colours == ("#ff0000", "#0000ff")
    seven = parse_palette(HOUSE)
    assert len({(seven.colour(hue), seven.marker(hue)) for hue in range(49)}) == 49


def test_a_pale_colour_is_darkened_for_its_labels_alone(turned):
    ax = turned.plot.categories(variables="q1", palette="#ffff99", ax=new_axes())
    assert {colour for _, colour, _ in marks(ax)} == {"#ffff99"}
    assert all(max(to_rgb(text.get_color())) < 0.6 for text in ax.texts)


def colours_by_variable(result, **options):
    ax = result.plot.variables(before=False, ax=new_axes(), **options)
    loadings = result.variables.squared_loadings[PLANE]
    return pd.Series([mark_at(ax, place)[0] for place in loadings.values], loadings.index)


@pytest.mark.parametrize("pattern", ["Q{}_{}", "{}x{}", "Question {} - item {}", "q_{}_{}"])
def test_over_eight_variables_take_the_colour_of_the_question_in_their_names(pattern):
    frame = long_survey(12, 200).iloc[:, :12]
    frame.attrs, frame.columns = {}, [pattern.format(at // 4, at % 4) for at in range(12)]
    assert colours_by_variable(frame.mca(n_axes=2)).tolist() == np.repeat(COLOURS[:3], 4).tolist()


def test_over_eight_variables_take_the_colour_of_their_heading():
    names = [f"Q{at}" for at in range(1, 11)]
    result = long_survey(10, 200).mca.mfa({"Odd": names[::2], "Even": names[1::2]}, n_axes=2)
    assert colours_by_variable(result)[names].tolist() == [*COLOURS[:2]] * 5
    assert legend(result.plot.categories(variables="Even", ax=new_axes())) == ["Even"]


@pytest.mark.parametrize("name", ["categories", "biplot"])
def test_chosen_variables_of_one_question_are_told_apart(name):
    frame = long_survey(12, 200).iloc[:, :12]
    frame.attrs, frame.columns = {}, [f"Q{at // 4}_{at % 4}" for at in range(12)]
    draw = getattr(frame.mca(n_axes=2).plot, name)
    ax = draw(variables=["Q1_0", "Q1_3"], ax=new_axes())
    assert legend(ax) == ["Q1_0", "Q1_3"]
    assert {colour for _, colour, _ in marks(ax)} == set(COLOURS[:2])
    assert legend(draw(variables=["Q1*", "Q2*"], ax=new_axes())) == ["Q1…", "Q2…"]


def test_a_questionnaire_of_lone_questions_has_colours_and_is_chosen_by_its_texts():
    topics = "trains, gardens, novels, taxes, schools, rivers, markets, films, bread, chess"
    asked = [
        f"All things considered, what would you say of {x} these days?" for x in topics.split(", ")
    ]
    frame = long_survey(10, 300).iloc[:, :10].astype(str).set_axis(asked, axis=1)
    frame = frame.apply(lambda column: column + f" {asked.index(column.name)}th way")
    frame.attrs = {}
    result = fs.questionnaire(frame).mca(asked, n_axes=2)
    assert set(colours_by_variable(result)) == set(COLOURS)
    ax = result.plot.categories(variables=asked[:2], ax=new_axes())
    assert len({colour for _, colour, _ in marks(ax)}) == 2


def test_a_legend_says_what_grey_stands_for():
    ax = long_survey(30, 200).iloc[:, :30].mca(n_axes=2).plot.categories(ax=new_axes())
    assert legend(ax)[7:] == ["Other variables"]


@pytest.mark.parametrize("count", [11, 30])
def test_without_questions_no_colour_repeats_and_the_weakest_variables_are_grey(count):
    result = long_survey(count, 200).iloc[:, :count].mca(n_axes=2)
    colours = colours_by_variable(result)
    weakest = result.variables.squared_loadings.sum(axis=1).nsmallest(count - 7).index
    assert set(colours[weakest]) == {SLATE}
    assert colours.drop(weakest).tolist() == list(COLOURS[:7])
    assert colours_by_variable(result, palette="tab20").nunique() == min(count, 20)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("categories", {"variables": ["q11"]}, "did you mean 'q1'"),
        ("categories", {"variables": []}, "variables is empty"),
        ("categories", {"hue": "mass"}, "hue='mass' is not known"),
        ("categories", {"with_variable": "no"}, "True, False or None"),
        ("supplementary", {"size": "contribution"}, "use 'cos2'"),
        ("biplot", {"variables": "group", "hue": "contribution"}, "use 'cos2'"),
        ("scree", {"palette": "Set22"}, "'Set22' is no palette"),
        ("biplot", {"palette": ["red", "url(#a)"]}, "no colour"),
        ("variables", {"palette": {"q1": "red"}}, "a list of colours"),
    ],
)
def test_a_bad_option_is_explained_and_opens_no_figure(turned, name, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        getattr(turned.plot, name)(**options)
    assert pyplot.get_fignums() == []
