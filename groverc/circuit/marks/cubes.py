"""The algebra of an XOR of cubes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from groverc import truth
from groverc.circuit.netlist import Cube


class Group(NamedTuple):
    """Cubes that share two literals: `pair` AND the XOR of `rest`."""

    pair: Cube
    rest: list[Cube]


def support(cubes: Iterable[Cube]) -> list[int]:
    return sorted({literal >> 1 for cube in cubes for literal in cube})


def tidied(cubes: Iterable[Cube]) -> list[Cube]:
    """The same XOR with no repeated literal, no cube that is never true, and no cube twice."""
    odd: dict[frozenset[int], Cube] = {}
    for cube in cubes:
        literals = frozenset(cube)
        if odd.pop(literals, None) is None and not any(literal ^ 1 in literals for literal in cube):
            odd[literals] = tuple(dict.fromkeys(cube))
    return list(odd.values())


def table_of(cubes: Iterable[Cube], wires: Sequence[int]) -> int:
    everything = truth.ones(len(wires))
    tables = {}
    for wire, variable in zip(wires, truth.variables(len(wires)), strict=True):
        tables[2 * wire], tables[2 * wire + 1] = variable, variable ^ everything
    table = 0
    for cube in cubes:
        product = everything
        for literal in cube:
            product &= tables[literal]
        table ^= product
    return table


def _commonest(cubes: Iterable[Cube]) -> int:
    return Counter(chain.from_iterable(cubes)).most_common(1)[0][0]


def _where(cubes: Iterable[Cube], literal: int) -> list[Cube]:
    """The cubes that have the literal, without it."""
    return [tuple(x for x in cube if x != literal) for cube in cubes if literal in cube]


def factored(cubes: Sequence[Cube], longest: int) -> tuple[list[Cube], list[Group]]:
    """The cubes of up to `longest` literals, and the others in groups, the largest last."""
    short = [cube for cube in cubes if len(cube) <= longest]
    left = [cube for cube in cubes if len(cube) > longest]
    groups = []
    while left:
        first = _commonest(left)
        second = _commonest(with_first := _where(left, first))
        groups.append(Group((first, second), _where(with_first, second)))
        left = [cube for cube in left if first not in cube or second not in cube]
    return short, sorted(groups, key=lambda group: sum(map(len, group.rest)))


def disjoint(cubes: Sequence[Cube]) -> list[Cube]:
    """The same XOR from cubes of which no two are true at once, so that their phases add up."""
    found: list[Cube] = []
    pending: list[tuple[Cube, Sequence[Cube]]] = [((), cubes)]
    while pending:
        path, part = pending.pop()
        masks = [(sum(1 << x for x in cube), sum(1 << (x ^ 1) for x in cube)) for cube in part]
        if all(own & opposite for (own, _), (_, opposite) in combinations(masks, 2)):
            found += [path + cube for cube in part]
            continue
        split = _commonest(part)
        others = [cube for cube in part if split not in cube and split ^ 1 not in cube]
        pending += [((*path, x), tidied(_where(part, x) + others)) for x in (split, split ^ 1)]
    return found
