"""OpenQASM loads in every reader with its default settings."""

from dataclasses import replace

import pytest

from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.errors import BackendError, LimitError
from groverc.layout import Unknown
from groverc.plugin import find_backend
from support.gate_programs import UNITARY_ROWS, search, state, unitary
from support.readers import equal_up_to_phase, matrix_of, qiskit_load, state_of

READERS = [(target, reader) for target in ("qasm2", "qasm3") for reader in ("qiskit", "cirq", "pyqasm")]
READERS.append(("qasm2", "pytket"))
AWKWARD = 'Zoë "said"\nx q[0];\r\u2028x q[0]; /* \\ \x00 include "gone.inc"; OPENQASM 4; opaque g q; } */ \\'


def read(reader, text):
    """A reader that cannot simulate writes its understanding out again for one that can."""
    if reader == "cirq":
        from cirq.contrib.qasm_import import circuit_from_qasm

        return "cirq", circuit_from_qasm(text)
    if reader == "pyqasm":
        import pyqasm

        module = pyqasm.loads(text)
        module.unroll()
        return read("qiskit" if "3.0" in text[:13] else "cirq", pyqasm.dumps(module))
    if reader == "pytket":
        from pytket.passes import DecomposeBoxes
        from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str

        circuit = circuit_from_qasm_str(text)
        DecomposeBoxes().apply(circuit)
        return read("cirq", circuit_to_qasm_str(circuit))
    return "qiskit", qiskit_load(text)


@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize(("target", "reader"), READERS)
def test_every_gate_in_a_loop_with_awkward_comments(target, reader, flat):
    steps = [
        Gate(name, tuple((i + k) % 4 for k in range(GATES[name].arity)), 0.1 * i * GATES[name].takes_angle)
        for i, name in enumerate(UNITARY_ROWS)
    ]
    steps.append(Gate("p", (1,), 1e-05))
    body = Block("search", (Call(Block("oracle", tuple(steps), phase=0.4), 2),))
    unknowns = (Unknown(AWKWARD, "list", 0, 1, 2, choices=("*/", AWKWARD)), Unknown("qreg", "uint", 1, 2, 4))
    program = Program(4, body, (0, 1, 2), unknowns, notes=(AWKWARD,))
    text = find_backend(target).source(program, flat=flat)
    assert ("\ngate " in text) != flat
    assert equal_up_to_phase(matrix_of(*read(reader, text), 4), unitary(program))


@pytest.mark.parametrize(("target", "reader"), READERS)
def test_measured_uncomputation(target, reader):
    program = replace(search(0b0110, 4, 2, "and_store"), measured=())
    sdk, circuit = read(reader, find_backend(target).source(program))
    for seed in range(2):
        assert equal_up_to_phase(state_of(sdk, circuit, program.width, seed), state(program))


@pytest.mark.parametrize("target", ["qasm2", "qasm3"])
def test_a_search_over_80_bits_is_small_and_loads(target):
    program = search(12345, 80, 2**40 - 1)
    text = find_backend(target).source(program)
    assert len(text.encode()) < 200_000
    assert "x: qubits 0-79, result bits 0-79; uint[80]" in text
    calls = [step for step in qiskit_load(text).data if step.name not in ("h", "measure")]
    if target == "qasm2":
        assert [call.name for call in calls] == ["iteration", *(f"iteration_x{2**i}" for i in range(1, 40))]
    else:
        assert [len(call.params[0]) for call in calls] == [2**40 - 1]


def test_loops_nest_past_a_machine_word():
    text = find_backend("qasm3").source(search(5, 4, 2**64 + 3, "and_store"))
    outer, rest = (step for step in qiskit_load(text).data if step.name == "for_loop")
    inner = outer.operation.blocks[0].data[0]
    assert len(outer.params[0]) * len(inner.params[0]) + len(rest.params[0]) == 2**64 + 3


@pytest.mark.parametrize(("target", "reader"), READERS)
def test_wide_blocks(target, reader):
    layer = Block("layer", tuple(Gate("x", (qubit,)) for qubit in range(65)))
    few, many = (
        find_backend(target).source(Program(65, Block("search", (Call(layer, k),)))) for k in (3, 400)
    )
    assert "Cirq reads" in many and "Cirq reads" not in few
    for text in [few] if reader != "qiskit" else [few, many]:
        sdk, circuit = read(reader, text)
        assert (len(circuit.all_qubits()) if sdk == "cirq" else circuit.num_qubits) == 65


@pytest.mark.parametrize("target", ["qasm2", "qasm3"])
def test_a_wide_block_in_parts_is_the_same_for_cirq(target, monkeypatch):
    import cirq

    monkeypatch.setattr("groverc_qasm.wide._MOST_GATES", 0)
    chain = Block("chain", (Gate("x", (0,)), *(Gate("cx", (i, i + 1)) for i in range(69))))
    program = Program(70, Block("search", (Call(Block("iteration", (Call(chain),)), 3),)))
    text = find_backend(target).source(program)
    assert "gate chain_part2 " in text and "Cirq reads" not in text
    expected, found = [0] * 70, [0] * 70
    for gate in program.body.gates():
        expected[gate.qubits[-1]] ^= all(expected[qubit] for qubit in gate.qubits[:-1])
    for step in cirq.decompose(read("cirq", text)[1], keep=lambda op: op.gate in (cirq.X, cirq.CNOT)):
        *controls, flipped = (int(qubit.name[2:]) for qubit in step.qubits)
        found[flipped] ^= all(found[qubit] for qubit in controls)
    assert found == expected


def test_astronomical_repeats_are_one_loop_in_version_3_and_refused_in_2():
    import openqasm3

    layer = Block("layer", tuple(Gate("x", (qubit,)) for qubit in range(65)))
    program = Program(65, Block("search", (Call(layer, 3**20_000),)))
    loop = openqasm3.parse(find_backend("qasm3").source(program)).statements[-1]
    assert loop.set_declaration.end.value == 3**20_000 < 2 ** (loop.type.size.value - 1)
    with pytest.raises(LimitError, match="256 MB"):
        find_backend("qasm2").source(program)


def test_many_repeats_of_a_measurement_are_a_loop_in_version_3_and_refused_in_2():
    program = search(5, 4, 10**6, "and_store")
    (loop,) = (
        step for step in qiskit_load(find_backend("qasm3").source(program)).data if step.name == "for_loop"
    )
    assert len(loop.params[0]) == 10**6
    with pytest.raises(LimitError, match=r"(?s)the limit is 200,000.*qasm3"):
        find_backend("qasm2").source(program)


def test_text_cannot_run():
    backend = find_backend("qasm3")
    assert (backend.simulator, backend.max_qubits()) == (None, 0)
    with pytest.raises(BackendError, match="cannot run"):
        backend.run(search(1, 2, 1), 10)
    with pytest.raises(BackendError, match="no devices"):
        backend.device("any")
