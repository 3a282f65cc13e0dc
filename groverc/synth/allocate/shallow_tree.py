"""The shallowest AND tree found for wires that are all ready, given some clean wires.

A node takes a clean wire, or the wire of an operand that an earlier node has read: that one is 1 wherever
the whole AND is (Khattar and Gidney, arXiv:2407.17966). Its own descendants' wires are no use to a node,
since it would then vouch for itself, so it chooses before they are built.

Times are layers of gates, one-qubit gates included. A relative-phase Toffoli has seven: it reads its second
operand in layers 2 and 6, and its first in layer 4.
"""

from __future__ import annotations

from bisect import bisect_right, insort
from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple

_TOFFOLI = 7
_AFTER_ONCE, _AFTER_TWICE = 4, 6
"""From the time that an operand is ready, if it is read once or twice, to the time that the node is."""
_APPETITES = (None, 3, 1)
"""How many nodes a first branch aims at, for each free wire. A small one is soon done and frees more."""
_TOP_LAYERS = {1: 0, 2: 2, 3: 11}
"""Roughly, of the gate that reads this many results."""
_LONGEST_PATH = 200


class Node(NamedTuple):
    """On wires that are numbered with the leaves first, in the order they are needed, then the clean ones."""

    target: int
    once: int
    twice: int


class Tree(NamedTuple):
    layers: int
    nodes: tuple[Node, ...]
    results: tuple[int, ...]
    """The wires whose AND is that of the leaves."""


@cache
def _most_nodes(layers: int) -> int:
    """With a clean wire for each."""
    if layers < _TOFFOLI:
        return 0
    return 1 + _most_nodes(layers - _AFTER_ONCE) + _most_nodes(layers - _AFTER_TWICE)


class _Growth:
    """One try at a tree that is done by a deadline."""

    def __init__(self, leaves: int, clean: int, top: int, appetite: int | None) -> None:
        self.free = [(0, leaves + i) for i in range(clean)]
        """When each wire falls idle, in order."""
        self.missing, self.appetite = leaves - top, appetite
        self.has_plenty = clean >= self.missing
        self.nodes: list[tuple[int, Node]] = []
        self.needed: list[int] = []
        """When each leaf is."""

    def first_deadline(self, deadline: int) -> int:
        if self.appetite is None or not self.free:
            return deadline
        wanted = self.appetite * len(self.free)
        return min(deadline, self.free[0][0] + next(x for x in count(_TOFFOLI) if _most_nodes(x) >= wanted))

    def grow(self, deadline: int, path: int = 0) -> tuple[int, int]:
        """When the branch is ready, and its wire."""
        in_time = bisect_right(self.free, deadline - _TOFFOLI, key=lambda entry: entry[0])
        if not (in_time and self.missing and path < _LONGEST_PATH):
            self.needed.append(deadline)
            return 0, len(self.needed) - 1
        # Early wires are kept for early nodes, unless there is a clean one for every node.
        idle, target = self.free.pop(0 if self.has_plenty else in_time - 1)
        self.missing -= 1
        first = self.grow(self.first_deadline(deadline - _AFTER_TWICE), path + 1)
        (early, twice), (late, once) = sorted([first, self.grow(deadline - _AFTER_ONCE, path + 1)])
        ready = max(idle + _TOFFOLI, early + _AFTER_TWICE, late + _AFTER_ONCE)
        insort(self.free, (ready - _AFTER_ONCE + 1, once))
        insort(self.free, (ready - 1, twice))
        self.nodes.append((ready, Node(target, once, twice)))
        return ready, target


def _by_deadline(leaves: int, clean: int, top: int, appetite: int | None, deadline: int) -> Tree | None:
    growth = _Growth(leaves, clean, top, appetite)
    results = [
        growth.grow(growth.first_deadline(deadline) if later else deadline) for later in range(top)[::-1]
    ]
    if growth.missing:
        return None
    rank = {leaf: i for i, leaf in enumerate(sorted(range(leaves), key=growth.needed.__getitem__))}
    nodes = tuple(Node(*(rank.get(wire, wire) for wire in node)) for _, node in sorted(growth.nodes))
    return Tree(max(results)[0], nodes, tuple(rank.get(wire, wire) for _, wire in results))


@lru_cache(maxsize=1024)
def _soonest(leaves: int, clean: int, top: int, appetite: int | None) -> Tree | None:
    """By bisection, since a later deadline nearly always holds more leaves."""
    too_soon, enough = 0, _TOFFOLI
    while not (tree := _by_deadline(leaves, clean, top, appetite, enough)):
        if enough > _TOFFOLI * min(leaves, _LONGEST_PATH):
            return None
        too_soon, enough = enough, enough + 1 + enough // 4
    while enough - too_soon > 1:
        middle = (too_soon + enough) // 2
        if sooner := _by_deadline(leaves, clean, top, appetite, middle):
            tree, enough = sooner, middle
        else:
            too_soon = middle
    return tree


def shallow_tree(leaves: int, clean: int, top: int) -> Tree | None:
    """With at most `top` results. None if the clean wires are too few."""
    if leaves <= min(top, 2):
        return Tree(0, (), tuple(range(leaves)))
    tops = [results for results in (3, 2) if results <= top] or [1]
    trees = (_soonest(leaves, min(clean, leaves), results, x) for results in tops for x in _APPETITES)
    return min(filter(None, trees), key=lambda x: 2 * x.layers + _TOP_LAYERS[len(x.results)], default=None)
