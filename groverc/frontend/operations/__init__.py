"""Python's operations on values, which may depend on the unknowns."""
