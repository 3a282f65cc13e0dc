"""A newcomer's likely missteps, and what groverc says to each."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from groverc.cli import main

X = ("-e", "var x: uint[6]", "-e")
TRIPLES = ("-e", "var a, b, c: 1..15", "-e", "require a*a + b*b == c*c and a < b")


def cli(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), prog_name="groverc")
    assert result.exit_code == status, result.output
    return result


def test_a_wide_search_for_an_sdk_names_the_way_out():
    result = cli("compile", *TRIPLES, "--target", "qiskit", "--json")
    data = json.loads(result.stdout)
    assert f"# The circuit uses {data['qubits']} qubits in all." in data["source"]
    for words in (f"at {data['qubits']} qubits", "--max-qubits N", "--optimize qubits", "groverc run"):
        assert words in result.stderr and words in data["notes"][-1]
    for options in ((), ("--target", "qiskit", "--emit", "phase-oracle")):
        assert "too wide" not in cli("compile", *TRIPLES, *options).stderr
    assert "too wide" not in cli("compile", *X, "require x == 1", "--target", "qiskit").stderr


def test_notes_come_before_an_sdk_starts(monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("groverc_qiskit.QiskitBackend.run", interrupted)
    monkeypatch.setattr("groverc_qiskit.QiskitBackend.max_qubits", lambda *arguments: 30)
    short = cli("run", *X, "require x == 1", "--backend", "qiskit", status=130).stderr
    assert "counted classically" in short and "simulating 6 iterations on" in short
    assert "quicker" not in short
    wide = ("-e", "var x: uint[20]", "-e", "require x == 1", "--backend", "qiskit")
    assert "built-in simulator (--backend builtin) is far quicker" in cli("run", *wide, status=130).stderr


def test_exact_is_offered():
    assert "note: add --exact" in cli("run", *X, "require x < 32").stderr


def test_a_python_file_needs_a_target(tmp_path):
    path = tmp_path / "search.py"
    assert "add --target" in cli("compile", *X, "require x == 1", "-o", path, status=2).stderr
    assert not path.exists()


@pytest.mark.parametrize(
    ("target", "name", "note"),
    [
        ("qasm3", "a.py", "will not run as Python"),
        ("braket", "a.py", "will not run as Python"),
        ("qiskit", "a.qasm", "is not OpenQASM"),
        ("qiskit", "a.py", None),
        ("braket", "a.qasm", None),
    ],
)
def test_a_suffix_that_contradicts_the_target_gets_a_note(tmp_path, target, name, note):
    told = cli("compile", *X, "require x == 1", "-o", tmp_path / name, "--target", target).stderr
    assert (tmp_path / name).exists()
    assert note in told if note else name not in told


def test_a_search_too_wide_for_an_sdk_names_its_line_and_the_table(monkeypatch):
    monkeypatch.setattr("groverc_qiskit.QiskitBackend.max_qubits", lambda *arguments: 7)
    problem = (*X, "require x * x % 23 == 2", "--backend", "qiskit")
    told = cli("run", *problem, status=2).stderr
    assert "<text>:2: error:" in told and "--method table" in told
    assert "x=5" in cli("run", *problem, "--method", "table", "--seed", 1).stdout


def test_what_leaves_a_goal_out_says_so(tmp_path):
    problem = (*X, "require x > 60", "-e", "minimize x")
    assert "// `minimize` takes many circuits and is left out" in cli("compile", *problem).stdout
    (tmp_path / "counts.json").write_text('{"111111": 5}')
    decode = ("decode", *problem, tmp_path / "counts.json", "--order", "qiskit")
    assert "`minimize` is left out" in cli(*decode).stderr
    assert "left out" not in cli(*decode, "--threshold", 64).stderr


def test_run_has_a_backend_and_no_target():
    assert "Did you mean --backend?" in cli("run", *X, "require x == 1", "--target", "cirq", status=2).stderr


def test_a_missing_sdk_can_be_installed_from_a_clone(monkeypatch):
    monkeypatch.setitem(sys.modules, "cirq", None)
    message = cli("run", *X, "require x == 1", "--backend", "cirq", status=2).stderr
    assert 'pip install "groverc[cirq]"' in message and 'pip install ".[cirq]"' in message


def test_a_whole_search_is_no_oracle(tmp_path):
    cli("compile", *X, "require x == 1", "-o", path := tmp_path / "search.qasm")
    assert "--emit phase-oracle" in cli("verify", *X, "require x == 1", "--oracle", path, status=2).stderr


def test_a_ket_is_readable_in_ascii():
    command = [sys.executable, "-c", "from groverc.cli import main; main()", "verify", *X, "require x == 1"]
    assert b"returns to |0>" in subprocess.check_output(
        command, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )


def test_a_warning_is_printed_once():
    assert cli("run", *X, "require x == 99", status=1).stderr.count("warning:") == 1


@pytest.mark.parametrize(
    ("option", "number", "wrong"),
    [("--solutions", 1, True), ("--solutions", 4, False), ("--at-least", 30, True), ("--at-least", 2, False)],
)
def test_a_wrong_count_is_named(option, number, wrong):
    notes = cli("run", *X, "require x < 4", option, number, "--seed", 1).stderr
    assert (f"{option} {number} must be wrong" in notes) == wrong


def test_an_adaptive_search_ignores_shots():
    assert "--shots is ignored" in cli("run", *X, "maximize x", "--shots", 5).stderr


def test_spare_codes_are_merged_and_explained():
    lines = cli("run", "-e", "var x: 0..4", "-e", "require x == 1", "--iterations", 0, "--seed", 1).stdout
    (row,) = (line for line in lines.splitlines() if "x=?" in line)
    assert int(row.split()[0]) == pytest.approx(375, abs=60)
    assert "\n? is a spare code" in lines
    assert "spare" not in cli("run", "-e", "a & b").stdout
