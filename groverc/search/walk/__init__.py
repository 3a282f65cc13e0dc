"""Ambainis's walk for `collide`: its schedule, circuit and cost, an exact simulator, and the whole search."""
