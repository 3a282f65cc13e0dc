"""What the specification and the SDKs' writers mean by a text, and the cause given for a wrong oracle."""

import math

import numpy as np
import pytest

from groverc.check import verify_qasm
from groverc.errors import GrovercError
from groverc.frontend import parse
from support.qasm import THREE, TWO, meaning_of

AND = parse("a & b")


def equal_to(value, bits):
    return parse(f"var x: uint[{bits}]\nrequire x == {value}")


@pytest.mark.parametrize(
    ("text", "angle"),
    [
        (TWO + "qreg q[1]; u1(1/2) q;", 0.5),
        (TWO + "qreg q[1]; u1(-2^2 + 2^-1) q;", -3.5),
        (THREE + "qubit q; p(1/2*pi) q;", 0),
        (THREE + "qubit q; p(pi*1/2) q;", math.pi / 2),
        (THREE + "qubit q; p(7/2 + -7/-2 + 7 % 4) q;", 9),
        (THREE + "qubit q; p(2**3/3 + 2.0**-1) q;", 2.5),
        (THREE + "qubit q; p(floor(1.5)/2) q;", 0.5),
        (THREE + "qubit q; pow(1/2) @ z q;", 0),
        (THREE + "qubit q; const int n = 5; const float f = 5; p(n/2 + f/2) q;", 4.5),
        (THREE + "qubit q; const float[32] f = 16777217; p(f - 16777216) q;", 0),
        (THREE + "qubit q; gate g(a) r { p(a/2) r; } g(1) q;", 0.5),
        (THREE + "qubit q; for float f in {1, 3} { p(f/2) q; }", 2),
        (THREE + "qubit q; const int n = 1; gate g r { p(n) r; } for int n in {2} { g q; }", 1),
    ],
)
def test_an_expression_has_the_value_of_the_specification(text, angle):
    assert np.allclose(meaning_of(text), np.diag([1, np.exp(1j * angle)]))


def test_a_division_is_not_read_without_a_version():
    with pytest.raises(GrovercError, match="no `OPENQASM` line"):
        meaning_of("qreg q[1]; p(1/2) q;")


def test_a_file_decides_what_its_names_mean():
    toffoli = "gate rccx a,b,c { ccx a,b,c; } qreg q[3]; rccx q[0],q[1],q[2];"
    assert verify_qasm(AND, TWO + toffoli).proved
    assert verify_qasm(
        AND, TWO + "gate gphase(t) a,b { cu1(t) a,b; } qreg q[2]; gphase(pi) q[0],q[1];"
    ).proved
    assert not verify_qasm(AND, "OPENQASM 3; gate ccnot a,b,c { } qubit[3] q; ccnot q[0],q[1],q[2];").proved
    with pytest.raises(GrovercError, match="has no definition"):
        verify_qasm(AND, TWO + "opaque ccz a,b,c; qreg q[3]; x q[2]; ccz q[0],q[1],q[2]; x q[2];")


@pytest.mark.parametrize(
    ("body", "diagonal"),
    [
        ("h q[1]; cnot q[0], q[1]; h q[1]; i q[0];", [1, 1, 1, -1]),
        ("si q[0]; ti q[1]; ti q[1]; phaseshift(pi) q[1];", [1, -1j, 1j, 1]),
        ("h q[0]; v q[0]; cv q[1], q[0]; h q[0]; h q[1]; vi q[1]; h q[1];", [1, 1j, -1j, 1j]),
        ("cphaseshift00(pi) q[0], q[1]; cphaseshift01(pi/2) q[0], q[1];", [-1, 1, 1j, 1]),
        ("cphaseshift10(pi) q[0], q[1]; cphaseshift(pi/2) q[0], q[1];", [1, -1, 1, 1j]),
        ("\n#pragma braket verbatim\nbox { zz(pi) q[0], q[1]; }", [-1j, 1j, 1j, -1j]),
    ],
)
def test_brakets_gates(body, diagonal):
    assert np.allclose(meaning_of("OPENQASM 3.0; qubit[2] q;" + body), np.diag(diagonal))


