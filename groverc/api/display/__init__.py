"""The pieces of text and HTML with which the public objects show themselves."""
