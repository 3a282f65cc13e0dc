"""The conditions that a start state can meet, found by their form alone. Nothing here tries a value."""

from groverc.search.starts.conditions.choose import Prepared, find_prepared

__all__ = ["Prepared", "find_prepared"]
