"""Ward's hierarchy of weighted points, which SciPy offers only for equal weights."""

from dataclasses import dataclass

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Hierarchy:
    pairs: Indices
    """merges × 2, cheapest first: a point from each of the two groups that join."""
    costs: Vector
    """The weighted sum of squares that each merge adds within the groups."""

    def cut(self, n_groups: int) -> Indices:
        """Each point's group, from 0."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        size = len(self.pairs) + 1
        first, second = self.pairs[: size - n_groups].T.astype(np.int32)
        links = coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
        return connected_components(links, directed=False)[1].astype(np.intp)

    def top(self, n_tips: int) -> "Hierarchy":
        """The last merges, among the groups of `cut(n_tips)`."""
        return Hierarchy(self.cut(n_tips)[self.pairs[1 - n_tips :]], self.costs[1 - n_tips :])

    def order(self, ranks: Indices) -> Indices:
        """The points so that no branches cross; of two, that with the lowest rank comes first."""
        branches = {point: [point] for point in range(len(ranks))}
        for pair in self.pairs.tolist():
            first, second = sorted(map(branches.__getitem__, pair), key=lambda own: ranks[own[0]])
            branches |= dict.fromkeys(first + second, first + second)
        return np.array(branches[0], np.intp)


def ward(points: Matrix, weights: Vector) -> Hierarchy:
    """By a chain of nearest neighbours, which needs no table of distances."""
    size = len(points)
    centres, lightness = points.T.copy(), 1 / weights
    merged = np.zeros(size)
    pairs, costs = np.empty((size - 1, 2), np.intp), np.empty(size - 1)
    chain: list[int] = []
    for step in range(size - 1):
        chain = chain or [int(merged.argmin())]
        while True:
            tip = chain[-1]
            gaps = centres - centres[:, tip, None]
            rises = np.einsum("ij,ij->j", gaps, gaps) / (lightness + lightness[tip]) + merged
            rises[chain[:-2]] = rises[tip] = np.inf
            nearest = int(rises.argmin())
            if len(chain) > 1 and rises[chain[-2]] <= rises[nearest]:
                break
            chain.append(nearest)
        kept, gone = sorted((chain.pop(), chain.pop()))
        pairs[step], costs[step] = (kept, gone), rises[kept + gone - tip]
        share = lightness[kept] / (lightness[kept] + lightness[gone])
        centres[:, kept] += share * (centres[:, gone] - centres[:, kept])
        lightness[kept], merged[gone] = share * lightness[gone], np.inf
    order = np.argsort(costs, kind="stable")
    return Hierarchy(pairs[order], costs[order])
