"""Each caution's advice, as a change to the choices."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from framestat._explorer.choices import MOST_AXES, Choices, Json
from framestat._explorer.edits import with_passive
from framestat._explorer.parts import coded_of, fitted_parts, with_parts
from framestat._explorer.snapshot import Snapshot
from framestat._frames.answers import MISSING
from framestat._inference.regions import most_contributing
from framestat._interpretation.cautions.review import Caution
from framestat._interpretation.findings.horseshoes import places_along
from framestat._questionnaire.codebook.rules import ORDERED_KINDS


@dataclass(frozen=True)
class Remedy:
    key: str
    """That of its button's words."""
    apply: Callable[[], Choices]
    values: Mapping[str, Json] = field(default_factory=dict)


def remedies_for(caution: Caution, now: Snapshot) -> list[Remedy]:
    """None where only more respondents or other data would help."""
    kinds = (_of_axes, _of_answers, _of_unordered, _of_rows, _of_sample)
    return [remedy for kind in kinds for remedy in kind(caution, now)]


def step_for(caution: Caution, now: Snapshot) -> str | None:
    """Where to go if the remedy takes the user's own judgement."""
    steps = {"unrelated": "model", "unrelated_table": "model"}
    return steps.get(caution.key) if now.survey else None


def _setting(now: Snapshot, key: str, count: int = 0, /, **changes: Json) -> Iterator[Remedy]:
    if (changed := replace(now.choices, **changes)) != now.choices:
        yield Remedy(key, lambda: changed, {"count": count})


def _of_axes(caution: Caution, now: Snapshot) -> Iterator[Remedy]:
    key, values = caution.key, caution.values
    if key == "chance" and not values["is_last"] and not now.choices.is_table:
        yield Remedy("equal", lambda: _weighted_equally(now))
    elif key == "chance_rotated" and values["count"] < 2:
        yield from _setting(now, "tested_unrotated", axes="test", rotation=None)
    elif key in ("chance", "chance_rotated"):
        yield from _setting(now, "tested", axes="test")
    elif key in ("tied", "tied_cut"):
        count = min(max(values["numbers"][-1], values["last"]), MOST_AXES)
        rotation = now.choices.rotation or "varimax"
        yield from _setting(now, "rotate", count, axes=count, rotation=rotation)
    elif key in ("arch", "arch_rotated") and values["table"]:
        yield from _setting(now, "first", values["before"], axes=values["before"])
    elif key == "unstable" and (count := caution.axes[0] - 1):
        yield from _setting(now, "first", count, axes=count)


def _weighted_equally(now: Snapshot) -> Choices:
    method = "mca" if now.choices.method == "mfa" else now.choices.method
    return replace(with_parts(now, [], None), method=method, equal_weights=True)


def _as_numbers(choices: Choices) -> dict[str, Json]:
    return {"scales": "numbers"} if choices.method == "mfa" else {"method": "mixed"}


def _of_answers(caution: Caution, now: Snapshot) -> Iterator[Remedy]:
    key, values, choices = caution.key, caution.values, now.choices
    if key in ("arch", "arch_rotated", "style_ends") and _has_scales(now):
        yield from _setting(now, "numbers", **_as_numbers(choices))
        if key != "style_ends" and choices.method != "mixed":
            yield from _setting(now, "merged", scales="merged")
    elif key == "rare_category":
        yield Remedy("passive", lambda: _made_passive(now, values["categories"]))
    elif key == "skipped" and values["active"]:
        pairs = [(name, label) for name in values["block"] for label in values["labels"]]
        yield Remedy("passive", lambda: _made_passive(now, pairs))
    elif key == "filter" or (key == "skipped" and values["is_block"]):
        yield Remedy("leave_out", lambda: with_parts(now, values["block"], None))
    elif key == "single_variable":
        yield Remedy(
            "supplementary", lambda: with_parts(now, [values["variable"]], "supplementary")
        )
    elif key == "light_point":
        side = f"supplementary_{values['categories'][0][0]}"
        labels = (*getattr(choices, side), *(label for _, label in values["categories"]))
        yield from _setting(now, "supplementary", **{side: labels})


def _has_scales(now: Snapshot) -> bool:
    active = (name for name, part in fitted_parts(now).items() if part == "active")
    return any(coded_of(now).variables[name].rule.kind in ORDERED_KINDS for name in active)


def _of_unordered(caution: Caution, now: Snapshot) -> Iterator[Remedy]:
    """A horseshoe shows that answers have an order, and the axis that it bends shows which."""
    variables = now.outcome._fit.variables
    if caution.kind != "horseshoe" or variables is None:
        return
    shares = variables.contributions[:, [number - 1 for number in caution.axes]].max(axis=1)
    orders = {}
    for name, share in zip(variables.names, shares, strict=True):
        variable = coded_of(now).variables[name]
        if variable.rule.kind == "single" and variable.n_answers > 2 and share * len(shares) > 0.5:
            places = places_along(variables, name, [n - 1 for n in caution.values["sources"]])
            answers = variable.labels[: variable.n_answers]
            orders[name] = sorted(answers, key=lambda label: places.get(label, 0))
    if orders:
        revisions = (*now.choices.revisions, {"orders": orders})
        yield from _setting(now, "order", revisions=revisions, **_as_numbers(now.choices))


def _of_sample(caution: Caution, now: Snapshot) -> Iterator[Remedy]:
    """A larger one, where a choice has made it smaller."""
    if caution.key not in ("unrelated", "unstable") or now.choices.is_table:
        return
    if now.choices.scope == "within":
        yield from _setting(now, "everybody", scope="all")
    if now.choices.missing == "drop":
        yield from _setting(now, "with_gaps", missing=None)


def _made_passive(now: Snapshot, categories: list[tuple[str, str]]) -> Choices:
    """A category may be the gaps, or two of the export's answers that the analysis merged."""
    variables, choices = coded_of(now).variables, now.choices
    if any(category == MISSING for _, category in categories):
        choices = replace(choices, missing=None)
    answers = [
        (name, label)
        for name, category in categories
        for label in variables[name].labels
        if f" / {label} / " in f" / {category} / "
    ]
    return with_passive(choices, answers)


def _of_rows(caution: Caution, now: Snapshot) -> Iterator[Remedy]:
    key, values, choices = caution.key, caution.values, now.choices
    if key == "few":

        def set_aside() -> Choices:
            rows = most_contributing(now.outcome._fit, caution.axes[0] - 1, values["n_rows"])
            return replace(choices, aside=tuple(sorted({*choices.aside, *rows.tolist()})))

        yield Remedy("aside", set_aside)
    elif key == "filter" or (key == "skipped" and not values["active"]):
        name = values["variable"] if key == "filter" else values["block"][0]
        left = values["answers" if key == "filter" else "labels"]
        variable = coded_of(now).variables[name]
        if members := tuple(x for x in variable.labels[: variable.n_answers] if x not in left):
            changes = {"scope": "within", "group": name, "members": members}
            yield from _setting(now, "asked" if key == "filter" else "answered", **changes)
