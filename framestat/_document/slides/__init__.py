"""A document as PowerPoint slides."""
