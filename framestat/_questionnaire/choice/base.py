"""The rows and the variables of one analysis. A filter's block never meets those not asked."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._coding.options import Request
from framestat._errors import FramestatError, WayOut, message, one_or_several, quoted
from framestat._questionnaire.choice.balance import recodings, settled_by
from framestat._questionnaire.choice.categories import is_catch_all_box
from framestat._questionnaire.codebook.rules import Rule
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.codebook.variables import Variable, any_ticked, by_question
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.routing.remarks import on_branches, on_repeats, on_split_blocks
from framestat._questionnaire.routing.topics import MOST_VARIABLES, NEARLY_ALL_ASKED, asked_rows
from framestat._support.arrays import Indices, Mask, Vector
from framestat._text.wording import Note

_FEWEST_ROWS, _FEWEST_OTHERS = 3, 3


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
        kind = f", kinds={{{rule.name!r}: 'single'}}" if not rule.traits.is_analysable else ""
        raise FramestatError(
            message(
                f"{rule.name!r} has the role {rule.role!r} and the kind {rule.kind!r}, so it is "
                "not analysed; if it should be, ",
                WayOut("revise_question", f"call revise(roles={{{rule.name!r}: 'answer'}}{kind})"),
            )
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
        for cause, rows in coded.routed.left_out.items():
            self.narrow(cause, ~rows)
        self._forms = coded.routed.forms

    def _count(self, chosen: Mask) -> int:
        return int(chosen.sum() if self._repeats is None else np.nansum(self._repeats[chosen]))

    def narrow(self, cause: str, kept: Mask) -> None:
        if n_left := self._count(self.rows & ~kept):
            self.left_out[cause] = self.left_out.get(cause, 0) + n_left
        self.rows &= kept

    def keep_asked(self, variable: Variable) -> None:
        if variable.name in self._forms:
            self.narrow("other_form", self._forms[variable.name])
        self.narrow("filter", asked_rows(variable, self.rows))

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
        left.keep_asked(variable)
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
    dropped |= {v.name: "not_asked" for v in variables if v.name in coded.off_axes}
    dropped |= dict.fromkeys(_mere_background(coded, variables, by_name, rows), "recoding")
    kept = [variable for variable in variables if variable.name not in dropped]
    widest = [
        max(own, key=lambda v: asked_rows(v, rows).sum())
        for own in by_question({v.name: v for v in kept}).values()
    ]
    for variable in (*widest, *(each for each in kept if each.name in by_name)):
        left.keep_asked(variable)
    if rows.sum() < _FEWEST_ROWS and left.left_out.keys() & {"filter", "other_form"}:
        filtered = [each.rule.question for each in widest if each.asked is not None]
        raise FramestatError(
            f"hardly anybody was asked all of {quoted(filtered, 4)}, as filters lead to them; "
            "analyse one filter's questions at a time, such as one of the topics"
        )
    for variable in kept:
        if asked_rows(variable, rows).sum() < NEARLY_ALL_ASKED * rows.sum():
            dropped[variable.name] = "not_asked"
        else:
            left.keep_asked(variable)
    kept = [variable for variable in kept if variable.name not in dropped]
    if weights is not None:
        narrow("weightless", weights > 0)
    n_answers = _n_answers(kept, len(rows))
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


def _n_answers(variables: Sequence[Variable], n_rows: int) -> Indices:
    """No tick at all is an answer only from those who answer half of the other questions."""
    plain = [each for each in variables if each.rule.kind != "tick"]
    counts = np.zeros(n_rows, np.intp)
    counts += sum(each.answered for each in plain)
    takes_part = (2 * counts >= len(plain)) | (len(plain) < _FEWEST_OTHERS)
    for boxes in by_question({v.name: v for v in variables if v.rule.kind == "tick"}).values():
        has_tick = any_ticked(boxes)
        counts += sum(box.answered & (has_tick | takes_part) for box in boxes)
    return counts


def cautions_on(coded: CodedExport, base: Base, request: Request, is_default: bool) -> list[Note]:
    """What the first page must say of these rows. Each note has a `_brief` form too."""
    names = {each.name for each in base.variables}
    found = [] if request.sampling.names else list(on_repeats(coded, base.rows))
    if base.left_out.keys() & {"filter", "few_answers"}:
        found += on_branches(coded, names)
    return [*found, *on_split_blocks(coded, names)] if is_default else found
