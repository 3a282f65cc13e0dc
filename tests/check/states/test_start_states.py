"""The proof of a start state, on circuits that are built here and judged by Qiskit's state vector."""

import math
import random

import numpy as np
import pytest

from groverc.check import quick_check_start, verify_start
from groverc.check.states import simulation, start
from groverc.circuit.gates import Gate, expand
from groverc.errors import InternalError
from groverc.frontend import parse


def gate(name, *qubits, angle=0.0):
    return Gate(name, qubits, angle)


def turn_if(control, target, angle):
    flip = gate("cx", control, target)
    return [gate("ry", target, angle=angle / 2), flip, gate("ry", target, angle=-angle / 2), flip]


def turn_if_both(first, second, target, angle, ancilla):
    store = gate("rccx", first, second, ancilla)
    return [store, *turn_if(ancilla, target, angle), store]


def dicke(qubits, ones, ancilla):
    """Bärtschi and Eidenbenz, arXiv:1904.07358."""
    gates = [gate("x", qubit) for qubit in qubits[-ones:]]
    for n in range(len(qubits), 1, -1):
        last = qubits[n - 1]
        for step in range(1, min(ones, n - 1) + 1):
            target, angle = qubits[n - 1 - step], 2 * math.acos(math.sqrt(step / n))
            if step == 1:
                turn = turn_if(last, target, angle)
            else:
                turn = turn_if_both(last, qubits[n - step], target, angle, ancilla)
            gates += [gate("cx", target, last), *turn, gate("cx", target, last)]
    return gates


def up_to_power(bits):
    """0 to 2**bits, both included."""
    top = gate("ry", bits, angle=2 * math.atan(2 ** (-bits / 2)))
    spread = [each for qubit in range(bits) for each in turn_if(bits, qubit, math.pi / 2)]
    return [top, gate("x", bits), *spread, gate("x", bits)]


def chain(bits):
    """Each odd qubit is the negated XOR of its neighbours."""
    gates = [gate("h", qubit) for qubit in range(0, bits, 2)]
    for odd in range(1, bits, 2):
        gates += [gate("cx", odd - 1, odd), gate("cx", odd + 1, odd), gate("x", odd)]
    lines = "".join(f"require x[{i - 1}] ^ x[{i}] ^ x[{i + 1}]\n" for i in range(1, bits, 2))
    return f"var x[{bits}]: bool\n{lines}", gates, bits


def copy(bits):
    gates = [each for i in range(bits) for each in (gate("h", i), gate("cx", i, bits + i))]
    return f"var a, b: uint[{bits}]\nrequire a == b", gates, 2 * bits


TWO_GROUPS = "var a[4]: bool\nvar b[3]: bool\nrequire sum(a) == 2\nrequire sum(b) == 2"
SMALL = {
    "interval": ("var x: uint[4]\nrequire x <= 8", up_to_power(3), 4),
    "shared ancilla": (TWO_GROUPS, dicke(range(4), 2, 7) + dicke(range(4, 7), 2, 7), 8),
    "expanded": (TWO_GROUPS, list(expand(dicke(range(4), 2, 7) + dicke(range(4, 7), 2, 7))), 8),
    "different": (
        "var a, b: uint[2]\nrequire a != b",
        [*up_to_power(1), gate("h", 2), gate("h", 3), gate("x", 0), gate("x", 1), gate("cx", 2, 0),
         gate("cx", 3, 1)],
        4,
    ),
    "parities": chain(7),
    "equal words": copy(3),
    "one-hot clauses": (
        "var a, b, c: bool\nrequire a or b or c\n"
        "require not (a and b)\nrequire not (a and c)\nrequire not (b and c)",
        dicke(range(3), 1, None),
        3,
    ),
}  # fmt: skip


def verdict_on(source, gates, width, **options):
    problem = parse(source)
    return verify_start(problem, gates, width, [problem.predicate], **options)


def state_vector(gates, width):
    qiskit = pytest.importorskip("qiskit")
    circuit = qiskit.QuantumCircuit(width)
    for name, qubits, angle in gates:
        getattr(circuit, name)(*([angle] if name in ("ry", "p", "cp") else []), *qubits)
    return qiskit.quantum_info.Statevector(circuit).data


def mutant(gates, width, generator):
    gates, place = list(gates), generator.randrange(len(gates))
    kind = generator.choice(["drop", "drop", "ry", "p", "z", "x", "h", "cx", "cz"])
    if kind == "drop":
        del gates[place]
    else:
        qubits = generator.sample(range(width), 2 if kind[0] == "c" else 1)
        angle = generator.choice([1e-3, 0.7, math.pi, math.tau]) if kind in ("ry", "p") else 0.0
        gates.insert(generator.choice([place, len(gates)]), gate(kind, *qubits, angle=angle))
    return gates


