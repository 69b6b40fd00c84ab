"""The local server, and what it lets in."""
