"""Saved models.

docs/how-it-works/model-format.md defines the format, and every release must go on reading it.

No name in a file is taken from a class or a field, so those may change freely. A new entry needs
a default for the files that lack it; an entry that changes its meaning needs a new version.
"""

from framestat._saving.model.document import load_model, save_model

__all__ = ["load_model", "save_model"]
