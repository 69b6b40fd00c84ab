"""The typed signatures, the saved entries and the front doors agree with the table of options."""

import inspect
import json
import types
import typing
import zipfile
from dataclasses import fields

import pytest

import framestat as fs
from framestat._cli import main
from framestat._cli.arguments.settings import SETTINGS, key_of
from framestat._coding.option_table import OPTIONS, check_applies, exclusions, words_of
from framestat._coding.options import Options
from framestat._coding.sampling import SamplingOptions
from framestat._explorer.choices import OFFERED, Choices, choice_of
from framestat._results.questionnaire import CrossingOptions, QuestionnaireOptions
from framestat._text.wording import languages, wording
from tests.support import QUESTIONS, simulated_survey

CALLS = {"headings", "within", "between", "net_of", "rotate", "weighting", "constraint"}
"""Options that the library takes as calls of their own, or as their arguments."""


def keywords(function, **renamed):
    hints = typing.get_type_hints(function)
    return {
        renamed.get(name, name): hints[name] for name in hints if renamed.get(name, name) in OPTIONS
    }


def words_in(hint):
    if typing.get_origin(hint) in (typing.Union, types.UnionType):
        return {word for each in typing.get_args(hint) for word in words_in(each)}
    return set(typing.get_args(hint)) if typing.get_origin(hint) is typing.Literal else set()


def refused(method):
    """The options, and the pairs of an option and a value, that no other option makes valid."""
    lasting = ("table", "survey", "counts", "crossed")
    found = [each for each in exclusions({"method": method}) if each.condition.key in lasting]
    return {(name, own.value) if own.value else name for name, own in found}


SIGNATURES = {
    "mca": ("mca", typing.get_type_hints(Options), {"scales"}),
    "survey.mca": ("mca", typing.get_type_hints(QuestionnaireOptions), set()),
    "crosstab": (
        "crosstab",
        keywords(fs.crosstab) | typing.get_type_hints(SamplingOptions),
        {"variable_labels"},
    ),
    "survey.crosstab": ("crosstab", typing.get_type_hints(CrossingOptions), {"variable_labels"}),
    "contingency": ("counts", keywords(fs.contingency), {"variable_labels"}),
}
ROTATIONS = {"mca": fs.Analysis.rotate, "counts": fs.CorrespondenceAnalysis.rotate}


def assert_same_words(hints, method):
    for name, hint in hints.items():
        assert words_in(hint) == {x for x in words_of(name) if (name, x) not in refused(method)}


@pytest.mark.parametrize("call", SIGNATURES)
def test_a_signature_has_the_options_that_apply_with_their_words(call):
    method, hints, elsewhere = SIGNATURES[call]
    assert set(hints) == OPTIONS.keys() - refused(method) - CALLS - elsewhere
    assert_same_words(hints, method)


@pytest.mark.parametrize("method", ROTATIONS)
def test_so_has_a_rotation(method):
    hints = keywords(ROTATIONS[method], method="rotate", n_axes="count")
    assert set(hints) == {"rotate", "weighting", "constraint"} - refused(method)
    assert_same_words(hints, method)


@pytest.mark.parametrize("function", [fs.contingency, fs.CorrespondenceAnalysis.rotate])
def test_a_signatures_defaults_are_the_tables(function):
    parameters = inspect.signature(function).parameters
    own = {name: each.default for name, each in parameters.items() if name in OPTIONS}
    assert own == {name: OPTIONS[name].default for name in own}


def test_the_transformers_take_the_tables_options_with_its_defaults():
    pytest.importorskip("sklearn")
    from framestat.sklearn import MCA

    given = MCA().get_params()
    assert given.keys() - OPTIONS.keys() == {
        "n_components",
        "rotation",
        "rotation_weighting",
        "handle_unknown",
    }
    assert all(given[name] in (None, OPTIONS[name].default) for name in given.keys() & OPTIONS)


def test_a_saved_model_has_an_entry_for_each_option(tmp_path):
    frame = simulated_survey(100, gaps=0.1)
    options = {"missing": "impute", "impute_axes": 1, "weights": "weight", "strata": "group"}
    fs.mca(frame.assign(id=range(100)), QUESTIONS, key="id", **options).save(tmp_path / "model")
    with zipfile.ZipFile(tmp_path / "model") as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".json"))
        model = json.loads(archive.read(name))
    saved = {*model, *model["options"], *model["options"]["sampling"]}
    assert Options.__annotations__.keys() - saved == set()


def test_each_option_has_a_flag_and_each_menu_its_words():
    assert {key_of(name) for name in OPTIONS} <= SETTINGS.keys()
    controls = {each.name for each in fields(Choices)}
    for name in OPTIONS:
        if (control := choice_of(name)) in controls and words_of(name) and name != "n_axes":
            assert set(OFFERED[control]) - {None} == set(words_of(name))
    # The page has one menu for the groups, and asks for the replicates last.
    keys = {each.key for own in OPTIONS.values() for each in own.unless}
    for language in languages():
        entries = wording(language).entries
        assert {x for x in keys if f"explorer.reason.{x}" not in entries} == {
            "between",
            "no_replicates",
        }


def test_an_option_comes_after_those_that_rule_it_out():
    given = {"method": "mfa", "missing": "impute", "impute_axes": 2, "n_axes": 1}
    given |= {"rotate": "varimax", "weighting": "kaiser"}
    found = {each.option: each.condition.key for each in exclusions(given) if each.rules_out(given)}
    assert found == {
        "missing": "mfa",
        "impute_axes": "not_imputed",
        "rotate": "one_axis",
        "weighting": "unrotated",
    }


def test_an_option_without_effect_is_not_refused():
    given = {"method": "mixed", "scales": "merged", "weight_type": "sampling"}
    assert {each.option for each in exclusions(given) if each.rules_out(given)} == {
        "scales",
        "weight_type",
    }
    check_applies(given)


def test_one_rule_is_worded_for_each_door(capsys):
    with pytest.raises(
        fs.FramestatError, match=r"^weighting='mass' needs a correspondence analysis; use"
    ):
        fs.mca(simulated_survey(100), QUESTIONS).rotate(2, weighting="mass")
    assert main(["summary", "absent.csv", "--rotate", "--rotation-weighting", "mass"]) == 2
    assert capsys.readouterr().err.endswith(
        ": --rotation-weighting mass needs --method ca; use --rotation-weighting kaiser, "
        "or leave it out\n"
    )
