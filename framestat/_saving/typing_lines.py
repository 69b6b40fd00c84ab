"""The answers that a typing workbook knows, each with its points."""

from typing import NamedTuple

from framestat._analysis.fit import Fit
from framestat._frames.answers import MISSING
from framestat._inference.clusters.answers import steps_of
from framestat._inference.clusters.questions import Question
from framestat._inference.clusters.typing_rule import TypingRule
from framestat._interpretation.naming import Naming
from framestat._questionnaire.codebook.rules import NO, Rule
from framestat._questionnaire.preparing import CodebookPreparer
from framestat._support.arrays import Matrix, Vector
from framestat._support.privacy import is_sealed
from framestat._text.wording import Wording

_TRUTHS = (("False", "FALSE", "false", "0"), ("True", "TRUE", "true", "1"))
"""As text, Excel's truths are words in capitals, and LibreOffice's are numbers."""
Lines = dict[str, Vector | None]
"""By label. None for one that is known, and counts as no answer."""


class Block(NamedTuple):
    """A question's lines in the sheet of points. A plain number has one, of points per unit."""

    question: Question
    title: str
    first: int
    lines: list[tuple[str, Vector | None]]
    n_offered: int
    """The first lines are the answers to choose from, and the rest other spellings."""
    has_blank_for_no: bool

    @property
    def is_plain(self) -> bool:
        return not self.lines[0][0]


def blocks_of(fit: Fit, rule: TypingRule, words: Wording, first: int) -> list[Block]:
    """From that row on. A withheld answer has no line, and so is told to be unknown."""
    naming, blocks = Naming(fit, words), []
    is_withheld = fit.withheld.test(fit.titles.values()) if fit.withheld else is_sealed
    for question, points in zip(rule.questions, rule.points, strict=True):
        own = _lines(question, points)
        offered, others = (
            [
                (label, x)
                for label, x in lines.items()
                if not (is_withheld(label) or is_sealed(label))
            ]
            for lines in (own, _spellings(fit, question, own))
        )
        offered = offered or [(MISSING, None)]
        title = naming.label(question.name).in_full
        is_box = NO in dict(offered) and _has_blank_for_no(_rule_of(fit, question))
        blocks.append(Block(question, title, first, [*offered, *others], len(offered), is_box))
        first += len(blocks[-1].lines)
    return blocks


def _lines(question: Question, points: Matrix) -> Lines:
    """By the answers as they were given, before any was merged or scored."""
    variable, recoding = question.variable, dict(question.variable.column.recoding)
    if not question.answers:
        scores = {
            label: (value - question.centre) / question.scale * points[0]
            for value, labels in steps_of(question).items()
            for label in labels
        }
        return {label: scores.get(label) for label in recoding} or {"": points[0] / question.scale}
    found = dict(zip(question.answers, points, strict=True))
    labels = variable.column.cuts.labels if variable.column.cuts else variable.categories
    given = [*recoding, *(each for each in labels if each not in recoding.values())]
    lines: Lines = {x: found.get(recoding.get(x, x)) for x in given if x != MISSING}
    return lines | ({MISSING: found[MISSING]} if MISSING in found else {})


def _spellings(fit: Fit, question: Question, lines: Lines) -> Lines:
    """Those that the questionnaire took for the same answer, and a spreadsheet's own truths."""
    same = {
        other: label for own in _TRUTHS for label in own[:-1] if label in lines for other in own
    }
    rule = _rule_of(fit, question)
    # A box's tick must not pass unless its blanks can be read too.
    if rule and (rule.kind != "tick" or NO in rule.merged.values() or _has_blank_for_no(rule)):
        same |= rule.merged
    return {x: lines[into] for x, into in same.items() if into in lines and x not in lines}


def _rule_of(fit: Fit, question: Question) -> Rule | None:
    if isinstance(fit.preparer, CodebookPreparer):
        return fit.preparer.codebook.rules.get(question.name)
    return None


def _has_blank_for_no(rule: Rule | None) -> bool:
    """Behind a filter, a blank may as well be somebody who was not asked."""
    if rule is None or rule.kind != "tick" or rule.is_joined or rule.filter:
        return False
    return NO not in rule.merged.values()