@pytest.mark.parametrize("name", SMALL)
def test_verdicts_agree_with_a_state_vector(name):
    source, right, width = SMALL[name]
    problem, generator = parse(source), random.Random(name)
    allowed = np.array([code < 1 << problem.bits and problem.is_solution(code) for code in range(1 << width)])
    proved = []
    for gates in [right, *(mutant(right, width, generator) for _ in range(25))]:
        state = state_vector(gates, width)
        is_even = np.allclose(state, allowed * state[allowed][0], rtol=0, atol=1e-9)
        verdict = verify_start(problem, gates, width, [problem.predicate])
        assert (verdict.proved, verdict.timed_out) == (is_even, False), gates
        proved.append(verdict.proved)
        if not is_even:
            present = np.abs(state[verdict.code :: 1 << problem.bits]).max() > 1e-9
            assert present == ("lacks" not in verdict.reason)
            if "ancilla" not in verdict.reason:
                assert allowed[verdict.code] == ("holds" not in verdict.reason)
            with pytest.raises(InternalError, match="wrong start state"):
                quick_check_start(problem, gates, width, [problem.predicate])
    assert proved[0]
    assert proved.count(False) > 10


@pytest.mark.parametrize(
    ("stray", "reason"),
    [
        (gate("x", 7), "leaves ancilla q[7] at 1 for"),
        (gate("cx", 0, 7), "leaves ancilla q[7] at 1 for a = [True"),
        (gate("t", 5), "0.785398 radians out of phase with b = "),
        (gate("x", 0), "which does not meet its conditions"),
    ],
)
def test_a_fault_is_told_in_the_users_terms(stray, reason):
    source, gates, width = SMALL["shared ancilla"]
    assert reason in verdict_on(source, [*gates, stray], width).reason


def test_parts_may_hold_an_ancilla_at_the_same_time():
    both = [gate("cx", 0, 2), gate("cx", 1, 2)]
    spread, source = [gate("h", 0), gate("h", 1)], "var a, b: bool\nrequire a or not a"
    assert verdict_on(source, spread + both + both, 3)
    assert "phase" in verdict_on(source, [*spread, *both, gate("z", 2), *both], 3).reason


def test_one_value_among_2_to_the_64_counts():
    source, gates = "var x: uint[65]\nrequire x <= 2**64", up_to_power(64)
    assert verdict_on(source, gates, 65)
    assert verdict_on(source, gates[1:], 65).counterexample == {"x": 2**64}
    assert verdict_on(source.replace("<=", "<"), gates, 65).counterexample == {"x": 2**64}
    assert verdict_on(source + "\nrequire x != 12345", gates, 65).counterexample == {"x": 12345}
    assert "out of phase" in verdict_on(source, [*gates, gate("p", 64, angle=1e-4)], 65).reason
    nudged = [gates[0]._replace(angle=gates[0].angle * 1.0001), *gates[1:]]
    assert "times the amplitude" in verdict_on(source, nudged, 65).reason


def test_small_errors_add_up():
    gates = [each for qubit in range(40) for each in (gate("h", qubit), gate("p", qubit, angle=1e-6))]
    assert "out of phase" in verdict_on("var x: uint[40]\nrequire x >= 0", gates, 40).reason


@pytest.mark.parametrize("case", [chain(301), copy(64)], ids=["parities", "equal words"])
def test_wide_affine_spaces(case):
    source, gates, width = case
    assert verdict_on(source, gates, width)
    for wrong in (gates[1:], gates[:-1], [*gates, gate("s", 5)]):
        assert verdict_on(source, wrong, width).counterexample


def test_a_dicke_state_survives_the_dropping_of_unused_nodes(monkeypatch):
    monkeypatch.setattr(simulation, "_SPARE_NODES", 500)
    gates = dicke(range(16), 8, 16)
    assert verdict_on("var x[16]: bool\nrequire sum(x) == 8", gates, 17)
    assert "lacks" in verdict_on("var x[16]: bool\nrequire sum(x) >= 8", gates, 17).reason


def test_what_is_out_of_reach_is_not_proved(monkeypatch):
    source, gates = "var x[12]: bool\nvar y: bool\nrequire sum(x) == 6", dicke(range(12), 6, 13)
    verdict = verdict_on(source, [*gates, gate("h", 12)], 14, timeout=0)
    assert (verdict.proved, verdict.timed_out, verdict.shown) == (False, True, ())
    monkeypatch.setattr(start, "_QUICK_STEPS_PER_PART", 500)
    problem = parse(source)
    assert not quick_check_start(problem, [*gates, gate("h", 12)], 14, [problem.predicate])
    with pytest.raises(InternalError, match="lacks y = True"):
        quick_check_start(problem, gates, 14, [problem.predicate])
