"""A continuum as a model of the answers: their log-odds are linear in a few latent traits.

This is Bock's nominal response model. Each trait may be bell-shaped, flat, skewed, or any blend
of these, but never has two humps. The integral over the traits is a mean over fixed nodes.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from framestat._numerics.mixture import Layout
from framestat._support.arrays import Codes, Matrix, Vector, ratio

_NODES = (31, 127, 251)
_PRIMES = (2, 3, 5, 7, 11, 13, 17)
_FIRST_SHAPE = (0.6, 0.3, 0.05, 0.05)
_MOST_STEPS = 80


class Traits(NamedTuple):
    count: int
    log_likelihoods: Vector
    """Per row."""
    n_parameters: int


def _shapes(count: int) -> Matrix:
    """shapes × traits × nodes: the nodes' places under each shape, in standard units."""
    from scipy.special import ndtri

    size = _NODES[min(count, len(_NODES)) - 1]
    spread = np.outer([1 / size, *np.sqrt(_PRIMES[: count - 1])], np.arange(size)) % 1
    levels = (spread.argsort(axis=1).argsort(axis=1) + 0.5) / size
    places = np.array([ndtri(levels), levels, -np.log(1 - levels), np.log(levels)])
    return (places - places.mean(axis=2, keepdims=True)) / places.std(axis=2, keepdims=True)


def fit_traits(
    layout: Layout, codes: Sequence[Codes], weights: Vector, tolerance: float
) -> Iterator[Traits]:
    """With one trait, then two, and so on. For a few thousand rows, whose weights add up to 1."""
    from scipy.optimize import minimize
    from scipy.sparse import csr_array

    owners, firsts = layout.owners, np.cumsum([0, *layout.sizes[:-1]])
    chosen = np.array(codes)[owners] == (np.arange(len(owners)) - firsts[owners])[:, None]
    given = np.add.reduceat(chosen, firsts).astype(float)
    chosen = chosen.astype(float)
    shares = np.maximum(ratio(chosen @ weights, (given @ weights)[owners]), 1e-6)
    # In these units the likelihood is about as curved in every direction.
    units = 1 / np.sqrt(np.maximum(shares, 0.02))
    patterns, kinds = np.unique(given.T, axis=0, return_inverse=True)
    kinds = kinds.ravel()
    of_kind = csr_array((np.ones(len(kinds), np.float32), (kinds, np.arange(len(kinds)))))

    def evaluate(slopes: Matrix, nodes: Matrix) -> tuple[Matrix, Matrix, Vector]:
        """nodes × answers of chances, rows × nodes of posterior weights, and log-likelihoods."""
        logits = nodes.T @ slopes
        tops = np.maximum.reduceat(logits, firsts, axis=1)
        odds = np.exp(logits - tops[:, owners])
        totals = np.add.reduceat(odds, firsts, axis=1)
        joint = (slopes @ chosen).T.astype(np.float32) @ nodes.astype(np.float32)
        joint -= (patterns @ (tops + np.log(totals)).T).astype(np.float32)[kinds]
        joint -= (peaks := joint.max(axis=1, keepdims=True))
        np.exp(np.maximum(joint, -30, out=joint), out=joint)
        sums = joint.sum(axis=1).astype(float)
        joint *= (weights / sums)[:, None].astype(np.float32)
        return odds / totals[:, owners], joint, peaks[:, 0] + np.log(sums / nodes.shape[1])

    def unpacked(values: Vector, shapes: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        blends, slopes = np.split(values, [shapes.shape[0] * shapes.shape[1]])
        blends = blends.reshape(shapes.shape[:2])
        nodes = np.vstack([np.ones(shapes.shape[2]), np.einsum("st,stn->tn", blends, shapes)])
        return blends, slopes.reshape(len(nodes), -1) * units, nodes

    def loss(values: Vector, shapes: Matrix) -> tuple[float, Vector]:
        _, slopes, nodes = unpacked(values, shapes)
        chances, members, likelihoods = evaluate(slopes, nodes)
        expected = chances * ((of_kind @ members).T @ patterns)[:, owners]
        on_slopes = (chosen @ (members @ nodes.T.astype(np.float32))).T - nodes @ expected
        on_nodes = (slopes @ chosen).astype(np.float32) @ members - slopes @ expected.T
        on_blends = np.einsum("tn,stn->st", on_nodes[1:], shapes)
        gradient = np.append(on_blends, on_slopes * units)
        return -float(likelihoods @ weights), -gradient

    slopes, blends = np.log(shares)[None], np.empty((len(_FIRST_SHAPE), 0))
    fitted = np.broadcast_to(shares[:, None], chosen.shape)
    for count in range(1, len(_PRIMES) + 1):
        # The new trait starts where the earlier ones leave most in common between questions.
        left = (chosen - fitted * given[owners]) / np.sqrt(shares)[:, None]
        common = (left * weights) @ left.T * (owners[:, None] != owners)
        sizes, directions = np.linalg.eigh(common)
        new = directions[:, -1] * np.sqrt(max(sizes[-1], 1e-3) / np.maximum(shares, 0.02))
        new *= np.sign(new @ (shares**2 + 1e-9)) or 1
        shapes, blends = _shapes(count), np.column_stack([blends, _FIRST_SHAPE])
        start = np.append(blends, np.vstack([slopes, new]) / units)
        bounds = [(0, None)] * blends.size + [(None, None)] * (len(start) - blends.size)
        options = {"maxiter": _MOST_STEPS, "ftol": tolerance / len(layout.sizes), "gtol": 0}
        found = minimize(loss, start, (shapes,), "L-BFGS-B", True, bounds=bounds, options=options)
        blends, slopes, nodes = unpacked(found.x, shapes)
        chances, members, likelihoods = evaluate(slopes, nodes)
        fitted = (members @ chances / weights[:, None]).T
        free = (count + 1) * (len(owners) - len(firsts)) - count * (count - 1) // 2 + count
        yield Traits(count, likelihoods, free)
