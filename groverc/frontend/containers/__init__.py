"""Lists, sets and dictionaries whose contents may depend on the unknowns, and the functions on them."""
