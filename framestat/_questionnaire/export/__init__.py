"""A raw export's columns and their titles, before anything is recognised."""
