"""`groverc.run`: one circuit many times, or one of the adaptive searches."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from numbers import Integral
from typing import Any, Unpack

from groverc.api.oracle import HasProblem, as_oracle, read_request
from groverc.api.outcomes import Outcome, read_outcomes, success_rate
from groverc.api.result import Improvement, Result
from groverc.api.routing import device_notes, tuned_for
from groverc.check import Progress
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import MOST_WORK, Sweeping
from groverc.decimals import shown_as
from groverc.errors import GrovercError, LimitError, Place
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.problem import Problem
from groverc.options import AllOptions, SearchOptions, spells_out, whole
from groverc.plugin import Backend, find_device
from groverc.plugin.registry import backends_knowing
from groverc.search.algorithms.circuits import oracle_calls
from groverc.search.algorithms.collision import find_collision
from groverc.search.algorithms.extremum import improvements
from groverc.search.algorithms.plan import FIXED_POINT_MISS, Plan, iteration_flags, plan_search
from groverc.search.algorithms.seeker import Seeker
from groverc.search.execution.jobs import Confirm, DeviceSeeker, Jobs
from groverc.search.execution.runner import make_runner
from groverc.search.execution.tuning import Tuned, check_fits
from groverc.search.starts.start import Start
from groverc.search.walk.request import plan_walk
from groverc.wording import amount

DEFAULT_SHOTS = 1000
ADAPTIVE_SHOTS = 100
"""In each job of an adaptive search on a device."""
MOST_SHOTS = 10**7
MISS = 0.001
"""How often an adaptive search may give up too early, at most."""
_BAD_LUCK = 1e-6
_MOST_FLOAT_BITS = 1000
"""Past this, one solution's share of the inputs is too small for a float."""


def make_sweeping(force: bool, executor: Executor | None, progress: Progress | None) -> Sweeping:
    return Sweeping(math.inf if force else MOST_WORK, executor, progress)


def make_rng(seed: int | None) -> random.Random:
    if seed is not None and not isinstance(seed, Integral):
        raise GrovercError(f"seed is a whole number, not {seed!r}")
    return random.Random(None if seed is None else int(seed))


def refuse_past_floats(problem: Problem, what: str) -> None:
    if problem.bits > _MOST_FLOAT_BITS:
        raise LimitError(f"{what} is for at most {_MOST_FLOAT_BITS:,} input bits", Place(problem.name))


