"""The Braket target. What needs Amazon's SDK is skipped without it; `make test` runs it all."""

import json
import math
import re
import socket
import sys
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import groverc
from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.cli import main
from groverc.errors import BackendError, GrovercError, LimitError
from groverc.plugin import find_backend
from support.gate_programs import UNITARY_ROWS, gates, search, state, unitary

LOPSIDED = "var x: uint[3]\nvar flag: bool\nrequire x == 3 and not flag\n"
ANSWER = {"x": 3, "flag": False}
"""Qubits 0 to 3 are 1100. Backwards, that is x = 4 and a set flag."""
SUM = "var a, b: uint[3]\nrequire a + b == 9 and a < b\n"
DEVICE_STATEMENT = re.compile(
    r"OPENQASM 3\.0;|qubit\[\d+\] q;|bit\[\d+\] result;|result\[\d+\] = measure q\[\d+\];"
    r"|(i|x|z|h|s|si|t|ti|cz|cnot|ccnot|(ry|c?phaseshift)\([-\d.epi/]+\)) q\[\d+\](,q\[\d+\])*;"
)


@pytest.fixture
def backend():
    return find_backend("braket")


@pytest.fixture
def simulate(monkeypatch):
    """Runs text or a circuit on the local simulator. Any connection or AWS session fails the test instead."""

    def refuse(*arguments, **options):
        pytest.fail("the tests must not reach for AWS or the network")

    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    for name in ("connect", "connect_ex", "sendto"):
        monkeypatch.setattr(socket.socket, name, refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    # Credentials and regions are all looked up through this class.
    monkeypatch.setattr(pytest.importorskip("botocore.session").Session, "__init__", refuse)
    simulator = pytest.importorskip("braket.devices").LocalSimulator("braket_sv")
    text = pytest.importorskip("braket.ir.openqasm").Program

    def simulate(task, shots):
        return simulator.run(text(source=task) if isinstance(task, str) else task, shots=shots).result()

    return simulate


def lowest_first(array, width):
    """Braket has qubit 0 in the highest bit of an index."""
    order = [int(f"{index:0{width}b}"[::-1], 2) for index in range(1 << width)]
    return np.asarray(array)[np.ix_(*[order] * np.ndim(array))]


def close(a, b):
    return np.allclose(a, b, rtol=0, atol=1e-12)


def statements(text):
    return [line for line in text.splitlines() if line and not line.startswith("//")]


def test_only_statements_that_devices_take(backend):
    rows = (Gate(name, (2, 0, 3)[: row.arity], 1e-7 * row.takes_angle) for name, row in GATES.items())
    body = Block("search", (Call(Block("rows", tuple(rows), phase=0.3), 2),))
    lines = statements(backend.source(Program(5, body, (3, 1), notes=("one\nx q[0];\rreset q;",))))
    assert [line for line in lines if not DEVICE_STATEMENT.fullmatch(line)] == []
    assert lines[3:5] == ["i q[1];", "i q[4];"]
    assert lines[-2:] == ["result[0] = measure q[3];", "result[1] = measure q[1];"]


@pytest.mark.parametrize("optimize", ["cx", "t"])
def test_verify_reads_the_oracle(optimize, tmp_path):
    problem, other, oracle = (str(tmp_path / name) for name in ("sum.gq", "other.gq", "oracle.qasm"))
    (tmp_path / "sum.gq").write_text(SUM)
    (tmp_path / "other.gq").write_text(SUM.replace("9", "8"))
    options = ["--target", "braket", "--emit", "phase-oracle", "--optimize", optimize, "-o", oracle]
    written = CliRunner().invoke(main, ["compile", problem, *options])
    for text in (written.output, (tmp_path / "oracle.qasm").read_text()):
        assert ("erasing measurement is written as a Toffoli" in text) == (optimize == "t")
    assert CliRunner().invoke(main, ["verify", problem, "--oracle", oracle]).exit_code == 0
    assert CliRunner().invoke(main, ["verify", other, "--oracle", oracle]).exit_code == 1


def test_limits_come_before_the_sdk(backend):
    endless = search(5, 3, 2**64)
    for attempt in (backend.source, backend.build, lambda program: backend.run(program, 1)):
        with pytest.raises(LimitError, match="would unroll about 2") as refusal:
            attempt(endless)
        assert "--flat" not in str(refusal.value)
    with pytest.raises(LimitError, match="can hold"):
        backend.run(replace(search(5, 3, 1), width=60), 1)


def test_a_missing_sdk_names_the_extra(backend, monkeypatch):
    for module in ("braket.circuits", "braket.devices"):
        monkeypatch.setitem(sys.modules, module, None)
    for attempt in (backend.build, lambda program: backend.run(program, 1)):
        with pytest.raises(BackendError, match=r"groverc\[braket\]"):
            attempt(search(5, 3, 1))


def test_saved_bits_may_be_strings():
    saved = {"measurements": [["1", "0"]] * 3, "measuredQubits": [0, 1]}
    assert groverc.decode(groverc.parse("var x: uint[2]\nrequire x == 1"), saved).solutions == [{"x": 1}]


def test_every_row_of_the_gate_table(backend, simulate):
    for name in UNITARY_ROWS:
        gate = Gate(name, (2, 0, 3)[: GATES[name].arity], -0.123456789012345 * GATES[name].takes_angle)
        program = Program(5, Block("oracle", (gate,)))
        assert close(lowest_first(backend.build(program).to_unitary(), 5), unitary(program)), name


def test_states_are_exact_with_their_global_phase(backend, simulate):
    programs = [replace(search(0b10110, 5, 2, store), measured=()) for store in ("rccx", "and_store")]
    programs.append(Program(2, Block("sign", (), phase=math.pi)))
    for angle in (math.pi, -math.pi / 4, 1e-7, 2.5):
        turns = (Gate("p", (1,), angle), Gate("ry", (0,), angle), Gate("cp", (0, 1), angle))
        steps = (*gates("h", (0, 1)), Call(Block("turn", turns, phase=angle), 3))
        programs.append(Program(3, Block("oracle", steps, phase=0.1)))
    for program in programs:
        (found,) = simulate(backend.source(program) + "#pragma braket result state_vector\n", 0).values
        assert close(lowest_first(found, program.width), state(program))


def test_a_measured_subset_among_idle_qubits_and_users_text(backend, simulate):
    notes = ("é ∧ */ $0 /*\nx q[1];\u2028x q[1];", "#pragma braket result state_vector", "a.qasm")
    program = Program(6, Block("search", gates("x", (2, 4))), (4, 1, 3), notes=notes)
    for task in (backend.source(program), backend.build(program)):
        result = simulate(task, 5)
        assert (result.measured_qubits, result.measurement_counts) == ([4, 1, 3], {"100": 5})
    assert backend.run(program, 5) == {0b001: 5}


def test_a_lopsided_problem_decodes_as_it_runs(simulate, tmp_path):
    from braket.default_simulator import StateVectorSimulator
    from braket.ir.openqasm import Program as Text

    problem = groverc.parse(LOPSIDED)
    circuit = groverc.compile(problem).search()
    for name in ("builtin", "braket"):
        assert groverc.run(problem, backend=name, seed=1).solutions == [ANSWER]
    result = simulate(circuit.source("braket"), 200)
    saved = StateVectorSimulator().run(Text(source=circuit.source("braket")), shots=200).json()
    (tmp_path / "results.json").write_text(saved)
    chances = {"measurements": None, "measurementProbabilities": result.measurement_probabilities}
    for counts, order in [
        (result, None),
        (simulate(circuit.to("braket"), 200), None),
        (result.measurement_counts, "braket"),
        (tmp_path / "results.json", None),
        (json.loads(saved) | chances, None),
    ]:
        decoded = groverc.decode(problem, counts, order=order)
        # 0.96 is expected, and these shots take no seed: 0.75 is 15 standard errors below.
        assert (decoded.solutions, decoded.shots) == ([ANSWER], 200) and decoded.success_rate > 0.75
    with pytest.raises(GrovercError, match="in braket's format"):
        groverc.decode(problem, result, order="qiskit")


def test_counting_measures_its_own_qubits(backend, simulate):
    problem = groverc.parse("var x: uint[2]\nrequire x == 1")
    program = groverc.compile(problem).counting(3).program
    expected = np.zeros(8)
    for index, amplitude in enumerate(state(program)):
        code = sum((index >> qubit & 1) << bit for bit, qubit in enumerate(program.measured))
        expected[code] += abs(amplitude) ** 2
    counts = backend.run(program, 100_000, seed=1)
    assert np.allclose([counts.get(code, 0) / 100_000 for code in range(8)], expected, atol=0.01)
    assert counts == backend.run(program, 100_000, seed=1) != backend.run(program, 100_000, seed=2)
    with pytest.raises(GrovercError, match="counting circuit"):
        groverc.decode(problem, simulate(backend.source(program), 5))
