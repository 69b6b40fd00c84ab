"""From a fit to findings, which are plain data, and from findings to sentences."""
