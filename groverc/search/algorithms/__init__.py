"""What to run: the rounds and circuit of one search, and the adaptive searches that take many."""
