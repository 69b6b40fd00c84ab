"""Finding, rotating and judging the axes, and placing rows on them."""
