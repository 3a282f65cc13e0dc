"""A collision among any number of pairs, by Ambainis's reduction to one: walks over nested random subsets.

A *pass* shuffles the inputs, and walks over longer and longer beginnings of that order, up to all of it.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groverc.logic.problem import Problem
from groverc.search.starts.start import Start
from groverc.search.walk.runners import Indices, codes_at, results_of
from groverc.search.walk.schedule import LEAST_INPUTS, schedule_for, success
from groverc.search.walk.subspace import pairs_in, shape_chances

Walker = Callable[[Indices], list[int] | None]
"""The codes in the set that one walk over a subset measures, or None if it cannot be simulated."""
_CLASSES_OF_FOUR = ((2,), (2, 2), (3,), (4,))


def subset_sizes(inputs: int) -> list[int]:
    """In rising order. Each is three quarters of the next, which about minimises the calls to find none."""
    sizes = [inputs]
    while sizes[-1] > LEAST_INPUTS:
        sizes.append(-(-3 * sizes[-1] // 4))
    return sizes[::-1]


def least_success(inputs: int) -> float:
    """A lower bound on the chance that a pass finds a collision, for every function that has one.

    Take the longest beginning with exactly one pair. It is in random order, so the largest subset within it
    holds that pair with a known chance. If it is shorter than every subset, the first has several pairs.
    """
    chances = [success(schedule_for(inputs))]
    for size, following in pairwise(subset_sizes(inputs)):
        chances.append(math.comb(size, 2) / math.comb(following - 1, 2) * success(schedule_for(size)))
    for sizes in _CLASSES_OF_FOUR:
        shapes = shape_chances(schedule_for(LEAST_INPUTS), sizes) or {}
        chances.append(sum(chance for shape, chance in shapes.items() if pairs_in(shape)))
    return min(chances)


@dataclass
class Passes:
    """Takes measurements, checks them classically, and keeps the bill."""

    problem: Problem
    start: Start
    walker: Walker
    rng: random.Random
    shots: int = 0
    rounds: int = 0
    oracle_calls: int = 0
    """Quantum and classical ones alike."""
    rival_calls: int | None = None
    """Once a pair is found: what evaluating the inputs in the same order would have taken."""
    abandoned: int = 0
    """Passes that came to a subset which could not be simulated. Each was begun again."""

    def find(self, miss: float) -> list[int]:
        """Two codes, or none once a collision would have stayed hidden only by a chance of `miss`."""
        inputs = self.start.states
        shuffler = np.random.default_rng(self.rng.getrandbits(64))
        doubt, failure = 1.0, 1 - least_success(inputs)
        while doubt > miss:
            order = shuffler.permutation(inputs)
            for size in subset_sizes(inputs):
                codes = self.walker(order[:size])
                if codes is None:
                    self.abandoned += 1
                    break
                schedule = schedule_for(size)
                self.shots += 1
                self.rounds += schedule.rounds
                self.oracle_calls += schedule.oracle_calls + len(codes)
                if pair := _first_pair(results_of(self.problem, codes)):
                    _, later = (
                        _first_pair(results_of(self.problem, codes_at(self.start, order[:size]))) or pair
                    )
                    self.rival_calls = later + 1
                    return sorted(codes[place] for place in pair)
            else:
                doubt *= failure
        return []


def _first_pair(results: NDArray[Any]) -> tuple[int, int] | None:
    """The places of the collision that is complete soonest."""
    _, firsts, labels = np.unique(results, return_index=True, return_inverse=True)
    repeats = np.flatnonzero((results & 1 == 1) & (firsts[labels] < np.arange(len(results))))
    return (int(firsts[labels[repeats[0]]]), int(repeats[0])) if len(repeats) else None
