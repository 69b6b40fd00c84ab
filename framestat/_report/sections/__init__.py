"""One module per section. Each gives the section's parts, or none if it has nothing to say."""
