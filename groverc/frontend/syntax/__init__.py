"""Text to a checked syntax tree."""
