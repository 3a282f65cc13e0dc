"""A goal takes many searches. This picks one of them to cost, without running any."""

from __future__ import annotations

import math
import random
from typing import NamedTuple

from groverc.compiler.goals import better_than, goal_value
from groverc.decimals import shown_as
from groverc.logic.problem import Problem
from groverc.search.algorithms.collision import MOST_ENTRIES_IN_GATES, value_of
from groverc.search.algorithms.restrictions import colliding_with
from groverc.search.starts.start import domain_start
from groverc.wording import amount, number

_SAMPLES = 16


class TypicalSearch(NamedTuple):
    problem: Problem
    solutions: int
    """How many it is assumed to have."""
    note: str


def has_only_a_goal(problem: Problem) -> bool:
    """Each element with spare codes brings one condition, and any other is the program's own."""
    bounds = sum(each.elements for each in problem.unknowns if each.size < 1 << each.element_bits)
    return problem.goal is not None and len(problem.conditions) <= bounds


def typical_search(problem: Problem) -> TypicalSearch:
    goal = problem.goal
    assert goal is not None
    opening = f"`{goal.kind}` takes many searches, and these figures are for one step"
    start, rng = domain_start(problem.unknowns, problem.bits), random.Random(0)

    def drawn(count: int) -> list[int]:
        return [start.code_at(rng.randrange(start.states)) for _ in range(count)]

    if goal.kind == "collide":
        size = max(1, round(math.cbrt(min(start.states, MOST_ENTRIES_IN_GATES**3))))
        table = {value_of(problem, code): code for code in drawn(size)}
        note = f"{opening}: finding a partner for a table of {amount(len(table), 'value')}, if each has one"
        return TypicalSearch(colliding_with(problem, table), len(table), note)
    # Some values are better than this threshold and some are not, so the oracle is no constant.
    values = sorted({goal_value(problem, code) for code in drawn(_SAMPLES)}, reverse=goal.kind == "maximize")
    threshold = values[len(values) // 2]
    shown = ("-" if threshold < 0 else "") + (
        number(abs(threshold)) if isinstance(threshold, int) else str(shown_as(abs(threshold)))
    )
    note = f"{opening}: the longest, with one better solution left; its oracle has --threshold {shown}"
    return TypicalSearch(better_than(problem, threshold), 1, note)
