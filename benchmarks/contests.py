"""Contest tasks, each by its contest's own measure, beside the published scores."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import groverc
from benchmarks import budgets
from benchmarks.report import Report
from benchmarks.tools import versions

_SCORE_PER_CX = 10
_DEPTH = {"optimize": "depth"}
_LITERAL = {"method": "literal"}


class Entry(NamedTuple):
    file: str
    form: Literal["phase", "bit"] | int
    """An oracle, or the iterations of a whole search."""
    measure: Literal["depth", "score", "CX"]
    options: dict[str, Any]
    published: tuple[int, ...]
    most: int | None = None
    """The project's own target."""

    @property
    def task(self) -> str:
        if isinstance(self.form, int):
            return f"{self.measure} of a search of {self.form} iteration{'s' * (self.form != 1)}"
        return f"{self.measure} of the {self.form} oracle"

    @property
    def flags(self) -> str:
        return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in self.options.items())


ENTRIES = (
    Entry("mcx.gq", "bit", "depth", {"max_qubits": 20, **_DEPTH}, (57, 70, 81), most=70),
    Entry("logo.gq", "phase", "depth", {"max_qubits": 18, **_DEPTH}, (111, 5329)),
    Entry("logo.gq", "phase", "depth", {"max_qubits": 18, **_DEPTH, "method": "table"}, (111, 5329), 2000),
    Entry("konbini.gq", 5, "score", {"max_qubits": 32}, (16_613,)),
    Entry("konbini.gq", 5, "score", {"max_qubits": 32, **_LITERAL}, (16_613,)),
    Entry("asteroids.gq", 1, "score", {"max_qubits": 28}, (4004, 4819, 5124)),
    Entry("asteroids.gq", 1, "score", {"max_qubits": 28, **_LITERAL}, (4004, 4819, 5124)),
    Entry("kakuro.gq", "phase", "CX", {**_LITERAL}, (86,)),
)


def figure(circuit: Any, measure: str, *, merged: bool) -> int:
    """Of a Qiskit circuit in CX and one-qubit gates: as they are, or with each run of those made one."""
    from qiskit import transpile
    from qiskit.transpiler.passes import Optimize1qGatesDecomposition

    basis = ["cx", "u"]
    bare = circuit.remove_final_measurements(inplace=False)
    flat = transpile(bare, basis_gates=basis, optimization_level=0, qubits_initially_zero=False)
    if merged:
        flat = Optimize1qGatesDecomposition(basis)(flat)
    cx, others = (flat.count_ops().get(name, 0) for name in basis)
    return int({"depth": flat.depth(), "score": others + _SCORE_PER_CX * cx, "CX": cx}[measure])


def _circuit(oracle: groverc.Oracle, form: str | int) -> groverc.Circuit:
    if isinstance(form, int):
        return oracle.search(iterations=form)
    return oracle.bit() if form == "bit" else oracle.phase()


def _row(report: Report, entry: Entry) -> list[object]:
    start, name = [entry.file, entry.task, f"`{entry.flags}`"], f"{entry.file} {entry.flags}"
    oracle = groverc.Oracle(groverc.load(budgets.FOLDER / entry.file), **entry.options)
    try:
        circuit = _circuit(oracle, entry.form)
    except groverc.LimitError:
        report.targets.append((False, f"{name} fits"))
        return [*start, "does not fit", "", "", "; ".join(f"**{x:,}**" for x in entry.published)]
    verdict = budgets.proof(oracle, "bit" if entry.form == "bit" else "phase")
    report.targets.append((verdict == "proved", f"{name} fits and is proved"))
    loaded = budgets.in_qiskit(circuit)
    emitted, merged = (figure(loaded, entry.measure, merged=each) for each in (False, True))
    if entry.most:
        report.at_most(f"{entry.measure} of {name}", emitted, entry.most)
    published = "; ".join(f"**{x:,}**" if x < emitted else f"{x:,}" for x in entry.published)
    return [*start, circuit.qubits, emitted, merged, published]


def table(report: Report, entries: Sequence[Entry]) -> None:
    headings = ["Program", "Measure", "Options", "Qubits", "As emitted", "Runs merged", "Published"]
    report.table(headings, [_row(report, entry) for entry in entries], left=3)


def measure() -> Report:
    report = Report()
    report.paragraphs.append("### By the contests' rules")
    table(report, ENTRIES)
    report.paragraphs.append("### Under a budget")
    budgets.table(report, budgets.BUDGETS)
    report.measured_with(versions(None, "groverc", "qiskit"))
    return report
