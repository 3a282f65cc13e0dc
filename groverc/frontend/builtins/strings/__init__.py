"""The functions and methods of strings and bytes."""
