"""Ambainis's walk, against a simulation on every (set, visitor), SDKs' state vectors and Python."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from click.testing import CliRunner

import groverc
from groverc.api.oracle import read_request
from groverc.circuit.cost import cost_of
from groverc.circuit.gates import expand
from groverc.cli import main
from groverc.search.starts.spaces import Values
from groverc.search.starts.start import even_start
from groverc.search.walk import subspace
from groverc.search.walk.circuit import cost_by_formula, walk_program
from groverc.search.walk.parts import parts_for
from groverc.search.walk.passes import least_success, subset_sizes
from groverc.search.walk.runners import SubspaceWalker
from groverc.search.walk.schedule import Schedule, schedule_for, success
from support.gate_programs import matrix
from support.searches import problem


def table(values, *more):
    return problem(f"var i: 0..{len(values) - 1}", *more, f"collide {list(values)}[i]")


def pairs(values, held):
    """None stands for an input that fails a condition."""
    return sum(values[a] is not None and values[a] == values[b] for a, b in combinations(held, 2))


def full_walk(values, schedule):
    """The chance of each set, from the walk's definition."""
    inputs, slots, rounds, steps = schedule
    edges = [(s, y) for s in combinations(range(inputs), slots) for y in range(inputs) if y not in s]
    state = np.full(len(edges), len(edges) ** -0.5)
    groupings = []
    for keys in ([s for s, _ in edges], [frozenset((*s, y)) for s, y in edges]):
        numbers = {}
        groupings.append(np.array([numbers.setdefault(key, len(numbers)) for key in keys]))
    for _ in range(rounds):
        state *= [(-1) ** pairs(values, s) for s, _ in edges]
        for group in groupings * steps:
            state = 2 * (np.bincount(group, state) / np.bincount(group))[group] - state
    return dict(zip(combinations(range(inputs), slots), np.bincount(groupings[0], state**2), strict=True))


def sparse_chances(program):
    """Of each outcome, gate by gate, keeping only the amplitudes that are not 0."""
    codes, amplitudes = np.zeros(1, np.int64), np.ones(1, complex)
    for name, qubits, angle in expand(program.body.gates(), keep=("ccx", "rccx", "and_store")):
        *controls, target = qubits
        if controls:  # all of these flip the target
            mask = sum(1 << qubit for qubit in controls)
            if name == "rccx":
                local = sum((codes >> qubit & 1) << place for place, qubit in enumerate(qubits))
                amplitudes = amplitudes * matrix(name).sum(axis=0)[local]
            codes = codes ^ (codes & mask == mask).astype(np.int64) << target
            continue
        gate, bit = matrix(name, angle), codes >> target & 1
        if name == "x":
            codes = codes ^ 1 << target
        elif not gate[0, 1]:
            amplitudes = amplitudes * gate[bit, bit]
        else:
            low, where = np.unique(codes & ~(1 << target), return_inverse=True)
            both = np.zeros((2, len(low)), complex)
            both[bit, where] = amplitudes
            codes, amplitudes = np.concatenate([low, low | 1 << target]), (gate @ both).ravel()
            codes, amplitudes = codes[abs(amplitudes) > 1e-10], amplitudes[abs(amplitudes) > 1e-10]
    outcomes = sum((codes >> qubit & 1) << place for place, qubit in enumerate(program.measured))
    return np.bincount(outcomes, abs(amplitudes) ** 2)


def by_set(chances, slots, bits):
    sets = Counter()
    for outcome in np.flatnonzero(chances).tolist():
        sets[tuple(sorted(outcome >> k * bits & (1 << bits) - 1 for k in range(slots)))] += chances[outcome]
    return sets


def parts_of(source, schedule=None, start="uniform", **options):
    _, compiled, initial = read_request(groverc.Oracle(source, **options), {"start": start})
    return parts_for(compiled, initial, schedule or schedule_for(initial.states))


@pytest.mark.parametrize("inputs", [4, 5, 7, 8, 11])
def test_the_model_of_one_pair_is_the_full_walk(inputs):
    values, schedule = [*range(inputs - 1), 0], schedule_for(inputs)
    found = sum(chance for held, chance in full_walk(values, schedule).items() if pairs(values, held))
    assert success(schedule) == pytest.approx(found)


