"""What is worth saying, as plain data."""
