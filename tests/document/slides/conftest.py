import pptx
import pytest

import framestat as fs


@pytest.fixture(scope="package")
def survey(tmp_path_factory):
    path = tmp_path_factory.mktemp("slides") / "leisure_survey.csv"
    fs.demo_export(path)
    return fs.questionnaire(path)


@pytest.fixture(scope="package")
def brief(survey):
    return survey.brief(date="May 2030", author="The survey unit")


@pytest.fixture(scope="package")
def path(brief, tmp_path_factory):
    brief.write(path := tmp_path_factory.mktemp("slides") / "brief.pptx")
    return path


@pytest.fixture(scope="package")
def deck(path):
    return pptx.Presentation(path)
