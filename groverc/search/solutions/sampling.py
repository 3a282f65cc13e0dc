"""Estimating the count from random inputs, where solutions are many."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from operator import or_

from groverc import truth
from groverc.errors import LimitError
from groverc.search.solutions.effort import Effort
from groverc.search.solutions.formula import Formula, transposed
from groverc.search.solutions.sets import Solutions
from groverc.search.starts.start import Start

FEWEST_HITS = 20
"""With fewer, the interval is too wide to choose the iterations by."""
_MOST_TABULATED = 1 << 10
_MOST_REPEATS = 1 << 7
"""Drawing solutions may take so many times the samples that the estimate took."""
Columns = Callable[[random.Random, int], list[int]]
"""So many random codes, as `Formula.on_columns` takes them."""


def sample_inputs(formula: Formula, effort: Effort, doubt: float, rng: random.Random) -> Solutions | None:
    """The interval misses the count with a chance of at most `doubt`."""

    def columns(rng: random.Random, count: int) -> list[int]:
        return [rng.getrandbits(count) for _ in range(formula.bits)]

    samples = min(effort.samples, effort.sample_work // formula.size)
    return _estimate(formula, columns, 1 << formula.bits, samples, doubt, rng)


def sample_members(
    formula: Formula, start: Start, effort: Effort, doubt: float, rng: random.Random
) -> Solutions | None:
    """Every solution is a member of the start state, and they are denser there."""
    spaces = start.spaces or ()
    tables = [list(map(x.code_at, range(x.size))) if x.size <= _MOST_TABULATED else [] for x in spaces]

    def columns(rng: random.Random, count: int) -> list[int]:
        codes = [0] * count
        for space, members in zip(spaces, tables, strict=True):
            if members:
                drawn = rng.choices(members, k=count)
            else:
                drawn = [space.code_at(rng.randrange(space.size)) for _ in range(count)]
            codes = list(map(or_, codes, drawn))
        return transposed(codes, formula.bits)

    # Numbering a member takes time for each bit.
    samples = min(effort.members * 64 // max(64, formula.bits), effort.sample_work // formula.size)
    return _estimate(formula, columns, start.states, samples, doubt, rng)


def _estimate(
    formula: Formula, columns: Columns, states: int, samples: int, doubt: float, rng: random.Random
) -> Solutions | None:
    batches = (min(formula.batch, samples - done) for done in range(0, samples, formula.batch))
    hits = sum(formula.on_columns(columns(rng, size), size).bit_count() for size in batches)
    if hits < FEWEST_HITS:
        return None

    def draw(rng: random.Random, count: int) -> list[int]:
        if count > _MOST_REPEATS * hits:
            raise LimitError(
                "the solutions are found by sampling, and are too rare for so many shots",
                hint=f"ask for at most {_MOST_REPEATS * hits:,}",
            )
        codes: list[int] = []
        while (wanted := count - len(codes)) > 0:
            size = min(formula.batch, 2 * wanted * samples // hits)
            drawn = columns(rng, size)
            for position in islice(truth.set_bits(formula.on_columns(drawn, size)), wanted):
                mask = 1 << position
                codes.append(sum(1 << i for i, column in enumerate(drawn) if column & mask))
        return codes

    low, high = (Fraction(end) * states for end in share_interval(hits, samples, doubt))
    count = max(1, round(Fraction(hits * states, samples)))
    return Solutions(count, ("sampling",), draw, (max(1, math.floor(low)), math.ceil(high)))


def share_interval(hits: int, samples: int, doubt: float) -> tuple[float, float]:
    """Chernoff's bound: luck takes the hits to either side with a chance of exp(-samples * divergence)."""
    seen = hits / samples

    def end(outside: float) -> float:
        inside = seen
        while (share := (inside + outside) / 2) not in (inside, outside):
            divergence = sum(p * math.log(p / q) for p, q in ((seen, share), (1 - seen, 1 - share)) if p)
            if samples * divergence < math.log(2 / doubt):
                inside = share
            else:
                outside = share
        return outside

    return end(0.0), end(1.0)
