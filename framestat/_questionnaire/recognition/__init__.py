"""Telling what each column of an export is."""
