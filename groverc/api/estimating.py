"""`groverc.estimate`: what the oracle and the whole search cost, and which lines the cost comes from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from groverc.api.circuit import Search
from groverc.api.oracle import HasProblem, StartLike, as_oracle
from groverc.api.result import plain
from groverc.api.running import classical_calls
from groverc.api.text import Readable, columns, paint, printable
from groverc.circuit.cost import Cost
from groverc.logic.problem import Problem
from groverc.search.circuits import search_program, source_of_rotations
from groverc.search.compiled import Compiled, Sweeping
from groverc.search.goal_step import goal_step, has_only_a_goal
from groverc.search.plan import Plan, Request, plan_search
from groverc.search.start import make_start
from groverc.search.wording import against, amount, number, percent
from groverc.synth import cost_by_line

_MOST_LINES = 8
_MEASURES = {
    "qubits": "qubits",
    "toffoli": "Toffoli",
    "t": "T",
    "cx": "CX",
    "depth": "depth",
    "rotations": "rotations",
    "measurements": "measurements",
}


@dataclass(frozen=True)
class LineCost:
    line: int
    """0 for what belongs to no one line."""
    text: str
    toffoli: int
    cx: int


@dataclass(frozen=True)
class Estimate(Readable):
    bits: int
    solutions: int | None
    iterations: int
    predicted: float | None
    oracle_calls: int
    classical_calls: int
    oracle: Cost
    search: Cost
    lines: list[LineCost] = field(repr=False)
    """The oracle's cost by source line, dearest first."""
    notes: tuple[str, ...] = ()
    basis: str = "none"
    """What `solutions` rests on, and with it `predicted`: counted, given or assumed; or none."""
    rotation_advice: str = field(default="", repr=False)

    def as_dict(self) -> dict[str, Any]:
        """What `groverc estimate --json` prints."""
        return {key: value for key, value in plain(self).items() if key != "rotation_advice"}

    def describe(self, *, colour: bool = False) -> str:
        costs = {"oracle": self.oracle, "search": self.search}
        measures = [
            name
            for name in _MEASURES
            if name not in ("rotations", "measurements")
            or any(getattr(cost, name) for cost in costs.values())
        ]
        rows = [["", *(_MEASURES[name] for name in measures)]]
        rows += [
            [label, *(number(getattr(cost, name)) for name in measures)] for label, cost in costs.items()
        ]
        heading, *lines = columns(rows, right=range(1, len(rows[0])))
        predicted = "" if self.predicted is None else f", success {percent(self.predicted)}"
        if self.solutions is not None and self.basis != "counted":
            count = "is one solution" if self.solutions == 1 else f"are {amount(self.solutions, 'solution')}"
            predicted += f" if there {count}"
        lines += [
            "",
            f"{amount(self.iterations, 'iteration')} over {amount(self.bits, 'input bit')}{predicted}.",
            against(self.oracle_calls, "", number(self.classical_calls)),
        ]
        if "rotations" in measures:
            lines.append(f"Rotations are not in the T count; {self.rotation_advice}.")
        if any(part.line for part in self.lines):
            by_line, *rest = self._line_table()
            lines += ["", paint(by_line, "bold", colour), *rest]
        return "\n".join([paint(heading, "bold", colour), *lines])

    def _line_table(self) -> list[str]:
        rows = [["line", "Toffoli", "CX", "in the oracle"]]
        for part in self.lines[:_MOST_LINES]:
            text = printable(part.text) if part.line else "(joining the conditions)"
            clipped = text if len(text) <= 64 else f"{text[:61]}..."
            rows.append([str(part.line or ""), number(part.toffoli), number(part.cx), clipped])
        if rest := self.lines[_MOST_LINES:]:
            totals = sum(part.toffoli for part in rest), sum(part.cx for part in rest)
            rows.append(["", *map(number, totals), f"({amount(len(rest), 'more line')})"])
        return columns(rows, right=[0, 1, 2])


def estimate(
    problem: Problem | HasProblem,
    *,
    solutions: int | str | None = None,
    iterations: int | None = None,
    exact: bool = False,
    at_least: int | None = None,
    start: StartLike = "uniform",
    **options: Any,
) -> Estimate:
    """Cost a search without unrolling it, so the number of iterations makes no difference to the time."""
    oracle = as_oracle(problem, options, estimate)
    problem, compiled = oracle.problem, oracle._compiled
    request = Request(solutions, iterations, exact, at_least)
    initial = make_start(start, problem.unknowns, problem.bits)
    if has_only_a_goal(problem):
        step = goal_step(problem)
        compiled = Compiled(step.problem, compiled.options)
        plan = plan_search(compiled, initial, request, Sweeping(), step.solutions)
        program = search_program(compiled, initial, plan.iterates)
        search = Search(program, (*oracle.notes, step.note, *plan.notes), compiled, plan)
    else:
        plan = plan_search(compiled, initial, request, Sweeping())
        search = oracle._search(compiled, plan)
    source = dict(enumerate(oracle.problem.source.split("\n"), 1))
    lines = [
        LineCost(line, source.get(line, "").strip(), toffolis, cx)
        for line, (toffolis, cx) in cost_by_line(compiled.phase()).items()
        if toffolis or cx
    ]
    return Estimate(
        bits=oracle.problem.bits,
        solutions=search.solutions,
        iterations=search.iterations,
        predicted=search.predicted,
        oracle_calls=search.oracle_calls,
        classical_calls=classical_calls(search.states, search.solutions),
        oracle=compiled.phase().cost,
        search=search.cost,
        lines=sorted(lines, key=lambda part: (-part.cx, part.line)),
        notes=search.notes,
        basis=plan.basis,
        rotation_advice=_rotation_advice(plan, compiled),
    )


def _rotation_advice(plan: Plan, compiled: Compiled) -> str:
    if cause := source_of_rotations(plan.start, plan.iterates):
        return f"{cause} cannot do without them"
    if compiled.options.max_qubits is not None:
        return "without --max-qubits, --gates clifford+t does without them"
    return "--gates clifford+t does without them"
