"""Who was asked what, what was done to each question, and what remains to be analysed."""

import re
from collections.abc import Sequence

from framestat._analysis.origin.provenance import Provenance, QuestionSummary
from framestat._document.parts import (
    Cell,
    Heading,
    Items,
    Mark,
    Paragraph,
    Part,
    Row,
    Table,
)
from framestat._report.call import topic_call
from framestat._report.composer import Composer
from framestat._report.sections import answers, data, fieldwork
from framestat._text.printable import clipped, printed

_MOST_ROWS = {"active": 40, "supplementary": 12, "left out": 12}
_COUNTED_ROLES = ("write-in", "metadata", "design", "unused")
_MOST_TOPICS = 8
_FEW = 3
_LONGEST_TEXT, _LONGEST_NAME = 170, 68


def compose(report: Composer) -> list[Part]:
    provenance = report.fit.provenance
    if provenance is None:
        return []
    said = list(map(report.naming.note, provenance.account))
    individuals = report.fit.individuals
    if individuals and individuals.weights is not None and not individuals.sample.design:
        said.append(report.say("questions.effective", size=individuals.sample.kish_size))
    said += filter(None, [fieldwork.on_checks(report)])
    parts: list[Part] = [*map(Paragraph, said[:1])]
    if said[1:]:
        parts.append(Items(said[1:]))
    parts += fieldwork.on_weighting(report)
    parts += [_questions(report, provenance), *_topics(report, provenance)]
    heading = Heading(report.say("answers.heading"), "answers")
    return [*parts, heading, *answers.figures(report), *data.distributions(report)]


def _questions(report: Composer, provenance: Provenance) -> Table:
    questions, bodies = provenance.questions, []
    elsewhere = {name for topic in provenance.topics for name in topic.questions}
    counted = [q for q in questions if q.part == "left out" and q.role in _COUNTED_ROLES]
    for part, most in _MOST_ROWS.items():
        own = [q for q in questions if q.part == part]
        if part == "left out":
            own = [each for each in own if each.role not in _COUNTED_ROLES]
            listed = [q for q in own if q.name not in elsewhere or report.settings.all_tables]
            rows = _alike_together(report, listed, most)
            if count := len(own) - len(listed):
                said = report.say("questions.count", count=count)
                why = Cell(report.say("questions.elsewhere"), Mark.TEXT | Mark.INSET)
                rows.append(Row([Cell(said, Mark.TEXT | Mark.INDENTED, 3), why]))
            rows += [
                _several(report, alike, report.say(f"questions.role.{role}"))
                for role in _COUNTED_ROLES
                if (alike := [q for q in counted if q.role == role])
            ]
        else:
            rows = _bounded(report, [[each] for each in own], most)
        if rows:
            title = report.say(f"questions.part.{part.replace(' ', '_')}")
            bodies.append([Row([Cell(title, Mark.TEXT, 4)], Mark.GROUP), *rows])
    heads = [report.head(key, Mark.TEXT) for key in ("question", "form")]
    header = [Row([*heads, report.head("asked"), report.head("treatment", Mark.TEXT | Mark.INSET)])]
    caption, individuals = report.say("questions.table"), report.fit.individuals
    n_analysed = individuals.sample.n_active if individuals else 0
    note = report.say("questions.table_note") * any(q.n_asked > n_analysed for q in questions)
    return Table(caption, [250, 56, 32, 144], header, bodies, note, sortable=False, bounded=True)


def _alike_together(report: Composer, questions: Sequence[QuestionSummary], most: int) -> list[Row]:
    """Several questions that are left out for one reason share a row."""
    by_reason: dict[str, list[QuestionSummary]] = {}
    for question in questions:
        by_reason.setdefault(_treatment(report, question), []).append(question)
    sets = [
        each
        for own in by_reason.values()
        for each in ([own] if len(own) > 2 and not report.settings.all_tables else zip(own))
    ]
    return _bounded(report, sets, most)


def _bounded(report: Composer, sets: Sequence[Sequence[QuestionSummary]], most: int) -> list[Row]:
    shown = sets if report.settings.all_tables or len(sets) <= most + 1 else sets[:most]
    rows = [
        _one(report, own[0]) if len(own) == 1 else _several(report, own, _treatment(report, own[0]))
        for own in shown
    ]
    if rest := [question for own in sets[len(shown) :] for question in own]:
        rows.append(_several(report, rest, report.say("questions.unlisted")))
    return rows


def _treatment(report: Composer, question: QuestionSummary) -> str:
    clauses = [report.naming.note(note).rstrip(".") for note in question.treatment]
    return report.say("questions.clauses", clauses=clauses)


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))


def _one(report: Composer, question: QuestionSummary) -> Row:
    name, text = printed(question.name), clipped(printed(question.text), _LONGEST_TEXT)
    is_in_text = _words(name) <= _words(text)
    title = text if is_in_text else report.say("titled", name=name, question=text) if text else name
    form = report.say(f"questions.form.{question.kind}", count=question.n_variables)
    treatment = Cell(_treatment(report, question), Mark.TEXT | Mark.INSET)
    return Row(
        [
            Cell(title, Mark.TEXT | Mark.INDENTED),
            Cell(form, Mark.TEXT),
            report.number(question.n_asked),
            treatment,
        ]
    )


def _names(report: Composer, names: Sequence[str]) -> str:
    quoted = (report.words.quote(clipped(printed(name), _LONGEST_NAME)) for name in names)
    return report.words.listing(quoted, _FEW)


def _several(report: Composer, questions: Sequence[QuestionSummary], why: str) -> Row:
    names = _names(report, [question.text or question.name for question in questions])
    if len(questions) > _FEW + 1:
        names = report.say(
            "titled", name=report.say("questions.count", count=len(questions)), question=names
        )
    return Row([Cell(names, Mark.TEXT | Mark.INDENTED, 3), Cell(why, Mark.TEXT | Mark.INSET)])


def _topics(report: Composer, provenance: Provenance) -> list[Part]:
    topics = provenance.topics if report.settings.all_tables else provenance.topics[:_MOST_TOPICS]
    rows = [
        Row(
            [
                Cell(_names(report, topic.questions), Mark.TEXT),
                report.number(topic.n_variables),
                report.number(topic.n_asked),
                Cell(topic_call(topic.call), Mark.TEXT | Mark.INSET | Mark.CODE),
            ]
        )
        for topic in topics
    ]
    if not rows:
        return []
    heads = [report.head("questions", Mark.TEXT), report.head("variables"), report.head("asked")]
    header = [Row([*heads, report.head("call", Mark.TEXT | Mark.INSET)])]
    note = report.say("questions.topics_note", more=len(provenance.topics) - len(topics))
    caption = report.say("questions.topics")
    return [Table(caption, [232, 46, 34, 170], header, [rows], note, sortable=False, bounded=True)]
