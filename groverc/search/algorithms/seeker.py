"""Search without a count (Boyer, Brassard, Høyer and Tapp), on which the other adaptive searches stand."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from groverc.logic.problem import Problem
from groverc.search.algorithms.restrictions import excluding
from groverc.search.starts.start import Start

Measure = Callable[[Problem, int], int]
"""One shot of the search for a problem's solutions after so many iterations. An algorithm gets nothing else
from a backend, so it cannot see a simulator's marked set."""

_GROWTH = 6 / 5


@dataclass
class Seeker:
    """Takes measurements, checks them classically, and keeps the bill."""

    measure: Measure
    start: Start
    rng: random.Random
    iterations: int = 0
    shots: int = 0
    hits: int = 0
    """Shots that gave what was sought."""
    lookups: int = 0
    """Classical evaluations other than the check of each shot."""

    @property
    def oracle_calls(self) -> int:
        """Quantum and classical ones alike."""
        return self.iterations + self.shots + self.lookups

    def find(self, problem: Problem, miss: float, *, at_least: int = 1) -> int | None:
        """A solution, or None once `at_least` or more of them would have stayed hidden only by `miss`.

        A round that draws its count from `range(m)` fails with a chance of at most 1/2 + 1/(4m sin 2θ).
        """
        states = self.start.states
        share = min(at_least / states, 0.5)
        least_sine = 2 * math.sqrt(share * (1 - share))
        reach, doubt = 1.0, 1.0
        while doubt > miss:
            choices = math.ceil(reach)
            iterations = self.rng.randrange(choices)
            code = self.measure(problem, iterations)
            self.iterations += iterations
            self.shots += 1
            if problem.is_solution(code):
                self.hits += 1
                return code
            doubt *= min(1, 1 / 2 + 1 / (4 * choices * least_sine))
            reach = min(reach * _GROWTH, share**-0.5)
        return None

    def find_all(self, problem: Problem, miss: float) -> Iterator[int]:
        """Every solution, once each. The chance that any is left out is at most `miss`."""
        found: set[int] = set()
        rest = problem
        for search in count(1):
            # These shares of `miss` add up to 1.
            code = self.find(rest, miss / (search * (search + 1)))
            if code is None:
                return
            if code in found:
                # Compiling a new oracle only now takes about √M compilations, not M.
                rest = excluding(problem, found)
            else:
                found.add(code)
                yield code
