"""What an expert would warn of, and what to do about it.

Each kind of caution has a module with its test, its gravity and its remedies. `review` lists them.
"""
