"""In-place oracles against Python, by a simulator with matrices of its own."""

import cmath
import itertools
import random
from collections import defaultdict

import pytest

import groverc
from groverc.circuit.netlist import TOFFOLI, Routine, Step
from groverc.options import GATE_SETS, OBJECTIVES
from groverc.synth import Options, TooNarrowError
from groverc.synth.minimal.circuit import lowered
from groverc.synth.minimal.tables import bit_by_bit, through_inverse
from groverc.synth.minimal.triangular import Triangle
from groverc.synth.minimal.updates import in_series
from support.ciphers import FAMILIES, FLAWS, STYLES, random_cipher
from support.gate_programs import matrix

OPTIONS = [Options(*pair) for pair in itertools.product(OBJECTIVES, GATE_SETS)]
ALLOWED_GATES = {
    "toffoli": {"x", "cx", "ccx"},
    "clifford+t": {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "and_erase"},
}


def assert_maps(block, pairs):
    """Each code becomes its image with an amplitude of 1: no ancilla is set, and there is no phase."""
    columns = {}
    state = {(code, code): cmath.exp(1j * block.phase) for code in pairs}
    for name, qubits, angle in block.gates():
        if (name, angle) not in columns:
            entries = matrix(name, angle).T.tolist()
            columns[name, angle] = [[(i, x) for i, x in enumerate(column) if x] for column in entries]
        spread = [sum((i >> j & 1) << q for j, q in enumerate(qubits)) for i in range(1 << len(qubits))]
        after = defaultdict(complex)
        for (start, code), amplitude in state.items():
            column = spread.index(code & spread[-1])
            assert name != "and_erase" or column in (0, 1, 2, 7)
            for row, entry in columns[name, angle][column]:
                after[start, code & ~spread[-1] | spread[row]] += amplitude * entry
        state = {key: amplitude for key, amplitude in after.items() if abs(amplitude) > 1e-9}
    assert sorted(state) == sorted(pairs.items())
    assert all(abs(amplitude - 1) < 1e-7 for amplitude in state.values())


def assert_right(oracle, options, pairs):
    assert_maps(oracle.block, pairs)
    names = {gate.name for gate in oracle.block.gates()}
    assert names <= ALLOWED_GATES.get(options.gates, names)
    assert all(q < oracle.width for gate in oracle.block.gates() for q in gate.qubits)


def problem_of(bits, result, domain=None):
    return groverc.parse(f"var x: {domain or f'uint[{bits}]'}\ndef f(x):\n    return {result}")


def some_codes(bits, count=6):
    rng = random.Random(bits)
    return [0, (1 << bits) - 1, *(rng.getrandbits(bits) for _ in range(count))]


@pytest.mark.parametrize("seed", range(12))
def test_both_ways_from_a_table(seed):
    bits, options = 2 + (seed % 4 > 0), OPTIONS[seed]
    images = random.Random(seed).sample(range(1 << bits), 1 << bits)
    problem = problem_of(bits, f"{images}[x]")
    inverse = through_inverse(problem.graph, problem.function_bits("f"), images)
    for updates, qubits in ((inverse, 2 * bits), (bit_by_bit(images, bits), bits)):
        assert_right(in_series(updates, qubits, options, from_table=True), options, dict(enumerate(images)))


@pytest.mark.parametrize("seed", range(12))
def test_both_ways_for_a_triangular_function(seed):
    rng, options = random.Random(seed), OPTIONS[seed]
    odd = 2 * rng.randrange(16) + 1
    y = rng.choice([f"x * {odd}", "x + (x * x | 5)", "x * (2 * x + 1)", f"x + {odd} if x & 1 else x - 1"])
    result = f"(({y}) % 8 << 2 | ({y}) % 32 >> 3) ^ {rng.randrange(32)}"
    problem, pairs = problem_of(5, result), {x: eval(result) for x in range(32)}
    triangle = Triangle(problem.graph, problem.function_bits("f"))
    assert_right(lowered(triangle.routine(), options), options, pairs)
    assert_right(in_series(triangle.updates(), 5, options, from_table=False), options, pairs)


