"""The entries of a typology, or of its typing tool, beside those of their analysis."""

from collections.abc import Mapping

import numpy as np

from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Column
from framestat._frames.answers import Vocabulary
from framestat._inference.clusters.classifiers import Classifier, LikeliestClass, NearestCentre
from framestat._inference.clusters.questions import Question
from framestat._inference.clusters.typing_rule import Typing, TypingRule
from framestat._inference.clusters.typology import Partition, Recalled
from framestat._inference.clusters.verdict import Verdict
from framestat._inference.notes import InferenceNote
from framestat._inference.profiles import CategoryProfiles, NumericProfiles, Profiles
from framestat._numerics.mixture import Layout
from framestat._numerics.ward import Hierarchy
from framestat._saving.model.analysis import read_moments, write_moments
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry, require
from framestat._saving.model.parts import Json, read_note, write_note
from framestat._support.arrays import Indices, Matrix
from framestat._text.wording import Note

_ROLES = ("active", "passive", "supplementary")
_LARGE = 1e101


def write_typology(partition: Partition, arrays: Arrays) -> Json:
    """Its inquiry has been recalled, so it holds nobody."""
    known, classifier = partition.known, partition.classifier
    assert isinstance(known, Recalled)
    write_moments(partition.groups.moments, "typology/groups", arrays)
    if len(partition.gains):
        arrays["typology/gains"] = partition.gains
    if partition.tree:
        top, owners = partition.tree
        arrays |= {"typology/tree/pairs": top.pairs, "typology/tree/costs": top.costs}
        arrays["typology/tree/tips"] = owners
    return {
        "method": partition.method,
        "clusters": [
            {"given_name": partition.given_names.get(number), "name": write_note(name)}
            for number, name in enumerate(known.names, 1)
        ],
        "questions": [_write_question(each) for each in classifier.questions],
        **_write_classifier(classifier, arrays),
        "explained": partition.explained,
        "log_likelihood": known.log_likelihood,
        "notes": [write_note(each) for each in partition.choices],
        "verdict": {
            "kind": known.verdict.kind,
            "groups": known.verdict.n_groups,
            "note": write_note(known.verdict.note),
        },
        **_write_profiles(partition.profiles, arrays),
    }


def read_typology(entry: JsonEntry, archive: Archive, fit: SurveyFit) -> Partition:
    clusters = dict(enumerate(entry["clusters"].each(), 1))
    entry["clusters"].require((count := len(clusters)) > 1, "a list of at least two clusters")
    moments = read_moments(archive, "typology/groups", count, fit.axes.count)
    require(moments.weights.min() > 0, "a cluster is empty")
    labels = Vocabulary(tuple(map(str, clusters)), declared=True)
    given = {at: each["given_name"].optional(JsonEntry.text) for at, each in clusters.items()}
    verdict = entry["verdict"]
    known = Recalled(
        Verdict(
            verdict["kind"].choice(["groups", "continuum", "undecided"]),
            verdict["groups"].optional(lambda own: own.count(1, count)),
            _read_note(verdict["note"]),
        ),
        entry["log_likelihood"].optional(JsonEntry.number),
        (np.empty((0, fit.axes.count)), np.empty(0, np.intp)),
        tuple(_read_note(each["name"]) for each in clusters.values()),
    )
    has_gains = archive.has("typology/gains")
    return Partition(
        _read_classifier(entry, archive, fit, count),
        Supplement(Column("cluster"), labels, moments),
        _read_profiles(entry, archive, count),
        archive.numbers("typology/gains", (None,), 0, _LARGE) if has_gains else np.empty(0),
        entry["explained"].number(0, _LARGE),
        _read_tree(archive, count) if entry["method"].value == "ward" else None,
        tuple(map(_read_note, entry["notes"].each())),
        known,
        {number: name for number, name in given.items() if name},
    )


def _read_note(entry: JsonEntry) -> Note:
    return read_note(entry, InferenceNote)


def _write_question(question: Question) -> Json:
    return {"name": question.name, "answers": question.answers}


def _read_questions(entry: JsonEntry, fit: SurveyFit) -> tuple[Question, ...]:
    inventory, found = fit.inventory, []
    for each in entry.each():
        at = inventory.names.index(each["name"].choice(inventory.names))
        variable, answers = inventory.variables[at], each["answers"].names()
        is_sound = {*answers} <= {*variable.categories} and bool(answers) != variable.numeric
        each["answers"].require(is_sound, "a list of the variable's categories")
        found.append(Question.of(inventory, at, answers))
    entry.require(len({each.name for each in found}) == len(found), "a list of distinct questions")
    return tuple(found)


def _write_classifier(classifier: Classifier, arrays: Arrays) -> Json:
    if isinstance(classifier, NearestCentre):
        arrays["typology/centres"] = classifier.centres
        return {"stretches": classifier.stretches}
    assert isinstance(classifier, LikeliestClass)
    parts = classifier.layout.split(classifier.parameters)
    named = zip(("shares", "chances", "means", "variances"), parts, strict=True)
    arrays |= {f"typology/{name}": values for name, values in named if values.size}
    return {}


