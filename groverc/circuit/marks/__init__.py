"""The gates of a mark: a sign, a phase or a flip wherever an XOR of cubes is true. Start at `marker.py`."""
