"""A syntax tree to a `Problem`: one state, and a function for each kind of node."""
