"""What changed from wave to wave, and the brief that leads with it."""
