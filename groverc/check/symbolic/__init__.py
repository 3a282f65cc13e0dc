"""A circuit or a problem on all inputs at once, as literals of the checker's own logic."""
