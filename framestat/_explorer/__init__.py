"""The explorer: a local page on the public interface. docs/guides/explorer.md describes it.

    request → edit → choices → recipe → result → views
                        │         └→ documents, script, study file (away)
                        └→ the shelf, a saved study (keeping)

Only `server` imports the web libraries.
"""
