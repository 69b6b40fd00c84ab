"""The eigenvalues that chance would give, if the variables had nothing to do with each other."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.axes.chance import design_inflation
from framestat._analysis.axes.spectrum import column_covariances
from framestat._analysis.imputation.gaps import gaps_of
from framestat._analysis.sums.tally import Tally
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError, check_count
from framestat._inference.resampling.imputed_replicates import shuffled_tally
from framestat._inference.resampling.replicates import needs_rows, own_scales, replicate, rescaled
from framestat._inference.subsample import (
    Subsample,
    draw_subsample,
    generator,
    is_too_wide,
    respondents,
)
from framestat._numerics.eigen import TIE
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.progress import progress
from framestat._support.threads import blas_threads_for

MOST_PERMUTATIONS = 1_000_000


@dataclass(frozen=True, eq=False)
class PermutationTest:
    """An entry per principal axis, as many as are shown."""

    eigenvalues: Vector
    null_95: Vector
    p_values: Vector


def permutation_test(fit: SurveyFit, n_permutations: int = 199, seed: int = 0) -> PermutationTest:
    count, random = (
        check_count("n_permutations", n_permutations, limit=MOST_PERMUTATIONS),
        generator(seed),
    )
    if fit.is_between and fit.inventory.sample.design:
        raise FramestatError(
            "shuffling the groups would ignore the sampling design; read share_p_value, or pass "
            "n_axes='test', which both allow for it"
        )
    subsample = draw_subsample(
        fit.data("permutation_test"), fit.inventory, fit.inventory.sample.n_active, random
    )
    subsample = replace(subsample, batch=respondents(subsample.batch, random))
    # Shuffling also undoes the clusters, so what they add to chance is put back afterwards.
    inflation = design_inflation(fit.inventory)
    principal = fit.unrotated()
    observed = fit.eigenvalues[: fit.axes.count]
    chance, fixed = np.zeros((count, len(observed))), _tied_to_weights(subsample.batch)
    with blas_threads_for(len(fit.inventory.active)):
        for permutation in progress(count, "Shuffling"):
            shuffled = replace(subsample, batch=_shuffled(fit, subsample.batch, fixed, random))
            found = _spectrum(principal, shuffled, inflation)[: len(observed)]
            chance[permutation, : len(found)] = found / fit.divisor
    as_large = np.sum(chance >= observed * (1 - TIE), axis=0)
    threshold = np.quantile(chance, 0.95, axis=0, method="higher")
    return PermutationTest(observed, threshold, (1 + as_large) / (1 + count))


def _shuffled(fit: SurveyFit, rows: Batch, fixed: str | None, random: np.random.Generator) -> Batch:
    """Each variable in an order of its own, but for one that stays with the weights.

    Between groups, the answers move together against the groups; net of them, inside each.
    Gaps that are imputed stay where they are, as those who skip one question often skip others.
    """
    gaps = dict(zip(fit.inventory.names, gaps_of(fit.inventory, rows), strict=True))
    groups = fit.grouping and fit.grouping.name
    together = random.permutation(rows.n_rows) if fit.is_between else None
    codes = rows.answers[groups].codes if groups else None
    places = None if codes is None else np.argsort(np.argsort(codes, kind="stable"))

    def order(name: str) -> Indices | slice:
        if together is not None:
            return together if (name == groups) != (fixed == groups) else slice(None)
        if name in (fixed, groups):
            return slice(None)
        drawn = random.permutation(rows.n_rows)
        if (own := gaps[name]).any():
            moved = np.arange(rows.n_rows)
            moved[~own] = drawn[~own[drawn]]
            return moved
        return drawn if codes is None else drawn[np.argsort(codes[drawn], kind="stable")][places]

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


def _spectrum(fit: SurveyFit, subsample: Subsample, inflation: float) -> Vector:
    share = subsample.share * inflation
    if share != 1 and is_too_wide(fit.inventory):
        raise FramestatError(
            f"with a design or such large counts, {len(fit.inventory.active):,} categories are "
            "too many to shuffle; use n_axes='test', or group rare answers"
        )
    tally: Tally | None
    if fit.inventory.imputation is None:
        from_rows = share == 1 and needs_rows(fit.inventory, subsample.n_rows)
        tally = Tally.of(subsample.batch, not from_rows)
    elif (tally := shuffled_tally(fit.inventory, subsample.batch, fit.whole is not None)) is None:
        # A shuffle that cannot be imputed counts against the axes.
        return fit.spectrum.values
    inventory = rescaled(fit.inventory, tally)
    # A class keeps its ratio of own to whole frequencies, which is no association.
    inventory = replace(
        inventory, scales=inventory.scales * ratio(fit.inventory.scales, own_scales(fit.inventory))
    )
    if tally.products is None:
        again = replicate(fit, inventory, tally)
        return np.zeros(0) if again is None else again.spectrum.values
    matrix = column_covariances(inventory, tally)
    if share != 1:
        matrix = matrix * share if fit.is_between else _at_full_size(matrix, inventory, fit, share)
    return np.linalg.eigvalsh(matrix)[::-1]


def _at_full_size(matrix: Matrix, sampled: Inventory, fit: SurveyFit, share: float) -> Matrix:
    """From a shuffled sample: chance covariances shrink as 1/√n, and a variable keeps its own."""
    inventory = fit.inventory
    if inventory.imputation is not None:
        owners = sampled.owners[sampled.active]
        return matrix * np.where(owners[:, None] == owners, 1, np.sqrt(share))
    items = np.flatnonzero(inventory.active)
    full = np.zeros((len(items), len(items)))
    present = np.flatnonzero(sampled.active[items])
    full[np.ix_(present, present)] = matrix * np.sqrt(share)
    roots, owners = (inventory.centres * inventory.metric)[items], inventory.owners[items]
    taken = roots[:, None]
    if fit.grouping:
        taken = np.hstack([taken, (fit.grouping.loadings * inventory.metric[:, None])[items]])
    full = np.where(owners[:, None] == owners, -taken @ taken.T, full)
    np.fill_diagonal(full, fit.inertias[items])
    return full
