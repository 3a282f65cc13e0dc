"""Linear algebra over GF(2), on integers as vectors."""

from __future__ import annotations

from collections.abc import Iterable
from operator import add, sub
from typing import TypeVar

from groverc.check.symbolic.net import FINGERPRINT_BITS

Number = TypeVar("Number", int, float)
MAX_RANK = 18
"""No table over more independent bits than this is ever built."""
MOST_ROWS = FINGERPRINT_BITS - 128
"""The span of this many fingerprints holds an unrelated one with probability 2^-128."""


def coordinates(vectors: Iterable[int]) -> tuple[list[int], list[int]]:
    """The positions of a basis among the vectors, and each vector as a mask over that basis.

    Bit 0 of a vector or a mask is a constant term; basis vector j, without its constant, is bit j + 1.
    Enough fingerprints would span all others by chance, so past a limit new vectors count as independent.
    """
    basis: list[int] = []
    masks = []
    rows: dict[int, tuple[int, int]] = {}
    seen = {0: 0}
    for position, given in enumerate(vectors):
        vector = given >> 1
        mask = seen.get(vector)
        if mask is None:
            mask = 0
            while row := rows.get(vector.bit_length()):
                vector ^= row[0]
                mask ^= row[1]
            if vector:
                basis.append(position)
                if len(rows) < MOST_ROWS:
                    rows[vector.bit_length()] = vector, mask ^ 1 << len(basis)
                mask = 1 << len(basis)
            seen[given >> 1] = mask
        masks.append(mask | given & 1)
    return basis, masks


def walsh_sum(weights: Iterable[tuple[int, Number]], rank: int, zero: Number) -> list[Number]:
    """At each x, the total of the weights, each negated where its mask (as in `coordinates`) is odd."""
    values = [zero] * (1 << rank)
    for mask, weight in weights:
        values[mask >> 1] += -weight if mask & 1 else weight
    if not any(values[1:]):
        return values[:1] * len(values)
    for _ in range(rank):
        even: list[Number] = values[::2]
        odd: list[Number] = values[1::2]
        values = [*map(add, even, odd), *map(sub, even, odd)]
    return values


class Span:
    """The XORs of some vectors, each with a value of its own that is XORed along."""

    def __init__(self, pairs: Iterable[tuple[int, int]] = ()) -> None:
        self.rows: dict[int, tuple[int, int]] = {}
        """An echelon form, by the top bit of each vector."""
        for pair in pairs:
            self.add(*pair)

    def add(self, vector: int, value: int = 0) -> bool:
        """Whether the vector is new."""
        vector, value = self.reduced(vector, value)
        if vector:
            self.rows[vector.bit_length()] = vector, value
        return bool(vector)

    def reduced(self, vector: int, value: int = 0) -> tuple[int, int]:
        """What is left of the vector, which is 0 if it is in the span, and the value of what was taken."""
        rows = self.rows
        while row := rows.get(vector.bit_length()):
            vector ^= row[0]
            value ^= row[1]
        return vector, value
