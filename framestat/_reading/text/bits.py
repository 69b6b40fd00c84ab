"""Sets of positions in a file's bytes, 64 to a word, so that a scan keeps up with Polars."""

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint64]
Positions = NDArray[np.int64]

_BLOCK_BYTES = 2**18  # stays in the processor's cache


def positions_of(content: bytes, character: str) -> Positions:
    everything = np.frombuffer(content, np.uint8)
    found = [
        start + np.flatnonzero(everything[start : start + _BLOCK_BYTES] == ord(character))
        for start in range(0, len(content), _BLOCK_BYTES)
    ]
    return np.concatenate(found, dtype=np.int64)


def bits_of(content: bytes, character: str) -> Bits:
    everything = np.frombuffer(content, np.uint8)
    packed = np.zeros(-(-len(content) // 64) * 8, np.uint8)
    for start in range(0, len(content), _BLOCK_BYTES):
        is_there = everything[start : start + _BLOCK_BYTES] == ord(character)
        block = np.packbits(is_there, bitorder="little")
        packed[start // 8 : start // 8 + len(block)] = block
    return packed.view("<u8")


def after(bits: Bits) -> Bits:
    """The positions just after these, and the very first."""
    moved = bits << np.uint64(1)
    moved[1:] |= bits[:-1] >> np.uint64(63)
    moved[0] |= np.uint64(1)
    return moved


def before(bits: Bits) -> Bits:
    moved = bits >> np.uint64(1)
    moved[:-1] |= bits[1:] << np.uint64(63)
    return moved


def between_pairs(bits: Bits) -> Bits:
    """From the first position up to the second, from the third up to the fourth, and so on."""
    inside = bits.copy()
    for step in (1, 2, 4, 8, 16, 32):
        inside ^= inside << np.uint64(step)
    is_open = np.logical_xor.accumulate(np.bitwise_count(bits) % 2 == 1)
    np.invert(inside[1:], out=inside[1:], where=is_open[:-1])
    return inside


def holds(bits: Bits, positions: Positions) -> NDArray[np.bool_]:
    return (bits[positions >> 6] >> (positions & 63).astype(np.uint64)) & np.uint64(1) == 1


def count_below(bits: Bits, positions: Positions) -> Positions:
    words = positions >> 6
    from_there = bits[words] >> (positions & 63).astype(np.uint64)
    return np.cumsum(np.bitwise_count(bits), dtype=np.int64)[words] - np.bitwise_count(from_there)
