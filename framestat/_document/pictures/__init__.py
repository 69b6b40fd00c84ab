"""Drawing a document's figures."""
