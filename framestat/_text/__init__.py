"""Words: sentences by key, the lexicon, and users' own labels."""
