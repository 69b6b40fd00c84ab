"""Where a fit comes from: the calls that give it again, and what a questionnaire left on it."""
