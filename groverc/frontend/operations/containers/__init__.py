"""Lists, sets and dictionaries whose contents may depend on the unknowns: their methods, and sorting."""
