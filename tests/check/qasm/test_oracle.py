import os
import random
from pathlib import Path

import numpy as np
import pytest

from groverc.check import verify_qasm
from groverc.check.qasm import causes
from groverc.check.qasm.gates import STANDARD
from groverc.circuit.program import Program
from groverc.errors import GrovercError
from groverc.frontend import parse
from groverc.synth import Options, phase_oracle, value_oracle
from groverc_qasm import Qasm2Backend, Qasm3Backend
from support.qasm import THREE, TWO, matrix_of, meaning_of

AND = parse("a & b")
TOFFOLI = """gate tof a,b,c { h c; cx b,c; tdg c; cx a,c; t c; cx b,c; tdg c; cx a,c; t b; t c; h c;
cx a,b; t a; tdg b; cx a,b; }
"""


def emitted(synthesis, backend):
    return backend().source(Program(synthesis.width, synthesis.block))


@pytest.mark.parametrize(("backend", "objective"), [(Qasm2Backend, "cx"), (Qasm3Backend, "t")])
def test_the_one_input_on_which_two_comparisons_differ(backend, objective, monkeypatch):
    monkeypatch.setattr(causes, "_MOST_OUTPUTS", 2)  # each ancilla in turn would be tried as the output
    c = 0x9E3779B97F
    built, claimed = (parse(f"var x: uint[40]\nrequire x {sign} {c}") for sign in ("<=", "<"))
    phase = phase_oracle(built.graph, built.predicate, Options(objective))
    flip = value_oracle(built.graph, [built.predicate], Options(objective))
    for kind, synthesis in (("phase", phase), ("flip", flip)):
        text = emitted(synthesis, backend)
        assert verify_qasm(built, text).proved
        verdict = verify_qasm(claimed, text)
        assert (verdict.kind, verdict.counterexample) == (kind, {"x": c})
        assert verdict.reason == f"x = {c} is marked, but line 2 rejects it"


@pytest.mark.parametrize(
    "formula", ["(a | ~b) & (c ^ d)", "a & b & ~c & d & e & ~f & g", "(a & b) | (c & d) | ~e"]
)
def test_qiskits_own_oracle_is_accepted(formula):
    from qiskit import QuantumCircuit, qasm2, qasm3, transpile
    from qiskit.circuit.library import PhaseOracleGate

    gate = PhaseOracleGate(formula)
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    lowered = transpile(circuit, basis_gates=["u", "cx"], qubits_initially_zero=False, seed_transpiler=1)
    for text in (qasm2.dumps(circuit), qasm3.dumps(circuit), qasm2.dumps(lowered)):
        assert verify_qasm(parse(formula), text).proved
        assert not verify_qasm(parse(formula.replace("~", "")), text).proved


@pytest.mark.skipif("GROVERC_PUBLIC_DATA" not in os.environ, reason="needs the public data")
def test_the_oracle_of_a_published_search():
    lines = (Path(os.environ["GROVERC_PUBLIC_DATA"]) / "qasm/sat_n7.qasm").read_text().splitlines()
    start = lines.index("x conj[0];")
    text = "\n".join(lines[: lines.index("h var[1];")] + lines[start : lines.index("h var[1];", start) - 2])
    text += "\nx var[1];\nx var[2];\n"
    problem = parse("(a | b) & (a | ~b) & (~a | b)")
    layout = {"inputs": "var[1],var[2]", "output": "var[0]"}
    verdict = verify_qasm(problem, text, **layout)
    assert verdict.reason.startswith("ancilla conj[0] is left at 1 for a = ")
    assert verify_qasm(problem, text + "x conj;", **layout).proved


