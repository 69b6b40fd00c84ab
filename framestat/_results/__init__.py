"""The public faces of the results: tables in the user's library, and chained methods."""
