"""Equal amplitudes on the numbers in some intervals."""

from __future__ import annotations

import math
from itertools import pairwise

from groverc.circuit.gates import Gate
from groverc.truth import set_bits


def below(first: int, size: int) -> list[Gate]:
    """Equal amplitudes on 0..size-1, for at most two CX a qubit.

    A value below `size` first falls short of it at one of its set bits, and is free below that bit. So
    choose that bit from the top down, and then spread the qubits under it from the bottom up.
    """
    places = list(set_bits(size))
    gates = [Gate("h", (first + place,)) for place in range(places[0])]
    above = None
    for place in reversed(places[1:]):
        angle = 2 * math.acos(math.sqrt((1 << place) / (size % (2 << place))))
        qubit = first + place
        gates += [Gate("ry", (qubit,), angle)] if above is None else _turn_if(above, qubit, angle)
        above = qubit
    for low, high in pairwise(places):
        flip = Gate("x", (first + high,))
        turns = [_turn_if(first + high, first + place, math.pi / 2) for place in range(low, high)]
        gates += [flip, *(gate for turn in turns for gate in turn), flip]
    return gates


def _turn_if(control: int, target: int, angle: float) -> list[Gate]:
    """A controlled ry on a target that is 0 wherever the control is 1, which needs only one CX."""
    half = (math.pi - angle) / 2
    return [Gate("ry", (target,), half), Gate("cx", (control, target)), Gate("ry", (target,), -half)]
