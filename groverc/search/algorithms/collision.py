"""Two solutions with the same value: Brassard, Høyer and Tapp's table and search, with a growing table."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from itertools import islice

from groverc.check import evaluate
from groverc.compiler.goals import goal_bits
from groverc.errors import LimitError
from groverc.logic.problem import Problem
from groverc.search.algorithms.restrictions import colliding_with
from groverc.search.algorithms.seeker import Seeker
from groverc.search.starts.start import Start

MOST_ENTRIES_IN_GATES = 256
"""Past its first size, a table this long is no longer compiled into an oracle."""
MOST_ENTRIES = 1 << 22
_MOST_BATCH = 1 << 14


def find_collision(problem: Problem, seeker: Seeker, miss: float) -> tuple[int, int] | None:
    """Two codes, or None if every solution has a value of its own (but for a chance of `miss`).

    If the function is two-to-one, each of the first N^(1/3) entries has a partner, and one search finds one
    of them. Otherwise the table doubles until it meets a collision or holds every solution.
    """
    size = first_size = max(1, round(math.cbrt(seeker.start.states)))
    solutions = _solutions(problem, seeker, miss, patience=4 * size)
    table: dict[int, int] = {}
    while size <= MOST_ENTRIES:
        for code, value in islice(solutions, size - len(table)):
            earlier = table.setdefault(value, code)
            if earlier != code:
                return earlier, code
        if len(table) < size:
            return None
        if size == first_size or size <= MOST_ENTRIES_IN_GATES:
            # Giving up early is safe here, because the table goes on to decide.
            at_least = size if size == first_size else 1
            partner = seeker.find(colliding_with(problem, table), 0.05, at_least=at_least)
            if partner is not None:
                return table[value_of(problem, partner)], partner
        size *= 2
    raise LimitError(
        f"{len(table):,} solutions all have different values, and that is the limit of the table"
    )


def _solutions(problem: Problem, seeker: Seeker, miss: float, patience: int) -> Iterator[tuple[int, int]]:
    """Every solution with its value: drawn classically, or searched for if the first draws find none."""
    graph, bits = goal_bits(problem)
    codes = _shuffled(seeker.start, seeker.rng)
    any_found = False
    # Batches only save time: a candidate is billed, and shown to the search, when its turn comes.
    while batch := list(islice(codes, min(_MOST_BATCH, max(patience, seeker.lookups)))):
        for code, result in zip(
            batch, evaluate(graph, [problem.predicate, *bits], batch).tolist(), strict=True
        ):
            seeker.lookups += 1
            if result & 1:
                any_found = True
                yield code, result >> 1
        if not any_found and seeker.lookups < seeker.start.states:
            yield from ((code, value_of(problem, code)) for code in seeker.find_all(problem, miss))
            return


def value_of(problem: Problem, code: int) -> int:
    """The goal's value, as the bits of `goal_bits`, without a sign."""
    graph, bits = goal_bits(problem)
    return sum(bit << i for i, bit in enumerate(graph.evaluate(bits, code)))


def _shuffled(start: Start, rng: random.Random) -> Iterator[int]:
    """Fisher and Yates's shuffle of the codes, storing only the places that it has touched."""
    swapped: dict[int, int] = {}
    for drawn in range(start.states):
        pick = rng.randrange(drawn, start.states)
        yield start.code_at(swapped.get(pick, pick))
        swapped[pick] = swapped.pop(drawn, drawn)
