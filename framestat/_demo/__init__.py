"""A simulated survey, tidy and as a platform would export it."""
