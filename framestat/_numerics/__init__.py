"""Arrays in, arrays out: cross-products, eigenproblems, rotations and rates."""
