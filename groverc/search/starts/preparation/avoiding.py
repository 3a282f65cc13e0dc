"""Permute a register y that never holds `last`, the highest number allowed, so that it never equals x.

Both have the same width. The qubits of y come first, then those of x, and then any ancillas.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from groverc.circuit.marks.compute import flip
from groverc.circuit.marks.marker import Marker
from groverc.circuit.marks.piece import Piece, cheapest, joined
from groverc.circuit.netlist import Cube
from groverc.search.starts.preparation.turns import cube_of, each, fan_out, raise_if, turn_if_both

_WALSH_WIRES = 4


def avoid_by_flag(first: int, last: int, width: int, ancillas: int) -> Piece:
    """For any numbers from `first` to `last`: where y equals x, it becomes `last`. An ancilla marks that."""
    places = range((first ^ last).bit_length())
    flag, varying = 2 * width, (1 << len(places)) - 1

    def set_flag(number: int) -> Piece:
        cube = cube_of(number, varying)
        clean = [2 * (flag + 1)] if ancillas > 1 else []
        return cheapest(raise_if(cube, flag), _flip(cube, flag, flag + 1 + len(clean), clean))

    compare = joined(fan_out(width + place, 1 << place) for place in places).around(set_flag(0))
    # Where the flag is set and a bit of x is as in `last`, so is that of y. The NOTs make it 0.
    change = joined(_margolus(2 * flag, 2 * (width + place) + (last >> place & 1), place) for place in places)
    return joined([compare, each("x", last & varying).around(change), set_flag(last).inverse()])


def avoid_by_bits(last: int, width: int) -> Piece:
    """For the numbers 0..last, with no ancilla.

    The missing value goes from `last` to x a bit at a time, from the top. Each step flips that bit for
    more codes than the missing one, as far as that saves controls and keeps them all in range.
    """
    # The range is whole blocks of 2^low numbers, so that the bits below that can flip freely.
    low = (last + 1 & -(last + 1)).bit_length() - 1
    top = last.bit_length() - 1
    piece = Piece()
    for place in reversed(range(top + 1)):
        differs = 2 * (width + place) + (last >> place & 1)
        lower = cube_of(last, (1 << place) - 1 >> low << low)
        higher = cube_of(last, last & -2 << place)
        copy = flip((differs,), 2 * place)
        if place < low:
            piece += copy
        elif not last >> place & 1:
            # The bit must stay 0 in the codes that begin as `last` does.
            if len(higher) == 1:
                piece += _margolus(differs, higher[0] ^ 1, place)
            else:
                piece += joined([copy, _flip((differs, *higher), place, 2 * width)])
        elif place == top and len(lower) == 1:
            piece += _margolus(differs, lower[0], place)
        elif place == top and not low:
            piece += raise_if((differs, *lower), place)
        else:
            piece += _flip((differs, *lower), place, 2 * width)
    return piece


def _margolus(first: int, second: int, target: int) -> Piece:
    """A Toffoli gate for a target that is 0 where only the second literal is false."""
    return replace(turn_if_both(first, second, target, math.pi), spelled_out=1)


def _flip(cube: Cube, target: int, width: int, clean: Sequence[int] = ()) -> Piece:
    """An exact flip, which may borrow any of the qubits below `width`."""
    marker = Marker(width, target, math.pi, exact_toffolis=False, walsh_wires=_WALSH_WIRES)
    return marker.mark([tuple(sorted(cube))], clean)
