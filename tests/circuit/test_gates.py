import numpy as np
import pytest

from groverc.circuit.gates import GATES, Gate, expand
from groverc.circuit.program import Block, Program
from support.gate_programs import UNITARY_ROWS, matrix, unitary


def product(gates, width):
    return unitary(Program(width, Block("body", tuple(gates))))


def row(name):
    return Gate(name, tuple(range(GATES[name].arity)), 0.7 * GATES[name].takes_angle)


@pytest.mark.parametrize("name", UNITARY_ROWS)
def test_a_definition_has_the_matrix_of_its_gate(name):
    gate = row(name)
    assert np.allclose(product(expand([gate]), len(gate.qubits)), matrix(name, gate.angle))


@pytest.mark.parametrize("name", [name for name in UNITARY_ROWS if name != "and_store"])
def test_a_gate_and_its_inverse_cancel(name):
    gate = row(name)
    assert np.allclose(product([gate, gate.inverse()], len(gate.qubits)), np.eye(1 << len(gate.qubits)))


def test_only_the_gates_that_everything_knows_by_name_lack_a_definition():
    bare = {name for name, spec in GATES.items() if not spec.definition}
    assert bare == {"x", "z", "h", "s", "sdg", "t", "tdg", "p", "ry", "cx", "and_erase"}


def test_definitions_use_only_earlier_rows():
    order = list(GATES)
    for name, spec in GATES.items():
        assert all(order.index(step.name) < order.index(name) for step in spec.definition)


def test_and_store_is_an_exact_toffoli_onto_zero_for_four_t():
    steps = list(expand([row("and_store")]))
    assert np.allclose(product(steps, 3)[:, :4], matrix("ccx")[:, :4])
    names = [step.name for step in steps]
    assert (names.count("t") + names.count("tdg"), names.count("cx")) == (4, 6)


def test_expand_keeps_what_it_is_told_to_and_moves_the_rest():
    steps = list(expand([Gate("ccx", (4, 0, 2))], keep=["ccz"]))
    assert steps == [Gate("h", (2,)), Gate("ccz", (4, 0, 2)), Gate("h", (2,))]
