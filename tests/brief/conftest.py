import pytest

import framestat as fs
from benchmarks.brief_surveys import simulated


@pytest.fixture(scope="package")
def planted():
    """Three traits and a gap by gender, in a weighted sample of clusters."""
    return simulated(1, 1_500, (6, 5, 4), sample="clustered", gap=0.2)


@pytest.fixture(scope="package")
def brief(planted):
    return fs.questionnaire(planted.frame).brief(**planted.options, date="")


@pytest.fixture(scope="package")
def demo(tmp_path_factory):
    path = tmp_path_factory.mktemp("brief") / "leisure_survey.csv"
    fs.demo_export(path)
    return fs.questionnaire(path)


@pytest.fixture(scope="package")
def demo_brief(demo):
    return demo.brief(date="")
