"""Several rounds of one survey: which questions are the same, and one export of them all."""
