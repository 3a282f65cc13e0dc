"""The functions on iterators, and the modules `itertools`, `functools` and `operator`."""
