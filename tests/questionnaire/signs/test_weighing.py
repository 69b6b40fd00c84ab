import pytest

from framestat._questionnaire.recognition.signs.weighing import Proposal, settle


@pytest.mark.parametrize(
    ("strengths", "reading", "rival"),
    [
        ((None, None), "plain", None),
        (("sure", "sure"), "a", None),
        (("likely", "sure"), "b", None),
        (("likely", None), "a", "plain"),
        (("likely", "likely"), "a", "b"),
        (("hint", "likely"), "b", "a"),
        (("hint", "hint"), "plain", "a"),
    ],
    ids=str,
)
def test_the_strongest_sign_wins_and_the_runner_up_is_kept(strengths, reading, rival):
    proposals = [
        own and Proposal(name, own, name) for name, own in zip("ab", strengths, strict=True)
    ]
    verdict = settle([lambda _, own=own: own for own in proposals], None, "plain")
    assert (verdict.reading, verdict.rival) == (reading, rival)
