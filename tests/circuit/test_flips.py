import itertools
import math
import random

import numpy as np
import pytest

from groverc.circuit.cost import cost_of
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.netlist import SELECT, TOFFOLI
from groverc.circuit.program import Block
from groverc.circuit.walsh import diagonal

PHASES = {"z": 4, "s": 2, "sdg": -2, "t": 1, "tdg": -1}


def matrix(gates, width):
    rows = np.arange(1 << width)
    unitary = np.eye(1 << width, dtype=complex)
    for name, qubits, angle in gates:
        bit = 1 << qubits[-1]
        on = (rows & bit != 0)[:, None]
        if name in ("x", "cx"):
            unitary = unitary[rows ^ bit * (rows >> qubits[0] & 1 if name == "cx" else 1)]
        elif name == "h":
            unitary = (unitary[rows & ~bit] + np.where(on, -1, 1) * unitary[rows | bit]) / math.sqrt(2)
        else:
            unitary = unitary * np.exp(1j * on * (angle if name == "p" else PHASES[name] * math.pi / 4))
    return unitary


def tables():
    rng = random.Random(1)
    small = [(table, count) for count in range(4) for table in range(1 << (1 << count))]
    return small + [(rng.getrandbits(1 << count), count) for count in (4, 5, 6) for _ in range(10)]


def test_a_flip_is_the_right_permutation_up_to_phases():
    for table, count in tables():
        sizes = abs(matrix(cheapest_flip(table, count).gates, count + 1))
        for inputs, target in itertools.product(range(1 << count), (0, 1)):
            flipped = target ^ table >> inputs & 1
            assert sizes[inputs | flipped << count, inputs | target << count] == pytest.approx(1), (
                table,
                count,
            )


@pytest.mark.parametrize(
    ("table", "count", "cx", "t"),
    [(TOFFOLI, 2, 3, 4), (SELECT, 3, 4, 4), (0b0010_1010, 3, 5, 8), (1 << 7, 3, 6, 8)],
)
def test_the_common_flips_are_cheap_and_need_no_rotation(table, count, cx, t):
    flip = cheapest_flip(table, count)
    cost = cost_of(Block("flip", flip.gates), count + 1)
    assert (sum(flip.reads), cost.cx, cost.t, cost.rotations) == (cx, cx, t, 0)


def test_a_walsh_walk_gives_exact_phases():
    for table, count in tables()[2::5]:
        values = np.array([table >> x & 1 for x in range(1 << count)])
        gates = diagonal(table, count, 0.3)
        assert np.allclose(matrix(gates, count), np.diag(np.exp(0.3j * math.pi * (values - values[0]))))
        assert sum(gate.name == "cx" for gate in gates) <= max((1 << count) - 2, 0)
