"""From a platform's raw export to questions, and from those to the analysis of them."""
