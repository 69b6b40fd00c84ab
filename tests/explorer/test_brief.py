"""The brief that is taken away, and a definition that is dropped on its export."""

import pytest

import framestat as fs
from tests.explorer.driving import RefusedError
from tests.support import SMOKING, simulated_survey

SURVEY = simulated_survey(200)[["q1", "q2", "q3", "q4", "q5", "weight"]]
DICTIONARY = "\n".join(
    [
        "Variable / Field Name,Form Name,Field Type,Field Label,"
        '"Choices, Calculations, OR Slider Labels"',
        *(f'{x},main,radio,Do you like {x}s?,"1, Yes | 2, No"' for x in ("cat", "dog", "hen")),
    ]
).encode()
CODED = (SURVEY[["q1", "q2", "q3"]] == "a").add(1).set_axis(["cat", "dog", "hen"], axis=1)


def test_the_brief_settles_its_own_axes_until_the_user_chooses_some(client, tmp_path):
    own, path = client(SURVEY), tmp_path / "brief.html"
    own.ask("output", title="Ours", stability=False)
    own.ask("set", weights=None)
    fs.questionnaire(SURVEY).brief(path, title="Ours", weights=None)
    first = own.download("brief_html").decode()
    assert first == path.read_text(encoding="utf-8")
    own.ask("name", axis=1, name="My own theme")
    assert "My own theme" in own.download("brief_html").decode()


def test_a_table_has_no_brief(client):
    with pytest.raises(RefusedError, match="two-way table"):
        client(SMOKING).ask("write", kind="brief_pdf")


@pytest.mark.parametrize("is_file", [True, False])
def test_a_dropped_definition_goes_with_the_open_data(client, is_file):
    own = client(None if is_file else CODED)
    if is_file:
        with pytest.raises(RefusedError, match="drop the export first"):
            own.upload("dictionary.csv", DICTIONARY)
        own.upload("pets.csv", CODED.to_csv(index=False).encode())
    state = own.upload("dictionary.csv", DICTIONARY)
    assert "definition='dictionary.csv'" in state["script"].replace('"', "'")
    assert state["survey"]["questions"][0]["text"] == "Do you like cats?"
    assert set(own.result.categories.summary.index.get_level_values(1)) == {"Yes", "No"}
    assert own.ask("undo")["definition"] is None


def test_a_definition_of_another_survey_is_refused_and_the_data_stay(client):
    own = client(SURVEY)
    before = own.ask("state")["version"]
    with pytest.raises(RefusedError):
        own.upload("dictionary.csv", DICTIONARY)
    assert own.ask("state")["version"] == before
