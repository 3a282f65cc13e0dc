"""What to tell the author of a program that parses: warnings, and the likely cause of an unknown name."""
