"""How large a set the walk holds and how long it runs, chosen for exactly one colliding pair.

The state then stays in five dimensions (Portugal, arXiv:1711.11336), named by how much of the pair is in the
set and whether the input outside it is of the pair: (0, no), (0, yes), (1, no), (1, yes) and (2, no).
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from functools import lru_cache
from itertools import product
from operator import mul
from typing import NamedTuple

LEAST_INPUTS = 4
"""The set holds at least a pair, and at most half of the inputs."""
_MOST_SEARCHED = 40
"""Up to so many inputs, the asymptotic schedule is poor."""
_GOOD_SUCCESS = 0.85

Matrix = list[list[Decimal]]


class Schedule(NamedTuple):
    inputs: int
    slots: int
    """The size of the set: Ambainis's r."""
    rounds: int
    """Each negates the marked sets and then walks: t₁."""
    steps: int
    """In a round: t₂."""

    @property
    def oracle_calls(self) -> int:
        """One fills each slot, and a step takes one to compute a value and one to erase another."""
        return self.slots + 2 * self.rounds * self.steps


@lru_cache(maxsize=256)
def schedule_for(inputs: int) -> Schedule:
    """Of the schedules that usually succeed, the one with the fewest calls for each success."""

    def rank(schedule: Schedule) -> tuple[float, float]:
        chance = success(schedule)
        return -min(chance, _GOOD_SUCCESS), math.log(schedule.oracle_calls) - math.log(max(chance, 1e-9))

    return min(_candidates(inputs), key=rank)


def _candidates(inputs: int) -> Iterator[Schedule]:
    slots = int(math.cbrt(inputs) ** 2)
    if inputs <= _MOST_SEARCHED:
        sizes = range(max(2, slots // 2), min(slots, inputs // 2) + 1)
        yield from (Schedule(inputs, *rest) for rest in product(sizes, range(1, 5), range(1, 6)))
        return
    slots = slots * 4 // 5
    rounds, steps = int(math.pi / 4 * (inputs / slots)), int(math.pi * math.sqrt(slots / 8))
    yield from (Schedule(inputs, slots, rounds - less, steps + more) for less in (0, 1) for more in (0, 1))


@lru_cache(maxsize=1024)
def success(schedule: Schedule) -> float:
    """The chance that the measured set holds the pair, if there is exactly one."""
    n, r, rounds, steps = schedule
    with localcontext(prec=30 + n.bit_length() // 3):  # a step differs from doing nothing by about 1/n
        outside = _reflection([{0: n - r - 2, 1: 2}, {2: n - r - 1, 3: 1}, {4: 1}])
        exchange = _reflection([{0: 1}, {1: 1, 2: r}, {3: 2, 4: r - 1}])
        walk = _power(_times(exchange, outside), steps)
        marked_first = [[*row[:4], -row[4]] for row in walk]
        sets = (n - r) * (n - r - 1), 2 * r * (n - r), r * (r - 1)
        sizes = [sets[0] * (n - r - 2), sets[0] * 2, sets[1] * (n - r - 1), sets[1], sets[2] * (n - r)]
        start = [(Decimal(size) / sum(sizes)).sqrt() for size in sizes]
        return float(sum(map(mul, _power(marked_first, rounds)[4], start)) ** 2)


def _reflection(groups: Sequence[dict[int, int]]) -> Matrix:
    """About the even state of each group, which says how many of its members each dimension stands for."""
    matrix = [[Decimal(-(i == j)) for j in range(5)] for i in range(5)]
    for group in groups:
        for i, j in product(group, repeat=2):
            matrix[i][j] += 2 * Decimal(group[i] * group[j]).sqrt() / sum(group.values())
    return matrix


def _times(left: Matrix, right: Matrix) -> Matrix:
    columns = list(zip(*right, strict=True))
    return [[sum(map(mul, row, column), Decimal()) for column in columns] for row in left]


def _power(matrix: Matrix, exponent: int) -> Matrix:
    """For an exponent from 1 up."""
    result = matrix
    for bit in f"{exponent:b}"[1:]:
        result = _times(result, result)
        if bit == "1":
            result = _times(result, matrix)
    return result
