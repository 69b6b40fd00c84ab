"""One pass over the rows, and the sums that it leaves."""
