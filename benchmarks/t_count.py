"""T counts with measured uncomputation, and AND counts of the EPFL netlists beside published ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce
from operator import and_, xor
from random import Random
from statistics import geometric_mean

import groverc
from benchmarks.process import clocked
from benchmarks.public_data import PublicData
from benchmarks.report import Report
from benchmarks.tools import versions
from groverc.logic.graph import Graph, Kind
from groverc.synth.passes.rewrite import and_count, rewrite

# ANDs in the networks that Testa et al. released with their DAC 2019 and DATE 2020 papers
# (github.com/lsils/date2020_experiments at 38dbc9b).
PUBLISHED = {
    "adder": (128, 128),
    "max": (931, 890),
    "multiplier": (11940, 7653),
    "cavlc": (494, 394),
    "ctrl": (85, 45),
    "dec": (341, 328),
    "int2float": (100, 85),
    "priority": (327, 323),
    "router": (96, 93),
    "voter": (5651, 4257),
}
FILES = ("uf100-01.cnf", *(f"{name}.aig" for name in PUBLISHED))
COMPARED_BITS = (8, 32, 128, 1024)
SAMPLES = 4096


def simulate(graph: Graph, roots: Sequence[int]) -> list[int]:
    """One word per root, on inputs that are even, mostly zeros and mostly ones, a third of each."""
    random, ones = Random(0), (1 << 3 * SAMPLES) - 1
    words = {0: 0}
    for literal in graph.inputs:
        even, *others = (random.getrandbits(SAMPLES) for _ in range(5))
        sparse = reduce(and_, others)
        words[literal >> 1] = (even << SAMPLES | sparse) << SAMPLES | sparse ^ (1 << SAMPLES) - 1
    for node in graph.cone(roots):
        operands = [words[literal >> 1] ^ ones * (literal & 1) for literal in graph.fanins[node]]
        if graph.kinds[node] is Kind.MUX:
            words[node] = operands[0] & operands[1] | ~operands[0] & operands[2]
        elif operands:
            words[node] = reduce(and_ if graph.kinds[node] is Kind.AND else xor, operands)
    return [words[root >> 1] ^ ones * (root & 1) for root in roots]


def _oracles(report: Report, data: PublicData) -> None:
    problems = {
        f"`a < b`, {n:,} bits each": (groverc.parse(f"var a, b: uint[{n}]\nrequire a < b"), 4 * n)
        for n in COMPARED_BITS
    }
    problems["uf100-01.cnf"] = groverc.load(data.find("uf100-01.cnf")), 3700
    rows = []
    for name, (problem, most) in problems.items():
        cost = groverc.compile(problem, optimize="t").cost
        if cost.rotations:
            raise ValueError(f"the T count of {name} leaves out {cost.rotations} rotations")
        rows.append([name, cost.t, cost.qubits, cost.measurements])
        report.at_most(f"T count of {name}", cost.t, most)
    report.table(["Oracle under `--optimize t`", "T", "Qubits", "Measurements"], rows)


def _and_counts(report: Report, data: PublicData) -> None:
    rows: list[list[object]] = []
    ratios = []
    for name, published in PUBLISHED.items():
        problem = groverc.load(data.find(f"{name}.aig"))
        (graph, roots), seconds = clocked(partial(rewrite, problem.graph, problem.outputs))
        if simulate(graph, roots) != simulate(problem.graph, problem.outputs):
            raise ValueError(f"rewriting changed an output of {name}")
        ours, others = and_count(graph, roots), (and_count(problem.graph, problem.outputs), *published)
        ratios.append([ours / other for other in others])
        rows.append([name, *(f"**{n:,}**" if n < ours else n for n in others), ours, seconds.cpu])
        if name == "adder":
            report.at_most("ANDs of adder", ours, 128)
    means = [geometric_mean(column) for column in zip(*ratios, strict=True)]
    headings = [
        "ANDs of an EPFL netlist",
        "As read",
        "Testa et al. 2019",
        "Testa et al. 2020",
        "groverc",
        "CPU, s",
    ]
    report.table(headings, [*rows, ["groverc ÷ column, geometric mean", *means, "", ""]])
    report.at_most("ANDs ÷ the 2019 counts, geometric mean", means[1], 1.25)


def measure(data: PublicData) -> Report:
    report = Report()
    _oracles(report, data)
    _and_counts(report, data)
    report.measured_with(versions(None, "groverc"))
    return report
