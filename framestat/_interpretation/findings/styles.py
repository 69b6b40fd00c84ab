"""Response styles: ways of using a rating scale, whatever the question (Baumgartner and
Steenkamp, 2001). Each has an index, and an axis that follows the index shows the style."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from framestat._coding.ordering import sequence_of
from framestat._interpretation.findings.associations import Associations, correlations, unexplained
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio

_FEWEST_QUESTIONS = 4
_FEWEST_IN_A_BATTERY = 3
_MOST_QUESTIONS = 600
_MOST_POINTS = 11
_LEADING_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?")
_TRAIT_POWER = 1.75
_LEAST_CORRELATION = 0.03
_UNIFORM = 1.5
_UNORDERED = 0.45
_OPPOSED_SHARE = 0.4
_MIRRORED = -0.85
_ABOVE_NOISE = 1.2
_CLEAR = 0.08
_LEAST_LOADING = 0.3


class Style(NamedTuple):
    name: str
    """ "ends", or "agreeing"."""
    loadings: Matrix
    """questions × held principal axes."""
    correlations: Vector
    """The index's correlation with each of these axes."""
    ends: Matrix
    """The mean scores on them of those who give the lowest answer, and the highest."""


def find_styles(answers: Associations) -> Iterator[Style]:
    """Those that the answers show beyond what their contents explain."""
    batteries = _batteries(answers)
    places, owners = np.zeros(len(answers.answers)), answers.inventory.owners
    ratings = _ratings(answers)
    scales = [owners[ratings]]
    for items in batteries:
        order = np.zeros(len(places))
        order[items[items >= 0]] = np.broadcast_to(_order(answers, items), items.shape)[items >= 0]
        if not _is_unordered(answers, items, order):
            places += order
            scales.append(owners[items.max(axis=1)])
    places[ratings] = 1
    line = answers.standardised(places)
    bend = answers.standardised(places**2, line)
    sides = np.array([~answers.inventory.is_numeric & (places == side) for side in (-1, 1)])
    ends = ratio(sides @ answers.spectrum.covariances, (sides @ answers.masses)[:, None])
    size = answers.inventory.sample.effective_size
    if len(rated := _scored(answers, bend)) >= _FEWEST_QUESTIONS:
        loadings = answers.loadings(bend)[rated]
        found = correlations(loadings)
        implied = np.abs(correlations(answers.loadings(line)[rated])) ** _TRAIT_POWER
        if _mean(found - implied) > max(_LEAST_CORRELATION, 4 / len(rated) / np.sqrt(size)):
            yield _style("ends", loadings, found, ends)
    # High means the same only on one scale.
    rated = np.intersect1d(_scored(answers, line), max(scales, key=len))
    if len(rated) >= _FEWEST_QUESTIONS:
        loadings = answers.loadings(line)[rated]
        if _agree_with_opposites(found := correlations(loadings), size):
            yield _style("agreeing", loadings, found, ends)


def _style(name: str, loadings: Matrix, between: Matrix, ends: Matrix) -> Style:
    return Style(name, loadings, loadings.sum(axis=0) / np.sqrt(len(between) + between.sum()), ends)


def _mean(between: Matrix) -> float:
    return float(between.sum() / len(between) / (len(between) - 1))


def _scored(answers: Associations, scoring: Vector) -> Indices:
    return np.flatnonzero(answers.product(scoring, scoring) > 0.5)[:_MOST_QUESTIONS]


def _ratings(answers: Associations) -> Indices:
    """Numeric variables that look like one rating scale: small, and of like spread."""
    inventory = answers.inventory
    items = inventory.numeric_items
    means, spreads = inventory.centres[items], np.sqrt(inventory.variances[items])
    small = (means > 1) & (means < _MOST_POINTS - 1) & (spreads < means)
    typical = np.median(spreads[small]) if small.any() else 0
    return items[small & (spreads > typical / 1.5) & (spreads < typical * 1.5)]


def _batteries(answers: Associations) -> list[Indices]:
    """Questions × answers, for each set of questions with one scale; −1 for an unused answer."""
    inventory = answers.inventory
    scales: dict[int, dict[str, int]] = {}
    for item in np.flatnonzero(answers.answers & ~inventory.is_numeric).tolist():
        scales.setdefault(int(inventory.owners[item]), {})[inventory.labels[item]] = item
    scales = {at: own for at, own in scales.items() if 3 <= len(own) <= _MOST_POINTS}
    uses, found = Counter(tuple(own) for own in scales.values()), []
    for labels in sorted(uses, key=lambda labels: (-uses[labels], -len(labels))):
        members = [at for at, own in scales.items() if own.keys() <= set(labels)]
        if len(members) >= _FEWEST_IN_A_BATTERY:
            members.sort(key=lambda at: -len(scales[at]))
            rows = [scales.pop(at) for at in members]
            if len(rows[0]) == len(labels):
                found.append(np.array([[own.get(label, -1) for label in labels] for own in rows]))
    return found


