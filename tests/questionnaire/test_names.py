import pytest

import framestat as fs
from framestat._questionnaire.recognition.names import Shortener
from tests.questionnaire.surveys import drawn, frame_with


@pytest.mark.parametrize(
    ("text", "name", "title"),
    [
        (
            "Which of the following garden tools do you own? Please select all that apply.",
            "Garden tools own",
            "Garden tools own",
        ),
        (
            "¿Cuál es la razón por la que dejaste el huerto urbano?",
            "Razón por dejaste huerto urbano",
            "¿Cuál es la razón por la que dejaste el huerto urbano?",
        ),
        (
            "Quel est le moyen de transport que vous préférez ?",
            "Moyen de transport que vous préférez",
            "Quel est le moyen de transport que vous préférez ?",
        ),
    ],
)
def test_names_are_short_and_titles_keep_the_grammar_that_a_language_needs(text, name, title):
    shorten = Shortener([text])
    assert (shorten(text), shorten.title(text)) == (name, title)


def test_debris_and_prompts_leave_the_texts():
    frame = frame_with(
        {
            "Do you sail?\x8c\xe6": drawn("Yes", "No"),
            "Which boats? - Dinghy": drawn("Dinghy", None, seed=1),
            "Which boats? - Yacht": drawn("Yacht", None, seed=2),
            "Which boats? - Other (please specify)": drawn("Other (please specify)", None, seed=3),
        }
    )
    survey = fs.questionnaire(frame)
    assert "Do you sail?" in set(survey.questions["text"])
    assert {"Dinghy", "Yacht", "Other"} <= set(survey.variables.index)


def test_a_column_with_no_name_is_called_by_its_place():
    frame = frame_with({"": drawn("Yes", "No")})
    assert f"column_{list(frame).index('') + 1}" in fs.questionnaire(frame).variables.index


def test_the_key_may_be_named_as_in_the_export():
    long = "Please give the code that you were sent with your invitation letter"
    codes = [f"R_{number:07d}" for number in range(len(drawn("Yes", "No")))]
    result = fs.questionnaire(frame_with({long: codes})).mca(key=long)
    assert result.individuals.coordinates.iloc[:, 0].tolist() == codes
