"""The explorer: a local page on the public interface. docs/guides/explorer.md describes it.

    request → edit → choices → recipe → result → views
                                  └→ script, study file

Only `server` and `routes` import the web libraries.
"""
