"""`groverc.count`: how many solutions there are, by a sweep or by quantum counting."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Unpack

from groverc.api.display.report import Report
from groverc.api.display.text import json_ready, paint
from groverc.api.oracle import HasProblem, as_oracle, counting_precision
from groverc.api.running import MOST_SHOTS, make_rng, make_sweeping
from groverc.check import Progress
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.options import CompileOptions, spells_out, whole
from groverc.plugin import Backend
from groverc.search.algorithms.counting import read_phases
from groverc.search.execution.runner import make_runner
from groverc.search.starts.start import make_start
from groverc.wording import against, amount, number, percent

DEFAULT_SHOTS = 15


@dataclass(frozen=True)
class Count(Report):
    """The fields from `estimate` to `oracle_calls` belong to quantum counting, and are otherwise None."""

    solutions: int
    bits: int
    states: int
    method: str
    """sweep, or quantum."""
    estimate: float | None = None
    interval: tuple[int, int] | None = None
    confidence: float | None = None
    precision: int | None = None
    shots: int | None = None
    qubits: int | None = None
    oracle_calls: int | None = None
    notes: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """What `groverc count --json` prints."""
        return {key: value for key, value in json_ready(self).items() if value is not None}

    def describe(self, *, colour: bool = False) -> str:
        found = paint(f"{self.solutions:,} solution{'' if self.solutions == 1 else 's'}", "bold", colour)
        among = f"{found} among {amount(self.states, 'input')}"
        if self.interval is None:
            return f"{among}, counted classically."
        low, high = self.interval
        span = f"From {low:,} to {high:,}" if low < high else f"Exactly {low:,}"
        return (
            f"About {among}: the estimate is {self.estimate:,.2f}.\n"
            f"{span}, with {percent(self.confidence or 0)} confidence.\n"
            f"{amount(self.shots or 0, 'shot')} on {amount(self.qubits or 0, 'qubit')}: "
            + against(self.oracle_calls or 0, " in all", number(self.states))
        )


@spells_out(CompileOptions)
def count(
    problem: Problem | HasProblem,
    *,
    quantum: bool = False,
    precision: int | None = None,
    backend: str | Backend = "builtin",
    shots: int | None = None,
    seed: int | None = None,
    start: str = "uniform",
    force: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Unpack[CompileOptions],
) -> Count:
    """Count exactly by a classical sweep of the oracle, or with `quantum`, estimate by phase estimation."""
    oracle = as_oracle(problem, options, count)
    compiled, bits = oracle._compiled, oracle.problem.bits
    initial = make_start(start, oracle.problem.unknowns, bits)
    if not initial.is_even:
        raise GrovercError("counting needs a uniform or a domain start")
    sweeping = make_sweeping(force, executor, progress)
    if not quantum:
        if precision is not None or shots is not None or backend != "builtin":
            raise GrovercError(
                "a precision, shots and a backend belong to quantum counting", hint="add --quantum"
            )
        solutions = sweeping.count(compiled)
        if solutions is None:
            solutions = sweeping.marked(compiled).count  # says why it is too much work
        return Count(solutions, bits, initial.states, "sweep", notes=oracle.notes)
    shots = whole("shots", shots, 1, MOST_SHOTS) or DEFAULT_SHOTS
    runner = make_runner(backend, make_rng(seed), sweeping)
    runner.admit(compiled)
    precision = counting_precision(precision, bits)
    reading = read_phases(runner.count(compiled, initial, precision, shots), precision, initial.states)
    return Count(
        solutions=round(reading.estimate),
        bits=bits,
        states=initial.states,
        method="quantum",
        estimate=reading.estimate,
        interval=reading.interval,
        confidence=reading.confidence,
        precision=precision,
        shots=shots,
        qubits=runner.qubits,
        oracle_calls=shots * ((1 << precision) - 1),
        notes=(*oracle.notes, *runner.notes),
    )
