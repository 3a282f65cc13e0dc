"""Costs are pinned, so that a regression shows. When one falls, lower its number."""

import math
import random
from pathlib import Path

import pytest

from groverc.check import quick_check
from groverc.frontend import load, parse
from groverc.synth import Options, TooNarrowError, cost_by_line, phase_oracle, zero_phase

PROBLEMS = Path(__file__).parents[2] / "benchmarks" / "problems"
# CX, T, qubits and depth, each under its own objective. The slowest to compile are left to the benchmarks.
PINNED = {
    "arx16.gq": (84, 56, 17, 19),
    "colour10.gq": (242, 148, 26, 47),
    "cover10.gq": (196, 116, 16, 59),
    "factor4.gq": (136, 72, 11, 73),
    "factor8.gq": (878, 348, 21),
    "formula6.gq": (34, 20, 8, 18),
    "less16.gq": (149, 60, 33, 57),
    "lookup64.gq": (1266, 364),
    "match3.gq": (6, 4, 3, 6),
    "match32.gq": (180, 120, 32, 23),
    "queens4.gq": (84, 48, 9, 42),
    "queens8.gq": (1144, 508, 31),
    "sat12.cnf": (320, 196, 18, 75),
    "sat20.cnf": (710, 448, 27, 107),
    "sat50.cnf": (1994, 1368),
    "subset12.gq": (316, 112, 19, 127),
    "sudoku2.gq": (12, 4, 4, 11),
    "sum8.gq": (138, 60, 26, 27),
    "weight16.gq": (142, 52, 20, 54),
}


def oracle(problem, **options):
    synthesis = phase_oracle(problem.graph, problem.predicate, Options(**options))
    quick_check(problem, synthesis.block, synthesis.width)
    return synthesis


def random_cnf(variables, clauses, widths):
    rng = random.Random(1)
    rows = [rng.sample(range(1, variables + 1), rng.choice(widths)) for _ in range(clauses)]
    lines = [" ".join(str(v * rng.choice([1, -1])) for v in row) + " 0" for row in rows]
    return parse("\n".join([f"p cnf {variables} {clauses}", *lines]))


@pytest.mark.parametrize("name", PINNED)
def test_benchmark_costs(name):
    problem = load(PROBLEMS / name)
    objectives = ("cx", "t", "qubits", "depth")[: len(PINNED[name])]
    assert tuple(getattr(oracle(problem, optimize=x).cost, x) for x in objectives) == PINNED[name]


@pytest.mark.parametrize(("name", "qubits", "cx"), [("sat20.cnf", 30, 1400), ("sat50.cnf", 62, 3300)])
def test_sat_fits_a_tight_budget_cheaply(name, qubits, cx):
    cost = oracle(load(PROBLEMS / name), max_qubits=qubits).cost
    assert cost.qubits <= qubits
    assert cost.cx <= cx


def test_a_larger_budget_buys_fewer_gates():
    problem = load(PROBLEMS / "queens8.gq")
    costs = [oracle(problem, max_qubits=budget).cost.cx for budget in (36, 60, 200)]
    assert costs[0] > costs[1] > costs[2]


@pytest.mark.parametrize(("clauses", "widths"), [(300, [3]), (64, [7]), (100, [2, 5, 9]), (4, [30])])
def test_a_cnf_needs_few_ancillas(clauses, widths):
    assert oracle(random_cnf(80, clauses, widths), optimize="qubits").width <= 80 + math.log2(clauses) + 3


def test_too_small_a_budget_names_the_smallest_width():
    with pytest.raises(TooNarrowError, match="smallest width reached is 27"):
        oracle(load(PROBLEMS / "sat20.cnf"), max_qubits=22)


@pytest.mark.parametrize("bits", [2, 5, 64])
@pytest.mark.parametrize("relation", ["<", ">=", "=="])
def test_a_comparison_takes_four_t_gates_a_bit(bits, relation):
    cost = oracle(parse(f"var a, b: uint[{bits}]\nrequire a {relation} b"), optimize="t").cost
    assert cost.t <= 4 * bits
    assert cost.rotations == 0


@pytest.mark.parametrize("bits", [3, 4, 10, 33])
def test_the_diffuser_takes_six_cx_a_qubit_and_one_ancilla(bits):
    cost = zero_phase(bits, bits, Options()).cost
    assert (cost.cx, cost.qubits) == (6 * bits - 12, bits + (bits > 3))


def test_a_window_never_tabulates_the_whole_predicate():
    # The only solutions are 251 and 252, and an oracle that knew them would be two short cubes.
    problem = parse("var x: uint[8]\nrequire x * x // 1000 == 63")
    assert oracle(problem).cost.cx > 5 * oracle(problem, method="table").cost.cx


def test_cost_is_charged_to_the_lines_that_cause_it():
    problem = parse("var a, b, c: uint[8]\nrequire a * b < 9000\nrequire c != 3")
    synthesis = oracle(problem)
    lines = cost_by_line(synthesis)
    assert sum(cx for _, cx in lines.values()) == synthesis.cost.cx
    assert lines[2][1] > 10 * lines[3][1] > 0
    clauses = cost_by_line(oracle(load(PROBLEMS / "sat50.cnf")))
    assert max(cx for _, cx in clauses.values()) < 100


def test_a_cipher_of_additions_and_rotations_runs_nearly_in_place():
    problem = load(PROBLEMS.parents[1] / "examples" / "speck.gq", params={"unknown": 64, "rounds": 8})
    assert oracle(problem, optimize="qubits").width <= 2 * problem.bits
