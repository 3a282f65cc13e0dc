"""The faults that users of oracle builders meet, each from its text to its answer on every backend."""

import ast
from functools import cache

import numpy as np
import pytest

import groverc
from support.gate_programs import state, unitary
from support.searches import BACKENDS, SDKS, problem, script_output

PYTHAGORAS = [(0, 5), (3, 4), (4, 3), (5, 0)]
CASES = {
    "c & ~a & ~b": [(1, 0, 0)],
    "~b & c & ~a": [(0, 1, 0)],
    "var x: uint[4]\nrequire x == 1": [(1,)],
    "a | ~a": [(0,), (1,)],
    "a & ~a": [],
    "(a | ~a) & b": [(0, 1), (1, 1)],
    "a": [(1,)],
    "a | b": [(0, 1), (1, 0), (1, 1)],
    "a ^ b": [(0, 1), (1, 0)],
    "var x, y: uint[2]\nrequire x + y == 5 and x > y": [(3, 2)],
    "var x, y: uint[3]\nrequire x*x + y*y == 25": PYTHAGORAS,
    "var x: int[3]\nrequire x < -2": [(-4,), (-3,)],
    "var x: uint[3]\nrequire x == 9": [],
    "var i: 0..4\nrequire [7, 3, 9, 3, 5][i] == 3": [(1,), (3,)],
    "var h, cx, qreg, T: bool\nrequire h and not cx and qreg and not T": [(1, 0, 1, 0)],
}
LOPSIDED = ("var a: uint[3]", "var b: bool", "var c: 1..3", "require a == 6 and b and c > 2")
NASTY = 'x"\'\'\'"""\\\n*/ # // \r\x1b[31m\u2028; h q[0];\nimport os'


@cache
def oracle_of(text):
    return groverc.compile(problem(text))


def answers(result):
    return sorted(tuple(values.values()) for values in result.solutions)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("text", CASES)
def test_right_answers(text, backend):
    result = groverc.run(oracle_of(text), backend=backend, shots=200, seed=1)
    assert answers(result) == CASES[text]
    assert result.success_rate == pytest.approx(result.predicted, abs=0.13)


@pytest.mark.parametrize("text", CASES)
def test_a_valid_circuit_on_every_target(text):
    from qiskit import qasm2, qasm3

    oracle = oracle_of(text)
    for circuit in (oracle.search(), oracle.phase(), oracle.bit()):
        assert qasm2.loads(circuit.source("qasm2")).num_qubits == circuit.qubits
        for sdk in SDKS:
            ast.parse(circuit.source(sdk))
            assert circuit.to(sdk) is not None
    assert qasm3.loads(oracle.search().source("qasm3")).num_clbits >= oracle.problem.bits


@pytest.mark.parametrize(
    ("text", "iterations", "success"),
    [("var x: uint[4]\nrequire x == 1", 3, 0.961), ("a | ~a", 0, 1), ("a | b", 0, 0.75), ("a ^ b", 0, 0.5)],
)
def test_iterations_and_success(text, iterations, success):
    result = groverc.run(problem(text), seed=1)
    assert (result.iterations, round(result.predicted, 3)) == (iterations, success)
    assert any("--exact" in note for note in result.notes) == (success < 0.9)


def test_names_follow_first_appearance():
    assert groverc.run(problem("c & ~a & ~b"), seed=1).results[0].values == {
        "c": True,
        "a": False,
        "b": False,
    }


def test_phase_and_bit_oracles_mark_the_same():
    oracle = groverc.compile(problem("var x, y: uint[2]", "require x + y == 5 and x > y"))
    marked = np.arange(16) == 3 + 4 * 2
    assert np.allclose(unitary(oracle.phase().program)[:16, :16], np.diag(1 - 2 * marked))
    flipped = [code ^ 16 * marked[code % 16] for code in range(32)]
    assert np.allclose(unitary(oracle.bit().program)[:32, :32], np.eye(32)[flipped])


