"""The bit-parallel sweep of every input, on threads or on a cluster."""
