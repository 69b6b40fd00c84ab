"""What is found in a fit, as plain data."""
