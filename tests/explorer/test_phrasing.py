"""Messages name the page's controls, and leave the user's own words alone."""

import ast
import re
from pathlib import Path

import pytest

import framestat as fs
from framestat._explorer.phrasing import with_controls
from framestat._explorer.translating import patterns
from framestat._reading import read_survey
from framestat._text.wording import wording
from tests.explorer.driving import RefusedError
from tests.support import simulated_survey

SURVEY = simulated_survey(200).assign(Comment=[f"remark number {n}" for n in range(200)])


@pytest.mark.parametrize(
    ("request_name", "given", "advice"),
    [
        (
            "set",
            {"method": "counts"},
            r"choose “Two-way table, from two questions \(CA\)” for raw data$",
        ),
        ("kind", {"name": "q3", "kind": "number"}, "choose “Scales as numbers .*” under “Model”$"),
        ("part", {"names": ["Comment"], "part": "active"}, "its kind or its role under “Data”$"),
        ("set", {"weights": "weight", "weight_type": "frequency"}, "are: Sampling weights”"),
    ],
)
def test_a_refusal_names_controls(client, request_name, given, advice):
    with pytest.raises(RefusedError, match=advice):
        client(SURVEY).ask(request_name, **given)


def test_the_controls_are_named_in_the_pages_language():
    message = "cannot read 'a; b.csv': line 7 has 2 fields where the header has 9; check header_row"
    assert " ".join(with_controls(message, "fr").split()) == (
        "impossible de lire 'a; b.csv' : la ligne 7 a 2 champs là où l’en-tête en a 9 ; "
        "vérifiez « Ligne d’en-tête »"
    )


def test_a_cure_that_the_page_lacks_is_not_offered():
    message = "It counts; pass na_values={'age': [999]} if so, or value_labels=False if not."
    assert with_controls(message, "en") == (
        "It counts; choose “Values that mean no answer: 999” if so."
    )
    assert with_controls("it is odd; pass row_labels=False", "en") == "it is odd"


def test_every_pattern_is_of_a_message_that_the_library_has():
    texts = [
        node.value
        for path in Path(fs.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    source = "\n".join(texts).casefold()
    stale = [
        key
        for key, _ in patterns()
        for piece in re.split(r"\{\{.*?\}\}|…|: ", wording().entries[key])
        if len(piece) > 30 and piece.strip(" ,").casefold() not in source
    ]
    assert stale == []


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"a;b;c\n1,5;NA;x\n\n2,5;3;y\n",
        b"a,b,c\n1,2,3\n4,5\n6,7,8\n",
        b"a,a,b\nx,y,z\nx,y,z\n",
        b"My title\n\n,b,c\nr1,2,3\nr2,5,6\nTotal,7,9\n",
        "a,b,c\ncafé,thé,x\ny,z,x\n".encode("cp1252"),
        bytes(range(256)),
    ],
)
def test_what_the_reader_says_is_said_in_french(tmp_path, content):
    (path := tmp_path / "ours.csv").write_bytes(content)
    try:
        said = read_survey(path).guesses
    except fs.FramestatError as error:
        said = [str(error)]
    assert said
    for text in said:
        french = with_controls(text, "fr").replace(str(tmp_path), "")
        assert not re.search(r"\b(the|is|was|it|of|and|pass|to)\b|=", french), french


def test_labels_are_left_as_they_are():
    message = "Origin: Other (mixed), 'header_row', “bus; pass n_axes=2” and « weight_type »"
    assert with_controls(message, "en") == message
