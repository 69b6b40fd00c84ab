"""The eigenvalues that chance would give, if the variables had nothing to do with each other."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from framestat._analysis.axes import unrotated
from framestat._analysis.fit import Fit
from framestat._analysis.spectrum import column_covariances
from framestat._analysis.tally import Tally
from framestat._arrays import Indices, Matrix, Vector, ratio
from framestat._coding.design import Design
from framestat._coding.rows import Batch
from framestat._errors import check_count
from framestat._inference.held import HeldRows, generator, hold_rows
from framestat._inference.refitting import needs_rows, own_scales, redesigned, refitted
from framestat._numerics.eigen import TIE
from framestat._progress import progress
from framestat._threads import blas_threads_for


@dataclass(frozen=True, eq=False)
class PermutationTest:
    """An entry per principal axis, as many as are shown."""

    eigenvalues: Vector
    null_95: Vector
    p_values: Vector


def permutation_test(fit: Fit, n_permutations: Any = 199, seed: Any = 0) -> PermutationTest:
    count, random = check_count("n_permutations", n_permutations), generator(seed)
    held = hold_rows(fit.data("permutation_test"), fit.design, fit.design.sample.n_active, random)
    principal = unrotated(fit)
    observed = fit.eigenvalues[: fit.axes.count]
    chance, fixed = np.zeros((count, len(observed))), _tied_to_weights(held.batch)
    with blas_threads_for(len(fit.design.active)):
        for permutation in progress(count, "Shuffling"):
            shuffled = replace(held, batch=_shuffled(held.batch, fixed, random))
            found = _spectrum(principal, shuffled)[: len(observed)]
            chance[permutation, : len(found)] = found / fit.divisor
    as_large = np.sum(chance >= observed * (1 - TIE), axis=0)
    threshold = np.quantile(chance, 0.95, axis=0, method="higher")
    return PermutationTest(observed, threshold, (1 + as_large) / (1 + count))


def _shuffled(rows: Batch, fixed: str | None, random: np.random.Generator) -> Batch:
    """Each variable in an order of its own, but for one that stays with the weights."""

    def order(name: str) -> Indices | slice:
        return slice(None) if name == fixed else random.permutation(rows.n_rows)

    answers = {name: column.select(order(name)) for name, column in rows.answers.items()}
    numbers = {name: values[order(name)] for name, values in rows.numbers.items()}
    return replace(rows, answers=answers, numbers=numbers)


def _tied_to_weights(rows: Batch) -> str | None:
    """The variable that explains most of the weights, as one that they were made from does.

    Parting it from them would understate chance. Leaving one variable in place loses nothing.
    """
    if rows.weights is None or not np.ptp(rows.weights):
        return None
    deviations, explained = rows.weights / rows.weights.mean() - 1, {}
    for name, column in rows.answers.items():
        sums = np.bincount(column.codes, deviations, len(column.vocabulary))
        explained[name] = ratio(sums**2, column.counts()).sum()
    for name, values in rows.numbers.items():
        if (present := ~np.isnan(values)).any():
            centred = values[present] - values[present].mean()
            explained[name] = ratio((centred @ deviations[present]) ** 2, centred @ centred).sum()
    return max(explained, key=explained.__getitem__, default=None)


def _spectrum(fit: Fit, held: HeldRows) -> Vector:
    tally = Tally.of(held.batch, not needs_rows(fit.design, held.n_rows))
    design = redesigned(fit.design, tally)
    # A class keeps its ratio of own to whole frequencies, which is no association.
    design = replace(
        design, scales=design.scales * ratio(fit.design.scales, own_scales(fit.design))
    )
    if tally.products is None:
        again = refitted(fit, design, tally, held.batch)
        return np.zeros(0) if again is None else again.spectrum.values
    matrix = column_covariances(design, tally)
    if held.share < 1:
        matrix = _at_full_size(matrix, design, fit.design, held.share)
    return np.linalg.eigvalsh(matrix)[::-1]


def _at_full_size(matrix: Matrix, sampled: Design, design: Design, share: float) -> Matrix:
    """From a shuffled sample: chance covariances shrink as 1/√n, and a variable keeps its own."""
    items = np.flatnonzero(design.active)
    full = np.zeros((len(items), len(items)))
    present = np.flatnonzero(sampled.active[items])
    full[np.ix_(present, present)] = matrix * np.sqrt(share)
    roots, owners = (design.centres * design.metric)[items], design.owners[items]
    full = np.where(owners[:, None] == owners, -np.outer(roots, roots), full)
    np.fill_diagonal(full, design.inertias[items])
    return full
