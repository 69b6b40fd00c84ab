"""What an expert would warn of, and what to do about it."""
