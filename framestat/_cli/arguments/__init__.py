"""What the command is told, by flags or by a study file."""
