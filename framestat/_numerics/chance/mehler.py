"""Answers as classes of normal variables: Mehler's expansion of their covariances."""

from statistics import NormalDist

import numpy as np

from framestat._support.arrays import Matrix, Vector

_TERMS = 16
_STEPS = 6
_ORDERS = np.append(np.arange(1, _TERMS + 1), [3 * _TERMS])


def upper_bounds(shares: Vector) -> Vector:
    """Where the normal law has these cumulative shares below it."""
    normal = NormalDist()
    return np.array([normal.inv_cdf(p) for p in np.clip(shares, 1e-15, 1 - 1e-15).tolist()])


def step_terms(bounds: Vector) -> Matrix:
    """bounds × orders: the Hermite coefficients of a step from 0 to 1 at each bound."""
    terms = np.empty((len(bounds), _TERMS))
    earlier, current = np.zeros(len(bounds)), np.exp(-(bounds**2) / 2) / np.sqrt(2 * np.pi)
    for order in range(1, _TERMS + 1):
        terms[:, order - 1] = current / np.sqrt(order)
        earlier, current = current, (bounds * current - np.sqrt(order - 1) * earlier) / order**0.5
    return terms


def completed(terms: Matrix, variances: Vector) -> Matrix:
    """variables × orders, with one last term for all that the series leaves of each variance."""
    return np.column_stack([terms, np.sqrt(np.maximum(variances - np.sum(terms**2, axis=1), 0))])


def covariances(terms: Matrix, latent: Matrix, *, slopes: bool = False) -> Matrix:
    """Of the scored answers, given the normal variables' correlations; or the derivatives."""
    total, power = np.zeros(latent.shape), np.ones(latent.shape)
    for order, column in zip(_ORDERS.tolist(), terms.T, strict=True):
        if order > _TERMS:
            power = power**3 / np.where(latent == 0, 1, np.abs(latent))
        total += np.outer(column, column) * power * (order if slopes else latent)
        power = power * latent
    return total


def latent_correlations(terms: Matrix, observed: Matrix) -> Matrix:
    """The normal correlations that give increasing standard scorings these observed ones."""
    latent = np.clip(observed / np.maximum(np.outer(terms[:, 0], terms[:, 0]), 1e-3), -0.98, 0.98)
    for _ in range(_STEPS):
        slopes = np.maximum(covariances(terms, latent, slopes=True), 0.05)
        latent = np.clip(latent - (covariances(terms, latent) - observed) / slopes, -0.995, 0.995)
    return latent
