"""What the oracle and the whole search cost, and which lines the cost comes from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from groverc.api.display import machines, markup
from groverc.api.display.report import Report
from groverc.api.display.text import columns, cost_rows, headed, json_ready, printable
from groverc.circuit.cost import Cost
from groverc.logic.problem import Problem
from groverc.machines.depth_limit import Parallel
from groverc.machines.surface_code import Physical
from groverc.synth import Synthesis, cost_by_line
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


def line_costs(problem: Problem, oracle: Synthesis) -> list[LineCost]:
    """Dearest first."""
    source = dict(enumerate(problem.source.split("\n"), 1))
    lines = [
        LineCost(line, source.get(line, "").strip(), toffolis, cx)
        for line, (toffolis, cx) in cost_by_line(oracle).items()
        if toffolis or cx
    ]
    return sorted(lines, key=lambda part: (-part.cx, part.line))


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
    _sought: str = field(default="solution", repr=False)
    """What `solutions` counts."""
    _is_one_step: bool = field(default=False, repr=False)
    """Whether this is one of the many searches that a goal takes."""

    def as_dict(self) -> dict[str, Any]:
        """What `groverc estimate --json` prints."""
        absent = [key for key in ("interval", "physical", "parallel") if getattr(self, key) is None]
        hidden = ("rotation_advice", "tradeoff", "_tradeoff_keys", "_sought", "_is_one_step", *absent)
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
        premises = [machines.count_premise(self._sought, self.solutions, self.basis)]
        if self._is_one_step:
            premises.append("One search is costed, of the many that the goal takes.")
        return machines.paragraphs(self.parallel, self.physical, premises)

    def _tradeoff_rows(self) -> list[list[str]]:
        if not self.tradeoff:
            return []
        return [row[1:] for row in cost_rows({str(point.qubits): point for point in self.tradeoff})]

    def _summary(self) -> list[str]:
        predicted = "" if self.predicted is None else f", success {percent(self.predicted)}"
        if self.solutions is not None and self.basis != "counted":
            several = f"are {amount(self.solutions, self._sought)}"
            count = f"is one {self._sought}" if self.solutions == 1 else several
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
            text = quote(part.text) if part.line else _unowned(part)
            rows.append([str(part.line or ""), number(part.toffoli), number(part.cx), text])
        if rest := self.lines[_MOST_LINES:]:
            totals = sum(part.toffoli for part in rest), sum(part.cx for part in rest)
            rows.append(["", *map(number, totals), f"({amount(len(rest), 'more line')})"])
        return rows


def _unowned(part: LineCost) -> str:
    """Lines are costed one by one, so what cancels between them comes off this row."""
    cancels = ", less the gates that cancel" if min(part.toffoli, part.cx) < 0 else ""
    return f"(joining the conditions{cancels})"


def _clipped(text: str) -> str:
    text = printable(text)
    return text if len(text) <= 64 else f"{text[:61]}..."
