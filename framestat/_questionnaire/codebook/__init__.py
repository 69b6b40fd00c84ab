"""Every choice about an export as data: applied, revised and saved."""
