"""Merged one-qubit gates, against the product of the matrices."""

import math
import random
from pathlib import Path

import numpy as np
import pytest

import groverc
from groverc.circuit.cost import cost_of
from groverc.circuit.gates import GATES, Gate
from groverc.circuit.merge import merge_runs
from groverc.circuit.program import Block, Program
from support.gate_programs import unitary
from support.readers import TARGETS, load, matrix_of

CLIFFORD_T = ["x", "x", "h", "h", "h", "z", "s", "sdg", "t", "tdg", "cx", "cz"]
MCX = Path(__file__).parents[2] / "benchmarks" / "fit" / "mcx.gq"


def on_one_qubit(names):
    return [Gate(name, (0,)) for name in names.split()]


@pytest.mark.parametrize("gate_set", ["native", "clifford+t"])
def test_the_matrix_stays_and_no_count_rises(gate_set):
    names = CLIFFORD_T + ["p", "ry", "hp", "ph", "rccx"] * (gate_set == "native")
    rng = random.Random(0)
    for _ in range(150):
        gates = [
            Gate(x, tuple(rng.sample(range(3), GATES[x].arity)), rng.uniform(-4, 4) * GATES[x].takes_angle)
            for x in rng.choices(names, k=24)
        ]
        merged, phase = merge_runs(gates, gate_set)
        before, after = Block("a", tuple(gates)), Block("b", tuple(merged), phase)
        assert np.allclose(unitary(Program(3, after)), unitary(Program(3, before)), rtol=0, atol=1e-12)
        assert {gate.name for gate in merged} <= set(names)
        was, now = cost_of(before, 3), cost_of(after, 3)
        assert now.cx == was.cx
        assert now.t <= was.t
        assert now.rotations <= was.rotations


@pytest.mark.parametrize(
    ("given", "gate_set", "expected"),
    [
        ("x h t", "native", [Gate("hp", (0,), -3 * math.pi / 4)]),
        ("tdg h x", "native", [Gate("ph", (0,), 3 * math.pi / 4)]),
        ("h s s h x", "clifford+t", []),
        ("t h h t s", "clifford+t", on_one_qubit("z")),
        ("t h h t s", "toffoli", on_one_qubit("t h h t s")),
    ],
)
def test_a_run_is_shortened(given, gate_set, expected):
    assert merge_runs(on_one_qubit(given), gate_set)[0] == expected


@pytest.mark.parametrize("target", TARGETS)
def test_a_shallow_oracle_means_the_same_on_every_target(target):
    problem = groverc.parse("var x: uint[5]\nrequire x == 9")
    circuit = groverc.compile(problem, optimize="depth", max_qubits=6).phase()
    assert "hp" in {gate.name for gate in circuit.program.body.gates()}
    matrix = matrix_of(*load(target, circuit.source(target)), 6)
    assert np.allclose(matrix[:32, :32], np.diag([-1 if x == 9 else 1 for x in range(32)]))


def test_fourteen_controls_in_twenty_qubits():
    from qiskit import qasm2

    oracle = groverc.compile(groverc.load(MCX), optimize="depth", max_qubits=20)
    circuit = qasm2.loads(oracle.bit().source("qasm2")).decompose("ccx")
    assert max(len(step.qubits) for step in circuit.data) == 2
    assert circuit.depth() <= 57
    assert (oracle.bit().cost.t, oracle.bit().cost.rotations) == (8 * 14 - 9, 0)
    assert oracle.verify("bit")
