import math
import random

import pytest

from groverc.circuit.cost import cost_of
from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call

IN_QISKIT = [name for name in GATES if name not in ("hp", "ph", "and_store", "and_erase")]


def random_block(rng, name, names, width, length):
    steps = [
        Gate(gate, tuple(rng.sample(range(width), GATES[gate].arity)), 0.3 * GATES[gate].takes_angle)
        for gate in rng.choices(names, k=length)
    ]
    return Block(name, tuple(steps))


def lowered_by_qiskit(body, width):
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(width)
    for name, qubits, angle in body.gates():
        getattr(circuit, name)(*[angle] * GATES[name].takes_angle, *qubits)
    return circuit.decompose(["cz", "cp", "ccz", "ccx", "rccx"], reps=2)


@pytest.mark.parametrize("seed", range(40))
def test_counts_and_depth_match_qiskit(seed):
    rng = random.Random(seed)
    first, second, third = (random_block(rng, name, IN_QISKIT, 7, rng.randrange(1, 14)) for name in "abc")
    loop = Block("loop", (Call(second), Call(third, rng.randrange(3))))
    body = Block("body", (*first.steps, Call(loop, rng.randrange(25)), Call(first)))
    cost, circuit = cost_of(body, 7), lowered_by_qiskit(body, 7)
    counts = circuit.count_ops()
    assert cost.cx == counts.get("cx", 0)
    assert cost.t == counts.get("t", 0) + counts.get("tdg", 0)
    assert cost.rotations == counts.get("p", 0) + counts.get("ry", 0)
    assert cost.depth == circuit.depth(lambda step: len(step.qubits) == 2)


def test_an_angle_is_free_a_t_gate_or_a_rotation():
    angles = [math.pi, math.pi / 2, math.pi / 4, -3 * math.pi / 4, math.pi / 8]
    cost = cost_of(Block("a", tuple(Gate("p", (0,), angle) for angle in angles)), 1)
    assert (cost.t, cost.rotations) == (2, 1)


def test_a_measured_and_costs_four_t_gates():
    cost = cost_of(Block("a", (Gate("and_store", (0, 1, 2)), Gate("and_erase", (0, 1, 2))), toffolis=1), 3)
    assert (cost.t, cost.measurements, cost.toffoli) == (4, 1, 1)


def test_loops_are_not_unrolled():
    once = Block("once", (Gate("ccx", (0, 1, 2)), Gate("cx", (2, 3))), toffolis=1)
    cost = cost_of(Block("body", (Call(once, 2**200),)), 4)
    assert (cost.toffoli, cost.t, cost.cx) == (2**200, 7 * 2**200, 7 * 2**200)
    assert 6 * 2**200 <= cost.depth <= 7 * 2**200
