"""The built-in simulator against closed formulas and the SDKs' state vectors."""

import math
from fractions import Fraction

import numpy as np
import pytest

import groverc
from groverc.search.execution.simulator import phase_chances
from support.gate_programs import state
from support.searches import SDKS, problem, sdk_state

LOPSIDED = ("var a: uint[3]", "var b: bool", "var c: 1..3", "require a == 6 and b and c > 2")
SPARE = ("var a: 0..2", "var b: 0..4", "require a + b == 5")
OWN_START = [("h", 0), ("ry", 1, 0.9), ("cx", 1, 2), ("h", 3), ("cp", 0, 3, 0.4), ("h", 2), ("ry", 4, 1.1)]


def assert_same_state(search, vector):
    amplitudes = search.amplitudes()
    assert np.linalg.norm(amplitudes) == pytest.approx(1)
    assert np.allclose(vector[: len(amplitudes)], amplitudes, atol=1e-7)


@pytest.mark.parametrize("marked", range(9))
def test_amplitudes_follow_the_sine_law(marked):
    oracle = groverc.compile(problem("var x: uint[3]", f"require x < {marked}"))
    theta = math.asin(math.sqrt(marked / 8))
    for k in range(7):
        angle = (2 * k + 1) * theta
        expected = [
            math.sin(angle) / math.sqrt(marked) if x < marked else math.cos(angle) / math.sqrt(8 - marked)
            for x in range(8)
        ]
        search = oracle.search(iterations=k)
        assert np.allclose(search.amplitudes(), expected)
        assert np.allclose(state(search.program)[:8], expected)


@pytest.mark.parametrize("sdk", SDKS)
def test_state_vectors_agree_with_their_global_phase(sdk):
    oracle = groverc.compile(problem(*LOPSIDED))
    for options in ({"iterations": 1}, {"iterations": 2}, {"exact": True}):
        search = oracle.search(**options)
        assert_same_state(search, sdk_state(search, sdk))


@pytest.mark.parametrize(
    "options",
    [
        {"start": "domain"},
        {"start": "domain", "exact": True},
        {"start": "domain", "at_least": 2},
        {"at_least": 6},
        {"iterations": 3, "phases": (0.7, -2.1)},
        {"start": OWN_START},
        {"start": OWN_START, "exact": True},
        {"start": OWN_START, "iterations": 2, "phases": (1.0, 2.5)},
    ],
    ids=str,
)
def test_each_kind_of_amplification_matches_qiskit(options):
    search = groverc.compile(problem(*SPARE)).search(**options)
    assert search.iterations > 0
    assert_same_state(search, sdk_state(search))


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
@pytest.mark.parametrize("optimize", ["cx", "qubits", "depth"])
def test_options_do_not_change_the_state(gates, optimize):
    search = groverc.compile(problem(*SPARE), gates=gates, optimize=optimize).search(iterations=1)
    assert_same_state(search, state(search.program))


@pytest.mark.parametrize(("marked", "start"), [(0, "uniform"), (1, "uniform"), (5, "uniform"), (2, "domain")])
def test_counting_matches_qiskit(marked, start):
    circuit = groverc.compile(problem("var x: 0..5", f"require x < {marked}")).counting(4, start=start)
    assert circuit.program.measured == (3, 4, 5, 6)
    chances = (abs(sdk_state(circuit)) ** 2).reshape(-1, 16, 8).sum(axis=(0, 2))
    assert np.allclose(chances, phase_chances(Fraction(marked, 6 if start == "domain" else 8), 4))


@pytest.mark.parametrize(
    "options",
    [
        {"iterations": 1},
        {"iterations": 0, "start": "domain"},
        {"iterations": 3, "start": "domain"},
        {"start": OWN_START},
    ],
    ids=str,
)
def test_samples_follow_the_amplitudes(options):
    spare, shots = problem(*SPARE), 20_000
    chances = abs(groverc.compile(spare).search(**options).amplitudes()) ** 2
    result = groverc.run(spare, shots=shots, seed=1, **options)
    expected = {}
    for code, chance in enumerate(chances):
        expected[str(spare.decode(code))] = expected.get(str(spare.decode(code)), 0) + shots * chance
    for values, mean in expected.items():
        seen = sum(outcome.count for outcome in result.results if str(outcome.values) == values)
        assert abs(seen - mean) <= 5 * math.sqrt(mean) + 1e-6
