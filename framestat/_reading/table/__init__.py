"""From a sheet of text cells to a table of typed columns."""
