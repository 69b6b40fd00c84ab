"""The tables of the public results."""
