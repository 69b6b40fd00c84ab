"""How far to trust a fit, and what to build on it: resampling, tests and clusters."""
