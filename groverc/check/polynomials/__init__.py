"""Sums of products of the inputs, compared by their algebraic normal forms."""