@pytest.mark.parametrize("name", sorted(set(STANDARD) - {"-"}))
def test_a_standard_gate_has_qiskits_matrix(name):
    from qiskit import qasm2
    from qiskit.circuit.library import get_standard_gate_name_mapping
    from qiskit.quantum_info import Operator

    known = {key: gate.base_class for key, gate in get_standard_gate_name_mapping().items()}
    known |= {row.name: row.constructor for row in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
    angles = [1, 0.3, -2.1, 0.8][: STANDARD[name].angles]
    arity = STANDARD[name].arity
    expected = Operator(known[{"U": "u", "CX": "cx", "phase": "p", "cphase": "cp"}.get(name, name)](*angles))
    assert np.allclose(matrix_of(STANDARD[name].parts(*angles), arity), expected.data)


def test_modifiers_mean_what_they_mean_to_qiskit():
    from qiskit import qasm3
    from qiskit.quantum_info import Operator

    text = THREE + (
        "gate g(t) a, b { rx(t) a;"
        "gphase(t / 2); cy a, b; }\nqubit[4] q;\nctrl @ inv @ g(0.4) q[2], q[0], q[1];"
        "negctrl(2) @ pow(0.5) @ x q[0], q[3], q[1]; pow(-2) @ g(0.84) q[3], q[-2];"
        + "pow(0.3) @ ry(1) q[0]; ctrl @ rz(pi / 3) q[1], q[2]; pow(0.25) @ z q;"
    )
    assert Operator(meaning_of(text)).equiv(Operator(qasm3.loads(text)))


def test_random_circuits_get_the_verdict_of_their_matrix():
    rng = random.Random(3)
    pool = [
        "x",
        "z",
        "h",
        "t",
        "s",
        "y",
        "sx",
        "ry(1)",
        "rz(pi / 2)",
        "cx",
        "cx",
        "cz",
        "ccx",
        "swap",
        "rccx",
    ]
    problem, verdicts = parse("a & b | c & False"), []
    for _ in range(80):
        calls = []
        for name in rng.choices(pool, k=rng.randrange(8)):
            modifier = rng.choice(["", "", "", "ctrl @ ", "negctrl @ ", "pow(2) @ "])
            qubits = rng.sample(range(4), STANDARD[name.split("(")[0]].arity + ("ctrl" in modifier))
            calls.append(f"{modifier}{name} {', '.join(f'q[{qubit}]' for qubit in qubits)};")
        undo = [f"inv @ {call}" for call in reversed(calls)]
        at = rng.randrange(len(undo) + 1)
        undo[at : at + 2] = undo[at : at + 2][::-1]
        text = THREE + "qubit[4] q;" + " ".join([*calls, *undo, "cz q[0], q[1];"])
        actual = meaning_of(text)[:, :8]
        verdicts.append(np.allclose(actual, actual[0, 0] * np.eye(16, 8) * [1, 1, 1, -1, 1, 1, 1, -1]))
        assert verify_qasm(problem, text).proved == verdicts[-1], text
    assert 10 < sum(verdicts) < 75


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (TWO + "qreg q[2]; h q[1]; cx q[0],q[1]; h q[1];", "phase"),
        (TWO + "qreg q[2]; rz(pi/2) q; cx q[0],q[1]; rz(-pi/2) q[1]; cx q[0],q[1];", "phase"),
        (TWO + "qreg q[2]; cu1(2^2*pi/4) q[0],q[1]; barrier q;", "phase"),
        (TWO + "qreg q[2]; cu1(3.141593) q[0],q[1];", "phase"),
        (TWO + "qreg input[2]; qreg output[1]; ccx input[0],input[1],output;", "flip"),
        (TWO + TOFFOLI + "qreg q[4]; tof q[0],q[1],q[3]; cx q[3],q[2]; tof q[1],q[0],q[3];", "flip"),
        (TWO + "qreg q[3]; x q[2]; h q[2]; ccx q[0],q[1],q[2]; h q[2]; x q[2];", "phase"),
        (TWO + "qreg q[3]; x q[2]; h q[2]; ccx q[0],q[1],q[2];", "phase"),
        (TWO + TOFFOLI + "qreg q[3]; x q[2]; h q[2]; tof q[0],q[1],q[2];", "phase"),
        (TWO + "qreg q[3]; h q[2]; z q[2]; ccx q[0],q[1],q[2];", "phase"),
        (TWO + "qreg q[2]; h q; cx q[0],q[1]; h q; h q[0]; h q[0]; cx q[1],q[0]; cz q[0],q[1];", "phase"),
        (TWO + "qreg q[4]; x q[2]; x q[3]; c3x q[0],q[1],q[3],q[2]; reset q[3]; x q[2];", "flip"),
        (THREE + "qubit a; qubit b; ctrl(2) @ gphase(π) a, b; gphase(1);", "phase"),
        (THREE + "qubit[3] q; x q[0:1]; negctrl(2) @ x q[0], q[1], q[2]; x q[{0, 1}];", "flip"),
        (
            THREE + "const int n = 4; qubit[2] q; let r = q[1]; for int i in [1:n] { ctrl @ t q[0], r; }",
            "phase",
        ),
        (
            THREE + "qubit[3] q; bit c; ccx q[0], q[1], q[2]; z q[2]; h q[2]; c = measure q[2]; reset q[2];"
            "if (c) { cz q[0], q[1]; }",
            "phase",
        ),
    ],
)
def test_the_ways_people_write_an_and(text, kind):
    verdict = verify_qasm(AND, text)
    assert (verdict.proved, verdict.kind) == (True, kind)
    assert verify_qasm(parse("a & ~b"), text).reason.startswith("a = True")


def test_a_wide_chain_of_decomposed_toffolis_is_proved():
    rng = random.Random(0)
    chain = [(f"w[{i - 1}]" if i else "x[0]", f"x[{i + 1}]", f"w[{i}]") for i in range(39)]
    calls = ["tof {},{},{};".format(*rng.sample(row[:2], 2), row[2]) for row in chain + chain[::-1]]
    text = TWO + TOFFOLI + "qreg x[40]; qreg w[39];" + "\n".join([*calls[:39], "z w[38];", *calls[39:]])
    assert verify_qasm(parse("var x[40]: bool\nrequire all(x)"), text, timeout=20).proved


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("rccx q[0],q[1],q[2];", "picks up the phase"),
        ("cz q[0],q[1]; ccx q[0],q[1],q[2]; reset q[2];", "ancilla q[2] is not cleanly erased on line 4"),
        ("ccx q[0],q[1],q[2]; z q[2]; h q[2]; measure q[2] -> c[0]; if (c==1) x q[2];", "not cleanly erased"),
        ("cu1(3.14) q[0],q[1];", "a = True, b = True picks up the phase 3.14 instead of π"),
    ],
)
def test_a_subtle_fault_is_found(body, reason):
    assert reason in verify_qasm(AND, TWO + "qreg q[3]; creg c[1];\n" + body).reason


