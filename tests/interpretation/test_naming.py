import pytest

from framestat._interpretation.naming import Naming
from framestat._text.wording import Note, wording
from tests.report.provenances import garden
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


@pytest.mark.parametrize("way", ["full", "short", "spoken", "tag"])
def test_no_two_variables_are_cited_alike(survey, way):
    same = "Taking everything together, how much do you like the plan shown above?"
    labels = {"q1": same, "q2": same, "q3": "q4"}
    frame = survey[QUESTIONS].rename(columns={"q5": "a\nb", "q6": "a b"})
    for fit in (frame.mca(variable_labels=labels)._fit, garden()._fit):
        cited = list(map(getattr(Naming(fit, wording()), way), fit.titles))
        assert len(set(cited)) == len(cited)


def test_a_box_is_cited_by_its_own_words_and_its_question_only_where_it_has_a_namesake():
    naming = Naming(garden()._fit, wording())
    assert [naming.point("Owned: Hoe", label) for label in ("Yes", "No")] == [
        "Hoe",
        "Hoe (unticked)",
    ]
    assert naming.point("Wanted: Rake", "No") == "Rake (Tools wanted) (unticked)"
    points = [("Owned: Hoe", "No"), ("Wanted: Rake", "Yes"), ("Owned: Rake", "Yes")]
    assert naming.phrases(points) == [
        "“Rake”, and fewer ticks for “Hoe” (Tools owned)",
        "“Rake” (Tools wanted)",
    ]


def test_items_with_the_same_answer_share_a_phrase_under_their_question():
    naming = Naming(garden()._fit, wording())
    points = [("Roses", "A lot"), ("Age", "Old"), ("Ferns", "A lot")]
    expected = ["“A lot” for Roses and Ferns (Plants liked)", "“Old” (How old are you?)"]
    assert naming.phrases(points) == expected


def test_a_scale_read_as_numbers_is_cited_by_its_ends():
    naming = Naming(garden(as_numbers=True)._fit, wording())
    assert naming.phrases([("Roses", None)]) == ["toward “Very much” on Roses (Plants liked)"]
    assert "“Not at all”" in naming.phrases([("Roses", None)], low=True)[0]
    assert naming.point("Roses", "Roses") == "Roses → Very much"


def test_many_variables_take_the_colour_of_their_question():
    fit = garden()._fit
    naming = Naming(fit, wording())
    keys = {naming.hue(variable): naming.key(variable) for variable in fit.titles}
    assert keys == {0: "Tools owned", 1: "Tools wanted", 2: "Plants liked", 3: "How old are you?"}


def test_a_note_names_six_and_counts_the_rest():
    note = Note("constant", {"columns": list("abcdefghij")})
    said = Naming(garden()._fit, wording()).note(note)
    assert said == "Left out as constant: a, b, c, d, e, f and 4 more."
    assert note.text().endswith("i and j.")


def test_two_merged_steps_share_their_common_word_on_a_map():
    naming = Naming(garden()._fit, wording())
    assert naming.point("Roses", "Agree / Strongly agree") == "Roses: (Strongly) agree"
    assert naming.point("Roses", "Agree / Disagree") == "Roses: Agree / Disagree"
