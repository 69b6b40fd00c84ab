import numpy as np

from framestat._numerics import eigen


def test_setting_known_null_vectors_apart_changes_no_eigenpair():
    rng = np.random.default_rng(0)
    null, blocks = rng.uniform(0.1, 1, 9), np.array([[0, 3], [5, 9]])
    data = rng.normal(size=(40, 9))
    for start, stop in blocks:
        unit = null[start:stop] / np.linalg.norm(null[start:stop])
        data[:, start:stop] -= np.outer(data[:, start:stop] @ unit, unit)
    matrix = data.T @ data
    values, vectors = eigen.diagonalise_beside(matrix.copy(), null, blocks, 9)
    np.testing.assert_allclose(values, np.linalg.eigvalsh(matrix)[:1:-1])
    np.testing.assert_allclose(matrix @ vectors, vectors * values, atol=1e-11)


def test_the_matrix_free_solver_is_as_accurate_as_the_dense_one():
    data = np.random.default_rng(0).normal(size=(300, 120))
    matrix = data.T @ data
    values, vectors = eigen.leading(lambda vector: matrix @ vector, 120, 6)
    np.testing.assert_allclose(values, np.linalg.eigvalsh(matrix)[::-1][:6], rtol=1e-13)
    np.testing.assert_allclose(matrix @ vectors, vectors * values, atol=1e-10)


def test_tied_axes_get_one_basis_whichever_the_solver_returned():
    rng = np.random.default_rng(0)
    vectors, values = np.linalg.qr(rng.normal(size=(8, 4)))[0], np.array([3.0, 2, 2, 2])
    other = vectors.copy()
    other[:, 1:] = vectors[:, 1:] @ np.linalg.qr(rng.normal(size=(3, 3)))[0]
    settled = eigen.settle(values, vectors, 3)
    np.testing.assert_allclose(eigen.settle(values, other, 3), settled, atol=1e-12)
    np.testing.assert_allclose(settled.T @ settled, np.eye(3), atol=1e-12)
