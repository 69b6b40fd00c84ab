"""Rotations to simple structure."""
