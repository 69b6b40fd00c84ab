"""What each column is, which categories are active, and the notes on why."""
