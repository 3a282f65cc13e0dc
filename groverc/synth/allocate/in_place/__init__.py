"""Allocation in place: a result takes the wires of a value that dies, so width follows the live values."""

from groverc.synth.allocate.in_place.scheduler import NotInPlaceError
from groverc.synth.allocate.in_place.whole import allocate_in_place, clean_routine, in_place_routine

__all__ = ["NotInPlaceError", "allocate_in_place", "clean_routine", "in_place_routine"]
