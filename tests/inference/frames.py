"""The same rows in every kind of frame, and tables with any keys as pandas ones."""

import pandas as pd
import polars as pl
import pytest

from tests.support import to_polars


def to_dask(frame):
    dask = pytest.importorskip("dask")
    with dask.config.set({"dataframe.convert-string": False}):
        return pytest.importorskip("dask.dataframe").from_pandas(frame, npartitions=3)


OTHER_FRAMES = {"polars": to_polars, "lazy": lambda frame: to_polars(frame).lazy(), "dask": to_dask}
in_other_frames = pytest.mark.parametrize("other", OTHER_FRAMES.values(), ids=OTHER_FRAMES)


def assert_like_pandas(found, expected):
    """`found`, of any library, has the keys, the columns and the values of the pandas table."""
    if isinstance(found, pl.DataFrame):
        found = pd.DataFrame(found.to_dict(as_series=False)).set_index(expected.index.names)
    assert list(found.index) == list(expected.index)
    pd.testing.assert_frame_equal(
        found.reset_index(drop=True), expected.reset_index(drop=True), atol=1e-8, rtol=0
    )
