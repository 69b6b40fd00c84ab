"""A message carries its ways out, and each front door words them."""

import ast
import pickle
from pathlib import Path

import pytest

import framestat as fs
from framestat._cli import phrasing as flags
from framestat._errors import WayOut, keyword, message, message_of
from framestat._explorer import phrasing as controls

TEXT = message("no rows of 'revise the roles'; ", WayOut("revise_roles", "revise the roles"))


def test_each_door_has_its_words_and_the_users_stay():
    assert TEXT == "no rows of 'revise the roles'; revise the roles"
    assert flags.with_flags(TEXT).endswith("'revise the roles'; mend the roles in a codebook")
    assert controls.with_controls(TEXT, "en").endswith("'; change the roles under “Data”")


def test_the_same_words_are_left_where_they_are_no_way_out():
    assert flags.with_flags(str(TEXT)) == TEXT
    assert flags.with_flags("labels are lost") == "labels are lost"
    assert flags.with_flags(message(keyword("labels"), " is lost")) == "--labels is lost"


def test_a_way_out_survives_another_error_and_another_process():
    def fail():
        try:
            raise fs.FramestatError(TEXT)
        except fs.FramestatError as error:
            raise fs.FramestatError(f"cannot go on: {error}") from None

    with pytest.raises(fs.FramestatError) as raised:
        fail()
    copy = pickle.loads(pickle.dumps(message_of(raised.value)))
    assert flags.with_flags(copy).endswith("in a codebook")


def test_no_door_words_a_way_out_that_no_message_has():
    named = {
        node.value
        for path in Path(fs.__file__).parent.rglob("*.py")
        if "WayOut(" in (text := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Constant)
    }
    assert {*flags._WAYS_OUT, *controls._WAYS_OUT} <= named