def _read_classifier(entry: JsonEntry, archive: Archive, fit: SurveyFit, count: int) -> Classifier:
    questions = _read_questions(entry["questions"], fit)
    if entry["method"].choice(["ward", "latent"]) == "ward":
        centres = archive.numbers("typology/centres", (count, fit.axes.count), -_LARGE, _LARGE)
        projector = fit.individuals.principal_projector
        return NearestCentre(questions, projector, centres, entry["stretches"].flag())
    entry["questions"].require(questions, "a list of questions")
    sizes = tuple(len(each.answers) for each in questions if each.answers)
    n_numbers = len(questions) - len(sizes)
    layout = Layout(sizes, np.zeros(n_numbers, bool), np.zeros(n_numbers))
    parts = [
        _table(archive, f"typology/{name}", (count, width), low, high)
        for name, width, low, high in (
            ("shares", 1, 1e-300, 1.001),
            ("chances", sum(sizes), 1e-300, 1.001),
            ("means", n_numbers, -1e20, 1e20),
            ("variances", n_numbers, 1e-20, 1e40),
        )
    ]
    totals = np.append(parts[0].sum(), layout.by_question(parts[1]))
    require(np.allclose(totals, 1, atol=1e-3), "the classes' chances do not add up")
    return LikeliestClass(questions, layout, np.hstack(parts))


def _table(archive: Archive, name: str, shape: tuple[int, ...], low: float, high: float) -> Matrix:
    """An archive holds no empty array."""
    return archive.numbers(name, shape, low, high) if all(shape) else np.empty(shape)


def _read_tree(archive: Archive, count: int) -> tuple[Hierarchy, Indices]:
    tips = archive.counts("typology/tree/tips", (None,), count - 1)
    pairs = archive.counts("typology/tree/pairs", (len(tips) - 1, 2), len(tips) - 1)
    tree = Hierarchy(pairs, archive.numbers("typology/tree/costs", (len(pairs),), 0, _LARGE))
    require(len(set(tips.tolist())) == count and not tree.cut(1).any(), "the tree is not whole")
    return tree, tips


def _write_profiles(profiles: Profiles, arrays: Arrays) -> Json:
    categories, numeric = profiles.categories, profiles.numeric
    tables = {
        "categories/frequencies": categories.frequencies,
        "categories/overall": categories.overall,
        "categories/captured": categories.captured,
        "categories/test_values": categories.test_values,
        "numeric/given": ~np.isnan(numeric.means),
        "numeric/means": np.nan_to_num(numeric.means),
        "numeric/overall": np.nan_to_num(numeric.overall),
        "numeric/test_values": np.nan_to_num(numeric.test_values),
    }
    arrays |= {f"typology/{name}": values for name, values in tables.items() if values.size}
    return {
        "categories": [
            {"variable": name, "category": label, "role": role}
            for (name, label), role in zip(categories.keys, categories.roles, strict=True)
        ],
        "numeric": [
            {"variable": name, "role": role}
            for name, role in zip(numeric.names, numeric.roles, strict=True)
        ],
    }


def _read_profiles(entry: JsonEntry, archive: Archive, count: int) -> Profiles:
    keys, names = entry["categories"].each(), entry["numeric"].each()

    def table(name: str, *shape: int, low: float = -_LARGE, high: float = _LARGE) -> Matrix:
        return _table(archive, f"typology/{name}", shape, low, high)

    shape = (count, len(names))
    given = archive.flags("typology/numeric/given", shape) if names else np.empty(shape, bool)
    return Profiles(
        CategoryProfiles(
            [(each["variable"].text(), each["category"].text()) for each in keys],
            [each["role"].choice(_ROLES) for each in keys],
            table("categories/frequencies", count, len(keys), low=0, high=1.001),
            table("categories/overall", len(keys), low=0, high=1.001),
            table("categories/captured", count, len(keys), low=0, high=1.001),
            table("categories/test_values", count, len(keys)),
        ),
        NumericProfiles(
            [each["variable"].text() for each in names],
            [each["role"].choice(_ROLES) for each in names],
            np.where(given, table("numeric/means", *shape), np.nan),
            np.where(given.any(axis=0), table("numeric/overall", len(names)), np.nan),
            np.where(given, table("numeric/test_values", *shape), np.nan),
        ),
    )


def write_typing(typing: Typing, names: Mapping[int, Note], arrays: Arrays) -> Json:
    rule = typing.rule
    arrays["typing_tool/constants"] = rule.constants
    arrays["typing_tool/points"] = np.vstack(rule.points)
    arrays["typing_tool/confusion"] = typing.confusion
    return {
        "names": [write_note(each) for each in names.values()],
        "questions": [_write_question(each) for each in rule.questions],
        "rows": typing.n_rows,
    }


def read_typing(
    entry: JsonEntry, archive: Archive, fit: SurveyFit
) -> tuple[Typing, dict[int, Note]]:
    names = dict(enumerate(map(_read_note, entry["names"].each()), 1))
    questions, count = _read_questions(entry["questions"], fit), len(names)
    entry.require(questions and count > 1, "a tool with questions and segments")
    sizes = [len(each.answers) or 1 for each in questions]
    points = archive.numbers("typing_tool/points", (sum(sizes), count), -1e6, 1e6)
    constants = archive.numbers("typing_tool/constants", (count,), -1e6, 1e6)
    confusion = archive.numbers("typing_tool/confusion", (count, count), 0, _LARGE)
    require(confusion.any(), "the tool was tried on nobody")
    rule = TypingRule(questions, constants, tuple(np.split(points, np.cumsum(sizes[:-1]))))
    return Typing(rule, confusion, entry["rows"].count(1)), names