@pytest.mark.parametrize("seed", range(15))
def test_the_subspace_is_the_full_walk_for_any_collisions(seed):
    rng = random.Random(seed)
    inputs = rng.randint(4, 10)
    values = rng.choices(range(rng.randint(1, 12)), k=inputs)
    schedule = Schedule(inputs, rng.randint(2, inputs // 2), rng.randint(1, 3), rng.randint(1, 3))
    classes = {value: size for value, size in Counter(values).items() if size > 1}
    expected = Counter()
    for held, chance in full_walk(values, schedule).items():
        taken = Counter(values[i] for i in held)
        expected[tuple(sorted((size, taken[value]) for value, size in classes.items()))] += chance
    assert subspace.shape_chances(schedule, tuple(sorted(classes.values()))) == pytest.approx(dict(expected))


def test_the_simulator_draws_each_set_as_often_as_the_full_walk():
    values, source = [1, 2, 1, 2, 5, None], table([1, 2, 1, 2, 5, 5], "require i != 5")
    walker = SubspaceWalker(source, parts_of(source, start="domain").start, random.Random(1))
    drawn = Counter(tuple(sorted(walker(np.arange(6)))) for _ in range(2000))
    for held, chance in full_walk(values, schedule_for(6)).items():
        assert abs(drawn[held] - 2000 * chance) <= 4 * math.sqrt(2000 * chance) + 1


@pytest.mark.parametrize(
    ("values", "more", "start", "schedule", "options"),
    [
        ([2, 0, 3, 2], (), "uniform", Schedule(4, 2, 1, 2), {"gates": "toffoli"}),
        ([1, 0, 1, None], (), "uniform", Schedule(4, 2, 1, 1), {}),
        ([1, 0, 1, None, 1], ("require i != 3",), "domain", Schedule(5, 2, 2, 1), {"optimize": "t"}),
        ([1, 0, 1, 2, 0, 1], (), "domain", Schedule(6, 3, 1, 1), {}),
    ],
)
def test_the_circuit_is_the_full_walk(values, more, start, schedule, options):
    from groverc.plugin.blocks import deferred

    listed = values[:-1] if values[-1] is None else values
    source = table([1 if value is None else value for value in listed], *more)
    program = deferred(walk_program(parts_of(source, schedule, start, **options), source.unknowns))
    sets = by_set(sparse_chances(program), schedule.slots, source.bits)
    expected = full_walk(values, schedule)
    assert {held: sets[held] for held in expected} == pytest.approx(expected, abs=1e-8)


def test_a_subset_is_only_another_start_state():
    source, codes, schedule = table([1, 0, 1, 2, 0, 3, 1, 2]), (1, 2, 4, 7), Schedule(4, 2, 1, 1)
    start = even_start([Values((0, 1, 2), ((1, 3), (4, 5), (7, 8)))], 3)
    program = walk_program(replace(parts_of(source), start=start, schedule=schedule), source.unknowns)
    sets = by_set(sparse_chances(program), 2, 3)
    for (a, b), chance in full_walk([0, 1, 0, 2], schedule).items():
        assert sets[codes[a], codes[b]] == pytest.approx(chance)


def test_qiskit_finds_the_pair():
    result = groverc.run(table([1, 0, 1, 1], "require i != 2"), walk=True, seed=1)
    assert result.collision == ({"i": 0}, {"i": 3})
    result = groverc.run(table([2, 0, 3, 2]), walk=True, backend="qiskit", seed=1)
    assert result.collision == ({"i": 0}, {"i": 3})
    assert result.qubits == 16
    assert result.oracle_calls == result.shots * (12 + 2)


def test_qiskits_state_vector_has_the_success_of_the_model():
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    walk = groverc.compile(table([2, 0, 3, 2])).walk()
    circuit = walk.to("qiskit").remove_final_measurements(inplace=False)
    circuit.save_probabilities(walk.program.measured)
    aer = AerSimulator(method="statevector")
    chances = aer.run(transpile(circuit, aer, optimization_level=0)).result().data()["probabilities"]
    assert by_set(chances, 2, 2)[0, 3] == pytest.approx(walk.predicted)
    assert walk.predicted == pytest.approx(0.90, abs=0.005)


def test_the_estimate_is_of_the_circuit_and_says_what_it_assumes():
    source = table([2, 0, 3, 1, 2, 5, 6, 7])
    walk, found = groverc.compile(source).walk(), groverc.estimate(source, walk=True)
    assert (found.search, found.oracle_calls) == (walk.cost, walk.oracle_calls)
    assert (found.basis, found.predicted) == ("assumed", None)
    assert "assume that there is one colliding pair" in found.describe()

    chosen = groverc.estimate(source, walk=True, physical=True)
    assert chosen.physical.logical.rotations == chosen.search.rotations > 0
    assert (
        chosen.physical.volume
        < groverc.estimate(source, walk=True, physical=True, optimize="cx").physical.volume
    )
    with pytest.raises(groverc.GrovercError, match="not for --walk"):
        groverc.estimate(source, walk=True, max_depth=2**40)


def test_distinct_values_exit_1_with_the_chance_of_a_miss():
    result = CliRunner().invoke(main, ["run", "-e", "var x: uint[4]; collide 5 * x % 16", "--walk"])
    assert result.exit_code == 1
    assert "the chance of missing it is under 1 in 1,000" in result.stdout


def test_the_circuit_has_the_success_and_the_calls_that_it_claims():
    walk = groverc.compile(table([2, 0, 3, 2])).walk()
    assert by_set(sparse_chances(walk.program), 2, 2)[0, 3] == pytest.approx(walk.predicted)

    def calls(block):
        inner = (step.times * calls(step.block) for step in block.steps if hasattr(step, "block"))
        return 1 if block.name == "oracle" else sum(inner)

    assert calls(walk.program.body) == walk.oracle_calls
    for target in groverc.backend_names():
        assert "walk" in walk.source(target)


@pytest.mark.parametrize(
    ("lines", "start", "options"),
    [
        (("var x: uint[2]", "collide x * x % 3"), "uniform", {}),
        (("var x: uint[5]", "require x != 3", "collide x * x % 11"), "uniform", {"optimize": "t"}),
        (("var a, b: 0..4", "collide (a + b, a > b)"), "domain", {"gates": "toffoli"}),
        (("var a[3]: 0..3", "require distinct(a)", "collide a[0] - a[2]"), "conditions", {}),
    ],
)
def test_the_formula_is_the_cost_of_the_circuit(lines, start, options):
    parts = parts_of(problem(*lines), None, start, **options)
    built, formula = cost_of(walk_program(parts, ()).body, parts.width), cost_by_formula(parts)
    assert replace(formula, depth=0) == replace(built, depth=0)
    assert built.depth <= formula.depth < 2 * built.depth


@pytest.mark.parametrize("seed", range(6))
def test_a_run_agrees_with_python(seed):
    rng = random.Random(seed)
    size, modulus = rng.randint(3, 9), rng.choice([2, 7, 1000])
    value, keep = f"((a * 11 + b) % {modulus}, a > 2)", f"a + b != {rng.randrange(4)}"
    source = problem(f"var a: 0..{size}", "var b: 1..3", f"require {keep}", f"collide {value}")
    inputs = [{"a": a, "b": b} for a in range(size + 1) for b in (1, 2, 3)]
    values = [eval(value, None, each) for each in inputs if eval(keep, None, each)]
    result = groverc.run(source, walk=True, seed=seed, start=rng.choice(["uniform", "domain", "conditions"]))
    if len(set(values)) == len(values):
        assert (result.collision, result.miss) == (None, 0.001)
    else:
        first, second = result.collision
        assert first != second
        assert eval(value, None, first) == eval(value, None, second)
        assert all(each in inputs and eval(keep, None, each) for each in (first, second))


@pytest.mark.parametrize("sizes", [(2,), (3,), (2, 2), (4,), (2, 2, 3), (9,)])
def test_a_pass_succeeds_at_least_as_often_as_its_bound(sizes):
    rng, inputs = random.Random(1), 12
    labels = [label for label, size in enumerate(sizes) for _ in range(size)]
    labels += range(len(sizes), len(sizes) + inputs - len(labels))
    failures = []
    for _ in range(100):
        rng.shuffle(labels)
        failures.append(1)
        for size in subset_sizes(inputs):
            classes = tuple(sorted(count for count in Counter(labels[:size]).values() if count > 1))
            chances = subspace.shape_chances(schedule_for(size), classes)
            failures[-1] *= sum(chance for shape, chance in chances.items() if not subspace.pairs_in(shape))
    assert 1 - np.mean(failures) >= least_success(inputs) > 0.45


def test_a_subset_that_cannot_be_simulated_begins_its_pass_again(monkeypatch):
    real, refusals = subspace.shape_chances, [None]
    monkeypatch.setattr(
        "groverc.search.walk.runners.shape_chances", lambda *key: refusals.pop() if refusals else real(*key)
    )
    result = groverc.run(problem("var x: uint[4]", "collide x >> 1"), walk=True, seed=1)
    assert result.collision[0]["x"] + 1 == result.collision[1]["x"]
    assert "begun again" in result.notes[-1]
    assert real(schedule_for(1000), (2,) * 400) is None


def test_the_calls_grow_as_two_thirds():
    calls = [
        groverc.run(problem(f"var x: uint[{bits}]", "collide x"), walk=True, seed=1).oracle_calls
        for bits in (9, 13)
    ]
    assert math.log2(calls[1] / calls[0]) / 4 == pytest.approx(2 / 3, abs=0.06)


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        (("var x: uint[3]", "require x == 1"), {}, "needs a `collide`"),
        (("var x: uint[3]", "minimize x"), {}, "needs a `collide`"),
        (("var x: uint[1]", "collide x"), {}, "at least 4 inputs"),
        (("var x: uint[25]", "collide x"), {}, "at most 16,777,216"),
        (("var x: uint[8]", "collide x"), {"backend": "qiskit"}, "holds"),
        (("var x: uint[3]", "collide x"), {"iterations": 2}, "its own steps"),
        (("var x: uint[3]", "collide x"), {"solutions": "unknown"}, "its own steps"),
        (("var x: uint[3]", "collide x"), {"all": True}, "--all"),
        (("var x: uint[3]", "collide x"), {"gates": "clifford+t"}, "rotations"),
        (("var x: uint[3]", "collide x"), {"device": "fake_torino"}, "only on simulators"),
        (("var x: uint[3]", "collide x"), {"start": [("h", 0)]}, "start"),
        (("var x: uint[3]", "collide x"), {"max_qubits": 12}, "for the walk"),
    ],
)
def test_refusals(lines, options, words):
    with pytest.raises(groverc.GrovercError, match=words):
        groverc.run(problem(*lines), walk=True, **options)
