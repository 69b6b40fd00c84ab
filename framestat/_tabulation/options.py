"""The options of `tabulate`, and the checks that frames and questionnaires share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from framestat._coding.options import labels_of
from framestat._coding.sampling import SamplingOptions
from framestat._errors import FramestatError, check_choice, is_number, quoted, suggestion
from framestat._frames.types import ByColumn, Labels, Weights
from framestat._tabulation.plan import Question, Variable

Nets = Literal["top2"] | Mapping[str, Mapping[str, Labels] | Literal["top2"]]
_NETS_EXAMPLE = "'top2', or {'Q3': {'Any tool': ['Rake', 'Hoe']}}"


class TabulationOptions(SamplingOptions, total=False):
    """The keyword options of `tabulate`, which describes each."""

    weights: Weights | None
    where: ByColumn[Labels] | None
    nets: Nets | None
    non_answers: Literal["excluded", "included"]
    adjust: Literal["holm"] | None
    level: float


class FrameTabulationOptions(TabulationOptions, total=False):
    variable_labels: ByColumn[str] | None


@dataclass(frozen=True)
class Lettering:
    adjust: str | None = "holm"
    level: float = 0.95

    @classmethod
    def parse(cls, options: Mapping[str, Any]) -> "Lettering":
        adjust, level = options.get("adjust", "holm"), options.get("level", 0.95)
        check_choice("adjust", adjust, ["holm", None])
        if not (is_number(level) and 0.5 <= level < 1):
            raise FramestatError(f"level must be from 0.5 to below 1, such as 0.9, not {level!r}")
        return cls(adjust, float(level))


def includes_non_answers(options: Mapping[str, Any]) -> bool:
    choice = options.get("non_answers", "excluded")
    check_choice("non_answers", choice, ["excluded", "included"])
    return bool(choice == "included")


def each_by(by: object) -> list[tuple[object, ...]]:
    """For each `by`, the variables that it nests: most often one."""
    several = [] if by is None else by if isinstance(by, list) else [by]
    found = [each if isinstance(each, tuple) else (each,) for each in several]
    if not all(found):
        raise FramestatError("an empty tuple in by nests nothing; name its variables")
    return found


def is_values(by: Any) -> bool:
    """Whether it gives each row's group, as an array or an expression, and names no variable."""
    if hasattr(by, "meta") and hasattr(by.meta, "is_column_selection"):
        return not by.meta.is_column_selection()
    is_index_of_names = hasattr(by, "get_loc")
    return bool(getattr(by, "shape", ())) and not is_index_of_names


def name_of_values(values: Any) -> str:
    is_expression = hasattr(values, "meta") and hasattr(values.meta, "output_name")
    name = values.meta.output_name() if is_expression else getattr(values, "name", None)
    return "group" if name in (None, "") else str(name)


def check_distinct(names: Sequence[str]) -> None:
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise FramestatError(
            f"{quoted(twice)} is in by twice; name it once, and give each Series a name of its own"
        )


def parse_where(where: object) -> dict[object, tuple[str, ...]]:
    if where is None:
        return {}
    if not isinstance(where, Mapping):
        raise FramestatError(
            f"where must be a dict such as {{'Owner': ['Yes']}}, not a {type(where).__name__}"
        )
    found = {name: labels_of(labels) for name, labels in where.items()}
    if empty := [name for name, labels in found.items() if not labels]:
        raise FramestatError(f"where keeps no answer of {quoted(empty)}; list those to keep")
    return found


def with_nets(
    questions: Iterable[Question], nets: object, meant: Callable[[object], Iterable[str]]
) -> tuple[Question, ...]:
    """`meant` gives the variables that a key of `nets` stands for."""
    found = list(questions)
    if nets is None:
        return tuple(found)
    if isinstance(nets, str) and nets == "top2":
        return tuple(_with_ends(each, lambda own: not own.is_banded) for each in found)
    if not isinstance(nets, Mapping):
        raise FramestatError(f"nets must be {_NETS_EXAMPLE}, not {nets!r}")
    for key, wanted in nets.items():
        names = set(meant(key))
        places = [at for at, q in enumerate(found) if names & {v.name for v in q.variables}]
        if not places:
            raise FramestatError(f"nets names {key!r}, which is not tabulated; add it or drop it")
        for at in places:
            found[at] = _with_named(found[at], names, key, wanted)
    return tuple(found)


def _with_ends(question: Question, is_meant: Callable[[Variable], bool]) -> Question:
    own = (
        replace(each, has_ends=True) if each.kind == "scale" and is_meant(each) else each
        for each in question.variables
    )
    return replace(question, variables=tuple(own))


def _with_named(question: Question, names: set[str], key: object, wanted: object) -> Question:
    if isinstance(wanted, str) and wanted == "top2":
        if not any(each.kind == "scale" for each in question.variables):
            raise FramestatError(f"{key!r} is no scale, so it has no ends; list the net's answers")
        return _with_ends(question, lambda each: each.name in names)
    if not isinstance(wanted, Mapping):
        raise FramestatError(f"nets must be {_NETS_EXAMPLE}, but {key!r} has {wanted!r}")
    nets = {str(net): labels_of(members) for net, members in wanted.items()}
    if empty := [net for net, members in nets.items() if not members]:
        raise FramestatError(f"the net {empty[0]!r} names no answer; list those that it joins")
    if question.boxes:
        boxes = {text: each.name for each in question.boxes for text in (each.label, each.name)}
        for net, members in nets.items():
            check_members(net, key, members, [each.label for each in question.boxes] + [*boxes])
            nets[net] = tuple(boxes[each] for each in members)
        return replace(question, nets={**question.nets, **nets})
    if any(each.kind == "number" and each.name in names for each in question.variables):
        raise FramestatError(f"{key!r} is a number, which has no answers to net; cut it first")
    own = (
        replace(v, nets={**v.nets, **nets}) if v.name in names else v for v in question.variables
    )
    return replace(question, variables=tuple(own))


def check_members(net: str, owner: object, members: Iterable[str], known: Sequence[str]) -> None:
    for member in members:
        if member not in known:
            raise FramestatError(
                f"the net {net!r} names {member!r}, which is no answer of {owner!r}; "
                + suggestion(member, dict.fromkeys(known))
            )
