import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks import planted
from benchmarks.planted import Plan
from tests.document.test_pdf import pdf_of, texts
from tests.report.reading import written
from tests.report.surveys import long_survey

pytestmark = pytest.mark.filterwarnings("error")


def plan(n_answers=5):
    return Plan(np.random.default_rng(0), 1500, n_answers, None)


def troubled():
    """A filter, a response style, four odd people and more axes than stand above chance."""
    frame = planted.styled(plan(), ends=0.7).astype(object)
    skips = frame.index % 5 < 2
    frame.loc[skips, "q12":] = 99
    frame.iloc[:4, :9] = 0
    frame = frame.assign(q_owner=np.where(skips, "No", "Yes"), side=frame["q0"] == 5)
    return plan().mca(frame, n_axes=14)


def test_each_pole_is_a_list_of_the_answers_on_its_side(tmp_path):
    result = plan(2).mca(planted.traits(plan(2), (3, 2), loading=0.9), n_axes=2)
    page = written(result, tmp_path, sections="findings")
    lists = [each["aria-label"] for each in page.tags("ul") if each.get("class") == "pole"]
    assert lists == ["Negative pole", "Positive pole"] * 2
    high = int(result.categories.coordinates.loc[("q0", "2"), "axis_1"] > 0)
    left, right = page.source.split('class="pole" aria-label')[1:3]
    assert f"</span> {2 - high} (" in left
    assert f"</span> {1 + high} (" in right


def test_it_holds_the_three_gravest_cautions_and_the_data_section_all(tmp_path):
    result = troubled()
    source = written(result, tmp_path, sections=["findings", "data"]).source
    first, data = (part.partition("</ul>")[0] for part in source.split("items caution")[1:])
    assert first.count("<li>") == 3 < data.count("<li>")
    assert first.index("4 individuals") < first.index("filter") < first.index("response style")


def test_it_leaves_bentlers_index_to_the_section_on_the_rotation(tmp_path):
    result = plan(2).mca(planted.traits(plan(2), correlation=0.4)).rotate()
    assert "Bentler" not in written(result, tmp_path, sections="findings").text
    assert "Bentler" in written(result, tmp_path, sections="rotation").text


def test_a_report_on_unrelated_answers_says_so_first_and_reads_no_axis(tmp_path):
    text = written(planted.noise(plan()).mca(), tmp_path).text
    assert "Findings Chance would give these axes" in text
    assert "pole" not in text
    assert "On the left" not in text


@pytest.mark.parametrize(
    "options", [{}, {"language": "fr", "paper": "letter", "subtitle": "Second wave"}]
)
@pytest.mark.parametrize(
    "make", [troubled, lambda: long_survey(60).mca(supplementary=["Sex", "Age"]).rotate(8)]
)
def test_the_findings_and_the_map_share_one_page(make, options, tmp_path):
    (page,) = texts(pdf_of(make(), tmp_path, sections="findings", **options))
    assert "Figure 1" in page


def test_an_answer_to_most_of_a_long_grid_is_one_line(tmp_path):
    latent = plan().latent((12, 4))[0]
    names = [f"Trust [source {at}]" for at in range(12)] + [f"Use [tool {at}]" for at in range(4)]
    frame = pd.DataFrame(np.where(latent > 0, "Agree", "Disagree"), columns=names)
    text = written(fs.questionnaire(frame).mca(), tmp_path, sections="findings").text
    assert "Trust: Agree, on 12 of 12 items" in text


def test_a_questionnaires_axis_for_the_map_is_no_caution():
    result = fs.questionnaire(planted.traits(plan(2), [8]).replace({1: "Rare", 2: "Often"})).mca()
    assert "only to draw the map" in " ".join(str(result).split())
    assert set(result.findings["kind"]) == {"scope", "axes", "poles"}