@pytest.mark.parametrize("total", ["x*x + y*y", "x**2 + y**2", "sum(v * v for v in [x, y])"])
def test_squares_leave_the_ancillas_clean(total):
    oracle = groverc.compile(problem("var x, y: uint[3]", f"require {total} == 25"), max_qubits=14)
    search = oracle.search(iterations=1)
    assert answers(groverc.run(oracle, seed=1)) == PYTHAGORAS
    assert np.linalg.norm(state(search.program)[:64]) == pytest.approx(1)


def test_a_constant_out_of_range_warns():
    assert problem("var x: uint[3]", "require x == 9").warnings


@pytest.mark.parametrize("backend", BACKENDS)
def test_forty_bits_run_only_on_the_built_in_simulator(backend):
    oracle = groverc.compile(problem("var x: uint[40]", "require x + 5 == 1000000007"))
    search = oracle.search()
    assert (search.iterations, search.solutions) == (823549, 1)
    assert search.basis == "counted"
    if backend == "builtin":
        assert groverc.run(oracle, seed=1).solutions == [{"x": 1000000002}]
        return
    with pytest.raises(groverc.LimitError, match="at least 40 qubits"):
        groverc.run(oracle, backend=backend)


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_whole_row_of_a_table(backend, tmp_path):
    book = "name,phone\nAda,1815\nZoë,0245\nAlan,1912\nGrace,1906\nKurt,1978\n"
    (tmp_path / "book.csv").write_text(book, encoding="utf-8")
    found = problem('var row: load("book.csv")', 'require row.name == "Zoë"', folder=tmp_path)
    result = groverc.run(found, backend=backend, shots=50, seed=1)
    assert result.solutions == [{"row": {"name": "Zoë", "phone": "0245"}}]
    assert "'Zoë'" in str(result)
    assert "'0245'" in str(result)


@pytest.mark.parametrize("sdk", SDKS)
def test_run_and_script_give_the_same_named_answer(sdk, tmp_path):
    oracle = groverc.compile(problem(*LOPSIDED))
    expected = {"a": 6, "b": True, "c": 3}
    assert groverc.run(oracle, seed=1).results[0].values == expected
    assert groverc.run(oracle, backend=sdk, seed=1).results[0].values == expected
    assert script_output(oracle.search(), sdk, tmp_path).splitlines()[0].split()[1:] == [
        "a=6",
        "b=1",
        "c=3",
    ]


@pytest.mark.parametrize("sdk", SDKS)
def test_gate_names_as_unknowns_in_a_script(sdk, tmp_path):
    search = groverc.compile(problem(list(CASES)[-1])).search()
    assert "h=1  cx=0  qreg=1  T=0" in script_output(search, sdk, tmp_path).splitlines()[0]


def test_a_users_text_stays_text(tmp_path):
    from qiskit import qasm2, qasm3

    cell = NASTY.replace("\r", "").replace("\x1b", "\x9b")
    quoted = '"' + cell.replace('"', '""') + '"'
    (tmp_path / "t.csv").write_text(f"id,note\n1,a\n2,{quoted}\n3,b\n4,c\n", encoding="utf-8")
    nasty = problem('var row: load("t.csv")', "require row.id == 2", folder=tmp_path, name=NASTY)
    tame = problem("var row: 1..4", "require row == 2")
    search, harmless = groverc.compile(nasty).search(), groverc.compile(tame).search()
    for reader, target in ((qasm2, "qasm2"), (qasm3, "qasm3")):
        assert (
            reader.loads(search.source(target)).count_ops()
            == reader.loads(harmless.source(target)).count_ops()
        )
    for sdk in SDKS:
        assert repr(cell) in script_output(search, sdk, tmp_path)
        assert "\nimport os" not in search.source(sdk)
    result = groverc.run(nasty, seed=1)
    assert result.solutions == [{"row": {"id": 2, "note": cell}}]
    assert all(line.isprintable() for line in str(result).split("\n"))
