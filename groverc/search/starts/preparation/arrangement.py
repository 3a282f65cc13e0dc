"""Equal amplitudes on registers that hold different numbers.

The registers first hold ranks, from 0 to n - 1. If the later ones are even over the arrangements of
0..m-1, they all miss m. The next register is made even over 0..m, and a permutation of 0..m that takes m to
its value is applied to each later one, so that they all miss that value. At the end ranks become numbers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush

from groverc.circuit.marks.marker import Marker
from groverc.circuit.marks.piece import Piece, cheapest, joined, on_wires
from groverc.circuit.netlist import Cube
from groverc.search.starts.preparation.turns import cube_of, each, fan_out, turn_if, turn_if_both
from groverc.search.starts.preparation.values import LISTED_QUBITS, Block, below, blocks_of, even_codes
from groverc.search.starts.spaces import Arrangement, Interval

_WALSH_WIRES = 4


def moved(piece: Piece, wires: Sequence[int]) -> Piece:
    return replace(piece, gates=on_wires(piece.gates, wires))


def even_arrangements(count: int, width: int, intervals: tuple[Interval, ...]) -> Piece:
    """On registers of this width, one after the other from qubit 0."""
    registers = tuple(tuple(range(i * width, (i + 1) * width)) for i in range(count))
    space = Arrangement(registers, intervals)
    size = space.values.size
    piece = Piece()
    for i in reversed(range(count)):
        piece += Piece(below(i * width, size - i))
        avoid = _avoid(size - i - 1, width) if i < count - 1 else Piece()
        piece += joined(moved(avoid, later + registers[i]) for later in registers[i + 1 :])
    rename = _ranks_to_numbers(intervals, size)
    piece += joined(moved(rename, register) for register in registers)
    if count * width > LISTED_QUBITS:
        return piece
    return cheapest(piece, even_codes(map(space.code_at, range(space.size))))


def _avoid(last: int, width: int) -> Piece:
    """Permute y in 0..last, which is not `last`, so that it is not x. Register y is first, then x.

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
        copy = turn_if((differs,), place, 0, math.pi)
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
            piece += _move((differs, *lower), place)
        else:
            piece += _flip((differs, *lower), place, 2 * width)
    return piece


def _margolus(first: int, second: int, target: int) -> Piece:
    """A Toffoli gate for a target that is 0 where only the second literal is false."""
    return replace(turn_if_both(first, second, target, math.pi), spelled_out=1)


def _move(cube: Cube, target: int) -> Piece:
    """Flip a target that is 0 wherever the cube is true. A half turn does that with no other qubit."""
    piece = turn_if(cube, target, 0, math.pi)
    piece.spelled_out += max(len(cube) - 1 - piece.toffolis, 0)
    return piece


def _flip(cube: Cube, target: int, width: int) -> Piece:
    """An exact flip, which may borrow any of the qubits below `width`."""
    marker = Marker(width, target, math.pi, exact_toffolis=False, walsh_wires=_WALSH_WIRES)
    return marker.mark([tuple(sorted(cube))], [])


def _ranks_to_numbers(intervals: Sequence[Interval], size: int) -> Piece:
    """Take 0..size-1 to the numbers, in any order: the ranks that are no number move to the unused ones."""
    width = (intervals[0][0] ^ intervals[-1][1] - 1).bit_length()
    shared = intervals[0][0] >> width << width
    ways = []
    # Negating the low bits brings numbers at the top of their range to the bottom, where the ranks are.
    for negated in (shared, shared | (1 << width) - 1):
        blocks = (Block((first ^ negated) >> free << free, free) for first, free in blocks_of(intervals))
        piece = Piece()
        for source, target, free in _moves(
            sorted((first, first + (1 << free)) for first, free in blocks), size
        ):
            pivot = (source ^ target).bit_length() - 1
            # The source is the lower block, so the CXs leave it alone and bring the target next to it.
            others = (1 << width) - (1 << free) ^ 1 << pivot
            piece += fan_out(pivot, source ^ target ^ 1 << pivot).around(
                _move(cube_of(source, others), pivot)
            )
        ways.append(joined([piece, each("x", negated)]))
    return cheapest(*ways)


def _moves(intervals: Sequence[Interval], size: int) -> Iterator[tuple[int, int, int]]:
    """Pairs each block of ranks that are no number with a block of numbers that are no rank."""
    stops = [0, *(stop for _, stop in intervals)]
    firsts = [*(first for first, _ in intervals), size]
    gaps = [(stop, min(first, size)) for stop, first in zip(stops, firsts, strict=True)]
    beyond = [(max(first, size), stop) for first, stop in intervals]
    sources, targets = ([(free, first) for first, free in blocks_of(side)] for side in (gaps, beyond))
    heapify(sources)
    heapify(targets)
    while sources:
        free = min(sources[0][0], targets[0][0])
        yield _take(sources, free), _take(targets, free), free


def _take(blocks: list[tuple[int, int]], free: int) -> int:
    """Cut a block with so many free bits from the smallest in a heap, which keeps the rest of it."""
    had, first = heappop(blocks)
    for rest in range(free, had):
        heappush(blocks, (rest, first + (1 << rest)))
    return first
