"""One document, and a writer for each format. It knows no analysis."""
