import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framestat._numerics.products import bitsets, packs
from framestat._numerics.products.bitsets import bitset_burt
from framestat._numerics.products.cross_products import cross_products
from framestat._numerics.products.moments import GroupMoments
from framestat._numerics.products.packs import Packs, SparsePacks
from framestat._support.arrays import code_type
from tests.textbook import indicator

SIZES = st.lists(
    st.sampled_from([1, 2, 2, 3, 4, 5, 8, 16, 17, 128, 256, 300]), min_size=1, max_size=9
)


def draw_codes(sizes, n_rows, seed=0):
    rng = np.random.default_rng(seed)
    codes = [rng.integers(0, size, n_rows).astype(code_type(size)) for size in sizes]
    return codes, indicator(codes, sizes), rng


@settings(max_examples=40)
@given(SIZES, st.sampled_from([1, 7, 64, 65, 500]))
def test_every_kernel_equals_the_product_with_the_indicator_matrix(sizes, n_rows):
    codes, dense, rng = draw_codes(sizes, n_rows)
    weights, values = rng.random(n_rows), rng.normal(size=(3, n_rows))
    table, constant = rng.normal(size=(sum(sizes), 2)), rng.normal(size=2)
    packed = Packs(codes, sizes, n_rows)
    np.testing.assert_array_equal(packed.burt(), dense.T @ dense)
    np.testing.assert_array_equal(bitset_burt(codes, sizes, n_rows), dense.T @ dense)
    np.testing.assert_array_equal(packed.totals(), dense.sum(axis=0))
    np.testing.assert_allclose(packed.burt(weights), dense.T * weights @ dense, atol=1e-11)
    for form in (packed, SparsePacks(codes, sizes, n_rows)):
        np.testing.assert_allclose(form.sums(values), dense.T @ values.T, atol=1e-11)
        np.testing.assert_allclose(
            form.look_up(table, constant).T, dense @ table + constant, atol=1e-12
        )
    both = np.hstack([dense, values.T])
    np.testing.assert_allclose(
        cross_products(codes, sizes, values, weights), both.T * weights @ both, atol=1e-10
    )


@pytest.mark.parametrize("limit", packs._PACK_LIMITS)
def test_every_size_of_pack_gives_the_same_counts(monkeypatch, limit):
    sizes = [7, 7, 7, 8, 8, 5, 20, 20, 2, 3, 257]
    monkeypatch.setattr(packs, "_best_grouping", lambda *_: (0, packs._group(sizes, limit)))
    codes, dense, _ = draw_codes(sizes, 3_000)
    np.testing.assert_array_equal(Packs(codes, sizes, 3_000).burt(), dense.T @ dense)


def test_counts_stay_exact_over_several_blocks_and_threads(monkeypatch):
    monkeypatch.setattr(packs, "_COUNTING_BLOCK", 50_000)
    monkeypatch.setattr(bitsets, "_TILE_WORDS", 5_000)
    sizes, n_rows = [2, 3, 4, 5, 6, 7, 8, 1, 2, 2], 140_001
    codes, dense, rng = draw_codes(sizes, n_rows)
    packed, table = Packs(codes, sizes, n_rows), rng.normal(size=(sum(sizes), 3))
    np.testing.assert_array_equal(packed.burt(), dense.T @ dense)
    np.testing.assert_array_equal(bitset_burt(codes, sizes, n_rows), dense.T @ dense)
    np.testing.assert_allclose(packed.look_up(table, np.zeros(3)).T, dense @ table, atol=1e-12)


@pytest.mark.parametrize("cut", [0, 1, 40, 100])
def test_moments_of_two_parts_merge_into_those_of_the_whole(cut):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(3, 100)) + np.array([[0], [5], [1e6]])
    groups, weights = rng.integers(0, 3, 100).astype(np.uint8), rng.random(100)
    parts = [
        GroupMoments.measure(values[:, rows], groups[rows], 4, weights[rows])
        for rows in (slice(cut), slice(cut, None))
    ]
    merged = parts[0].merge(parts[1])
    for group in range(3):
        own, own_weights = values[:, groups == group], weights[groups == group]
        np.testing.assert_allclose(merged.means[group], np.average(own, 1, own_weights))
        expected = np.cov(own, aweights=own_weights, ddof=0)
        np.testing.assert_allclose(merged.covariances[group], expected, atol=1e-8)
    assert list(merged.counts) == [*np.bincount(groups), 0]
