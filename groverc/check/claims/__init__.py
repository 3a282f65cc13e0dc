"""What a circuit is claimed to do, a search for a case where it does not, and that case in words."""
