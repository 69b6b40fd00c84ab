"""What a typology's brief has to say: who is in each segment, and what sets it apart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.privacy import guarded
from framestat._analysis.survey import SurveyFit
from framestat._brief.findings.axes import Reading
from framestat._brief.findings.claims import LEVEL, Family, margin_of_error
from framestat._brief.findings.differences import Differences
from framestat._brief.findings.finding import Story
from framestat._brief.segments.traits import clear_differences, defining, worth_counting
from framestat._brief.survey.answers import Answer
from framestat._brief.survey.from_fit import survey_of_fit
from framestat._brief.survey.items import GAP, Item, Survey
from framestat._brief.survey.shares import Counter, Share, Shares
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING
from framestat._inference.clusters.recurrence import recurrence
from framestat._inference.clusters.typology import Partition, find_typology
from framestat._interpretation.segment_names import cluster_names, named_variables
from framestat._support.progress import stage
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._text.labels import Label
from framestat._text.wording import Note

N_RESAMPLES = 50
"""With a seed of 0, so that the brief agrees with `stability()`."""
_LEVEL_BESIDE_THE_REST = 0.004
"""Out of the margin that the other families of a survey's brief leave under 5%."""


@dataclass(frozen=True, eq=False)
class Segment:
    number: int
    name: Note
    size: Share
    count: int
    jaccard: float
    group: Answer | None
    """Its people, against those of the other segments. None if they are too few to describe."""
    traits: Sequence[Share] = ()
    """On the questions that made it, the most telling first. They are no tests."""
    differences: Sequence[Share] = ()
    """On the other questions: those that pass the family's test."""
    could_miss: float | None = None
    """None if none of those could be tested."""
    is_any_sure: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class SegmentStory(Story):
    """Its survey has the segment as one more item."""

    partition: Partition
    segments: Sequence[Segment]
    made_from: Sequence[Item]
    aside: Sequence[Item]
    """The items that had no part in making the segments."""
    shares: Shares
    """Its groups are the segments that are described, then all of those together."""
    n_tests: int
    fewest: int
    whole: Story | None = None
    """The brief of the whole survey, if the segments are one part of it."""

    @property
    def n_placed(self) -> int:
        return sum(each.count for each in self.segments)


def segment_story(fit: SurveyFit, partition: Partition, fewest: int) -> SegmentStory:
    partition.inquiry("a brief")
    stage("Counting the answers", 40)
    return _story(
        *segmented_survey(fit, partition), Reading(guarded(fit), (), {}), partition, fewest, LEVEL
    )


def with_segments(whole: Story, count: int, fewest: int) -> SegmentStory:
    """A survey's own brief, with latent classes of the questions that gave its themes."""
    if whole.reading is None or not whole.toplines:
        raise FramestatError(
            f"segments={count} needs two closed questions that at least {SMALLEST_BASE} people "
            "answered in different ways; leave it out"
        )
    stage("Finding the segments", 70)
    partition = find_typology(fit := whole.reading.fit, count, method="latent")
    item = segment_item(whole.survey, fit, partition)
    story = _story(whole.survey, item, whole.reading, partition, fewest, _LEVEL_BESIDE_THE_REST)
    return replace(story, whole=whole, themes=whole.themes)


def _story(
    survey: Survey, item: Item, reading: Reading, partition: Partition, fewest: int, level: float
) -> SegmentStory:
    fit, search = reading.fit, partition.inquiry("a brief").search
    used = {*fit.inventory.names, fit.grouping and fit.grouping.name}
    made_from = [x for x in survey.items.values() if x.name in used and not x.is_background]
    aside = [each for each in survey.background if each.name not in used]
    survey = replace(survey, items={**survey.items, item.name: item})

    counter, groups = Counter(survey), described_groups(survey, item, fewest)
    answers = [x for each in (*made_from, *aside) for x in worth_counting(survey, each)]
    everyone = Answer(item, tuple(groups), ())
    answers = given_by(everyone, answers)
    shares = counter.shares(answers, [*groups.values(), everyone])
    wanted = np.zeros((len(answers), len(groups) + 1), bool)
    wanted[[each.item.is_background for each in answers], :-1] = True
    family = Family.of(shares, wanted, level)
    sizes = counter.shares([Answer(item, (at,)) for at in range(partition.count)])

    stage("Seeking the segments again in resamples", 75)
    jaccards = recurrence(search, partition.count, N_RESAMPLES, 0)
    names, named = cluster_names(partition, fewest), named_variables(partition)
    segments = []
    for at, (size, count) in enumerate(zip(sizes.totals, survey.counts(item), strict=True)):
        segment = Segment(at + 1, names[at + 1], size, int(count), float(jaccards[at]), None)
        if at in groups:
            column = list(groups).index(at)
            own = np.arange(len(groups) + 1) == column
            segment = replace(
                segment,
                group=groups[at],
                traits=defining(shares, column, named[at], fewest),
                differences=clear_differences(family, column, fewest),
                could_miss=family.could_miss(own) if family.tested[:, column].any() else None,
                is_any_sure=bool(family.sure[:, column].any()),
            )
        segments.append(segment)
    return SegmentStory(
        survey,
        reading,
        toplines=(),
        gathered=(),
        portrait=(),
        themes=(),
        differences=Differences(),
        focus=None,
        margin=margin_of_error(sizes.worths[0]),
        partition=partition,
        segments=segments,
        made_from=made_from,
        aside=aside,
        shares=shares,
        n_tests=int(family.tested.sum()),
        fewest=fewest,
    )


def segmented_survey(fit: SurveyFit, partition: Partition) -> tuple[Survey, Item]:
    survey = _with_boxes(survey_of_fit(guarded(fit)), partition)
    return survey, segment_item(survey, fit, partition)


def _with_boxes(survey: Survey, partition: Partition) -> Survey:
    """Where a blank counted as an answer beside a single other, the variable is a box."""
    items = dict(survey.items)
    for question in partition.classifier.questions:
        if MISSING in question.answers and (item := items.get(question.name)):
            codes = np.where(survey.rows, item.codes >= 0, GAP)
            items[item.name] = replace(item, kind="tick", labels=("No", "Yes"), codes=codes)
    return replace(survey, items=items)


def segment_item(survey: Survey, fit: SurveyFit, partition: Partition) -> Item:
    """Its answers are the segments' numbers."""
    name = "segment"
    while name in survey.items:
        name += "_"
    batch = fit.data("a brief").collect()
    rows = survey.rows if batch.shaping is None else survey.rows & batch.shaping
    codes = np.where(rows, partition.classifier(batch), GAP)
    numbers = tuple(str(at + 1) for at in range(partition.count))
    return Item(name, name, Label(name), "single", numbers, codes, is_background=True)


def described_groups(survey: Survey, item: Item, fewest: int) -> dict[int, Answer]:
    """A smaller segment is in no comparison, or a subtraction would give its answers away."""
    kept = np.flatnonzero(survey.counts(item) >= fewest).tolist()
    return {at: Answer(item, (at,), tuple(x for x in kept if x != at)) for at in kept}


def given_by(everyone: Answer, answers: Sequence[Answer]) -> list[Answer]:
    """An answer that none of them gave would be known for a smaller segment's."""
    rows = np.flatnonzero(everyone.codes() == 1)
    given = {item: {*np.unique(item.codes[rows]).tolist()} for item in {x.item for x in answers}}
    return [each for each in answers if given[each.item] & {*each.chosen}]
