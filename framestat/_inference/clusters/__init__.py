"""Clusters of individuals and of variables."""
