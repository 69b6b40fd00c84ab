"""Keeping the work: between two runs, and in a file that the user saves."""
