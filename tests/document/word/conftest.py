import pytest

import framestat as fs


@pytest.fixture(scope="package")
def result():
    survey = fs.demo_survey(400)
    return survey.mca(["Museums", "Reading", "Music"], supplementary="Gender", n_axes=2)
