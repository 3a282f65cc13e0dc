"""The shape of the AND tree over a list of conditions, chosen to need few clean wires.

A node's wire is reserved before its children are computed, and their wires are free again once it is set.
Whatever is later computed on them is right wherever it matters, since the node is required. With c wires
this takes a tribonacci number of conditions, about 1.84**c, and no more gates than any other tree.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import count

Shape = int | list["Shape"]
"""The index of a condition, or the AND of some shapes."""


def shape_tree(brings_wire: Sequence[bool], free: int, arity: int, top: int) -> list[Shape]:
    """At most `top` shapes that cover the conditions in order. Some conditions bring their own wire."""
    height = _most_levels(len(brings_wire))
    return next(tree for wires in count(free) if (tree := _fit(brings_wire, wires, arity, top, height)))


def lowest_tree(brings_wire: Sequence[bool], free: int, arity: int, top: int) -> list[Shape]:
    """The same with the fewest levels that the wires allow, so that more conditions run side by side."""
    heights = range(_most_levels(len(brings_wire)) + 1)
    trees = (_fit(brings_wire, wires, arity, top, height) for wires in count(free) for height in heights)
    return next(filter(None, trees))


def _most_levels(conditions: int) -> int:
    return math.ceil(math.log(conditions, 1.6)) + 1


def _fit(brings_wire: Sequence[bool], free: int, arity: int, top: int, height: int) -> list[Shape] | None:
    total, done = len(brings_wire), 0

    def grow(depth: int, stop: int) -> Shape | None:
        nonlocal done, free
        if depth and done + 2 <= stop and free >= 3 - brings_wire[done] - brings_wire[done + 1]:
            free -= 1
            children: list[Shape] = []
            while len(children) < arity and (child := grow(depth - 1, stop)) is not None:
                children.append(child)
            free += len(children)
            return children if len(children) > 1 else children[0]
        if done == stop or not (free or brings_wire[done]):
            return None
        free -= not brings_wire[done]
        done += 1
        return done - 1

    tree = [grow(height, total - later) for later in reversed(range(min(top, total)))]
    return [shape for shape in tree if shape is not None] if done == total else None
