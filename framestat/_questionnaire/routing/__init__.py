"""Who was asked what."""
