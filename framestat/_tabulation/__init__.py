"""What share of each group gave each answer, and how surely."""
