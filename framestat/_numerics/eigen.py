"""Symmetric eigenproblems, with a choice of vectors that rounding cannot sway."""

from collections.abc import Callable

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector

TIE = 1e-9
"""Two figures this close, relatively, are equal."""
_NULL = 1e-11
_SPARE, _POWERS = 2, 3


def non_null(values: Vector, scale: float) -> int:
    """How many of the decreasing eigenvalues are more than rounding error at this scale."""
    return int(np.sum(values > _NULL * max(scale, values.max(initial=0.0))))


def diagonalise(matrix: Matrix, n_vectors: int) -> tuple[Vector, Matrix]:
    """The non-null eigenvalues, decreasing, and at least the first `n_vectors` vectors.

    The vectors stop after a whole run of tied values, so that `settle` can be applied.
    """
    values, vectors = np.linalg.eigh(matrix)
    values = values[::-1][: non_null(values, 1.0)]
    ends = _run_ends(values)
    kept = ends[min(int(np.searchsorted(ends, n_vectors)), len(ends) - 1)] if len(values) else 0
    return values.copy(), vectors[:, ::-1][:, :kept].copy()


def diagonalise_beside(
    matrix: Matrix, null_vector: Vector, blocks: Indices, n_vectors: int
) -> tuple[Vector, Matrix]:
    """`diagonalise` for a matrix known to have one null vector in each of several blocks.

    Block b spans `blocks[b, 0]` to `blocks[b, 1]`, and `null_vector` holds its positive entries.
    A reflection per block sets these directions apart, which halves the size of the problem
    for yes/no variables. `matrix` is overwritten.
    """
    mirrors = []
    for start, stop in blocks:
        mirror = null_vector[start:stop] / np.linalg.norm(null_vector[start:stop])
        mirror[0] += 1
        mirrors.append((slice(start, stop), mirror[:, None] * np.sqrt(2 / (mirror @ mirror))))

    def reflect(array: Matrix) -> Matrix:
        for rows, mirror in mirrors:
            array[rows] -= mirror * (mirror.T @ array[rows])
        return array

    kept = np.delete(np.arange(len(matrix)), blocks[:, 0])
    half = np.ascontiguousarray(reflect(matrix)[kept].T)
    values, reduced = diagonalise(reflect(half)[kept], n_vectors)
    vectors = np.zeros((len(matrix), reduced.shape[1]))
    vectors[kept] = reduced
    return values, reflect(vectors)


def refined(matrix: Matrix, guess: Matrix, count: int) -> tuple[Vector, Matrix]:
    """Nearly the `count` leading pairs, increasing: the best in a few powers' span from `guess`."""
    extra = np.random.default_rng(0).normal(size=(len(matrix), count + _SPARE - guess.shape[1]))
    blocks = [np.linalg.qr(np.hstack([guess, extra]))[0]]
    images = [matrix @ blocks[0]]
    for _ in range(_POWERS):
        blocks.append(np.linalg.qr(np.hstack([*blocks, images[-1]]))[0][:, -(count + _SPARE) :])
        images.append(matrix @ blocks[-1])
    basis = np.hstack(blocks)
    values, vectors = np.linalg.eigh(basis.T @ np.hstack(images))
    return values[-count:], basis @ vectors[:, -count:]


def leading(
    product: Callable[[Vector], Vector], size: int, count: int, residual: float = 0.0
) -> tuple[Vector, Matrix]:
    """The `count` leading eigenpairs from products with the matrix; by default to the last digit.

    A relative `residual` leaves an error of about its square in the values.
    """
    from scipy.sparse.linalg import LinearOperator, eigsh

    count = min(count, size - 1)
    values, vectors = eigsh(
        LinearOperator((size, size), matvec=lambda vector: product(vector.ravel()), dtype=float),
        k=count,
        which="LA",
        ncv=min(size, 2 * count + 12 if residual else max(4 * count, 60)),
        v0=np.random.default_rng(0).standard_normal(size),
        tol=residual,
    )
    order = np.argsort(-values)[: non_null(values, 1.0)]
    return values[order], vectors[:, order]


def settle(values: Vector, vectors: Matrix, count: int) -> Matrix:
    """The first `count` vectors, with a definite basis wherever eigenvalues are tied.

    Each vector of a tied run points at the column that the rest of the run represents best.
    """
    settled = vectors[:, :count].copy()
    start = 0
    for stop in _run_ends(values[: vectors.shape[1]]):
        if stop - start > 1 and start < count:
            space = vectors[:, start:stop]
            for axis in range(start, min(stop, count)):
                direction = space[first_largest(np.einsum("ij,ij->i", space, space))]
                direction = direction / np.linalg.norm(direction)
                settled[:, axis] = space @ direction
                space = space - np.outer(settled[:, axis], direction)
        start = stop
    return settled


def first_largest(values: Vector) -> int:
    return int(np.argmax(values >= values.max() * (1 - TIE)))


def leading_signs(loadings: Matrix) -> Vector:
    """±1 per axis, such that the first of its largest loadings becomes positive."""
    squares = loadings**2
    peaks = np.argmax(squares >= squares.max(axis=0) * (1 - TIE), axis=0)
    return np.where(loadings[peaks, np.arange(len(peaks))] < 0, -1.0, 1.0)


def decreasing_order(variances: Vector, loadings: Matrix) -> Indices:
    """Axes by decreasing variance; in a tie, by the position of their largest loading."""
    order = np.argsort(-variances, kind="stable")
    run = np.searchsorted(_run_ends(variances[order]), np.arange(len(order)), side="right")
    peaks = [first_largest(loadings[:, axis] ** 2) for axis in order]
    return order[np.lexsort(np.array([peaks, run]))]


def _run_ends(values: Vector) -> Indices:
    """Where each run of tied decreasing values stops."""
    falls = np.flatnonzero(values[1:] < values[:-1] * (1 - TIE / 10))
    return np.append(falls + 1, len(values))
