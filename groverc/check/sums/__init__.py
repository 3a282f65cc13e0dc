"""Proofs by algebra, for the sums of many terms that SAT cannot match."""
