"""The analysis that an expert would start from."""
