"""A survey's own definition, as its platform exports it. It is only read, never evaluated."""
