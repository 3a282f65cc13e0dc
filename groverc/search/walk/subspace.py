"""The walk's exact state for any function, in the subspace that the function's symmetries leave.

A *class* is two or more inputs that collide. Nothing in the walk tells apart the members of a class, two
classes of one size, or the inputs in no class. So a set's amplitude depends only on its *shape*: how many
classes of each size it takes 0, 1, 2, … members from. One pair leaves five dimensions.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from groverc.search.walk.schedule import Schedule

MOST_SHAPES = 5000
"""Enough for about a hundred pairs."""

Shape = tuple[tuple[int, int], ...]
"""For each class, its size and how many members the set takes from it; sorted."""


@lru_cache(maxsize=256)
def shape_chances(schedule: Schedule, sizes: tuple[int, ...]) -> dict[Shape, float] | None:
    """Of the measured set, for classes of these sizes, in rising order. None if the shapes are too many."""
    inputs, slots, rounds, steps = schedule
    loners = inputs - sum(sizes)
    if len(sizes) ** 2 > 2 * MOST_SHAPES:
        return None
    shapes = list(islice(_shapes(sizes, slots - loners, slots), MOST_SHAPES + 1))
    if len(shapes) > MOST_SHAPES:
        return None
    if not sizes:
        return {(): 1.0}

    # A dimension is a shape and a kind of visitor. Together they make a shape that is larger by one.
    larger: dict[Shape, int] = {}
    dimensions = []
    for index, shape in enumerate(shapes):
        for grown, outside, inside in _visitors(shape, slots, loners):
            dimensions.append((index, larger.setdefault(grown, len(larger)), outside, inside))
    of_set, of_larger, outside_counts, inside_counts = np.array(dimensions).T
    among_outside = np.sqrt(outside_counts / (inputs - slots))
    among_inside = np.sqrt(inside_counts / (slots + 1))

    logs = np.array([_log_count(shape, slots, loners) for shape in shapes])
    state = np.exp((logs - logs.max()) / 2)[of_set] * among_outside
    state /= np.linalg.norm(state)
    signs = np.array([(-1) ** pairs_in(shape) for shape in shapes])[of_set]
    for _ in range(rounds):
        state *= signs
        for _ in range(steps):
            state = _reflected(_reflected(state, of_set, among_outside), of_larger, among_inside)
    return dict(zip(shapes, np.bincount(of_set, state**2).tolist(), strict=True))


def pairs_in(shape: Shape) -> int:
    return sum(math.comb(taken, 2) for _, taken in shape)


def _reflected(
    state: NDArray[np.float64], group: NDArray[np.int64], even: NDArray[np.float64]
) -> NDArray[np.float64]:
    return 2 * even * np.bincount(group, even * state)[group] - state


def _shapes(sizes: tuple[int, ...], least: int, most: int, floor: int = 0) -> Iterator[Shape]:
    """Those that take from `least` to `most` members in all, and at least `floor` from the first class."""
    if not sizes:
        yield ()
        return
    size, rest = sizes[0], sizes[1:]
    alike = rest.count(size)
    for taken in range(max(floor, least - sum(rest)), min(size, most // (alike + 1)) + 1):
        for others in _shapes(rest, least - taken, most - taken, taken if alike else 0):
            yield ((size, taken), *others)


def _visitors(shape: Shape, slots: int, loners: int) -> Iterator[tuple[Shape, int, int]]:
    """For each kind: the shape with it, how many are outside the set, and how many are then in the larger."""
    loners_in = slots - sum(taken for _, taken in shape)
    if loners_in < loners:
        yield shape, loners - loners_in, loners_in + 1
    counts = Counter(shape)
    for (size, taken), classes in counts.items():
        if taken < size:
            last = shape.index((size, taken)) + classes - 1
            grown = (*shape[:last], (size, taken + 1), *shape[last + 1 :])
            yield grown, classes * (size - taken), (counts[size, taken + 1] + 1) * (taken + 1)


def _log_count(shape: Shape, slots: int, loners: int) -> float:
    """Of the sets that have this shape, but for a term that all shapes share."""

    def log_choices(total: int, taken: int) -> float:
        return -math.lgamma(taken + 1) - math.lgamma(total - taken + 1)

    return log_choices(loners, slots - sum(taken for _, taken in shape)) + sum(
        classes * log_choices(*kind) - math.lgamma(classes + 1) for kind, classes in Counter(shape).items()
    )
