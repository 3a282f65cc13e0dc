"""CX count and width of the phase oracle, for groverc and every peer, by one meter."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import geometric_mean
from typing import Any

from benchmarks.ours import BUDGETS
from benchmarks.peers.inputs import clauses, variable_count
from benchmarks.problem_set import NAMES, PROBLEM_FOLDER
from benchmarks.report import Report, cores
from benchmarks.tools import TOOLS, costs_of, interpreter, versions

Circuit = dict[str, Any]
Column = dict[str, list[Circuit]]
"""For each problem, every circuit that was tried, as `benchmarks.worker.costs` describes it."""

COMPILERS = ("qiskit-library", "qrisp", "qlasskit")
PEERS = ("purpose-built", *COMPILERS)
UNWOUND = "arx16.gq"
"""groverc inverts this problem's rounds as it compiles, so the means are also given without it."""
MOST_CX_IN_BUDGET = {"sat20.cnf": 1400, "sat50.cnf": 3300}


def best(circuits: Sequence[Circuit], measure: str, *, unchecked: bool = False) -> Circuit | None:
    """Of the circuits that passed the meter, or with `unchecked` of those that did not fail it."""
    allowed = (True, None) if unchecked else (True,)
    fit = [circuit for circuit in circuits if "failure" not in circuit and circuit["correct"] in allowed]
    return min(fit, key=lambda circuit: (circuit[measure], circuit["cx"], circuit["qubits"]), default=None)


def cell(circuits: Sequence[Circuit], measure: str, ours: Circuit | None) -> str:
    """`CX / qubits`, bold where it beats ours. A better figure that is not confirmed follows with a `?`."""
    checked, possible = best(circuits, measure), best(circuits, measure, unchecked=True)
    if possible is None:
        return next((circuit["failure"] for circuit in circuits if "failure" in circuit), "wrong")
    if checked is None:
        return f"({possible['cx']:,} / {possible['qubits']}?)"
    figures = (
        f"**{checked[key]:,}**" if ours is None or checked[key] < ours[key] else f"{checked[key]:,}"
        for key in ("cx", "qubits")
    )
    return " / ".join(figures) + f" ({possible[measure]:,}?)" * (possible[measure] < checked[measure])


def ratios(column: Column, ours: Column, measure: str, *, unchecked: bool = False) -> dict[str, float]:
    """Theirs over ours, on the problems where both have a circuit."""
    pairs = {
        name: (best(column[name], measure, unchecked=unchecked), best(ours[name], measure)) for name in NAMES
    }
    return {name: theirs[measure] / own[measure] for name, (theirs, own) in pairs.items() if theirs and own}


def _mean(found: dict[str, float], counts: Callable[[str], bool]) -> str:
    chosen = [ratio for name, ratio in found.items() if counts(name)]
    return f"{geometric_mean(chosen):.2f} (of {len(chosen)})" if chosen else ""


def _compare(report: Report, title: str, ours: Column, others: dict[str, Column], measure: str) -> None:
    rows = []
    for name in NAMES:
        own = best(ours[name], measure)
        theirs = [cell(column[name], measure, own) for column in others.values()]
        rows.append([name, cell(ours[name], measure, own), *theirs])
    found = [ratios(column, ours, measure) for column in others.values()]
    label = f"{'CX' if measure == 'cx' else 'Qubits'} ÷ groverc's, geometric mean"
    rows.append([label, "", *(_mean(each, lambda _: True) for each in found)])
    rows.append([f"The same without {UNWOUND}", "", *(_mean(each, UNWOUND.__ne__) for each in found)])
    report.table(["Problem", title, *others], rows)


def _over(found: dict[str, float], factor: float) -> list[str]:
    return [f"{name} ({1 / ratio:.2f} ×)" for name, ratio in found.items() if ratio * factor < 1 - 1e-9]


