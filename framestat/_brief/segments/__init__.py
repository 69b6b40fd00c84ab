"""The brief of a typology: a page for each segment."""
