"""Tables by the codes of their rows and columns, and the networks of rotations that they become."""

import cmath
import math
import random

import pytest

import groverc
from groverc.check import verify_gates
from groverc.check.simulation.amplitudes import simulate
from groverc.circuit.cost import cost_of
from groverc.circuit.lower import Middle
from groverc.circuit.parity_network import parity_network
from groverc.circuit.program import Block
from groverc.synth import Options
from groverc.synth.pipeline import request_for
from groverc.synth.strategies.offers import built
from groverc.synth.table_method import classes, codes


@pytest.mark.parametrize(("count", "size"), [(1, 1), (3, 0), (4, 15), (6, 3), (6, 20), (9, 4)])
def test_a_parity_network_gives_each_state_its_phase(count, size):
    generator = random.Random(size)
    terms = tuple((mask, generator.random()) for mask in generator.sample(range(1, 1 << count), size))
    gates = parity_network(terms, count)
    for state in generator.choices(range(1 << count), k=8):
        ending = simulate(gates, state)
        angle = math.pi * sum(turns for mask, turns in terms if (mask & state).bit_count() % 2)
        assert ending.bits == state
        assert cmath.rect(1, ending.phase) == pytest.approx(cmath.rect(1, angle))


def test_the_wires_share_the_walk(monkeypatch):
    monkeypatch.setattr("groverc.circuit.parity_network._WIDEST_BEAM", 2)
    gates = parity_network(tuple((mask, 0.1) for mask in range(1, 1 << 8)), 8)
    assert cost_of(Block("", gates), 8).depth < 0.5 * (1 << 8)


@pytest.mark.parametrize("middle", [Middle(), Middle(outputs=1), Middle(angle=0.7, controlled=True)])
def test_every_cut_of_a_picture_is_proved(middle, monkeypatch):
    monkeypatch.setattr(codes, "_MOVES_PER_ENTRY", 2)
    monkeypatch.setattr("groverc.circuit.parity_network._WIDEST_BEAM", 2)
    problem = groverc.parse("var x, y: uint[4]\nrequire 3 <= x <= 9 and y < 7 or x > 6 and 5 <= y <= 10")
    table = sum(problem.is_solution(code) << code for code in range(256))
    request = request_for(problem.graph, [problem.predicate], middle, Options("depth"))
    oracles = [candidate.synthesis for candidate in built(classes.by_classes(request, table))]
    assert oracles[0].width == 8 + middle.qubits
    assert oracles[-1].cost.depth < oracles[0].cost.depth
    claim = {"kind": "flip"} if middle.outputs else {"angle": middle.angle}
    for oracle in oracles:
        control = 8 if middle.controlled else None
        assert verify_gates(problem, oracle.block, oracle.width, control=control, **claim).proved
