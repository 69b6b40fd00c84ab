"""All that knows pandas from Polars from Dask: columns to codes, batches, arrays to tables."""
