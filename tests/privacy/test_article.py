"""An article's table and paragraph show nothing that one person typed."""

import pytest

import framestat as fs
from tests.privacy.marked import GENDER, MOODS, PET, TRAVEL, marked_export, marks_in, marks_of


@pytest.fixture(scope="module")
def results():
    survey = fs.questionnaire(marked_export())
    asked = {"supplementary": [GENDER, "Interviewer", "Q22"], "categorical": GENDER}
    return [
        survey.mca([*MOODS, PET, TRAVEL], min_frequency=0, **asked),
        survey.mca([*MOODS, PET, TRAVEL]).net_of("Interviewer"),
        survey.crosstab("Interviewer", TRAVEL),
    ]


@pytest.mark.parametrize("suffix", [".docx", ".tex", ".md"])
def test_the_file_shows_no_mark_though_the_frame_does(results, suffix, tmp_path):
    frames = [
        each.article_table(tmp_path / f"{at}{suffix}", min_group=1)
        for at, each in enumerate(results)
    ]
    assert "zqpet" in marks_of(frames[0].to_csv())
    assert marks_in(tmp_path) == set()


def test_the_paragraph_shows_no_mark(results):
    assert marks_of(" ".join(each.methods_paragraph() for each in results)) == set()
