"""The brief: what a survey found, in percentages and plain words."""