def _means(answers: Associations, items: Indices) -> tuple[np.ndarray, Vector]:
    """questions × answers × axes: centred mean scores, by each axis's excess; and shares."""
    masses = np.append(answers.masses, 0)[items]
    covariances = answers.spectrum.covariances[items] * (items >= 0)[:, :, None]
    centres = ratio(covariances.sum(axis=1), masses.sum(axis=1, keepdims=True))
    means = ratio(covariances - masses[:, :, None] * centres[:, None], masses[:, :, None])
    values = answers.spectrum.values[: answers.spectrum.n_held]
    means *= np.maximum(values - answers.spectrum.values.mean(), 0) / np.sqrt(values)
    return means, masses.sum(axis=0) / masses.sum()


def _order(answers: Associations, items: Indices) -> Vector:
    """Each answer's place on the scale, from −1 to 1: as declared, numbered, or else as used."""
    inventory = answers.inventory
    labels = [inventory.labels[item] for item in items[0]]
    numbers = [float(found[0]) for label in labels if (found := _LEADING_NUMBER.match(label))]
    declared = inventory.variables[inventory.owners[items[0, 0]]].column.ordered
    if len(sequence := sequence_of(labels, declared)) == len(labels):
        keys = np.argsort(sequence) * 1.0
    elif len(set(numbers)) == len(labels):
        keys = np.array(numbers)
    else:
        keys = _order_of_use(*_means(answers, items))
    return np.linspace(-1, 1, len(labels))[np.argsort(np.argsort(keys))]


def _order_of_use(means: np.ndarray, shares: Vector) -> Vector:
    """Of the two main patterns among the answers, that of which the other is a parabola."""
    roots = np.sqrt(shares)
    pooled = np.einsum("qal,qbl->ab", means, means) * np.outer(roots, roots)
    first, second = ratio(np.linalg.eigh(pooled)[1][:, [-1, -2]], roots[:, None]).T
    misfits = [unexplained(x, y, shares, 2) for x, y in ((second, first), (first, second))]
    return second if misfits[0] < misfits[1] - 1e-9 else first


def _is_unordered(answers: Associations, items: Indices, order: Vector) -> bool:
    """Whether each answer has its own following, as segments do, rather than a place on a scale.

    Every contrast between the answers then carries over between any two questions about equally.
    """
    inventory, strengths = answers.inventory, []
    members, scorings = inventory.owners[items.max(axis=1)], list[Vector]()
    for degree in range(1, min(items.shape[1], 4)):
        scorings.append(answers.standardised(order**degree, *scorings))
        strengths.append(correlations(answers.loadings(scorings[-1])[members[:_MOST_QUESTIONS]]))
    # The largest of several correlations is lifted by chance.
    lift = np.sqrt(2 * np.log(len(members)) / inventory.sample.effective_size)
    closest = max(float(np.abs(strengths[0]).max(axis=1).mean()) - lift, _mean(strengths[0]))
    is_uniform = closest < _UNIFORM * _mean(strengths[0])
    return is_uniform and min(map(_mean, strengths)) > _UNORDERED * max(
        closest, _mean(strengths[1])
    )


def _agree_with_opposites(between: Matrix, size: float) -> bool:
    """Whether questions of opposite meaning all go with the tendency to answer high.

    Without such questions, agreeing cannot be told from a trait that they all measure.
    """
    count, error = len(between), 1 / np.sqrt(size)
    general = between.sum(axis=1) / (count - 1)
    if general.mean() < max(_LEAST_CORRELATION, 4 * error / count):
        return False
    opposed = between < -max(_CLEAR, 2.5 * error)
    opposed |= _mirrored(between, size)
    agreeing = general > general.mean() / 4
    return bool(np.mean((opposed & agreeing).any(axis=1) & agreeing) >= _OPPOSED_SHARE)


def _mirrored(between: Matrix, size: float) -> Mask:
    """Pairs of opposite questions whose correlation a strong style has lifted above 0.

    They mirror each other on the contents. So do two correlated traits, which have a single
    contrast between them: it takes two contents or more, and a style that links all questions.
    """
    count, error = len(between), 1 / np.sqrt(size)
    typical = np.median(between[np.triu_indices(count, 1)])
    values, vectors = np.linalg.eigh(between + np.eye(count))
    noise = np.median(values) * (1 + np.sqrt(count / size)) ** 2 * _ABOVE_NOISE
    is_content = values > max(noise, values[-2] / 2)
    if is_content.sum() < 3 or count < 2 * _FEWEST_QUESTIONS or typical < max(_CLEAR, 2 * error):
        return np.zeros(between.shape, bool)
    contents = vectors[:, is_content] * np.sqrt(values[is_content])
    common = contents.sum(axis=0) / np.linalg.norm(contents.sum(axis=0))
    contents = contents - np.outer(contents @ common, common)
    lengths = np.linalg.norm(contents, axis=1, keepdims=True)
    directions = ratio(contents, lengths * (lengths > _LEAST_LOADING))
    return (directions @ directions.T < _MIRRORED) & (between < typical - 3 * error)
