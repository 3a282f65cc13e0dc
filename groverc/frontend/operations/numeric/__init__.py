"""Numbers that are not integers: exact fractions, roots, infinity, and the cells of tables."""
