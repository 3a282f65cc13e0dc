"""The in-place oracle as a user meets it: how a result is stored, the refusals, the targets and `verify`."""

import re
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import groverc
from groverc.circuit.gates import Gate
from groverc.cli import main
from groverc.compiler import compiled
from groverc.errors import InternalError
from support.qasm import THREE

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]


def program(declarations, result):
    names = ", ".join(re.findall(r"(?:var|,) ([a-z])\b", declarations))
    return f"{declarations}\ndef f({names}):\n    return {result}"


def oracle_of(declarations, result, **options):
    return groverc.Oracle(groverc.parse(program(declarations, result)), **options)


def run(circuit, code):
    for gate in circuit.program.body.gates():
        *controls, target = gate.qubits
        code ^= all(code >> qubit & 1 for qubit in controls) << target
    return code


@pytest.mark.parametrize(
    ("declarations", "result", "images"),
    [
        ("var x: uint[2]", "x + 1 if x < 3 else 0", [1, 2, 3, 0]),
        ("var x: int[2]", "~x", [3, 2, 1, 0]),
        ("var x: 1..3", "4 - x", [2, 1, 0, 3]),
        ("var x: ['a', 'b', 'c']", "'c' if x == 'a' else 'a' if x == 'b' else 'b'", [2, 0, 1, 3]),
        ("var x: [(0, 1), (1, 0)]", "x[1], x[0]", [1, 0]),
        ("var a: bool; var b: uint[2]", "b, a", [0, 4, 1, 5, 2, 6, 3, 7]),
        ("var a: bool; var b: uint[2]", "a, b + a if b + a < 4 else 0", [0, 3, 2, 5, 4, 7, 6, 1]),
        ("var x: uint[2]", "[x >> 1, 1 if x % 2 else x - x // 2 * 2]", [0, 2, 1, 3]),
        ("var x[2]: bool", "2 * x[0] + x[1]", [0, 2, 1, 3]),
        ("var x[2]: 0..2", "x[::-1]", [0, 4, 8, 3, 1, 5, 9, 7, 2, 6, 10, 11, 12, 13, 14, 15]),
        ("var x: 0..2", "[1, 2, 0][x]", [1, 2, 0, 3]),
    ],
)
def test_how_a_result_is_stored(declarations, result, images):
    circuit = oracle_of(declarations, result, gates="toffoli").in_place("f")
    assert [run(circuit, code) for code in range(len(images))] == images


def test_a_goal_or_a_netlist_stands_in_for_a_function(tmp_path):
    goal = groverc.Oracle(groverc.parse("var x: uint[3]\nminimize 3 * x % 8"), gates="toffoli").in_place()
    assert [run(goal, x) for x in range(8)] == [3 * x % 8 for x in range(8)]
    (tmp_path / "swap.aag").write_text("aag 2 2 0 2 0\n2\n4\n5\n2\n")
    netlist = groverc.Oracle(groverc.load(tmp_path / "swap.aag"), gates="toffoli").in_place()
    assert [run(netlist, x) for x in range(4)] == [1, 3, 0, 2]
    with pytest.raises(groverc.GrovercError, match="needs a goal, a function or a netlist"):
        groverc.Oracle(groverc.parse("a & b")).in_place()


@pytest.mark.parametrize(
    ("bits", "result"),
    [
        (4, "x * x % 16"),
        (4, "x >> 1"),
        (64, "x ^ (x << 3 | x >> 61) % 2**64"),
        (40, "x * x % 2**40"),
        (32, "x ^ (x == 0x12345678) << 31"),
    ],
)
def test_the_two_inputs_that_are_shown_have_one_value(bits, result):
    with pytest.raises(groverc.GrovercError, match="no bijection") as refusal:
        oracle_of(f"var x: uint[{bits}]", result).in_place("f")
    first, second = map(int, re.findall(r"for x = (\d+)", str(refusal.value)))
    assert first != second
    assert eval(result, {"x": first}) == eval(result, {"x": second})


@pytest.mark.parametrize(
    ("declarations", "result", "message"),
    [
        ("var x: uint[4]", "x + 1", "for x = 15, f() has a result that the 4 qubits of the unknowns cannot"),
        ("var x: 0..2", "x + 1", "for x = 2, f() has a result that"),
        ("var x: uint[32]", "x if x != 77777777 else -1", "for x = 77777777, f() has a result that"),
        ("var x: uint[2]", "[1, 2, 0][x]", "for x = 3, f() raises"),
        ("var x: uint[2]", "'a'", "a string cannot take the place of a number"),
        ("var a, b: uint[3]", "a ^ b", "return a new value for every unknown"),
        ("var x: 0..10006", "7 * x % 10007", "is a bijection, but no in-place circuit was found"),
    ],
)
def test_refusals(declarations, result, message):
    with pytest.raises(groverc.GrovercError, match=re.escape(message)):
        oracle_of(declarations, result).in_place("f")


