"""The rows and the variables of one analysis. A filter's block never meets those not asked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._errors import FramestatError, one_or_several, quoted
from framestat._questionnaire.choice.balance import recodings, settled_by
from framestat._questionnaire.choice.categories import is_catch_all_box
from framestat._questionnaire.codebook.rules import Rule
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.codebook.variables import Variable, by_question
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.routing.topics import MOST_VARIABLES, NEARLY_ALL_ASKED, asked_rows
from framestat._support.arrays import Mask, Vector

_FEWEST_ROWS = 3


@dataclass(frozen=True, eq=False)
class Base:
    variables: Sequence[Variable]
    rows: Mask
    left_out: dict[str, int]
    """How many of the other rows each cause leaves out, each row counting once."""
    dropped: dict[str, str]
    """Variables of the chosen questions that are not analysed, each with the cause."""
    size: int
    """How many respondents the rows stand for."""


def chosen_variables(
    coded: CodedExport, questions: QuestionChoice | None
) -> tuple[list[Variable], set[str]]:
    """The variables, and the names of those that were asked for one by one."""
    if questions is None:
        return _main_variables(coded), set()
    names: set[str] = set()
    by_name: set[str] = set()
    for text in one_or_several(questions):
        rules = coded.selector.one(text, "questions")
        if len(rules) == 1 and coded.selector.is_name(text):
            _check_analysable(rules[0])
            by_name.add(rules[0].name)
        usable = [rule for rule in rules if rule.is_analysable]
        if not usable:
            _check_analysable(rules[0])
        # A range that runs over a background question does not make it active.
        names |= {rule.name for rule in [r for r in usable if r.role == "answer"] or usable}
    return [variable for name, variable in coded.variables.items() if name in names], by_name


def _check_analysable(rule: Rule) -> None:
    if not rule.is_analysable:
        kind = f", kinds={{{rule.name!r}: 'single'}}" if rule.kind in ("text", "date") else ""
        raise FramestatError(
            f"{rule.name!r} has the role {rule.role!r} and the kind {rule.kind!r}, so it is not "
            f"analysed; if it should be, call revise(roles={{{rule.name!r}: 'answer'}}{kind})"
        )


def _main_variables(coded: CodedExport) -> list[Variable]:
    """With too few answers for a topic, the background joins them."""
    main = next(iter(coded.topics.values()), None)
    usable = [each for each in coded.variables.values() if each.rule.is_analysable]
    if main is not None:
        found = [v for v in usable if v.rule.question in main and v.rule.role == "answer"]
        step = -(-len(found) // (MOST_VARIABLES * 4 // 3))
        # Of one very long grid, items spread evenly stand for the whole.
        return found[::step] if len(main) == 1 and found else found
    usable = [each for each in usable if each.labels and each.asked is None]
    has_answers = any(each.rule.role == "answer" for each in usable)
    return usable if has_answers and len(usable) > 2 else []


class _Narrowing:
    """The respondents, then fewer and fewer of them, with the causes."""

    def __init__(self, coded: CodedExport, segment: Mask | None, repeats: Vector | None) -> None:
        self.rows = np.ones(coded.export.n_rows, bool)
        self.left_out: dict[str, int] = {}
        self._repeats = repeats
        self.narrow("segment", self.rows if segment is None else segment)
        for cause in ("previews", "empty", "break_offs"):
            self.narrow(cause, ~getattr(coded.routed, cause))

    def _count(self, chosen: Mask) -> int:
        return int(chosen.sum() if self._repeats is None else np.nansum(self._repeats[chosen]))

    def narrow(self, cause: str, kept: Mask) -> None:
        if n_left := self._count(self.rows & ~kept):
            self.left_out[cause] = self.left_out.get(cause, 0) + n_left
        self.rows &= kept

    def base(self, variables: Sequence[Variable], dropped: dict[str, str]) -> Base:
        return Base(variables, self.rows, self.left_out, dropped, self._count(self.rows))


def crossed_base(
    coded: CodedExport,
    variables: Sequence[Variable],
    weights: Vector | None,
    repeats: Vector | None,
) -> Base:
    """Of a cross-table, whose own options say what becomes of gaps and non-answers."""
    left = _Narrowing(coded, None, repeats)
    for variable in variables:
        left.narrow("filter", asked_rows(variable, left.rows))
    if weights is not None:
        left.narrow("weightless", weights > 0)
    if not left.rows.any():
        names = quoted(each.name for each in variables)
        raise FramestatError(f"no respondent was asked both of {names}; cross other questions")
    return left.base(variables, {})


def _mere_background(
    coded: CodedExport, variables: Sequence[Variable], by_name: Collection[str], rows: Mask
) -> list[str]:
    """Such as a region's dummies: if they made an axis, the region would then "explain" it."""
    chosen = {each.name for each in variables}
    background = [
        each
        for each in coded.variables.values()
        if each.rule.role == "background" and each.labels and each.name not in chosen
    ]
    found = settled_by(background, [each for each in variables if each.name not in by_name], rows)
    return found if len(variables) - len(found) >= 2 else []


def find_base(
    coded: CodedExport,
    variables: Sequence[Variable],
    by_name: Collection[str],
    weights: Vector | None,
    segment: Mask | None,
    repeats: Vector | None = None,
) -> Base:
    """`repeats` are the rows' numbers of respondents, where the weights are counts."""
    left = _Narrowing(coded, segment, repeats)
    rows, narrow = left.rows, left.narrow
    dropped = {
        v.name: "catch_all" for v in variables if is_catch_all_box(v) and v.name not in by_name
    }
    dropped |= dict.fromkeys(_mere_background(coded, variables, by_name, rows), "recoding")
    kept = [variable for variable in variables if variable.name not in dropped]
    widest = [
        max(own, key=lambda v: asked_rows(v, rows).sum())
        for own in by_question({v.name: v for v in kept}).values()
    ]
    for variable in (*widest, *(each for each in kept if each.name in by_name)):
        narrow("filter", asked_rows(variable, rows))
    if rows.sum() < _FEWEST_ROWS and "filter" in left.left_out:
        filtered = [each.rule.question for each in widest if each.asked is not None]
        raise FramestatError(
            f"hardly anybody was asked all of {quoted(filtered, 4)}, as filters lead to them; "
            "analyse one filter's questions at a time, such as one of the topics"
        )
    for variable in kept:
        if asked_rows(variable, rows).sum() < NEARLY_ALL_ASKED * rows.sum():
            dropped[variable.name] = "not_asked"
        else:
            narrow("filter", asked_rows(variable, rows))
    kept = [variable for variable in kept if variable.name not in dropped]
    if weights is not None:
        narrow("weightless", weights > 0)
    n_answers = sum((variable.answered for variable in kept), np.zeros(len(rows), int))
    narrow(
        "few_answers",
        2 * n_answers >= min(len(kept), 2 * np.quantile(n_answers[rows], 0.75))
        if rows.any()
        else rows,
    )
    for variable in kept:
        if variable.name not in by_name and 2 * (variable.answered & rows).sum() < rows.sum():
            dropped[variable.name] = "few_answers"
    kept = [variable for variable in kept if variable.name not in dropped]
    if len(kept) - len(repeated := recodings(kept, rows, by_name)) >= 2:
        dropped |= dict.fromkeys(repeated, "recoding")
    kept = [each for each in kept if each.name not in dropped]
    return left.base(kept, dropped)
