"""`groverc.estimate`: what the oracle and the whole search cost, and which lines the cost comes from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Unpack

from groverc.api.circuit import Search, parts_of
from groverc.api.display import machines, markup
from groverc.api.display.report import Report
from groverc.api.display.text import columns, cost_rows, headed, json_ready, printable
from groverc.api.oracle import HasProblem, Oracle, as_oracle, read_request
from groverc.api.running import classical_calls
from groverc.circuit.cost import Cost
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import Sweeping
from groverc.logic.problem import Problem
from groverc.machines.choice import FIRST_OBJECTIVE, Priced, Question, cheapest
from groverc.machines.depth_limit import Parallel
from groverc.machines.surface_code import Physical
from groverc.options import AllOptions, spells_out
from groverc.search.algorithms.circuits import search_program, source_of_rotations
from groverc.search.algorithms.plan import Plan, plan_search
from groverc.search.algorithms.typical import has_only_a_goal, typical_search
from groverc.synth import cost_by_line
from groverc.wording import against, amount, number, percent

_MOST_LINES = 8
_TRADEOFF = "The oracle under each --max-qubits that makes it cheaper:"


@dataclass(frozen=True)
class LineCost:
    line: int
    """0 for what belongs to no one line."""
    text: str
    toffoli: int
    cx: int


@dataclass(frozen=True)
class Estimate(Report):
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
    """What `solutions` rests on, with `predicted`: counted (exactly), estimated, given, assumed or none."""
    rotation_advice: str = field(default="", repr=False)
    tradeoff: list[Cost] | None = field(default=None, repr=False)
    """If asked for: from narrow to wide, the oracles that no other beats in both qubits and the objective."""
    _tradeoff_keys: tuple[str, ...] = field(default=(), repr=False)
    interval: tuple[int, int] | None = None
    """Around an estimated count, at 95% confidence."""
    physical: Physical | None = None
    """If asked for: the search on a surface code. Under a depth limit, one machine's part of it."""
    parallel: Parallel | None = None
    """If asked for: the search split over machines to meet a depth limit."""

    def as_dict(self) -> dict[str, Any]:
        """What `groverc estimate --json` prints."""
        absent = [key for key in ("interval", "physical", "parallel") if getattr(self, key) is None]
        hidden = ("rotation_advice", "tradeoff", "_tradeoff_keys", *absent)
        shown = {key: value for key, value in json_ready(self).items() if key not in hidden}
        if self.tradeoff is not None:
            shown["tradeoff"] = [{key: getattr(x, key) for key in self._tradeoff_keys} for x in self.tradeoff]
        return shown

    def describe(self, *, colour: bool = False) -> str:
        rows = cost_rows({"oracle": self.oracle, "search": self.search})
        parts = [headed(columns(rows, right=range(1, len(rows[0]))), colour), self._summary()]
        if by_line := self._line_rows(_clipped):
            parts.append(headed(columns(by_line, right=range(3)), colour))
        if points := self._tradeoff_rows():
            parts.append([_TRADEOFF, *headed(columns(points, right=range(len(points[0]))), colour)])
        parts += self._machine_paragraphs()
        return "\n\n".join("\n".join(lines) for lines in parts)

    def _repr_html_(self) -> str:
        costs = markup.costs({"oracle": self.oracle, "search": self.search})
        rows = self._line_rows(lambda text: markup.code(text, 72))
        by_line = markup.table(rows[0], rows[1:], range(3)) if rows else ""
        parts = [costs, markup.lines(self._summary()), by_line]
        if points := self._tradeoff_rows():
            parts += [markup.lines([_TRADEOFF]), markup.table(points[0], points[1:], range(len(points[0])))]
        parts += [
            markup.div(markup.lines(lines), "padding-top:0.4em") for lines in self._machine_paragraphs()
        ]
        return markup.output(*parts, notes=self.notes)

    def _machine_paragraphs(self) -> list[list[str]]:
        return machines.paragraphs(self.parallel, self.physical, self.solutions, self.basis)

    def _tradeoff_rows(self) -> list[list[str]]:
        if not self.tradeoff:
            return []
        return [row[1:] for row in cost_rows({str(point.qubits): point for point in self.tradeoff})]

    def _summary(self) -> list[str]:
        predicted = "" if self.predicted is None else f", success {percent(self.predicted)}"
        if self.solutions is not None and self.basis != "counted":
            count = "is one solution" if self.solutions == 1 else f"are {amount(self.solutions, 'solution')}"
            predicted += {
                "assumed": f". These figures assume that there {count}",
                "estimated": f" if there {count}, as estimated",
            }.get(self.basis, f" if there {count}")
        lines = [
            f"{amount(self.iterations, 'iteration')} over {amount(self.bits, 'input bit')}{predicted}.",
            against(self.oracle_calls, "", number(self.classical_calls)),
        ]
        if self.oracle.rotations or self.search.rotations:
            lines.append(f"Rotations are not in the T count; {self.rotation_advice}.")
        return lines

    def _line_rows(self, quote: Callable[[str], str]) -> list[list[str]]:
        """Headings and the dearest lines, or nothing if no cost belongs to a line."""
        if not any(part.line for part in self.lines):
            return []
        rows = [["line", "Toffoli", "CX", "in the oracle"]]
        for part in self.lines[:_MOST_LINES]:
            text = quote(part.text) if part.line else "(joining the conditions)"
            rows.append([str(part.line or ""), number(part.toffoli), number(part.cx), text])
        if rest := self.lines[_MOST_LINES:]:
            totals = sum(part.toffoli for part in rest), sum(part.cx for part in rest)
            rows.append(["", *map(number, totals), f"({amount(len(rest), 'more line')})"])
        return rows


def _clipped(text: str) -> str:
    text = printable(text)
    return text if len(text) <= 64 else f"{text[:61]}..."


@spells_out(AllOptions)
def estimate(
    problem: Problem | HasProblem,
    *,
    tradeoff: bool = False,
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
    if question and not oracle._is_fixed:
        oracle = oracle._but(optimize=FIRST_OBJECTIVE)
    request, compiled, initial = read_request(oracle, options)
    problem = compiled.problem
    if has_only_a_goal(problem):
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
    source = dict(enumerate(problem.source.split("\n"), 1))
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
        notes=search.notes + (tradeoff_notes(compiled) if tradeoff else ()),
        basis=plan.basis,
        interval=plan.interval,
        physical=priced.physical if priced else None,
        parallel=priced.parallel if priced else None,
        rotation_advice=_rotation_advice(plan, compiled),
        tradeoff=listed.tradeoff() if tradeoff else None,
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
