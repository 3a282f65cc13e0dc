"""A truth table as an XOR of few cubes (an ESOP), by a pseudo-Kronecker expansion.

Of a variable's two cofactors and their XOR, any two make up the function. The two smallest are taken.
"""

from __future__ import annotations

from functools import lru_cache

from groverc import truth
from groverc.circuit.netlist import Cube

_COUNTED = 6
"""Up to this many variables the cubes of each choice are counted. Above, the rarer value's rows stand in."""


def _three_parts(table: int, count: int) -> tuple[int, int, int]:
    low, high = table & truth.ones(count - 1), table >> (1 << count - 1)
    return low, high, low ^ high


@lru_cache(maxsize=1 << 16)
def _fewest_cubes(table: int, count: int) -> int:
    if table in (0, truth.ones(count)):
        return table & 1
    return sum(sorted(_fewest_cubes(part, count - 1) for part in _three_parts(table, count))[:2])


def _size(table: int, count: int) -> int:
    if count <= _COUNTED:
        return _fewest_cubes(table, count)
    return min(table.bit_count(), (1 << count) - table.bit_count() + 1)


def esop(table: int, count: int, most: int) -> list[Cube] | None:
    """None if that takes more than `most` cubes."""
    cubes: list[Cube] = []
    pending: list[tuple[Cube, int, int]] = [((), table, count)]
    while pending and len(cubes) <= most:
        prefix, table, count = pending.pop()
        if table == truth.ones(count) or (count > _COUNTED and 2 * table.bit_count() > 1 << count):
            cubes.append(prefix)
            table ^= truth.ones(count)
        if table:
            low, high, change = _three_parts(table, count)
            when_set, when_clear = (*prefix, 2 * count - 2), (*prefix, 2 * count - 1)
            expansions = (
                ((prefix, low), (when_set, change)),
                ((prefix, high), (when_clear, change)),
                ((when_clear, low), (when_set, high)),
            )
            best = min(expansions, key=lambda parts: sum(_size(part, count - 1) for _, part in parts))
            pending += [(cube, part, count - 1) for cube, part in best]
    return cubes if len(cubes) <= most else None
