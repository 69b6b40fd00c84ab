"""Which choices do not apply, and why. They are kept, for when they apply again."""

from collections.abc import Iterator
from dataclasses import replace

from framestat._coding.option_conditions import (
    GROUPS,
    MFA,
    NO_REPLICATES,
    ROTATED,
    TABLE,
    Given,
    Unless,
)
from framestat._coding.option_table import OPTIONS, exclusions
from framestat._explorer.choices import SETTABLE, Choices, Json, choice_of

_NO_OPTIONS = {
    "scope": (TABLE,),
    "aside": (TABLE,),
    "equal_weights": (TABLE, MFA),
    "segment_method": (GROUPS.only("latent"),),
}
"""The controls that stand for calls or arrays."""
_INSTEAD = {("scaling", ROTATED.key): "symmetrical", ("segment_method", GROUPS.key): "ward"}
"""Where the default itself is ruled out."""


def _as_options(choices: Choices) -> Given:
    given = {name: getattr(choices, choice_of(name), None) for name in OPTIONS}
    given |= {choices.scope: True, "method": choices.method}
    given |= {"n_axes": 1} if choices.has_one_axis else {}
    return {name: value for name, value in given.items() if value not in (None, ())}


def _ruled_out(choices: Choices) -> Iterator[tuple[str, Unless]]:
    given = _as_options(choices)
    for name, conditions in _NO_OPTIONS.items():
        yield from ((name, each) for each in conditions if each.holds(given))
    for option, condition in exclusions(given):
        # The page asks how the replicates were made before it asks for them.
        if choice_of(option) in SETTABLE and condition is not NO_REPLICATES:
            yield choice_of(option), condition


def reasons(choices: Choices) -> dict[str, str]:
    """By control, or by `control.value`. The first reason found is the one given."""
    found: dict[str, str] = {}
    for name, condition in _ruled_out(choices):
        found.setdefault(f"{name}.{condition.value}" if condition.value else name, condition.key)
    return found


def effective(choices: Choices) -> Choices:
    """With the default in place of whatever does not apply."""
    defaults, changes = Choices(choices.data, work=choices.work), dict[str, Json]()
    for name, condition in _ruled_out(choices):
        if condition.value in (None, getattr(choices, name)):
            changes.setdefault(name, _INSTEAD.get((name, condition.key), getattr(defaults, name)))
    return replace(choices, **changes)
