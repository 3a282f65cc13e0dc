import numpy as np
import pytest

from groverc.circuit.gates import GATES
from groverc.errors import GrovercError
from groverc.layout import Unknown
from groverc.search.starts.start import START_GATES, domain_start, make_start
from groverc.search.starts.vector import start_vector


@pytest.mark.parametrize("size", [*range(2, 35), 1000])
def test_domain_start_is_uniform_over_valid_codes(size):
    bits = (size - 1).bit_length()
    start = domain_start([Unknown("x", "range", 0, bits, size)], bits)
    assert np.allclose(start_vector(start), (np.arange(1 << bits) < size) / np.sqrt(size))
    assert sum(gate.name == "cx" for gate in start.gates) <= 2 * bits


def test_codes_are_numbered_without_the_spare_ones():
    unknowns = [
        Unknown("a", "range", 0, 2, 3, (2,)),
        Unknown("k", "range", 4, 0, 1),
        Unknown("b", "bool", 4, 1, 2),
    ]
    start = domain_start(unknowns, 5)
    assert start.states == 18
    assert [start.code_at(i) for i in range(18)] == list(np.flatnonzero(abs(start_vector(start)) > 1e-9))


def test_every_start_gate_matches_qiskit():
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Statevector

    steps = [("ry", qubit, 0.4 + qubit) for qubit in range(3)]
    for name in START_GATES:
        steps += [(name, *(2, 0, 1)[: GATES[name].arity], *[0.7] * GATES[name].takes_angle), ("h", 1)]
    start = make_start(steps, [], 3)
    circuit = QuantumCircuit(3)
    for name, qubits, angle in start.gates:
        getattr(circuit, name)(*[angle] * GATES[name].takes_angle, *qubits)
    assert np.allclose(start_vector(start), Statevector(circuit).data)


@pytest.mark.parametrize(
    "start", ["even", 3, [("rx", 0, 1.0)], [("h", 2)], [("cx", 0, 0)], [("ry", 0)], [("h", "0")], ["h"], [()]]
)
def test_a_bad_start_is_refused(start):
    with pytest.raises(GrovercError):
        make_start(start, [], 2)


def test_a_start_from_openqasm_or_an_sdks_circuit():
    import cirq
    from qiskit import QuantumCircuit, qasm3
    from qiskit.quantum_info import Statevector

    theirs = QuantumCircuit(3)
    theirs.h([0, 1])
    theirs.u(0.3, 1.1, -2.0, 2)
    theirs.cu(2.3, 0.4, 0.9, 0.5, 0, 2)
    theirs.cy(1, 0)
    theirs.cp(0.7, 2, 1)
    theirs.ccx(0, 2, 1)
    theirs.sx(1)
    a, _, c = qubits = cirq.LineQubit.range(3)
    gapped = cirq.Circuit(cirq.rx(0.7)(c), cirq.CNOT(c, a) ** 0.3)
    for start, expected in (
        (theirs, Statevector(theirs).data),
        (qasm3.dumps(theirs), Statevector(theirs).data),
        (gapped, gapped.final_state_vector(qubit_order=qubits[::-1])),
    ):
        assert abs(np.vdot(start_vector(make_start(start, [], 3)), expected)) == pytest.approx(1)


@pytest.mark.parametrize("body", ["qreg q[3];", "qreg q[1]; reset q;", "qreg q[1]; what q;"])
def test_bad_openqasm_is_refused(body):
    with pytest.raises(GrovercError):
        make_start(f'OPENQASM 2.0; include "qelib1.inc"; {body}', [], 2)
