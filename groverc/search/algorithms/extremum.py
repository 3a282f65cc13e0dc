"""The best solution, by Dürr and Høyer's threshold search."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from groverc.compiler.goals import better_than, goal_value
from groverc.logic.problem import Problem
from groverc.search.algorithms.seeker import Seeker


def improvements(problem: Problem, seeker: Seeker, miss: float) -> Iterator[tuple[int, int | Fraction]]:
    """Ever better solutions, with their objectives. The last is the best, but for a chance of `miss`."""
    # Each find is uniform among the better solutions, so at most 1 + ln N searches are expected to have any.
    miss_each = miss / (1 + math.log(seeker.start.states))
    wanted = problem
    while (code := seeker.find(wanted, miss_each)) is not None:
        objective = goal_value(problem, code)
        yield code, objective
        wanted = better_than(problem, objective)
