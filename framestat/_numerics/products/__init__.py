"""Sums of products, which add up over batches of rows."""
