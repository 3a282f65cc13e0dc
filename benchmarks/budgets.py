"""Arithmetic, tables and marks in the qubits that a circuit written for the one problem would take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple

import groverc
from benchmarks.report import Report
from benchmarks.tools import ROOT

FOLDER = ROOT / "benchmarks" / "fit"
MOST_CX_RATIO = 25
VERIFY_SECONDS = 120
_SOLUTIONS, _OTHERS, _MOST_DRAWS = 4, 12, 1 << 16
_DISTANCES = [[0, 3, 9, 4, 7], [3, 0, 6, 8, 2], [9, 6, 0, 5, 4], [4, 8, 5, 0, 9], [7, 2, 4, 9, 0]]
_SIZES = [4, 7, 3, 8, 5, 6, 2]


class Budget(NamedTuple):
    file: str
    qubits: int
    holds: Callable[..., bool]
    """The predicate once more, in plain Python, on the unknowns in order."""


def _is_short_tour(tour: list[int]) -> bool:
    return len(set(tour)) == len(tour) and sum(_DISTANCES[a][b] for a, b in pairwise([0, *tour, 0])) <= 18


def _is_packed(bins: list[int]) -> bool:
    return all(sum(size for size, at in zip(_SIZES, bins, strict=True) if at == k) <= 12 for k in range(3))


BUDGETS = (
    Budget("below.gq", 10, lambda x: x < 683),
    Budget("multiples.gq", 29, lambda x: x % 107 == 0),
    Budget("tour5.gq", 20, _is_short_tour),
    Budget("pack.gq", 24, _is_packed),
    Budget("digits.gq", 30, lambda n: sum(map(int, str(n))) == 33),
    Budget("table.gq", 32, lambda i, step: pow(i + 2, 5, 1021) + 3 * step == 700),
    Budget("cubes.gq", 33, lambda a, b: a**3 + b**3 == 1729 * 8),
    Budget("dlog.gq", 42, lambda x: pow(2, x, 4093) == 1234),
)


def _is_spare(value: Any) -> bool:
    return any(map(_is_spare, value)) if isinstance(value, list) else value is None


def known_inputs(problem: groverc.Problem, holds: Callable[..., bool]) -> dict[int, bool]:
    """A few solutions, and a few inputs that are none. A code outside a domain is none."""
    sides: dict[bool, list[int]] = {True: [], False: []}
    codes = range(1 << problem.bits)
    for code in Random(0).sample(codes, min(len(codes), _MOST_DRAWS)):
        values = list(problem.decode(code).values())
        sides[not _is_spare(values) and holds(*values)].append(code)
        if len(sides[True]) >= _SOLUTIONS and len(sides[False]) >= _OTHERS:
            break
    return dict.fromkeys(sides[True][:_SOLUTIONS], True) | dict.fromkeys(sides[False][:_OTHERS], False)


def in_qiskit(circuit: groverc.Circuit) -> Any:
    from qiskit import qasm2

    return qasm2.loads(circuit.source("qasm2"))


def proof(oracle: groverc.Oracle, form: str = "phase") -> str:
    verdict = oracle.verify(form, timeout=VERIFY_SECONDS)
    if not verdict.proved and not verdict.timed_out:
        raise ValueError(f"the oracle of {oracle.problem.name} is {verdict}")
    return "proved" if verdict.proved else "no proof"


def _row(report: Report, budget: Budget) -> list[object]:
    from benchmarks.peers.meter import is_phase_oracle

    name, problem = budget.file, groverc.load(FOLDER / budget.file)
    default, narrowest = groverc.compile(problem).cost, groverc.compile(problem, optimize="qubits").cost
    start = [name, problem.bits, default.qubits, budget.qubits]
    try:
        oracle = groverc.compile(problem, max_qubits=budget.qubits)
    except groverc.LimitError:
        report.targets.append((False, f"{name} fits {budget.qubits} qubits"))
        return [*start, "does not fit", "", "", narrowest.qubits, "", ""]
    if not is_phase_oracle(in_qiskit(oracle.phase()), known_inputs(problem, budget.holds)):
        raise ValueError(f"the oracle of {name} fails the meter")
    cost, verdict = oracle.cost, proof(oracle)
    ratio = cost.cx / default.cx
    report.at_most(f"qubits of {name}", cost.qubits, budget.qubits)
    report.at_most(f"CX of {name} ÷ its default", ratio, MOST_CX_RATIO)
    report.at_most(f"qubits of {name} under --optimize qubits", narrowest.qubits, cost.qubits)
    report.targets.append((verdict == "proved", f"{name} is proved"))
    return [*start, cost.qubits, cost.cx, ratio, narrowest.qubits, "passes", verdict]


def table(report: Report, budgets: Sequence[Budget]) -> None:
    headings = ["Program", "Input bits", "Default qubits", "Budget", "Qubits", "CX", "CX ÷ default"]
    rows = [_row(report, budget) for budget in budgets]
    report.table([*headings, "`--optimize qubits`", "Meter", "`verify`"], rows)
