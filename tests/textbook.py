"""The analyses as a textbook writes them: a dense matrix and its SVD. Shares no code with ours."""

from types import SimpleNamespace

import numpy as np
import pandas as pd


def analyse(frame, weights=None, passive=(), mixed=False, members=None):
    """MCA, specific MCA, PCAMIX, or with `members` a class specific analysis. Gaps are passive."""
    weights = np.ones(len(frame)) if weights is None else np.asarray(weights, float)
    whole = weights / weights.sum()
    own = whole if members is None else whole * members / (whole * members).sum()
    columns, keys, frequencies = [], [], []
    for name, column in frame.items():
        if column.dtype.kind == "f":
            present = column.notna().to_numpy()
            filled = column.fillna(np.average(column[present], weights=whole[present])).to_numpy()
            spread = np.sqrt(whole @ (filled - whole @ filled) ** 2)
            columns.append((filled - own @ filled) / spread)
            keys.append((name, None))
            frequencies.append(1.0)
            continue
        for label in sorted(set(column.dropna()) - set(passive)):
            chosen = (column == label).to_numpy(float)
            columns.append((chosen - own @ chosen) / np.sqrt(whole @ chosen))
            keys.append((name, label))
            frequencies.append(whole @ chosen)
    matrix = np.column_stack(columns)
    _, singular, right = np.linalg.svd(matrix * np.sqrt(own)[:, None], full_matrices=False)
    rank = np.sum(singular > 1e-6)
    vectors, singular = right[:rank].T, singular[:rank]
    squares = np.round(vectors**2, 10)
    vectors = vectors * np.sign(vectors[squares.argmax(axis=0), np.arange(rank)])
    divisor = 1 if mixed else frame.shape[1]
    loadings = vectors * singular
    is_category = np.array([label is not None for _, label in keys])
    owners = [name for name, _ in keys]
    return SimpleNamespace(
        keys=keys,
        matrix=matrix,
        weights=own,
        vectors=vectors,
        eigenvalues=singular**2 / divisor,
        loadings=loadings,
        scores=matrix @ vectors / singular,
        individuals=matrix @ vectors / np.sqrt(divisor),
        distances=np.sum(matrix**2, axis=1) / divisor,
        categories=(loadings / np.sqrt(frequencies)[:, None])[is_category],
        numeric=loadings[~is_category],
        contributions=(vectors**2)[is_category],
        squared_loadings=pd.DataFrame(loadings**2).groupby(owners, sort=False).sum().to_numpy(),
    )


def group_means(scores, labels, weights):
    """The weighted mean score per label, in sorted order."""
    labels = np.asarray(labels)
    return np.array(
        [np.average(scores[labels == k], 0, weights[labels == k]) for k in sorted(set(labels))]
    )


def correlation_ratio(scores, labels, weights):
    labels = pd.Series(labels).fillna("").to_numpy()
    shares = np.array([weights[labels == k].sum() for k in sorted(set(labels))]) / weights.sum()
    centred = scores - np.average(scores, 0, weights)
    return shares @ group_means(centred, labels, weights) ** 2 / np.average(centred**2, 0, weights)


def indicator(codes, sizes):
    return np.hstack([np.eye(size)[column] for column, size in zip(codes, sizes, strict=True)])


def kaiser_varimax(loadings):
    """Raw varimax by the SVD iteration that most packages use."""
    turn = np.eye(loadings.shape[1])
    for _ in range(5000):
        turned = loadings @ turn
        left, _, right = np.linalg.svd(loadings.T @ (turned**3 - turned * (turned**2).mean(0)))
        turn = left @ right
    return loadings @ turn


def plain_quartimin(loadings, starts=8):
    """Ordinary direct quartimin, by a general-purpose optimiser on the unit directions."""
    from scipy.optimize import minimize

    k = loadings.shape[1]

    def pattern(flat):
        directions = flat.reshape(k, k) / np.linalg.norm(flat.reshape(k, k), axis=0)
        return loadings @ np.linalg.inv(directions).T

    def criterion(flat):
        squares = pattern(flat) ** 2
        return np.sum(squares * (squares @ (1 - np.eye(k))))

    rng = np.random.default_rng(1)
    runs = [
        minimize(criterion, np.linalg.qr(rng.normal(size=(k, k)))[0].ravel(), tol=1e-12)
        for _ in range(starts)
    ]
    best = min(runs, key=lambda run: run.fun)
    return pattern(best.x), best.fun


def arranged(loadings):
    """Axes by decreasing sum of squares, each with its largest loading positive."""
    loadings = loadings[:, np.argsort(-np.sum(loadings**2, axis=0))]
    return loadings * np.sign(loadings[np.abs(loadings).argmax(axis=0), range(loadings.shape[1])])
