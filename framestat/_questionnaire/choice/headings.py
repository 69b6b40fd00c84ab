"""The headings of a questionnaire's multiple factor analysis: questions, topics or the user's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from framestat._errors import FramestatError, WayOut, message, one_or_several
from framestat._questionnaire.codebook.selection import QuestionChoice, topic_name
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.routing.topics import NEARLY_ALL_ASKED, asked_rows
from framestat._support.arrays import Mask

HeadingChoice = Literal["questions", "topics"] | Mapping[str, QuestionChoice]


@dataclass(frozen=True)
class Outline:
    questions: QuestionChoice | None
    """Those to analyse."""
    headings: Mapping[str, str]
    """By variable."""

    def members(self, variables: Iterable[str]) -> dict[str, list[str]]:
        """Each heading's, among these."""
        kept, found = set(variables), dict[str, list[str]]()
        for name, heading in self.headings.items():
            if name in kept:
                found.setdefault(heading, []).append(name)
        if len(found) < 2:
            raise FramestatError(
                message(
                    f"all that can be analysed falls under {next(iter(found))!r}, and mfa needs "
                    "two headings; ",
                    WayOut(
                        "more_questions",
                        "name more questions, or give headings that divide this one",
                    ),
                )
            )
        return found


def outline_of(
    coded: CodedExport, headings: HeadingChoice, questions: QuestionChoice | None
) -> Outline:
    rules = coded.codebook.rules
    if isinstance(headings, Mapping):
        return _given(coded, headings, questions)
    if not isinstance(headings, str) or headings not in ("questions", "topics"):
        raise FramestatError(
            "headings must be 'questions', 'topics' or a dict of headings and their questions, "
            f"not {headings!r}"
        )
    titles = dict(coded.titles)
    if headings == "topics":
        for own in coded.topics.values():
            largest = max(own, key=lambda question: len(coded.questions[question]))
            titles |= dict.fromkeys(own, titles[largest] + "…" * (len(own) > 1))
        questions = _topics_of_one_base(coded) if questions is None else questions
    return Outline(questions, {name: titles[rule.question] for name, rule in rules.items()})


def _given(
    coded: CodedExport, headings: Mapping[str, QuestionChoice], questions: QuestionChoice | None
) -> Outline:
    if questions is not None or len(headings) < 2:
        raise FramestatError(
            "a dict of headings names the questions itself; give it two or more, and no questions"
        )
    wanted = {str(heading): list(one_or_several(own)) for heading, own in headings.items()}
    owners: dict[str, str] = {}
    for heading, own in wanted.items():
        for rule in coded.selector.several(own, f"the heading {heading!r}"):
            if owners.setdefault(rule.name, heading) != heading:
                raise FramestatError(
                    f"{rule.name!r} is under both {owners[rule.name]!r} and {heading!r}; "
                    "keep it under one"
                )
    return Outline([text for own in wanted.values() for text in own], owners)


def _topics_of_one_base(coded: CodedExport) -> list[str]:
    """The main topic, and the others that nearly all its respondents were asked."""

    def everyone(questions: Iterable[str]) -> Mask:
        variables = (coded.questions[name] for name in questions)
        rows = coded.routed.respondents
        widest = (max((asked_rows(v, rows) for v in own), key=np.sum) for own in variables)
        return np.logical_and.reduce(list(widest))

    asked = {number: everyone(own) for number, own in coded.topics.items()}
    main = next(iter(asked.values()), np.zeros(0, bool))
    found = [n for n, own in asked.items() if (own & main).sum() >= NEARLY_ALL_ASKED * main.sum()]
    if len(found) < 2:
        raise FramestatError(
            "the questionnaire has no two topics that the same people were asked; "
            "take its questions as headings, or give your own"
        )
    return list(map(topic_name, found))
