"""The findings, worded and set as the parts of a document."""
