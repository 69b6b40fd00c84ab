import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import framestat as fs
from framestat._text.wording import TEMPLATES, read_entries
from tests.support import QUESTIONS, SMOKING


@pytest.fixture
def ax():
    return Figure((6.8, 5.6)).add_subplot()


def written(ax):
    ax.figure.savefig(io.BytesIO(), format="png")
    return [text.get_text() for text in ax.texts if text.get_visible() and text.get_text()]


def outline_centres(ax):
    curves = [line.get_xydata() for line in ax.lines]
    outlines = [curve[:-1] for curve in curves if np.allclose(curve[0], curve[-1])]
    return sorted(outline.mean(axis=0).tolist() for outline in outlines)


@pytest.mark.parametrize(
    "analyse", [lambda s: fs.mca(s, QUESTIONS), lambda s: fs.contingency(SMOKING * 10)]
)
def test_the_map_of_stability_has_an_ellipse_about_each_category(analyse, survey, ax):
    found = analyse(survey).stability(10)
    assert found.plot((2, 1), ax=ax) is ax
    expected = sorted(found.categories[["axis_2", "axis_1"]].to_numpy().tolist())
    np.testing.assert_allclose(outline_centres(ax), expected, atol=1e-9)
    assert len(written(ax)) > len(expected) / 2


def test_a_pca_has_no_category_to_draw(survey, ax):
    with pytest.raises(fs.FramestatError, match=r"\.numeric"):
        fs.mixed(survey, ["x", "y"]).stability(5).plot(ax=ax)


def test_the_map_of_a_typology_names_and_circles_each_cluster(survey, ax):
    found = fs.mca(survey, QUESTIONS).rotate(2).cluster(3)
    found.plot(ax=ax, language="fr")
    np.testing.assert_allclose(outline_centres(ax), sorted(found.mean_points.to_numpy().tolist()))
    assert [text[:8] for text in written(ax)] == ["Classe 1", "Classe 2", "Classe 3"]


@pytest.mark.parametrize("count", [1, 3, 6])
def test_the_tree_lists_each_variable_under_its_cluster_as_typed(count, survey, ax):
    found = fs.cluster_variables(survey, QUESTIONS, count, variable_labels={"q1": "$5_or$ <b>"})
    listed, cluster = {}, None
    for text in written(found.plot(ax=ax)):
        cluster = int(text[8:]) if text.startswith("Cluster ") else cluster
        listed[text] = cluster
    expected = found.clusters["cluster"].rename({"q1": "$5_or$ <b>"}).to_dict()
    assert {name: listed[name] for name in expected} == expected


def test_french_has_every_sentence_of_the_inference():
    english, french = (
        {key for key in read_entries(TEMPLATES / "wording" / code) if key.startswith("inference.")}
        for code in ("en", "fr")
    )
    assert english == french != set()