def test_it_says_so_when_the_solver_gives_up(monkeypatch):
    monkeypatch.setattr("groverc.check.collisions._CONFLICTS", 1)
    with pytest.raises(groverc.LimitError, match="neither shown to be a bijection nor refuted"):
        oracle_of("var x: uint[20]", "7 * x % 1000003 if x < 1000003 else x").in_place("f")


@pytest.mark.parametrize("extra", [("cx", (0, 1)), ("z", (2,)), ("cx", (3, 24))])
def test_a_wrong_circuit_is_never_handed_out(extra, monkeypatch):
    build = compiled.in_place_oracle

    def faulty(*arguments):
        oracle = build(*arguments)
        block = replace(oracle.block, steps=(*oracle.block.steps, Gate(*extra)))
        return replace(oracle, block=block, width=oracle.width + 1)

    monkeypatch.setattr(compiled, "in_place_oracle", faulty)
    with pytest.raises(InternalError, match="wrong oracle"):
        oracle_of("var x: uint[24]", "3 * x % 2**24").in_place("f")


def test_a_toffoli_in_clifford_t_is_read_whole_unless_a_gate_of_it_is_wrong():
    oracle = oracle_of("var a, b, c: bool", "a, b, c ^ a & b", gates="clifford+t")
    lines = oracle.in_place("f").source(flat=True).split("\n")
    assert oracle.verify("in-place", function="f", qasm="\n".join(lines)).method == "structural"
    turns = [i for i, line in enumerate(lines) if line.startswith("t ")]
    assert len(turns) == 4
    for i in turns:
        changed = "\n".join([*lines[:i], f"inv @ {lines[i]}", *lines[i + 1 :]])
        assert oracle.verify("in-place", function="f", qasm=changed).counterexample


def test_an_sdk_finds_the_permutation_and_no_phase():
    quantum_info = pytest.importorskip("qiskit.quantum_info")
    circuit = oracle_of("var x: uint[4]", f"{SBOX}[x]").in_place("f")
    unitary = quantum_info.Operator(circuit.to("qiskit")).data
    assert np.allclose(unitary[SBOX, range(16)], 1)


@pytest.mark.parametrize(
    ("gates", "layout", "reason"),
    [
        ("cx q[0], q[1]; x q[0];", {}, None),
        ("cx q[0], q[1]; x q[0]; swap q[0], q[2];", {"output": "2,1"}, None),
        ("cx q[1], q[0]; x q[1];", {"inputs": "1,0"}, None),
        ("x q[0];", {}, "x = 1 becomes x = 0, but should become x = 2"),
        ("cx q[0], q[1]; x q[0]; cx q[0], q[2];", {}, "ancilla q[2] is left at 1"),
        ("cx q[0], q[1]; x q[0]; cx q[0], q[2];", {"output": "2,1"}, "q[0] is left at 1"),
        ("cx q[0], q[1]; x q[0]; cz q[0], q[1];", {}, "x = 2 picks up the phase"),
    ],
)
def test_verifying_the_circuit_of_another(gates, layout, reason):
    oracle = oracle_of("var x: uint[2]", "(x + 1) % 4")
    verdict = oracle.verify("in-place", function="f", qasm=f"{THREE}qubit[3] q;\n{gates}", **layout)
    assert verdict.proved if reason is None else reason in verdict.reason


@pytest.mark.parametrize(
    ("target", "options"), [("qasm3", ("--optimize", "t")), ("qasm2", ("--gates", "clifford+t"))]
)
def test_what_the_command_writes_is_proved(target, options, tmp_path):
    source, written = tmp_path / "f.gq", tmp_path / "f.qasm"
    source.write_text(program("var x: uint[6]", "5 * x % 64"))
    common = [str(source), "--emit", "in-place-oracle", "--function", "f", *options]
    assert CliRunner().invoke(main, ["compile", *common, "--target", target, "-o", written]).exit_code == 0
    assert CliRunner().invoke(main, ["verify", *common, "--oracle", written]).exit_code == 0
    source.write_text(program("var x: uint[6]", "7 * x % 64"))
    assert CliRunner().invoke(main, ["verify", *common, "--oracle", written]).exit_code == 1
    source.write_text(program("var x: uint[6]", "6 * x % 64"))
    assert CliRunner().invoke(main, ["compile", *common]).exit_code == 2
