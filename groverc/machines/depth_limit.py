"""A search that is too deep for one machine. S machines cut its depth by only √S."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.program import Call, Program
from groverc.errors import GrovercError, LimitError
from groverc.search.algorithms.plan import Plan
from groverc.search.algorithms.rotation import Iterate, success_chance
from groverc.wording import number

_SMALL_CHANCE = 1e-8


@dataclass(frozen=True)
class Parallel:
    max_depth: int
    machines: int
    iterations: int
    """On each machine."""
    machine: Cost
    """The circuit of each."""
    gates: int
    """On all machines: CX and T gates, rotations, and measurements that uncompute."""
    predicted: float | None
    """The chance that some machine succeeds, if each runs on all inputs; None for an assumed count."""


class TooDeepError(LimitError):
    """No way to split the search meets the limit."""

    def __init__(self, limit: int, least: int, what: str) -> None:
        super().__init__(
            f"a depth of {number(limit)} is less than {what}, which takes {number(least)}",
            hint=f"use --max-depth {least} or more",
        )
        self.least = least


def gates_of(cost: Cost) -> int:
    return cost.cx + cost.t + cost.rotations + cost.measurements


def within_depth(program: Program, cost: Cost, plan: Plan, limit: int) -> Parallel:
    """`program` is the whole search of `plan`, and `cost` is what it takes on one machine."""
    if cost.depth <= limit:
        return Parallel(limit, 1, plan.iterations, cost, gates_of(cost), plan.predicted)
    if not plan.iterations:
        raise TooDeepError(limit, cost.depth, "the start state")
    if plan.method != "grover":
        raise GrovercError(
            f"this search has a depth of {number(cost.depth)}, and its phases hold only for an unsplit one",
            hint="leave out --exact, --at-least or the phases, or raise --max-depth",
        )
    iterations, machine = _most_iterations(program, cost, plan.iterations, limit)
    # After k iterations the amplitude has turned by 2k + 1 angles, and a chance is its square.
    machines = math.ceil(Fraction(2 * plan.iterations + 1, 2 * iterations + 1) ** 2)
    predicted = None
    if plan.share is not None and plan.predicted is not None:
        predicted = _any_succeeds(plan.share, iterations, machines)
    return Parallel(limit, machines, iterations, machine, machines * gates_of(machine), predicted)


def _most_iterations(program: Program, whole: Cost, planned: int, limit: int) -> tuple[int, Cost]:
    *start, loop = program.body.steps
    assert isinstance(loop, Call)

    def cost_with(times: int) -> Cost:
        return cost_of(replace(program.body, steps=(*start, Call(loop.block, times))), program.width)

    first = cost_with(1)
    if first.depth > limit:
        raise TooDeepError(limit, first.depth, "one iteration")
    # Iterations overlap, and the first few by other amounts than the rest, so this can be a little off.
    each = Fraction(whole.depth - first.depth, planned - 1)
    times = 1 + (limit - first.depth) // each
    cost = cost_with(times)
    while cost.depth > limit:
        times -= 1
        cost = cost_with(times)
    while (longer := cost_with(times + 1)).depth <= limit:
        times, cost = times + 1, longer
    return times, cost


def _any_succeeds(share: Fraction, iterations: int, machines: int) -> float:
    if (each := (2 * iterations + 1) ** 2 * share) < _SMALL_CHANCE:
        expected = machines * each
    elif (chance := success_chance(share, [Iterate(iterations)])) < 1:
        expected = machines * Fraction(-math.log1p(-chance))
    else:
        return 1.0
    # Past 30, a float would round the chance up to certainty.
    return -math.expm1(-float(min(expected, Fraction(30))))
