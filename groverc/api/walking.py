"""`groverc.run` and `groverc.estimate` with `walk=True`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.api.estimate_report import Estimate, line_costs
from groverc.api.oracle import Oracle, read_request
from groverc.api.outcomes import Outcome
from groverc.api.result import Result
from groverc.compiler.compiled import Compiled
from groverc.errors import LimitError, Place
from groverc.machines.choice import Question
from groverc.machines.surface_code import Logical, Model, on_surface_code
from groverc.search.execution.runner import Runner, SdkRunner
from groverc.search.starts.start import Start
from groverc.search.walk.circuit import walk_cost
from groverc.search.walk.parts import parts_for
from groverc.search.walk.passes import Passes, Walker
from groverc.search.walk.request import plan_walk, walk_note
from groverc.search.walk.runners import CircuitWalker, SubspaceWalker
from groverc.search.walk.schedule import Schedule
from groverc.wording import number

MOST_INPUTS = 1 << 24
"""The built-in simulator keeps the value of each."""


def run_walk(compiled: Compiled, start: Start, schedule: Schedule, runner: Runner, miss: float) -> Result:
    problem, inputs = compiled.problem, schedule.inputs
    if inputs > MOST_INPUTS:
        raise LimitError(
            f"the walk is simulated for at most {MOST_INPUTS:,} inputs, and there are {number(inputs)}",
            Place(problem.name),
            hint="`groverc estimate --walk` costs it at any size",
        )
    parts = parts_for(compiled, start, schedule, narrow=isinstance(runner, SdkRunner))
    walker: Walker
    if isinstance(runner, SdkRunner):
        runner.admit_width(problem, parts.width)
        walker = CircuitWalker(problem, parts, runner)
    else:
        walker = SubspaceWalker(problem, start, runner.rng)
    passes = Passes(problem, start, walker, runner.rng)
    answers = [problem.decode(code) for code in passes.find(miss)]
    if passes.abandoned:
        runner.tell("a subset had too many collisions to simulate exactly, so its pass was begun again")
    return Result(
        method="collide",
        results=[Outcome(values, 1, True) for values in answers],
        shots=passes.shots,
        iterations=passes.rounds,
        qubits=parts.width,
        success_rate=bool(answers) / passes.shots,
        predicted=1 - miss,
        oracle_calls=passes.oracle_calls,
        classical_calls=passes.rival_calls or inputs,
        miss=0 if answers else miss,
        collision=(answers[0], answers[1]) if answers else None,
        notes=tuple(runner.notes),
    )


def estimate_walk(oracle: Oracle, options: Mapping[str, Any], question: Question | None) -> Estimate:
    """One walk over all the inputs. On a surface code, with the best objective unless the user fixed one."""
    model = question.model if question else None
    if question is None or oracle._is_fixed:
        return _one_walk(oracle, options, model)
    found = {name: _one_walk(oracle._but(optimize=name), options, model) for name in ("t", "cx", "qubits")}
    volumes = {name: each.physical.volume for name, each in found.items() if each.physical}
    best = min(volumes, key=volumes.__getitem__)
    choice = f"chose --optimize {best}: of {len(found)} walks costed, it has the least {question.measure}"
    return replace(found[best], notes=(*found[best].notes, choice))


def _one_walk(oracle: Oracle, options: Mapping[str, Any], model: Model | None) -> Estimate:
    request, compiled, start = read_request(oracle, options)
    schedule = plan_walk(compiled, start, request)
    parts = parts_for(compiled, start, schedule)
    cost, depth_is_a_bound = walk_cost(parts)
    # Evaluating the inputs in random order, the mean place of the pair's later one, rounded up.
    classical_calls = -(-2 * (schedule.inputs + 1) // 3)
    logical = Logical.of(cost, schedule.slots * start.bits)
    notes = [*oracle._method_notes, *start.notes, walk_note(schedule)]
    if depth_is_a_bound:
        notes.append("the depth is an upper bound: this walk is costed part by part, as if none overlapped")
    return Estimate(
        bits=start.bits,
        solutions=1,
        basis="assumed",
        iterations=schedule.rounds,
        predicted=None,
        oracle_calls=schedule.oracle_calls,
        classical_calls=classical_calls,
        oracle=parts.oracle.cost,
        search=cost,
        lines=line_costs(compiled.problem, parts.oracle),
        notes=tuple(notes),
        rotation_advice="the walk cannot do without them",
        physical=on_surface_code(logical, model, classical_calls) if model else None,
        _sought="colliding pair",
    )
