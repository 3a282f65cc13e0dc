"""Strings and bytes that depend on the unknowns, character by character."""
