"""Rows that repeat an earlier one: by its identifier, or by nearly all its answers."""

import numpy as np

from framestat._support.arrays import Indices, Mask, Vector, ratio

_MOST_REPEATED = 0.2
"""Where more rows repeat an identifier, a person is meant to have several."""
_MOST_COPIES, _PLACEHOLDER = 5, 0.02
"""A value on more rows than both stands in for an identifier, as "anonymous" does."""

FEWEST_COMPARED, NEARLY = 12, 0.85
_FEWEST_PEOPLE = 30
_N_SORTINGS, _N_STRANGERS, _N_TRIED = 16, 400, 100
_UNLIKELY = 0.05
_SHARPER = 1.4
"""A stranger is close partly by luck, which a plain binomial around them would count twice."""
_BLOCK = 1 << 12


def repeated_identifiers(codes: Indices) -> Mask | None:
    """Every row but an identifier's first. None if the column does not tell people apart."""
    _, firsts, kinds, counts = np.unique(codes, True, True, True)
    is_own = (codes >= 0) & (counts[kinds] <= max(_MOST_COPIES, _PLACEHOLDER * len(codes)))
    again = is_own & (firsts[kinds] != np.arange(len(codes)))
    return again if is_own.any() and again.sum() <= _MOST_REPEATED * is_own.sum() else None


def near_copies(answers: np.ndarray) -> tuple[Mask, float] | None:
    """The later row of each pair, and at most what share of sound rows would be taken for one.

    `answers` is variables × rows, of bytes. Where both rows have 0, they are not compared.
    """
    n_rows, random = answers.shape[1], np.random.default_rng(0)
    is_long = np.count_nonzero(answers, axis=0) >= FEWEST_COMPARED
    if is_long.sum() < _FEWEST_PEOPLE:
        return None
    places = np.flatnonzero(is_long)
    answers = answers if is_long.all() else np.ascontiguousarray(answers[:, is_long])
    rows = np.zeros((len(places), -(-len(answers) // 8) * 8), np.uint8)
    rows[:, : len(answers)] = answers.T
    strangers = rows[random.permutation(len(rows))[:_N_STRANGERS]]
    later, shares, sizes = _closest_earlier(answers, rows, random)
    found = np.zeros(n_rows, bool)
    found[places[later]] = _expected(rows[later], shares, sizes, strangers, len(rows)) < _UNLIKELY
    return found, _by_chance(strangers, len(rows)) * is_long.mean()


def _count(flags: np.ndarray) -> np.ndarray:
    """Along the last axis, eight at a time."""
    counts = np.bitwise_count(flags.view(np.uint64))
    return counts @ np.ones(counts.shape[-1], np.float32)


def _closest_earlier(
    answers: np.ndarray, rows: np.ndarray, random: np.random.Generator
) -> tuple[Indices, Vector, Vector]:
    """The rows that nearly repeat another, with the share that differs and the number compared.

    Sorted by a random few of their answers, two such rows are often neighbours.
    """
    n_rows, sizes = len(rows), answers.max(axis=1).astype(int) + 1
    best, compared = np.ones(n_rows), np.zeros(n_rows)
    bits = n_rows.bit_length()
    for _ in range(_N_SORTINGS):
        order = random.permutation(len(answers))
        order = order[np.cumsum(np.log2(sizes[order])) < 63 - bits]
        steps = np.cumprod([1 << bits, *sizes[order[1:]][::-1]])[::-1]
        # With the row's number as its last digits, sorting the keys sorts the rows.
        keys = np.einsum("i,ij->j", steps, answers[order]) + np.arange(n_rows)
        keys.sort()
        keys &= (1 << bits) - 1
        for start in range(0, n_rows, _BLOCK):
            own = keys[start : start + _BLOCK + 1]
            block = rows.take(own, axis=0)
            n_differing = _count(block[1:] != block[:-1])
            near = np.flatnonzero(n_differing <= (1 - NEARLY) * len(answers))
            size = _count((block[near] | block[near + 1]) != 0)
            share, later = n_differing[near] / size, np.maximum(own[near], own[near + 1])
            closer = np.argsort(-share)
            closer = closer[share[closer] < best[later[closer]]]
            best[later[closer]], compared[later[closer]] = share[closer], size[closer]
    later = np.flatnonzero(best <= 1 - NEARLY + 1e-6)
    return later, best[later], compared[later]


def _expected(
    rows: np.ndarray, shares: Vector, sizes: Vector, strangers: np.ndarray, n_rows: int
) -> Vector:
    """How many of all the rows would be as close to each by chance, if that is few.

    A stranger who differs on a share q of the answers stands for people who differ on each with
    that chance. So common patterns of answers expect many neighbours, whatever makes them common.
    """
    found, left = np.zeros(len(rows)), np.arange(len(rows))
    for other in strangers:
        if not len(left := left[found[left] < _UNLIKELY]):
            break
        own, x = rows[left], shares[left]
        q = np.minimum(_count(own != other) / _count((own | other) != 0), 0.99)
        is_stranger = q > 1 - NEARLY + 1e-6
        q = np.where(is_stranger, q, 0.99)
        # Chernoff's bound on the binomial's tail.
        apart = x * np.log(np.maximum(x, 1e-9) / q) + (1 - x) * np.log((1 - x) / (1 - q))
        found[left] += (
            is_stranger * np.exp(-_SHARPER * sizes[left] * apart) * n_rows / len(strangers)
        )
    return found


def _by_chance(strangers: np.ndarray, n_rows: int) -> float:
    """The neighbours that a row expects, as far off as would still be flagged; half are later."""
    tried = strangers[:_N_TRIED]
    sizes = np.repeat(_count(tried != 0), 4)
    shares = ratio(np.floor(np.tile(np.linspace(0, 1 - NEARLY, 4), len(tried)) * sizes), sizes)
    found = _expected(np.repeat(tried, 4, axis=0), shares, sizes, strangers, n_rows)
    return float(np.where(found < _UNLIKELY, found, 0).reshape(-1, 4).max(axis=1).mean() / 2)
