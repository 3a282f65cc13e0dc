"""Named recipes for an oracle, and the choice among them."""
