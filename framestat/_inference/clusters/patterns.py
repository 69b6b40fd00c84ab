"""The distinct ways in which rows answer, to which latent classes are fitted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framestat._numerics.mixture import Layout, Responses
from framestat._support.arrays import Codes, Indices, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Patterns:
    """Each distinct row once, in an order that is not the rows'."""

    responses: Responses
    weights: Vector
    firsts: Indices
    """A row that has each pattern."""
    of_rows: Indices

    @classmethod
    def of(
        cls, layout: Layout, codes: Sequence[Codes], numbers: Matrix, weights: Vector
    ) -> "Patterns":
        keys = np.zeros(len(weights), np.uint64)
        whole = np.rint(np.nan_to_num(numbers, nan=np.pi) * 1e7).astype(np.int64)
        for column in (*codes, *whole.view(np.uint64)):
            keys += column
            keys *= np.uint64(0x9E3779B97F4A7C15)
            keys ^= keys >> np.uint64(29)
        _, firsts, of_rows = np.unique(keys, return_index=True, return_inverse=True)
        responses = Responses(layout, [each[firsts] for each in codes], numbers[:, firsts])
        return cls(responses, np.bincount(of_rows, weights / weights.sum()) * 1.0, firsts, of_rows)

    def classes(self, parameters: Matrix) -> Indices:
        """Of the patterns."""
        return self.responses.expected(parameters[None])[0][0].argmax(axis=0)
