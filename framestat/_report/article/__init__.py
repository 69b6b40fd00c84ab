"""What an article needs of a result: its table, and its paragraph on the methods."""
