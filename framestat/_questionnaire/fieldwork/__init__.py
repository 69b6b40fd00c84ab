"""Who answered in earnest, who collected the answers, and weighting to targets."""
