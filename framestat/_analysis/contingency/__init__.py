"""Two-way tables, and their correspondence analysis."""
