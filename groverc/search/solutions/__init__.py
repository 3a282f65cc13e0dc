"""Finding out about the solutions where a sweep is too long. Start at `census.py`.

What is found here chooses iterations and drives the built-in simulator. It never enters an oracle.
"""