@pytest.mark.parametrize("seed", range(12))
def test_a_relative_phase_is_used_only_where_it_cancels(seed):
    rng, options = random.Random(seed), OPTIONS[seed % 12]

    def toffoli():
        target, *controls = rng.sample(range(4), 3)
        return Step(target, TOFFOLI, tuple((2 * wire + (rng.random() < 0.2),) for wire in controls))

    outer = [toffoli() for _ in range(4)]
    steps = [*outer, toffoli(), *(step._replace(operands=step.operands[::-1]) for step in outer[::-1])]
    results = [2 * wire + rng.randrange(2) for wire in rng.sample(range(4), 4)]

    def image(code):
        for step in steps:
            code ^= all(code >> x // 2 & 1 != x % 2 for (x,) in step.operands) << step.target
        return sum((code >> x // 2 & 1 ^ x % 2) << i for i, x in enumerate(results))

    oracle = lowered(Routine(tuple(steps), 4, 0, tuple(results)), options)
    assert_right(oracle, options, {code: image(code) for code in range(16)})


@pytest.mark.parametrize("result", ["5 * x % 2**32", "(x + (x * x | 5)) % 2**14"])
def test_wide_triangular_functions(result):
    bits = int(result[-2:])
    oracle = groverc.Oracle(problem_of(bits, result), gates="toffoli")
    assert_maps(oracle.in_place("f").program.body, {x: eval(result) for x in some_codes(bits)})
    assert oracle.verify("in-place", function="f")


@pytest.mark.parametrize("options", OPTIONS[1:4:2])
def test_a_hash_is_built_in_stages(options):
    steps = [
        "x ^= x >> 7",
        "x = x * 11 % 2**14",
        "x = x >> 3 | (~x & 7) << 11",
        "x = (x ^ x >> 5) * 3 % 2**14",
    ]
    text = "\n    ".join(["def f(x):", *steps, "return x"])
    exec(text, scope := {})
    problem = groverc.parse(f"var x: uint[14]\n{text}")
    circuit = groverc.Oracle(problem, optimize=options.optimize, gates=options.gates).in_place("f")
    assert_maps(circuit.program.body, {x: scope["f"](x) for x in some_codes(14, 3)})


def test_a_carry_costs_four_t_gates_and_is_erased_for_none():
    assert groverc.Oracle(problem_of(32, "5 * x % 2**32"), optimize="t").in_place("f").cost.t <= 4 * 29


@pytest.mark.parametrize("gates", GATE_SETS)
def test_a_budget_is_kept_or_the_width_that_works_is_named(gates):
    problem = problem_of(3, "3 * x % 7", "0..6")
    with pytest.raises(TooNarrowError) as refusal:
        groverc.Oracle(problem, gates=gates, max_qubits=2).in_place("f")
    circuit = groverc.Oracle(problem, gates=gates, max_qubits=refusal.value.smallest).in_place("f")
    assert circuit.qubits == refusal.value.smallest <= 4
    assert_maps(circuit.program.body, {x: 3 * x % 7 if x < 7 else x for x in range(8)})


@pytest.mark.parametrize("seed", range(6))
def test_random_round_functions(seed):
    shape = {"family": FAMILIES[seed % 4], "style": STYLES[seed % 3], "width": 3, "rounds": 2}
    cipher, options = random_cipher(random.Random(seed), keyed=False, **shape), OPTIONS[seed]
    oracle = groverc.Oracle(groverc.parse(cipher.functions), optimize=options.optimize, gates=options.gates)
    assert_maps(oracle.in_place("f").program.body, {x: cipher.image(x) for x in some_codes(cipher.bits)})


@pytest.mark.parametrize("seed", range(6))
def test_a_near_miss_is_refused(seed):
    cipher = random_cipher(random.Random(seed), flaw=FLAWS[seed % 2], width=6 if seed > 3 else 3, keyed=True)
    with pytest.raises(groverc.GrovercError, match="no bijection"):
        groverc.Oracle(groverc.parse(cipher.functions)).in_place("f")
