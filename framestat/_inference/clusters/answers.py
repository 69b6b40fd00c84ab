"""What each cluster answered to the active questions, with scales in their own words again."""

from typing import NamedTuple

import numpy as np

from framestat._coding.dataset import Batch, Dataset
from framestat._frames.answers import MISSING, Answers, Vocabulary
from framestat._inference.clusters.classifiers import Classifier
from framestat._inference.clusters.questions import Question
from framestat._support.arrays import Matrix, code_type
from framestat._tabulation.sums import Sums


class Given(NamedTuple):
    question: Question
    steps: list[tuple[str, ...]]
    """The answers behind each column. A plain number has two empty ones: low, then high."""
    weights: Matrix
    """clusters × steps, as are the `people`."""
    people: Matrix


def steps_of(question: Question) -> dict[float, tuple[str, ...]]:
    """For a scale that is read as numbers, the answers at each value, from the lowest."""
    found: dict[float, tuple[str, ...]] = {}
    for label, value in question.variable.column.recoding if not question.answers else ():
        if value != MISSING:
            found[float(value)] = (*found.get(float(value), ()), label)
    return dict(sorted(found.items()))


def answers_by_cluster(dataset: Dataset, classifier: Classifier) -> list[Given]:
    """One pass."""
    questions, count = classifier.questions, classifier.count
    steps = [_labels(each) for each in questions]

    def summarise(batch: Batch) -> Sums:
        rows = batch.active()
        clusters = classifier(rows)
        rows, clusters = rows.select(clusters >= 0), clusters[clusters >= 0]
        answers = {
            each.name: _coded(_places(each, rows), len(own) + 1)
            for each, own in zip(questions, steps, strict=True)
        }
        return Sums.of_groups(answers, _coded(clusters, count), [rows.weights, rows.repeats])

    if not questions:
        return []
    sums = dataset.reduce(summarise, Sums.merge).values
    tables = np.split(sums, np.cumsum([len(own) + 1 for own in steps[:-1]]))
    return [
        Given(each, own, table[:-1, :, 0].T, table[:-1, :, 1].T)
        for each, own, table in zip(questions, steps, tables, strict=True)
    ]


def _labels(question: Question) -> list[tuple[str, ...]]:
    if not question.answers:
        return list(steps_of(question).values()) or [(), ()]
    recoding = question.variable.column.recoding
    return [tuple(x for x, into in recoding if into == own) or (own,) for own in question.answers]


def _places(question: Question, rows: Batch) -> np.ndarray:
    if question.answers:
        return question.codes(rows)
    values, steps = rows.numbers[question.name], np.array(list(steps_of(question)))
    edges = (steps[1:] + steps[:-1]) / 2 if len(steps) else np.array([question.centre])
    return np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values))


def _coded(codes: np.ndarray, size: int) -> Answers:
    return Answers(codes.astype(code_type(size)), Vocabulary(tuple(map(str, range(size))), True))
