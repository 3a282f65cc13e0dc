"""The states that a search can start from."""
