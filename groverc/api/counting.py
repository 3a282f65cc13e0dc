"""`groverc.count`: how many solutions there are, classically or by quantum counting."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Unpack

from groverc.api.display.report import Report
from groverc.api.display.text import json_ready, paint
from groverc.api.oracle import HasProblem, as_oracle, counting_precision
from groverc.api.running import MOST_SHOTS, make_rng, make_sweeping, refuse_past_floats
from groverc.check import Progress
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.options import CompileOptions, spells_out, whole
from groverc.plugin import Backend
from groverc.search.algorithms.counting import Reading, read_phases
from groverc.search.execution.runner import make_runner
from groverc.search.solutions.counting import need_solutions
from groverc.search.solutions.notes import by_methods, interval_words
from groverc.search.solutions.sets import CONFIDENCE
from groverc.wording import against, amount, number, percent

DEFAULT_SHOTS = 15


@dataclass(frozen=True)
class Count(Report):
    """`interval` and `confidence` belong to an estimate, and other optional fields to quantum counting."""

    solutions: int
    bits: int
    states: int
    method: str
    """quantum; or sweep, diagram, enumeration, sampling or ganak, joined by + if parts differ."""
    estimate: float | None = None
    interval: tuple[int, int] | None = None
    confidence: float | None = None
    precision: int | None = None
    shots: int | None = None
    qubits: int | None = None
    oracle_calls: int | None = None
    notes: tuple[str, ...] = ()
    basis: str = "counted"
    """counted, which is exact, or estimated."""

    def as_dict(self) -> dict[str, Any]:
        """What `groverc count --json` prints."""
        return {key: value for key, value in json_ready(self).items() if value is not None}

    def describe(self, *, colour: bool = False) -> str:
        found = paint(
            f"{_in_full(self.solutions)} solution{'' if self.solutions == 1 else 's'}", "bold", colour
        )
        among = f"{found} among {amount(self.states, 'input')}"
        if self.interval is None:
            how = "" if self.method == "sweep" else f" (exact, {by_methods(tuple(self.method.split('+')))})"
            return f"{among}, counted classically{how}."
        if self.method != "quantum":
            about = paint(amount(self.solutions, "solution"), "bold", colour)
            span = interval_words(self.interval)
            return f"About {about} among {amount(self.states, 'input')}, estimated by sampling: {span}."
        low, high = self.interval
        span = f"From {low:,} to {high:,}" if low < high else f"Exactly {low:,}"
        return (
            f"About {among}: the estimate is {self.estimate:,.2f}.\n"
            f"{span}, with {percent(self.confidence or 0)} confidence.\n"
            f"{amount(self.shots or 0, 'shot')} on {amount(self.qubits or 0, 'qubit')}: "
            + against(self.oracle_calls or 0, " in all", number(self.states))
        )


def _in_full(count: int) -> str:
    """Python refuses to write very long decimals."""
    return f"{count:,}" if count.bit_length() < 4096 else number(count)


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
    """Count classically, exactly where that is affordable; or with `quantum`, by phase estimation."""
    oracle = as_oracle(problem, options, count)
    (compiled, initial), bits = oracle._started(start), oracle.problem.bits
    if not initial.is_even:
        raise GrovercError("counting needs a uniform or a domain start")
    sweeping = make_sweeping(force, executor, progress)
    if not quantum:
        if precision is not None or shots is not None or backend != "builtin":
            raise GrovercError(
                "a precision, shots and a backend belong to quantum counting", hint="add --quantum"
            )
        found = need_solutions(compiled, initial, sweeping, count_only=True)
        return Count(
            solutions=found.count,
            bits=bits,
            states=initial.states,
            method="+".join(found.methods),
            interval=found.interval,
            confidence=None if found.interval is None else CONFIDENCE,
            notes=initial.notes + compiled.notes,
            basis=found.basis,
        )
    shots = whole("shots", shots, 1, MOST_SHOTS) or DEFAULT_SHOTS
    runner = make_runner(backend, make_rng(seed), sweeping)
    runner.admit(compiled, initial)
    refuse_past_floats(oracle.problem, "quantum counting")
    precision = counting_precision(precision, bits)
    reading = read_phases(runner.count(compiled, initial, precision, shots), precision, initial.states)
    if runner.sampled_interval is not None:
        # Simulated phases are no sharper than the estimate that they were drawn from.
        ends = (*reading.interval, *runner.sampled_interval)
        reading = Reading(reading.estimate, (min(ends), max(ends)), CONFIDENCE)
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
        notes=(*initial.notes, *compiled.notes, *runner.notes),
        basis="estimated",
    )
