"""Results on disk: workbooks and saved models."""