@pytest.mark.parametrize("bits", [[0, 1, 1], [1, 0, 0, 1, 1]])
def test_pennylanes_export_is_proved(bits):
    import pennylane as qml

    tape = qml.tape.QuantumScript([qml.FlipSign(bits, range(len(bits)))])
    text = qml.to_openqasm(tape, wires=qml.wires.Wires(range(len(bits))), measure_all=False)
    value = sum(bit << i for i, bit in enumerate(bits))
    assert verify_qasm(equal_to(value, len(bits)), text).proved
    assert not verify_qasm(equal_to(value ^ 2, len(bits)), text).proved


@pytest.mark.parametrize(("width", "kind", "basis"), [(16, "phase", None), (9, "flip", ["rz", "sx", "cx"])])
def test_qiskits_mcx_without_ancillas_is_proved(width, kind, basis):
    from qiskit import QuantumCircuit, qasm2, transpile

    circuit = QuantumCircuit(width)
    around = circuit.h if kind == "phase" else circuit.id
    around(width - 1)
    circuit.mcx(list(range(width - 1)), width - 1, ctrl_state=(1 << width - 1) - 3)
    around(width - 1)
    if basis:
        circuit = transpile(circuit, basis_gates=basis, optimization_level=1, qubits_initially_zero=False)
    text, bits = qasm2.dumps(circuit), width - (kind == "flip")
    value = (1 << bits) - 3
    verdict = verify_qasm(equal_to(value, bits), text)
    assert (verdict.proved, verdict.kind) == (True, kind) and verdict.method != "amplitudes"
    assert verify_qasm(equal_to(value - 1, bits), text).code in (value, value - 1)


def test_a_fault_in_one_turn_of_an_mcx_is_found():
    from qiskit import QuantumCircuit, qasm2

    circuit = QuantumCircuit(8)
    circuit.mcx(list(range(7)), 7)
    text = qasm2.dumps(circuit)
    for right, wrong in (("crx(pi/16)", "crx(pi/17)"), ("cp(-pi/8)", "cp(pi/8)"), ("crx(pi)", "crx(-pi)")):
        assert not verify_qasm(equal_to(127, 7), text.replace(right, wrong, 1)).proved


def test_many_negligible_turns_add_up():
    verdict = verify_qasm(AND, THREE + "qubit[2] q; cz q[0], q[1]; pow(5000) @ rx(1.9e-6) q[0];")
    assert "q[0] is left in a superposition" in verdict.reason


@pytest.mark.parametrize(
    ("problem", "body", "cause"),
    [
        ("a & b", "ccx q[0],q[1],q[2]; cx q[2],q[4]; ccx q[0],q[1],q[2];", "with --output q[4] the"),
        ("a & b", "ccx q[1],q[2],q[0];", "with --output q[0] the"),
        ("a & b", "x q[3]; h q[3]; ccx q[0],q[1],q[3];", "with --output q[3] the"),
        ("a & b & ~c", "x q[0]; ccz q[0],q[1],q[2]; x q[0];", "with --inputs q[2:0] the"),
        ("a & b", "cp(3.14) q[0],q[1];", "3.14 on line 4 is a rounded π; with `pi` the"),
        ("a & b", "ry(1.5708) q[1]; cx q[0],q[1]; ry(-pi/2) q[1];", "rounded π/2; with `pi/2` the"),
        ("a & b", "cp(2.356) q[0],q[1]; cp(0.785) q[0],q[1];", "with `3*pi/4` and `pi/4` the"),
        ("a & b", "rx(3.141) q[3]; x q[3]; ccx q[0],q[1],q[3];", "with `pi` and --output q[3] the"),
        ("a & b", "pow(2) @ cp(1/2*pi) q[0],q[1];", "1/2 on line 4 is 0 in OpenQASM 3; with `1.0/2` the"),
    ],
)
def test_a_wrong_oracle_gets_its_cause(problem, body, cause):
    verdict = verify_qasm(parse(problem), THREE + "qubit[5] q;\n" + body)
    assert not verdict.proved and verdict.reason.endswith(cause + " oracle is proved")


def test_no_change_is_advised_that_would_not_help():
    verdict = verify_qasm(AND, THREE + "qubit[4] q;\ncx q[0], q[3]; p(3.14) q[0];")
    assert verdict.reason.endswith("; 3.14 on line 4 is a rounded π") and "--" not in verdict.reason
