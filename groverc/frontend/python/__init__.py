"""A Python function as a problem."""