def classical_calls(states: int, solutions: int | None) -> int:
    """Trying inputs in random order until one is a solution: the mean, rounded up, or else the worst case."""
    return -(-(states + 1) // (solutions + 1)) if solutions else states


@spells_out(AllOptions)
def run(
    problem: Problem | HasProblem,
    *,
    backend: str | Backend | None = None,
    device: Any = None,
    confirm: Confirm = False,
    max_jobs: int | None = None,
    on_note: Callable[[str], object] | None = None,
    shots: int | None = None,
    seed: int | None = None,
    all: bool = False,
    walk: bool = False,
    force: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Unpack[AllOptions],
) -> Result:
    """Search on a simulator or a device. Takes a problem with the `options` of `compile`, or an `Oracle`.

    A job that may cost money needs `confirm`: True, or a function that is given its size and says whether
    to submit it. `on_note` hears each note at once: what a wait is for, or a job's id before its result.
    `walk` runs Ambainis's walk for `collide`.
    """
    oracle = as_oracle(problem, options, run)
    shots = whole("shots", shots, 1, MOST_SHOTS)
    request, compiled, initial = read_request(oracle, options)
    sweeping = make_sweeping(force, executor, progress)
    schedule = plan_walk(compiled, initial, request) if walk else None
    adaptive = _adaptive_method(oracle.problem, request, initial, all)
    if device is None and not isinstance(backend, str | Backend | None) and backends_knowing(backend):
        backend, device = None, backend  # Qiskit calls its devices backends
    if device is not None and walk:
        raise GrovercError("--walk runs only on simulators without noise", hint="leave out --device")
    if device is not None:
        whole("max_jobs", max_jobs, 1)
        jobs = Jobs(find_device(device, backend), make_rng(seed), confirm, max_jobs, on_note, force)
        check_fits(jobs.device, oracle.problem.bits)
        shots = jobs.shots(shots, ADAPTIVE_SHOTS if adaptive else DEFAULT_SHOTS)
        jobs.tell(*warning_notes(oracle.problem), *initial.notes, *compiled.notes)
        if adaptive:
            result = _adaptive_on_device(adaptive, compiled, initial, jobs, shots)
        else:
            tuned = tuned_for(jobs.device, compiled, initial, request, sweeping, jobs.widest)
            result = _on_device(tuned, jobs, shots)
        return replace(result, notes=tuple(jobs.notes), device=jobs.device.name, jobs=tuple(jobs.ids))
    if max_jobs is not None:
        raise GrovercError("--max-jobs goes with --device")
    runner = make_runner("builtin" if backend is None else backend, make_rng(seed), sweeping)
    runner.on_note = on_note
    # A constant needs no sweep at any size, and the walk has limits of its own.
    if not walk and (adaptive or compiled.predicate not in (FALSE, TRUE)):
        runner.admit(compiled, initial)
    runner.tell(*warning_notes(oracle.problem), *initial.notes, *compiled.notes)
    if not adaptive:
        plan = plan_search(compiled, initial, request, sweeping)
        if plan.basis != "assumed" or request["exact"]:
            runner.tell(*plan.notes)
            counts = runner.search(compiled, plan.start, plan.iterates, shots or DEFAULT_SHOTS)
            result = _one_circuit(compiled.problem, plan, counts, runner.qubits)
            runner.tell(*_doubts(plan, result))
            return replace(result, notes=tuple(runner.notes))
        adaptive = "unknown-count"
        runner.tell("counting the solutions is too much work, so this searches without a count")
    if shots is not None:
        runner.tell("--shots is ignored: this search is adaptive, and runs each of its circuits once")
    if schedule is not None:
        from groverc.api.walking import run_walk  # it loads NumPy

        return run_walk(compiled, initial, schedule, runner, MISS)
    result = _adaptive(
        adaptive, compiled.problem, Seeker(runner.measure(compiled, initial), initial, runner.rng)
    )
    return replace(result, qubits=max(result.qubits, runner.qubits), notes=tuple(runner.notes))


def warning_notes(problem: Problem) -> list[str]:
    """The problem's warnings, a line each."""
    return [str(warning).split("\n")[0] for warning in problem.warnings]


def _doubts(plan: Plan, result: Result) -> list[str]:
    """Without noise, only a wrong count can leave success far below the prediction."""
    if plan.basis != "given" or plan.predicted is None:
        return []
    seen, expected = result.success_rate, min(plan.predicted, 1 - FIXED_POINT_MISS)
    if seen > 0.9 * expected or not expected:
        return []
    # Chernoff: luck does this with a chance of at most exp(-shots * divergence).
    divergence = sum(p * math.log(p / q) for p, q in ((seen, expected), (1 - seen, 1 - expected)) if p)
    if result.shots * divergence < -math.log(_BAD_LUCK):
        return []
    option = "--at-least" if plan.method == "fixed-point" else "--solutions"
    claim = f"{option} {plan.solutions}"
    return [f"success is far below the prediction, so {claim} must be wrong; try --solutions unknown"]


def _on_device(tuned: Tuned, jobs: Jobs, shots: int) -> Result:
    routed = tuned.routed
    jobs.tell(*tuned.plan.notes, *device_notes(jobs.device, routed, tuned))
    result = _one_circuit(tuned.compiled.problem, tuned.plan, jobs.run(routed, shots), routed.program.width)
    return replace(
        result,
        predicted=tuned.predicted,
        two_qubit_gates=routed.two_qubit_gates,
        beats_guessing=tuned.beats_guessing,
    )


def _adaptive_on_device(method: str, compiled: Compiled, start: Start, jobs: Jobs, shots: int) -> Result:
    jobs.tell(f"this search takes several jobs of {amount(shots, 'shot')}, each chosen after the last")
    result = _adaptive(method, compiled.problem, DeviceSeeker(compiled, start, jobs, shots))
    return replace(
        result, qubits=max(result.qubits, jobs.qubits), predicted=None, miss=1 if result.miss else 0
    )


def _adaptive_method(problem: Problem, request: SearchOptions, start: Start, list_all: bool) -> str | None:
    """The adaptive search that is asked for, or None if one circuit will do."""
    if not (problem.goal or list_all or request["solutions"] == "unknown"):
        return None
    method = problem.goal.kind if problem.goal else "all" if list_all else "unknown-count"
    what = {"all": "--all", "unknown-count": "--solutions unknown"}.get(method, f"`{method}`")
    hint = "--threshold makes it a plain search" if method in ("minimize", "maximize") else None
    if list_all and method != "all":
        raise GrovercError(f"--all lists solutions, but this problem asks to {what}", hint=hint)
    if iteration_flags(request) or request["solutions"] not in (None, "unknown"):
        raise GrovercError(
            f"{what} chooses its own iterations: leave out --solutions, --iterations, --exact and --at-least",
            hint=hint,
        )
    if not start.is_even:
        raise GrovercError(f"{what} needs a uniform or a domain start")
    return method


def _one_circuit(problem: Problem, plan: Plan, counts: dict[int, int], qubits: int) -> Result:
    results, shots = read_outcomes(problem, counts), sum(counts.values())
    return Result(
        method=plan.method,
        results=results,
        shots=shots,
        iterations=plan.iterations,
        qubits=qubits,
        success_rate=success_rate(results),
        predicted=plan.predicted,
        oracle_calls=oracle_calls(plan.iterates),
        classical_calls=classical_calls(plan.start.states, plan.solutions),
        basis=plan.basis,
        interval=plan.interval,
    )


def _adaptive(method: str, problem: Problem, seeker: Seeker) -> Result:
    refuse_past_floats(problem, "an adaptive search")
    start, rival, miss = seeker.start, seeker.start.states, MISS
    finds: list[Improvement] = []
    if method == "collide":
        codes = list(find_collision(problem, seeker, MISS) or ())
        if codes:
            rival = round(math.sqrt(math.pi * start.states / 2))  # the birthday bound
        if codes or seeker.lookups >= start.states:
            miss = 0
    elif method == "all":
        codes = sorted(seeker.find_all(problem, MISS))
    elif method == "unknown-count":
        found = seeker.find(problem, MISS)
        codes, miss = ([], MISS) if found is None else ([found], 0)
    else:
        codes = []
        for code, objective in improvements(problem, seeker, MISS):
            codes.insert(0, code)
            finds.append(Improvement(problem.decode(code), shown_as(objective), seeker.oracle_calls))
    answers = [problem.decode(code) for code in codes]
    return Result(
        method=method,
        results=[Outcome(values, 1, True) for values in answers],
        shots=seeker.shots,
        iterations=seeker.iterations,
        qubits=problem.bits,
        success_rate=seeker.hits / max(1, seeker.shots),
        predicted=1 - MISS,
        oracle_calls=seeker.oracle_calls,
        classical_calls=rival,
        miss=miss,
        improvements=finds,
        collision=(answers[0], answers[1]) if method == "collide" and answers else None,
    )