def _targets(report: Report, ours: dict[str, Column], peers: dict[str, Column]) -> None:
    """Here a peer's unchecked circuit counts against groverc."""
    against = partial(ratios, unchecked=True)
    cheapest = against(peers["best compiler"], ours["default"], "cx")
    report.on_every("default CX at or below the best compiler's on every problem", _over(cheapest, 1))
    built = against(peers["purpose-built"], ours["default"], "cx")
    report.on_every("default CX within 1.25 × purpose-built on every problem", _over(built, 1.25))
    report.at_most("default CX ÷ purpose-built, geometric mean", 1 / geometric_mean(built.values()), 1)
    tabled = against(peers["qiskit-table"], ours["table"], "cx")
    refused = [name for name in NAMES if name not in tabled and best(peers["qiskit-table"][name], "cx")]
    report.on_every("--method table at or below qiskit-table where that finishes", _over(tabled, 1) + refused)
    narrowest = against(peers["best compiler"], ours["qubits"], "qubits")
    report.at_most(
        "width ÷ the compilers' narrowest, geometric mean", 1 / geometric_mean(narrowest.values()), 1
    )
    report.on_every("width within 1.25 × the compilers' narrowest on every problem", _over(narrowest, 1.25))
    for name, most in MOST_CX_IN_BUDGET.items():
        report.at_most(f"CX of {name} in {BUDGETS[name]} qubits", ours["budget"][name][0]["cx"], most)
    for path in sorted(PROBLEM_FOLDER.glob("*.cnf")):
        bound = variable_count(path) + math.ceil(math.log2(len(clauses(path)))) + 3
        report.at_most(f"width of {path.name}", ours["qubits"][path.name][0]["qubits"], bound)


def compare(found: dict[str, Column]) -> Report:
    """The tables and targets for what each tool built."""
    ours: dict[str, Column] = {}
    for name, circuits in found["groverc"].items():
        for circuit in circuits:
            if not circuit.get("correct") and not (circuit["variant"] == "table" and "failure" in circuit):
                raise ValueError(f"groverc did not pass the meter on {name}: {circuit}")
            ours.setdefault(circuit["variant"], {})[name] = [circuit]
    peers = {label: column for label, column in found.items() if label != "groverc"}
    peers["best compiler"] = {name: [c for label in COMPILERS for c in found[label][name]] for name in NAMES}
    report = Report()
    report.paragraphs.append("### Fewest CX")
    _compare(report, "groverc", ours["default"], {key: peers[key] for key in (*PEERS, "best compiler")}, "cx")
    report.paragraphs.append("### Fewest qubits")
    narrow = {key: peers[key] for key in (*PEERS, "best compiler")}
    _compare(report, "groverc `--optimize qubits`", ours["qubits"], narrow, "qubits")
    budgets = [[name, BUDGETS[name], cell(tried, "cx", tried[0])] for name, tried in ours["budget"].items()]
    report.table(["Problem", "`--max-qubits`", "groverc"], budgets)
    report.paragraphs.append("### From the truth table")
    _compare(report, "groverc `--method table`", ours["table"], {"qiskit-table": peers["qiskit-table"]}, "cx")
    wrong = [
        f"{label} `{circuit['variant']}` on {name}"
        for label, column in found.items()
        for name in NAMES
        for circuit in column[name]
        if circuit.get("correct") is False
    ]
    if wrong:
        report.paragraphs.append(f"Failed the meter and left out: {', '.join(dict.fromkeys(wrong))}.")
    _targets(report, ours, peers)
    return report


def measure() -> Report:
    for environment in dict.fromkeys(tool.environment for tool in TOOLS.values()):
        interpreter(environment)
    with ThreadPoolExecutor(min(cores(), 3)) as lanes:
        report = compare(dict(zip(TOOLS, lanes.map(costs_of, TOOLS), strict=True)))
    report.measured_with(
        versions(None, "groverc", "qiskit"),
        versions("qiskit", "qiskit"),
        versions("qrisp", "qrisp", "qiskit"),
        versions("qlasskit", "qlasskit", "qiskit"),
    )
    return report
