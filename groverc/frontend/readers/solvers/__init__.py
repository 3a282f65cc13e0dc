"""Readers of the formats of MaxSAT and pseudo-Boolean solvers, each of which gives a `Model`."""
