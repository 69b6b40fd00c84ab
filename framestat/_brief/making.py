"""From a questionnaire, or from an analysis, to all that its brief has to say."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from framestat._analysis.privacy import guarded
from framestat._analysis.survey import SurveyFit
from framestat._brief.findings.axes import Reading, read_axes, settle_axes
from framestat._brief.findings.finding import Story, find_story
from framestat._brief.findings.images import find_images
from framestat._brief.survey.from_export import survey_of_export
from framestat._brief.survey.from_fit import survey_of_fit
from framestat._brief.survey.items import Survey
from framestat._errors import FramestatError, NothingToAnalyseError, quoted, suggestion
from framestat._questionnaire.choice.remedying import Plan
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.coded import CodedExport
from framestat._support.progress import stage
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._text.patterns import is_pattern, matcher


def story_of_export(
    coded: CodedExport,
    questions: QuestionChoice | None,
    options: Mapping[str, Any],
    focus: str | None,
) -> Story:
    """`options` are those of the questionnaire's `mca`."""
    names = focus_names(coded, focus)
    survey = survey_of_export(coded, questions, options, names)
    check_focus(survey, names, focus)
    stage("Finding the themes", 45)
    reading: Reading | None = None
    if survey.size >= SMALLEST_BASE:
        # Read as numbers, ordered answers cannot bend one gradient into two axes.
        own = {**options, "scales": options.get("scales") or "numbers"}
        try:
            reading = settle_axes(Plan(coded, questions, own))
        except NothingToAnalyseError:
            reading = None
    stage("Counting the answers", 60)
    story = find_story(survey, reading, names, may_flip=True)
    return replace(story, images=find_images(coded, survey, options))


def story_of_fit(fit: SurveyFit, focus: str | None) -> Story:
    """The analyst's axes stand."""
    fit = guarded(fit)
    survey, names = survey_of_fit(fit), set[str]()
    if focus is not None:
        if not isinstance(focus, str):
            raise FramestatError(f"focus takes a variable's name or a pattern, not {focus!r}")
        fits = matcher(focus) if is_pattern(focus) else focus.__eq__
        names = {focus} & {*survey.items} or {
            name for name, item in survey.items.items() if fits(name) or fits(item.label.in_full)
        }
        if not names:
            raise FramestatError(
                f"focus={focus!r} is no active or supplementary variable of this analysis; "
                + suggestion(focus, survey.items)
            )
        focused = {name: replace(survey.items[name], is_background=False) for name in names}
        survey = replace(survey, items={**survey.items, **focused})
        check_focus(survey, names, focus)
    stage("Finding the themes", 45)
    reading = read_axes(fit)
    stage("Counting the answers", 60)
    return find_story(survey, reading, names, may_flip=False)


def focus_names(coded: CodedExport, focus: str | None) -> set[str]:
    rules = [] if focus is None else coded.selector.one(focus, "focus")
    names = {rule.name for rule in rules if rule.is_analysable}
    if rules and not names:
        raise FramestatError(
            f"focus={focus!r} is no closed question, so it has no percentages; name another, or "
            "revise its role and kind"
        )
    return names


def check_focus(survey: Survey, names: set[str], focus: str | None) -> None:
    questions = {survey.items[name].question: None for name in survey.items if name in names}
    if names and not questions:
        raise FramestatError(f"nobody answered focus={focus!r}; name another question")
    if len(questions) > 1:
        raise FramestatError(
            f"focus={focus!r} stands for {len(questions)} questions ({quoted(questions, 3)}); "
            "name one of them"
        )
