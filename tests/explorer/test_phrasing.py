"""Messages name the page's controls, and leave the user's own words alone."""

import pytest

from framestat._explorer.phrasing import with_controls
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
    message = "both fit; pass separator=';' or header_row=3, or check footer_rows"
    assert " ".join(with_controls(message, "fr").split()) == (
        "both fit; choose « Séparateur : Point-virgule » or « Ligne d’en-tête : 3 », "
        "or check « Lignes de pied »"
    )


def test_labels_are_left_as_they_are():
    message = "Origin: Other (mixed), 'header_row', “bus; pass n_axes=2” and « weight_type »"
    assert with_controls(message, "en") == message
