"""A damaged or hostile definition gives a clear error, or a questionnaire, and nothing else."""

import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import framestat as fs
from framestat._questionnaire.definitions import fields, loading
from tests.questionnaire.definitions import forms
from tests.reading.test_damaged import EDITS, seeded

CELLS = st.sampled_from(
    [
        *("", "1", "1, A | 1, B | 2, A", ", | ,", "nan, x", "((", "[plot] > 'x'", "${hours} < 3"),
        *("checkbox", "radio", "slider", "calc", "rank tools", "select_one steps", "end_group"),
        *("select_multiple soils or_other", "begin_score", "score__row", "plot", "hours", "Other"),
        *("<!--", "{{ 7 }}", "[soil] = 1", "selected(${tools}, '2')", "[tools(1)] = 1", "integer"),
    ]
)
CHANGES = st.lists(st.tuples(st.integers(0, 400), CELLS), min_size=1, max_size=6)
VALUES = CELLS | st.sampled_from(
    [None, False, 1.5, [], [[]], {}, {"1": None}, "Matrix", "RO", "CS", "SBS", "MAVR", "Slider"]
)


@pytest.fixture(scope="module")
def surveys(tmp_path_factory):
    files = {each: each(tmp_path_factory.mktemp("definition")) for each in forms.PLATFORMS}
    return {each: (fs.read(data).head(60), own) for each, (data, own) in files.items()}


def read_or_refuse(frame, path):
    """What is read must make a codebook that opens."""
    try:
        survey = fs.questionnaire(frame, definition=path)
    except fs.FramestatError:
        return
    survey.save(path.with_name("codebook.toml"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("framestat._questionnaire.opening.warn", lambda _: None)
        again = fs.questionnaire(frame, codebook=path.with_name("codebook.toml"))
    assert again.frame.equals(survey.frame)


@pytest.mark.parametrize("platform", forms.PLATFORMS)
@seeded(15)
@given(edits=EDITS)
def test_changed_bytes(platform, surveys, edits):
    frame, whole = surveys[platform]
    content = whole.read_bytes()
    for place, length, new in edits:
        at = int(place * len(content))
        content = content[:at] + new + content[at + length :]
    (path := whole.with_stem("changed")).write_bytes(content)
    read_or_refuse(frame, path)


@pytest.mark.parametrize("platform", [forms.redcap, forms.xlsform])
@seeded(20)
@given(changes=CHANGES)
def test_changed_cells(platform, surveys, changes):
    frame, whole = surveys[platform]
    is_text = whole.suffix == ".csv"
    sheets = {"fields": pd.read_csv(whole)} if is_text else pd.read_excel(whole, sheet_name=None)
    sheets = {name: sheet.astype(object) for name, sheet in sheets.items()}
    cells = [(s, r, c) for s in sheets.values() for r in range(len(s)) for c in range(s.shape[1])]
    for at, text in changes:
        sheet, row, column = cells[at % len(cells)]
        sheet.iloc[row, column] = text
    with pd.ExcelWriter(path := whole.with_name("changed.xlsx")) as book:
        for name, sheet in sheets.items():
            sheet.to_excel(book, sheet_name=name, index=False)
    read_or_refuse(frame, path)


def places_in(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places_in(node[key])


@seeded(30)
@given(changes=st.lists(st.tuples(st.integers(0, 400), VALUES), min_size=1, max_size=6))
def test_changed_json(surveys, changes):
    frame, whole = surveys[forms.qualtrics]
    places = list(places_in(document := forms.qsf_document()))
    for at, value in changes:
        node, key = places[at % len(places)]
        node[key] = value
    (path := whole.with_stem("changed")).write_text(json.dumps(document))
    read_or_refuse(frame, path)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("cut.qsf", json.dumps(forms.qsf_document())[:500], "damaged or cut off"),
        ("deep.qsf", "[" * 100_000, "a QSF is JSON, and this is not"),
        ("other.json", '{"name": 1}', "no QSF"),
        ("bare.qsf", '{"SurveyElements": []}', "defines no question"),
        ("prices.csv", "item,price\nspade,12\n", "no Qualtrics QSF, REDCap data dictionary"),
        ("fields.csv", "field_name,form_name,field_type,field_label\na,b,radio,c\n", "its choices"),
    ],
    ids=lambda value: value[:10],
)
def test_the_error_names_the_file_and_its_fault(name, content, message, surveys, tmp_path):
    (tmp_path / name).write_text(content)
    with pytest.raises(fs.FramestatError, match=f"{name}.*{message}"):
        fs.questionnaire(surveys[forms.redcap][0], definition=tmp_path / name)


def test_the_data_is_no_definition_of_itself(surveys):
    data = surveys[forms.redcap][1].with_name("words.csv")
    forms.truth().to_csv(data, index=False)
    with pytest.raises(fs.FramestatError, match="no table in which"):
        fs.questionnaire(data, definition=data)


def test_a_huge_definition_is_refused(surveys, tmp_path, monkeypatch):
    frame, whole = surveys[forms.qualtrics]
    with (tmp_path / "huge.qsf").open("wb") as file:
        file.truncate(loading.MOST_BYTES + 1)
    with pytest.raises(fs.FramestatError, match="read up to 30 MB"):
        fs.questionnaire(frame, definition=tmp_path / "huge.qsf")
    monkeypatch.setattr(fields, "MOST_FIELDS", 5)
    with pytest.raises(fs.FramestatError, match="defines over 5 columns"):
        fs.questionnaire(frame, definition=whole)
