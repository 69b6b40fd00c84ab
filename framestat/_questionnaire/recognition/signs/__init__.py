"""Named signs: small functions that each propose a reading, with a strength and a reason."""
