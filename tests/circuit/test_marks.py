"""Cubes of any length in the middle of an oracle."""

import cmath
import math
import random

import pytest

from groverc.check import verify_gates
from groverc.check.simulation.amplitudes import simulate
from groverc.circuit.cost import cost_of
from groverc.circuit.lower import Lowering, Middle, middle_gates
from groverc.circuit.netlist import Sandwich
from groverc.circuit.program import Block
from groverc.layout import Unknown
from groverc.logic.graph import Graph
from groverc.logic.problem import Problem

MIDDLES = [Middle(), Middle(controlled=True), Middle(outputs=1), Middle(angle=0.7)]


def block_of(cubes, bits, middle, spare=0, gates="native"):
    width = bits + middle.qubits + spare
    found = middle_gates(Sandwich(bits, width, (), (tuple(cubes),)), middle, Lowering(gates))
    return Block("oracle", tuple(found.gates), found.phase, found.toffolis), width


def verdict_on(block, width, cubes, bits, middle):
    graph = Graph(bits)
    root = graph.parity(graph.all_(graph.inputs[x >> 1] ^ x & 1 for x in cube) for cube in cubes)
    problem = Problem("cubes", graph, (Unknown("x", "uint", 0, bits, 1 << bits),), (), root)
    kind, control = "flip" if middle.outputs else "phase", bits if middle.controlled else None
    return verify_gates(problem, block, width, kind=kind, angle=middle.angle, control=control)


def random_cube(generator, bits, length):
    return tuple(2 * wire + generator.getrandbits(1) for wire in generator.sample(range(bits), length))


@pytest.mark.parametrize("seed", range(32))
def test_each_basis_state_gets_its_phase_or_its_flip(seed):
    generator = random.Random(seed)
    middle, spare = MIDDLES[seed % 4], generator.choice([0, 0, 1, 3])
    gates, bits = generator.choice(["native", "toffoli", "clifford+t"]), generator.randint(4, 13)
    lengths = [generator.randint(0, bits), bits - 1, bits, bits, bits, bits - 2]
    cubes = [random_cube(generator, bits, n) for n in generator.sample(lengths, generator.randint(1, 4))]
    if not middle.takes_xor:
        cubes = cubes[:2]
    block, width = block_of(cubes, bits, middle, spare, gates)
    for cube in cubes:
        inside = sum(1 << (x >> 1) for x in cube if not x & 1)
        for code in (inside, inside ^ 1 << generator.randrange(bits)):
            value = sum(all((code >> (x >> 1) ^ x) & 1 for x in each) for each in cubes) % 2
            start = code | middle.qubits << bits
            ending = simulate(block.steps, start)
            assert ending.superposed is None
            assert ending.bits == start ^ (value * middle.outputs) << bits
            angle = 0 if middle.outputs else value * middle.angle
            assert cmath.rect(1, ending.phase + block.phase) == pytest.approx(cmath.rect(1, angle))
    assert verdict_on(block, width, cubes, bits, middle).proved


@pytest.mark.parametrize("middle", MIDDLES)
def test_a_cube_on_every_wire_takes_linearly_many_gates_and_is_proved(middle):
    cubes = [random_cube(random.Random(1), 40, 40)]
    block, width = block_of(cubes, 40, middle)
    assert cost_of(block, width).cx < 60 * width
    assert verdict_on(block, width, cubes, 40, middle).proved


def test_a_wrong_fine_rotation_is_found():
    cubes = [tuple(range(0, 48, 2))]
    block, width = block_of(cubes, 24, Middle())
    steps = list(block.steps)
    at = next(i for i, gate in enumerate(steps) if gate.angle == math.pi / 2**12)
    steps[at] = steps[at]._replace(angle=math.pi / 2**11)
    verdict = verdict_on(Block("oracle", tuple(steps)), width, cubes, 24, Middle())
    assert not verdict.proved
    assert not verdict.timed_out


@pytest.mark.parametrize(("bits", "spare", "toffolis"), [(21, 0, 4 * 19 - 6), (20, 1, 2 * 19 - 2)])
def test_one_idle_or_clean_wire_does_without_rotations(bits, spare, toffolis):
    block, _ = block_of([tuple(range(0, 40, 2))], bits, Middle(), spare, "toffoli")
    assert {gate.name for gate in block.steps} <= {"x", "h", "cx", "ccx"}
    assert block.toffolis == sum(gate.name == "ccx" for gate in block.steps) == toffolis
