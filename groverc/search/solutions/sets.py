"""What a census knows of a set of solutions: its size, and how to draw from it evenly."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from groverc.search.starts.spaces import spread

CONFIDENCE = 0.95
Draw = Callable[[random.Random, int], list[int]]
"""So many solutions, each drawn evenly and independently."""


@dataclass(frozen=True)
class Solutions:
    count: int
    methods: tuple[str, ...]
    """How it was found: sweep, diagram, enumeration, sampling or ganak."""
    draw: Draw | None
    interval: tuple[int, int] | None = None
    """Of an estimate: it holds the true count with a chance of `CONFIDENCE`. None if the count is exact."""

    @property
    def basis(self) -> str:
        return "counted" if self.interval is None else "estimated"

    @property
    def bounds(self) -> tuple[int, int]:
        return self.interval or (self.count, self.count)


def listed(codes: Sequence[int], method: str) -> Solutions:
    return Solutions(len(codes), (method,), lambda rng, count: [rng.choice(codes) for _ in range(count)])


def product(parts: Sequence[tuple[Sequence[int], Solutions]]) -> Solutions:
    """From the qubits and the solutions of each independent part."""
    sets = [solutions for _, solutions in parts]

    def draw(rng: random.Random, count: int) -> list[int]:
        codes = [0] * count
        for qubits, solutions in parts:
            assert solutions.draw is not None
            drawn = solutions.draw(rng, count)
            codes = [code | spread(own, qubits) for code, own in zip(codes, drawn, strict=True)]
        return codes

    low, high = (math.prod(each.bounds[end] for each in sets) for end in (0, 1))
    return Solutions(
        math.prod(each.count for each in sets),
        tuple(sorted({method for each in sets for method in each.methods})),
        draw if all(each.draw for each in sets) else None,
        (low, high) if any(each.interval for each in sets) else None,
    )
