"""`result.plot`."""
