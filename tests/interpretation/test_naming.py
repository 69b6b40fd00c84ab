import pytest

from framestat._interpretation.naming import Naming
from framestat._wording import wording
from tests.support import QUESTIONS

OPENINGS = ("How often do you watch the following: ", "How much do you enjoy the following: ")


@pytest.mark.parametrize(
    ("items", "shortened"),
    [
        (["news", "sport", "drama"] * 2, False),
        (["news", "sport", "drama", "art", "jazz", "golf"], True),
    ],
)
def test_a_shared_opening_is_dropped_only_if_the_questions_stay_distinct(survey, items, shortened):
    labels = {q: OPENINGS[at // 3] + items[at] for at, q in enumerate(QUESTIONS)}
    naming = Naming(survey.mca(QUESTIONS, variable_labels=labels)._fit, wording())
    spoken = [naming.spoken(name) for name in QUESTIONS]
    assert len(set(spoken)) == 6
    assert spoken[0] == ("…news" if shortened else labels["q1"])
