"""A document as Markdown, which GitHub shows and Pandoc reads."""
