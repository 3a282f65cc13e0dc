"""Turn a register's rank, from 0 up, into one of the numbers in some intervals, in place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

from groverc.circuit.marks.piece import Piece, cheapest, joined
from groverc.search.starts.preparation.turns import cube_of, each, fan_out, raise_if
from groverc.search.starts.preparation.values import Block, blocks_of
from groverc.search.starts.spaces import Interval


def ranks_to_numbers(intervals: Sequence[Interval], size: int) -> Piece:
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
                raise_if(cube_of(source, others), pivot)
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