def test_qubits_can_be_named(tmp_path):
    path = tmp_path / "oracle.qasm"
    path.write_bytes(
        b"\xef\xbb\xbf" + (TWO + "qreg y[1];\r\nqreg in[2]; x in[0]; ccx in[0],in[1],y; x in[0];").encode()
    )
    problem = parse("a & ~b")
    for inputs in ("in[1], in[0]", "in[1:0]", [2, 1]):
        assert verify_qasm(problem, path, inputs=inputs).proved
    assert not verify_qasm(problem, str(path), output="y").proved
    for inputs, message in (
        ("in[2]", "no qubit `in\\[2\\]`"),
        ("y", "2 input qubits, not 1"),
        ("1,1", "twice"),
    ):
        with pytest.raises(GrovercError, match=message):
            verify_qasm(problem, path, inputs=inputs)
    with pytest.raises(GrovercError, match="cannot read the file"):
        verify_qasm(problem, tmp_path / "missing.qasm")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("magic q[0];", "cannot reason about `magic`"),
        ("gate g a { g a; } g q[0];", "in terms of itself"),
        ("c = measure q[0];", "cannot reason about `measure`"),
        ("h q[0]; c = measure q[0];", "not put back to 0"),
        ("if (c) x q[0];", "cannot reason about `x` under this condition"),
        ("while (c) { x q[0]; }", "cannot reason about this statement"),
        ("ctrl @ U(1, 2, 3) q[0], q[1];", "tools differ"),
        ("h q[0]; cx q[0], q[1]; h q[1]; h q[1]; cx q[0], q[1]; h q[0];", "cannot reason about `h` on q[0]"),
        ("x q[40];", "index 40 is outside `q`"),
        ("x r[0];", "`r` is not declared"),
        ("cx q[0], q[0];", "used twice"),
        ("cx q[0];", "takes 0 angles and 2 qubits"),
        ("rz(1 / 0) q[0];", "division by zero"),
        ("rz(theta) q[0];", "`theta` is not a constant"),
        ("x q[0]", "unexpected end of file"),
        ("x q[0] `;", "no meaning"),
        ('include "mine.inc";', "can be included"),
        ("pow(1000000000) @ x q[0];", "more than 2,000,000 gates"),
        ("gate g a { reset a; }", "non-unitary"),
        ("rz(-1 / 2) q[0];", "which way `-1 / 2` rounds"),
        ("rz(-1 % 3) q[0];", "which way `-1 % 3` rounds"),
        ("rz(2 ** -1) q[0];", "negative power"),
        ("rz(2 ** 2 ** 99) q[0];", "does not fit"),
        ("rz(2 ^ 2) q[0];", "write `**`"),
        ("rz(1e17) q[0];", "too large"),
        ("for int i in [1:2] { rz(i / 2) q[0]; }", "loop variable"),
        ("const int[4] n = 8;", "8 does not fit `int[4]`"),
        ("const uint n = 1; rz(n - 2) q[0];", "-1 does not fit `uint`"),
        ("for uint[2] i in [0:4] { x q[i]; }", "4 does not fit `uint[2]`"),
        ("const angle[2] a = 1;", "types `int`, `uint` and `float`"),
        ("const int n = 1; const int n = 2;", "declared twice"),
        ("x q[-41:2];", "index -41 is outside"),
        ("for int i in [1:1] { let r = q[i]; } x r;", "`r` is not declared"),
        ("gate g a { rz(i) a; } for int i in [1:1] { g q[0]; }", "`i` is not a constant"),
        ("gate g a, a { x a; }", "have one name"),
        ("rccx q[0], q[1], q[2]; gate rccx a, b, t { }", "defined after it was used"),
        ("pow(0.5) @ p(3 * pi) q[0];", "tools differ on a fractional power"),
        ("cnot q[0], q[1];", "has no definition"),
        ("#pragma braket unitary([[0, 1], [1, 0]]) q[0]", "acts on qubits"),
    ],
)
def test_what_cannot_be_read_is_named_with_its_line(statement, message, capsys):
    problem = parse("var x: uint[40]\nrequire x < 0")
    with pytest.raises(GrovercError) as caught:
        verify_qasm(problem, THREE + "qubit[40] q; bit c;\n" + statement)
    assert message in str(caught.value) and caught.value.diagnostic.place.line == 4
    assert capsys.readouterr().err == ""
