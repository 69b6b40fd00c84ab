"""The fitted, immutable results, as arrays."""
