"""When to tell the user of a better start state."""

from __future__ import annotations

from fractions import Fraction

from groverc.logic.problem import Problem
from groverc.search.algorithms.rotation import optimal_iterations
from groverc.search.starts.conditions import find_prepared
from groverc.search.starts.start import Start
from groverc.wording import amount, number


def suggestion(problem: Problem, start: Start, solutions: int | None) -> list[str]:
    """A note, if `--start conditions` would halve the iterations and still leave a search."""
    if problem.prepared or not start.is_even or solutions == 0:
        return []
    now = optimal_iterations(Fraction(solutions or 1, start.states))
    if now < 2:
        return []
    prepared = find_prepared(problem)
    if prepared.is_everything and problem.goal is None:
        return []
    if 2 * optimal_iterations(min(Fraction(solutions or 1, prepared.states), Fraction(1))) > now:
        return []
    fewer = f"search {amount(prepared.states, 'input')} and not {number(start.states)}"
    return [f"--start conditions would {fewer}, in half the iterations or fewer, maybe on more qubits"]
