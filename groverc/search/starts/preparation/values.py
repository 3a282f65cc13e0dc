"""Equal amplitudes on the numbers in some intervals.

The intervals fall into aligned blocks. First one code of each block gets the block's whole weight, from the
top bit down. Then the blocks' free bits are spread, from the bottom up. Until then they are all 0, so that
a few controls tell the blocks apart.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, cheapest, joined
from groverc.search.starts.preparation.turns import (
    angle_of,
    covering,
    each,
    fan_out,
    from_zero,
    rotate_if,
    steer,
    turn_if,
)
from groverc.search.starts.spaces import Interval
from groverc.truth import set_bits

LISTED_QUBITS = 6
"""On so few qubits, treating each code as a block is tried too."""


class Block(NamedTuple):
    """The numbers that differ from `first` in their lowest `free` bits alone."""

    first: int
    free: int


def blocks_of(intervals: Iterable[Interval]) -> Iterator[Block]:
    for first, stop in intervals:
        while first < stop:
            free = (stop - first).bit_length() - 1
            if first:
                free = min(free, (first & -first).bit_length() - 1)
            yield Block(first, free)
            first += 1 << free


def even_values(intervals: Sequence[Interval]) -> Piece:
    """On the qubits from 0, lowest bit first."""
    if len(intervals) == 1 and intervals[0][0] == 0:
        return Piece(below(0, intervals[0][1]))
    blocks = list(blocks_of(intervals))
    ways = [_even_blocks(blocks), _along_ones(blocks, lone_bit=0), _along_ones(blocks, lone_bit=1)]
    shared = intervals[0][0] >> LISTED_QUBITS
    if intervals[-1][1] - 1 >> LISTED_QUBITS == shared:
        ways.append(even_codes(code for interval in intervals for code in range(*interval)))
    return cheapest(*ways)


def even_codes(codes: Iterable[int]) -> Piece:
    return _even_blocks([Block(code, 0) for code in codes])


def _even_blocks(blocks: Sequence[Block]) -> Piece:
    width = max(max(first.bit_length(), free) for first, free in blocks)
    choices = [_choose(blocks, place) for place in reversed(range(width))]
    return joined([*choices, *(_spread(blocks, place) for place in range(width))])


def _choose(blocks: Sequence[Block], place: int) -> Piece:
    weights = Counter[int]()
    for first, free in blocks:
        weights[first >> place] += 1 << free
    prefixes = sorted({prefix & ~1 for prefix in weights})
    return steer(
        place, {prefix << place: angle_of(weights[prefix], weights[prefix + 1]) for prefix in prefixes}
    )


def _spread(blocks: Sequence[Block], place: int) -> Piece:
    above = -2 << place
    free = {block.first & above for block in blocks if block.free > place}
    fixed = {block.first & above for block in blocks if block.free <= place}
    if not free or not fixed:
        return Piece(from_zero(place, math.pi / 2 if free else 0))
    exceptions = (rotate_if(cube, place, -math.pi / 2) for cube in covering(fixed, free))
    all_but = joined([rotate_if((), place, math.pi / 2), *exceptions])
    if all_but.cx > 2 and len(free) > len(fixed) + LISTED_QUBITS:
        return all_but
    return cheapest(joined(turn_if(cube, place, 0, math.pi / 2) for cube in covering(free, fixed)), all_but)


def _along_ones(blocks: Sequence[Block], lone_bit: int) -> Piece:
    """Prepare the blocks with some bits negated, so that the way to the smallest ones is along 1s.

    Then one bit says whether a code is still on that way. An interval has two such ways, one to each end,
    so the negations may depend on the bit at which they part.
    """
    width = max(max(first.bit_length(), free) for first, free in blocks)
    negated, fork = _negations(blocks, width, lone_bit)
    high = 0
    if fork is not None:
        place, low_side, high_side = fork
        low, high = (_negations(side, place, lone_bit, to_end=True)[0] for side in (low_side, high_side))
        negated, high = negated | low, high ^ low
    pivot = fork[0] if fork else 0
    moved = [
        Block((first ^ negated ^ high * (first >> pivot & 1)) >> free << free, free) for first, free in blocks
    ]
    return joined([_even_blocks(moved), fan_out(pivot, high), each("x", negated)])


def _negations(
    blocks: Sequence[Block], width: int, lone_bit: int, *, to_end: bool = False
) -> tuple[int, tuple[int, list[Block], list[Block]] | None]:
    """The bits to negate, down to the first place with unfinished blocks on both sides; and that fork.

    With `to_end` it follows the side with more blocks. A bit with no choice becomes `lone_bit`.
    """
    negated = 0
    for place in reversed(range(width)):
        sides = [[block for block in blocks if block.first >> place & 1 == bit] for bit in (0, 1)]
        low, high = ([block for block in side if block.free < place] for side in sides)
        if low and high and not to_end:
            return negated, (place, low, high)
        if not low and not high:
            return negated | (not sides[0]) << place, None
        bit = int(len(high) > len(low))
        negated |= (bit ^ (1 if all(sides) else lone_bit)) << place
        blocks = high if bit else low
    return negated, None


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
