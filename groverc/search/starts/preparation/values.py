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
from groverc.search.starts.preparation.steering import covering, steer, turn_price, within
from groverc.search.starts.preparation.turns import (
    angle_of,
    from_zero,
    rotate_if,
    turn_if,
)
from groverc.search.starts.spaces import Interval
from groverc.truth import set_bits

LISTED_QUBITS = 6
"""For no more codes than so many qubits hold, treating each code as a block is tried too."""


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
    if sum(stop - first for first, stop in intervals) > max(1 << LISTED_QUBITS, 2 * len(blocks)):
        return cheapest(_along_ones(blocks, lone_bit=1), _along_ones(blocks, lone_bit=0))
    listed = even_codes(code for interval in intervals for code in range(*interval))
    if len(blocks) > 1 << LISTED_QUBITS:
        return listed
    return cheapest(
        _even_blocks(blocks), _along_ones(blocks, lone_bit=1), _along_ones(blocks, lone_bit=0), listed
    )


def even_codes(codes: Iterable[int]) -> Piece:
    return _even_blocks([Block(code, 0) for code in codes])


def _even_blocks(blocks: Sequence[Block]) -> Piece:
    width = _width(blocks)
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
    exceptions = list(covering(fixed, free))
    # A rotation under one control takes 2 CX here, since the target's state is not known.
    most = sum(max(turn_price(len(cube)), 2) for cube in exceptions)
    cubes = within(covering(free, fixed), most)
    if cubes is not None:
        return joined(turn_if(cube, place, 0, math.pi / 2) for cube in cubes)
    return joined(
        [rotate_if((), place, math.pi / 2), *(rotate_if(cube, place, -math.pi / 2) for cube in exceptions)]
    )


def _along_ones(blocks: Sequence[Block], lone_bit: int) -> Piece:
    """Prepare the blocks in other coordinates, in which the ways down to the small ones run along 1s.

    Then one bit says whether a code is still on such a way. Each bit is XORed with some of those above it,
    which takes blocks to blocks. A bit that has only one value on its way becomes `lone_bit`.
    """
    changed = [block.first for block in blocks]
    back = Piece()
    for place in reversed(range(_width(blocks))):
        present = {first >> place for first, free in blocks if free <= place}
        unfinished = Counter(first >> place for first, free in blocks if free < place)
        flips = {child: child & 1 for child in present if child ^ 1 not in present}
        for child in unfinished:
            if child ^ 1 not in unfinished:
                flips[child] = child & 1 ^ (1 if child ^ 1 in present else lone_bit)
        # The bit's own position, set in every row, stands for the constant.
        ways = sorted(flips, key=lambda child: (-unfinished[child], child))
        terms = _fitted([(child | 1, flips[child]) for child in ways])
        for i, (first, free) in enumerate(blocks):
            if free <= place:
                changed[i] ^= (((first >> place | 1) & terms).bit_count() & 1) << place
        back += Piece([Gate("cx", (place + i, place)) if i else Gate("x", (place,)) for i in set_bits(terms)])
    return joined(
        [_even_blocks([Block(code, block.free) for code, block in zip(changed, blocks, strict=True)]), back]
    )


def _fitted(equations: Iterable[tuple[int, int]]) -> int:
    """A mask whose overlap with each row has the given parity, unless that contradicts earlier rows."""
    basis: list[tuple[int, int, int]] = []
    for row, parity in equations:
        for pivot, earlier, its_parity in basis:
            if row & pivot:
                row, parity = row ^ earlier, parity ^ its_parity
        if row:
            basis.append((row & 1 or 1 << row.bit_length() - 1, row, parity))
    mask = 0
    for pivot, row, parity in reversed(basis):
        mask |= pivot * ((mask & row).bit_count() + parity & 1)
    return mask


def _width(blocks: Sequence[Block]) -> int:
    return max(max(first.bit_length(), free) for first, free in blocks)


def below(first: int, size: int) -> list[Gate]:
    """Equal amplitudes on 0..size-1, for at most two CX a qubit.

    A value below `size` first falls short of it at one of its set bits, and is free below that bit. So
    choose that bit from the top down, and then spread the qubits under it from the bottom up.
    """
    places = list(set_bits(size))
    gates = [Gate("h", (first + place,)) for place in range(places[0])]
    above = None
    for place in reversed(places[1:]):
        angle = angle_of(1 << place, size % (1 << place))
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
