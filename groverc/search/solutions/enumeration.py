"""Listing solutions with a SAT solver, where they are few."""

from __future__ import annotations

from itertools import islice

from groverc import truth
from groverc.search.solutions.clauses import clauses_of
from groverc.search.solutions.effort import Effort
from groverc.search.solutions.formula import Formula
from groverc.search.solutions.sets import Solutions, listed

_MOST_LOOSE = 12
_WORK_PER_SOLUTION = 8
_PROPAGATIONS_PER_CALL = 500_000
"""Python sees Ctrl-C only between calls."""


def by_enumeration(formula: Formula, effort: Effort) -> Solutions | None:
    """Solutions come in clusters, so the cube around each model is swept, and then ruled out whole."""
    from pysat.solvers import Minisat22

    found: set[int] = set()
    work = 0
    with Minisat22(bootstrap_with=clauses_of(formula)) as solver:
        while work <= effort.listing_work:
            left = effort.propagations - solver.accum_stats()["propagations"]
            if left <= 0:
                break
            solver.prop_budget(min(left, _PROPAGATIONS_PER_CALL))
            # Expecting an interrupt keeps PySAT from installing its own handler of Ctrl-C.
            answer = solver.solve_limited(expect_interrupt=True)
            if answer is False:
                return listed(sorted(found), "enumeration")
            if answer:
                model = solver.get_model()[: formula.bits]
                code = sum(1 << i for i, literal in enumerate(model) if literal > 0)
                loose = _loose_inputs(formula, code)
                cluster = _solutions_around(formula, code, loose)
                found.update(cluster)
                solver.add_clause([-literal for i, literal in enumerate(model) if i not in loose])
                work += 2 * formula.size + _WORK_PER_SOLUTION * len(cluster)
    return None


def most_listed(effort: Effort) -> int:
    return effort.listing_work // _WORK_PER_SOLUTION


def _loose_inputs(formula: Formula, code: int) -> list[int]:
    """Some inputs, each of which can be flipped alone to give another solution."""
    ones = (1 << formula.bits) - 1
    columns = [ones * (code >> i & 1) ^ 1 << i for i in range(formula.bits)]
    most = min(_MOST_LOOSE, truth.variable_limit(formula.bits))
    return list(islice(truth.set_bits(formula.on_columns(columns, formula.bits)), most))


def _solutions_around(formula: Formula, code: int, loose: list[int]) -> list[int]:
    """Those that differ from the code in the loose inputs only."""
    if not loose:
        return [code]
    ones = truth.ones(len(loose))
    columns = [ones * (code >> i & 1) for i in range(formula.bits)]
    cube = [code]
    for i, flips in zip(loose, truth.variables(len(loose)), strict=True):
        columns[i] ^= flips
        cube += [each ^ 1 << i for each in cube]
    return [cube[position] for position in truth.set_bits(formula.on_columns(columns, len(cube)))]
