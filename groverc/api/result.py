"""What a run found, and what it took."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from groverc.api.display import markup
from groverc.api.display.report import Report
from groverc.api.display.text import columns, headed, json_ready, paint, show, value_lines
from groverc.api.outcomes import Outcome, Values, counts_html, counts_table
from groverc.wording import against, amount, number, percent


@dataclass(frozen=True)
class Improvement:
    values: Values
    objective: int | float | Fraction
    """A fraction only if no float prints as it, as with 1/3."""
    oracle_calls: int
    """Spent until it was found."""


@dataclass(frozen=True)
class Result(Report):
    """Of one circuit run many times, or of an adaptive search, which runs many circuits once each."""

    method: str
    """One circuit: grover, exact, fixed-point, amplification. Adaptive: unknown-count, all, or the goal."""
    results: list[Outcome] = field(repr=False)
    """Every outcome of one circuit; of an adaptive search, only the answers."""
    shots: int
    iterations: int
    """In the circuit, or in all the circuits of an adaptive search."""
    qubits: int
    success_rate: float
    predicted: float | None
    oracle_calls: int
    """In one shot, or in the whole of an adaptive search, its classical checks included."""
    classical_calls: int
    """What a classical search expects to need for the same answer, or at worst if the count is unknown."""
    miss: float | None = None
    """A bound on the chance that an adaptive search gave up too early; 0 if it did not, 1 on a device."""
    improvements: list[Improvement] = field(default_factory=list, repr=False)
    collision: tuple[Values, Values] | None = None
    notes: tuple[str, ...] = ()
    device: str | None = None
    two_qubit_gates: int | None = None
    """Of one circuit, as routed for the device."""
    beats_guessing: bool | None = None
    """As predicted from the device's calibration data."""
    jobs: tuple[str, ...] = ()
    """The ids that the device's service gave."""
    basis: str = "none"
    """What the count behind one circuit is: counted (exactly), estimated, given or assumed; or none."""
    interval: tuple[int, int] | None = None
    """Around an estimated count, at 95% confidence."""

    @property
    def solutions(self) -> list[Values]:
        """The distinct answers that were found, most frequent or best first."""
        return [outcome.values for outcome in self.results if outcome.solution]

    @property
    def best(self) -> Improvement | None:
        return self.improvements[-1] if self.improvements else None

    def as_dict(self) -> dict[str, Any]:
        """What `groverc run --json` prints."""
        data: dict[str, Any] = json_ready(self)
        if self.method in ("minimize", "maximize"):
            data["best"] = json_ready(self.best)
        else:
            del data["improvements"]
        if self.method != "collide":
            del data["collision"]
        if self.interval is None:
            del data["interval"]
        if self.device is None:
            for key in ("device", "two_qubit_gates", "beats_guessing", "jobs"):
                del data[key]
        return data

    def describe(self, *, colour: bool = False) -> str:
        verdict, spent = self._summary()
        if not self.solutions:
            return "\n".join([paint(verdict, "red", colour), spent])
        table = counts_table(self.results, colour) if self.miss is None else _answers_table(self, colour)
        return "\n".join([*headed(table, colour), "", verdict, spent])

    def _repr_html_(self) -> str:
        table = counts_html(self.results) if self.miss is None else _answers_html(self)
        verdict, spent = self._summary()
        return markup.output(table, markup.div(markup.bold(verdict)), markup.lines([spent]), notes=self.notes)

    def _summary(self) -> list[str]:
        return _one_circuit_summary(self) if self.miss is None else _adaptive_summary(self)


def _one_circuit_summary(result: Result) -> list[str]:
    source = " from an estimated count" if result.basis == "estimated" else ""
    predicted = "" if result.predicted is None else f" (predicted {percent(result.predicted)}{source})"
    shots = amount(result.shots, "shot") + (f" on {result.device}" if result.device else "")
    if result.solutions:
        verdict = f"Success: {percent(result.success_rate)} of {shots}{predicted}."
    else:
        verdict = f"No solution in {shots}{predicted}."
    return [
        verdict,
        f"{amount(result.iterations, 'iteration')} on {amount(result.qubits, 'qubit')}: "
        + against(result.oracle_calls, " a shot", number(result.classical_calls)),
    ]


def _answers_table(result: Result, colour: bool) -> list[str]:
    if not result.improvements:
        return value_lines(result.solutions)
    heading, *lines = value_lines([find.values for find in result.improvements])
    rows = [("calls", "objective", heading)]
    for find, line in zip(result.improvements, lines, strict=True):
        rows.append((f"{find.oracle_calls:,}", str(find.objective), line))
    *table, best = columns(rows, right=[0, 1])
    return [*table, paint(best, "green", colour)]


def _unbounded_verdict(result: Result) -> str:
    """On a device, nothing bounds the chance of a miss."""
    if result.best:
        return f"Best found on {result.device}: {result.best.objective}. There may be a better one."
    if result.solutions:
        return f"Found {amount(len(result.solutions), 'solution')} on {result.device}. There may be more."
    sought = "collision" if result.method == "collide" else "solution"
    return f"No {sought} found on {result.device}. That does not show that there is none."


def _adaptive_summary(result: Result) -> list[str]:
    odds = f"under 1 in {round(1 / result.miss):,}" if result.miss else ""
    if result.miss == 1:
        verdict = _unbounded_verdict(result)
    elif result.best:
        extreme = "Minimum" if result.method == "minimize" else "Maximum"
        verdict = f"{extreme}: {result.best.objective}. The chance of missing a better one is {odds}."
    elif result.method == "collide":
        verdict = "These two have the same value." if result.collision else "No collision: all values differ."
        if odds:
            verdict = f"No collision found. If there were one, the chance of missing it is {odds}."
    elif not result.solutions:
        verdict = f"No solution found. If there were one, the chance of missing it is {odds}."
    elif result.method == "all":
        verdict = f"Found {amount(len(result.solutions), 'solution')}. The chance of missing any is {odds}."
    else:
        verdict = "Found a solution without knowing how many there are."
    rival = "about" if result.collision else "up to"
    return [
        verdict,
        f"{amount(result.shots, 'shot')} on {amount(result.qubits, 'qubit')}: "
        + against(result.oracle_calls, " in all", f"{rival} {number(result.classical_calls)}"),
    ]


def _answers_html(result: Result) -> str:
    if result.improvements:
        finds = result.improvements[-markup.MOST_ROWS :]
        headings, cells = markup.value_cells([find.values for find in finds])
        rows = (
            [number(find.oracle_calls), markup.code(show(find.objective)), *values]
            for find, values in zip(finds, cells, strict=True)
        )
        return markup.table(["calls", "objective", *headings], rows, range(2))
    more = len(result.solutions) - markup.MOST_ROWS
    table = (
        markup.table(*markup.value_cells(result.solutions[: markup.MOST_ROWS])) if result.solutions else ""
    )
    return table + markup.div(f"({amount(more, 'more solution')})") if more > 0 else table
