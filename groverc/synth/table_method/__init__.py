"""`--method table`: an oracle from the predicate's truth table. Building it solves the problem."""

from groverc.synth.table_method.offers import MAX_TABLE_BITS, WALK_BITS, table_offers

__all__ = ["MAX_TABLE_BITS", "WALK_BITS", "table_offers"]
