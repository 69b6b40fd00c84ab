"""What is taken away: documents, figures, and what gives a result again."""
