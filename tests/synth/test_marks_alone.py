"""Comparisons with constants, and truth tables, with no ancilla."""

import math
import random

import pytest

import groverc
from groverc import truth
from groverc.check.simulation.amplitudes import simulate
from groverc.circuit.marks.cubes import table_of
from groverc.logic.cubes import cubes_of
from groverc.synth import Options, phase_oracle
from groverc.synth.options import TooNarrowError
from groverc.synth.table_method.esop import esop

BELOW = "var x: uint[10]\nrequire x < 683"


def random_condition(generator, depth):
    if not depth:
        name, sign = generator.choice("xy"), generator.choice(["<", "<=", "==", "!=", ">", ">="])
        return f"{name} {sign} {generator.randint(-8, 31)}"
    first, second = (random_condition(generator, generator.randrange(depth)) for _ in range(2))
    return f"({first}) {generator.choice(['and', 'or', '!='])} ({second})"


@pytest.mark.parametrize("seed", range(8))
def test_comparisons_with_constants_need_no_ancilla(seed):
    generator = random.Random(seed)
    condition = random_condition(generator, 3) if seed else "x[0:4] == y[0:4] and x[4]"
    problem = groverc.parse(f"var x: uint[5]\nvar y: int[4]\nrequire {condition}")
    oracle = phase_oracle(problem.graph, problem.predicate, Options(max_qubits=9))
    for code in [*generator.sample(range(512), 12), 16, 17 + 32]:
        x, y = problem.decode(code).values()
        expected = eval(condition, {"x": x, "y": y}) if seed else x == 16 + y % 16
        ending = simulate(oracle.block.steps, code)
        assert ending.bits == code
        assert math.cos(ending.phase + oracle.block.phase) == pytest.approx(-1 if expected else 1)


@pytest.mark.parametrize(("bits", "bound", "cx"), [(10, 683, 247), (32, 3141592653, 1499)])
def test_a_comparison_takes_linearly_many_gates(bits, bound, cx):
    oracle = groverc.compile(groverc.parse(f"var x: uint[{bits}]\nrequire x < {bound}"), max_qubits=bits)
    assert oracle.cost.cx <= cx
    assert oracle.verify().proved


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_without_rotations_one_idle_or_extra_wire_is_needed(gates):
    with pytest.raises(TooNarrowError) as refusal:
        groverc.compile(groverc.parse(BELOW), max_qubits=10, gates=gates)
    assert refusal.value.smallest == 11
    even = groverc.compile(groverc.parse(BELOW.replace("683", "682")), max_qubits=10, gates=gates)
    assert even.cost.rotations == 0
    assert even.verify().proved


def test_clauses_are_not_multiplied_out_into_their_solutions():
    clauses = "".join(f"{i} {-(i % 9 + 1)} {(i + 3) % 9 + 1} 0\n" for i in range(1, 10))
    problem = groverc.parse(f"p cnf 9 9\n{clauses}")
    assert cubes_of(problem.graph, [problem.predicate]) is None


@pytest.mark.parametrize("count", range(11))
def test_an_esop_is_its_table(count):
    generator = random.Random(count)
    dense, other = (generator.getrandbits(1 << count) for _ in range(2))
    for table in (dense, dense & other, dense | other, truth.ones(count) ^ 1):
        assert table_of(esop(table, count, 1 << count), range(count)) == table


def test_each_spare_qubit_makes_a_table_cheaper():
    problem = groverc.parse("var x, y: uint[5]\nrequire x * x + y * y < 700")
    oracles = [groverc.compile(problem, method="table", max_qubits=width) for width in (10, 11, 12)]
    assert oracles[0].cost.cx > oracles[1].cost.cx > oracles[2].cost.cx
    assert all(oracle.verify().proved for oracle in oracles)
