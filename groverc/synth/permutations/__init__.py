"""Small permutations in place: `search` finds few Toffolis, and `wiring` the fewest CXs between them."""

from groverc.synth.permutations.routine import MAX_BITS, in_place_routine

__all__ = ["MAX_BITS", "in_place_routine"]
