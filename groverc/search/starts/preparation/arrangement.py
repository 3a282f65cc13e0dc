"""Equal amplitudes on registers that hold different numbers.

Let the later registers be even over the arrangements of the first few numbers, and let m be the next number.
One more register is made even over those and m. Then each later one is permuted so that it misses that
register's value instead of m.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import xor

from groverc.circuit.marks.piece import Piece, cheapest, joined
from groverc.search.starts.preparation.avoiding import avoid_by_bits, avoid_by_flag
from groverc.search.starts.preparation.ranks import ranks_to_numbers
from groverc.search.starts.preparation.turns import each, fan_out, moved
from groverc.search.starts.preparation.values import LISTED_QUBITS, even_codes, even_values
from groverc.search.starts.spaces import Arrangement, Interval, Values


def even_arrangements(count: int, width: int, intervals: tuple[Interval, ...], ancillas: int) -> Piece:
    """On registers of this width, one after the other from qubit 0. The ancillas follow them."""
    registers = tuple(tuple(range(i * width, (i + 1) * width)) for i in range(count))
    space = Arrangement(registers, intervals)
    spare = tuple(range(count * width, count * width + ancillas))
    if count > 1 and count == space.values.size:
        # In a permutation, the XOR of all the registers is a constant.
        total = reduce(xor, map(space.values.value_at, range(count)))
        last = [
            fan_out(q, 1 << to)
            for other in registers[:-1]
            for q, to in zip(other, registers[-1], strict=True)
        ]
        first = _by_cheapest_way(Arrangement(registers[:-1], intervals), spare)
        return joined([first, *last, each("x", total << registers[-1][0])])
    return _by_cheapest_way(space, spare)


def _by_cheapest_way(space: Arrangement, spare: tuple[int, ...]) -> Piece:
    """Ranks are cheaper to permute than numbers with gaps, but must be turned into numbers at the end."""
    ranks = Arrangement(space.registers, ((0, space.values.size),))
    rename = ranks_to_numbers(space.intervals, space.values.size)
    ways = [joined([_grown(ranks, spare), *(moved(rename, register) for register in space.registers)])]
    if ranks != space and (spare or len(space.registers) == 1):
        ways.append(_grown(space, spare))
    if len(space.qubits) <= LISTED_QUBITS:
        ways.append(even_codes(map(space.code_at, range(space.size))))
    return cheapest(*ways)


def _grown(space: Arrangement, spare: tuple[int, ...]) -> Piece:
    registers, values = space.registers, space.values
    width = len(registers[0])
    piece = Piece()
    for i, register in reversed(list(enumerate(registers))):
        allowed = _lowest(values, values.size - i)
        piece += moved(even_values(allowed), register)
        if later := registers[i + 1 :]:
            first, last = allowed[0][0], allowed[-1][1] - 1
            ways = [avoid_by_bits(last, width)] if allowed == [(0, last + 1)] else []
            ways += [avoid_by_flag(first, last, width, len(spare))] if spare else []
            avoid = cheapest(*ways)
            piece += joined(moved(avoid, other + register + spare) for other in later)
    return piece


def _lowest(values: Values, count: int) -> Sequence[Interval]:
    end = values.value_at(count - 1) + 1
    return [(first, min(stop, end)) for first, stop in values.intervals if first < end]
