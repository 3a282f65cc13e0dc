"""`groverc.estimate`: costs a search without running it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Unpack

from groverc.api.circuit import Search, parts_of
from groverc.api.estimate_report import Estimate, line_costs
from groverc.api.oracle import HasProblem, Oracle, as_oracle, read_request
from groverc.api.running import classical_calls
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import Sweeping
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.machines.choice import FIRST_OBJECTIVE, Priced, Question, cheapest
from groverc.options import AllOptions, spells_out
from groverc.search.algorithms.circuits import search_program, source_of_rotations
from groverc.search.algorithms.plan import Plan, plan_search
from groverc.search.algorithms.typical import has_only_a_goal, typical_search


@spells_out(AllOptions)
def estimate(
    problem: Problem | HasProblem,
    *,
    tradeoff: bool = False,
    walk: bool = False,
    max_depth: int | None = None,
    physical: bool = False,
    error_rate: float | None = None,
    cycle_ns: float | None = None,
    error_budget: float | None = None,
    classical_rate: float | None = None,
    **options: Unpack[AllOptions],
) -> Estimate:
    """Cost a search without unrolling it, so the number of iterations makes no difference to the time.

    With `tradeoff`, also cost the oracle at every width that is worth having. With `max_depth`, split the
    search over machines. With `physical`, or any of the four settings after it, cost it on a surface code.
    Those two choose the oracle that is cheapest for them, unless `optimize` or `max_qubits` is given.
    With `walk`, cost Ambainis's walk for `collide`.
    """
    oracle = as_oracle(problem, options, estimate)
    question = Question.asked(
        physical,
        max_depth,
        error_rate=error_rate,
        cycle_ns=cycle_ns,
        error_budget=error_budget,
        classical_rate=classical_rate,
    )
    if walk:
        if tradeoff or max_depth is not None:
            raise GrovercError("--tradeoff and --max-depth are for Grover's search, not for --walk")
        from groverc.api.walking import estimate_walk  # it loads NumPy

        return estimate_walk(oracle, options, question)
    if question and not oracle._is_fixed:
        oracle = oracle._but(optimize=FIRST_OBJECTIVE)
    request, compiled, initial = read_request(oracle, options)
    problem = compiled.problem
    # A machine is sized for the goal, whatever the conditions.
    is_one_step = has_only_a_goal(problem) or (question is not None and problem.goal is not None)
    if is_one_step:
        typical = typical_search(problem)
        compiled = Compiled(typical.problem, compiled.options)
        plan = plan_search(compiled, initial, request, Sweeping(), typical.solutions)
        program = search_program(compiled, initial, plan.iterates)
        search = Search(program, (*oracle.notes, *initial.notes, typical.note, *plan.notes), compiled, plan)
    else:
        plan = plan_search(compiled, initial, request, Sweeping())
        search = oracle._search(compiled, plan)
    priced = None
    if question:
        search, priced = _on_machines(question, oracle, search, request["start"])
        compiled = priced.compiled
    # A budget that groverc chose does not cut the list short.
    listed = (
        compiled if oracle._is_fixed else compiled.with_options(replace(compiled.options, max_qubits=None))
    )
    measure = compiled.options.measure
    return Estimate(
        bits=oracle.problem.bits,
        solutions=search.solutions,
        iterations=search.iterations,
        predicted=search.predicted,
        oracle_calls=search.oracle_calls,
        classical_calls=classical_calls(search.states, search.solutions),
        oracle=compiled.phase().cost,
        search=search.cost,
        lines=line_costs(problem, compiled.phase()),
        notes=search.notes + (tradeoff_notes(compiled) if tradeoff else ()),
        basis=plan.basis,
        interval=plan.interval,
        physical=priced.physical if priced else None,
        parallel=priced.parallel if priced else None,
        rotation_advice=_rotation_advice(plan, compiled),
        tradeoff=listed.tradeoff() if tradeoff else None,
        _is_one_step=is_one_step,
        # The T objective ranks rotations too, so its points cannot be compared without them.
        _tradeoff_keys=("qubits", "cx", "t", "toffoli", "depth") + ("rotations",) * (measure == "t"),
    )


def _on_machines(question: Question, oracle: Oracle, search: Search, start: Any) -> tuple[Search, Priced]:
    """The search that is priced, which may be another if groverc is free to choose; and its price."""
    compiled, plan = parts_of(search)
    calls = classical_calls(search.states, search.solutions)
    if oracle._is_fixed:
        return search, question.priced(compiled, plan, search.program, calls)
    best, choice = cheapest(
        question, compiled, plan, calls, lambda budget: oracle._but(max_qubits=budget)._started(start)[1]
    )
    notes = [note for note in search.notes if note not in compiled.notes]
    return Search(best.program, (*notes, *best.compiled.notes, choice), best.compiled, best.plan), best


def tradeoff_notes(compiled: Compiled) -> tuple[str, ...]:
    if compiled.options.optimize != "qubits":
        return ()
    return ("the trade-off is between qubits and CX gates: its points are those of --optimize cx",)


def _rotation_advice(plan: Plan, compiled: Compiled) -> str:
    if cause := source_of_rotations(plan.start, plan.iterates):
        return f"{cause} cannot do without them"
    if compiled.options.max_qubits is not None:
        return "without --max-qubits, --gates clifford+t does without them"
    return "--gates clifford+t does without them"
