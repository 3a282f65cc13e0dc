"""Every target means the same as the program, global phase included."""

import math
from dataclasses import replace

import numpy as np
import pytest

from groverc.circuit.gates import GATES, Gate, GateSpec
from groverc.circuit.program import Block, Call, Program
from groverc.plugin import find_backend
from support.gate_programs import UNITARY_ROWS, gates, search, state, unitary
from support.readers import SDKS, TARGETS, load, matrix_of, qiskit_load, state_of


def emitted_matrix(target, program, **options):
    return matrix_of(*load(target, find_backend(target).source(program, **options)), program.width)


def close(a, b):
    return np.allclose(a, b, rtol=0, atol=1e-12)


@pytest.mark.parametrize("target", TARGETS)
def test_every_row_of_the_gate_table(target):
    for name in UNITARY_ROWS:
        gate = Gate(name, (2, 0, 3)[: GATES[name].arity], -0.123456789012345 * GATES[name].takes_angle)
        program = Program(4, Block("oracle", (gate,)))
        assert close(emitted_matrix(target, program), unitary(program)), name


@pytest.mark.parametrize("target", TARGETS)
def test_a_new_gate_needs_only_its_row(target, monkeypatch):
    """It has two qubits and an angle, and OpenQASM's libraries already have its name."""
    flip = Gate("cx", (0, 1))
    definition = Gate("ry", (1,), 0.5), flip, Gate("ry", (1,), -0.5), flip
    monkeypatch.setitem(GATES, "cry", GateSpec(2, "cry", "controlled ry", True, definition))
    program = Program(3, Block("oracle", (Gate("cry", (2, 0), 0.7),)))
    assert close(emitted_matrix(target, program), unitary(program))


@pytest.mark.parametrize("target", TARGETS)
def test_angles_and_global_phases_are_exact(target):
    for angle in [*(k * math.pi / 4 for k in range(-1, 7)), 1e-7, 2.5, math.pi / 64]:
        inner = Block("turn", (Gate("p", (1,), angle), Gate("ry", (0,), angle)), phase=angle)
        only_phase = Block("sign", (), phase=angle)
        body = Block("oracle", (Call(inner, 3), Call(Block("outer", (Call(only_phase, 2),)))), phase=-angle)
        program = Program(2, body)
        for flat in (False, True):
            assert close(emitted_matrix(target, program, flat=flat), unitary(program)), angle


@pytest.mark.parametrize("iterations", [0, 1, 3])
@pytest.mark.parametrize("target", TARGETS)
def test_a_search_as_source_flat_source_and_object(target, iterations):
    program = search(0b1011, 4, iterations)
    expected = unitary(program)
    assert close(emitted_matrix(target, program), expected)
    assert close(emitted_matrix(target, program, flat=True), expected)
    if target in SDKS:
        assert close(matrix_of(target, find_backend(target).build(program), program.width), expected)


@pytest.mark.parametrize("target", TARGETS)
def test_measured_uncomputation_leaves_the_same_state_whatever_is_measured(target):
    for flat, iterations in ((False, 2), (True, 1)):
        program = replace(search(0b10110, 5, iterations, "and_store"), measured=())
        sdk, circuit = load(target, find_backend(target).source(program, flat=flat))
        for seed in range(2):
            assert close(state_of(sdk, circuit, program.width, seed), state(program))


@pytest.mark.parametrize("target", TARGETS)
def test_block_names_do_not_clash(target):
    names = [
        "h",
        "rccx",
        "circuit",
        "q",
        "qc",
        "step",
        "range",
        "if",
        "gate",
        "qft",
        "same",
        "same",
        "same_x2",
    ]
    blocks = [Block(name, (Gate("ry", (i % 2,), i), Gate("rccx", (0, 1, 2)))) for i, name in enumerate(names)]
    program = Program(3, Block("oracle", tuple(Call(block, 2) for block in blocks)))
    assert close(emitted_matrix(target, program), unitary(program))


@pytest.mark.parametrize("steps", [(), gates("z", [1]), (Call(Block("nothing", ()), 3),)])
def test_idle_qubits_are_kept(steps):
    import pennylane as qml

    program = Program(4, Block("oracle", steps))
    assert len(find_backend("cirq").build(program).all_qubits()) == 4
    assert set(qml.tape.make_qscript(find_backend("pennylane").build(program))().wires) == {0, 1, 2, 3}
    loaded = [qiskit_load(find_backend(target).build(program)) for target in ("qasm2", "qasm3")]
    for circuit in [find_backend("qiskit").build(program), *loaded]:
        assert ([register.size for register in circuit.qregs], circuit.num_clbits) == ([4], 0)


@pytest.mark.parametrize("target", ["qiskit", "qasm2", "qasm3"])
@pytest.mark.parametrize("names", ["h s sdg t tdg x z cx cz", "x cx ccx h z"])
def test_a_gate_set_is_kept(target, names):
    steps = tuple(Gate(name, (0, 1, 2)[: GATES[name].arity]) for name in names.split())
    phase = 3 * math.pi / 4 if "t" in names.split() else math.pi
    program = Program(3, Block("search", (Call(Block("oracle", steps, phase), 3),)))
    _, circuit = load(target, find_backend(target).source(program, flat=True))
    assert set(circuit.count_ops()) == set(names.split())
