"""`start="conditions"` against Python's evaluation of the text, and against the SDKs' state vectors."""

import math
import random
from pathlib import Path

import numpy as np
import pytest

import groverc
from groverc.check import evaluate
from groverc.search.starts.conditions import find_prepared
from groverc.search.starts.start import even_start
from support.searches import sdk_state

FIT = Path(__file__).parents[3] / "benchmarks" / "fit"
# Declarations, the conditions that the start state can meet, and one that it cannot.
KINDS = {
    "bounds": ("var x: uint[4]\nvar y: int[2]", "3 <= x < 13 and x != 7 and y != -1", "x + y == 9"),
    "odd": ("var x: uint[6]", "x % 2 == 1 and 10 < x < 50", "x > 44 or x % 4 == 3 and x < 20"),
    "listed": (
        "var c[2]: [3, 10, 20]\nvar k: 0..2",
        "c[0] < 15 and c[1] in (3, 20)",
        "c[0] + c[1] * k == 13",
    ),
    "permutation": ("var q[3]: 1..3", "distinct(q)", "q[0] + 2 * q[1] == 5"),
    "arrangement": ("var q[2]: 0..5", "distinct(q) and 2 not in q", "q[0] * q[1] == 15"),
    "weight": ("var b[6]: bool", "sum(b) == 2", "sum(i * b[i] for i in range(6)) == 9"),
    "one-hot": (
        "var a, b, c, d, e: bool",
        "(a or b or not c) and not (a and b) and (c or not a) and (c or not b) and d + e == 1",
        "(a and d) != (b and e and d)",
    ),
    "affine": (
        "var b[6]: bool",
        "b[0] ^ b[1] ^ b[4] and sum(b[1:]) % 2 == 0",
        "b[0] + 2 * b[2] + 3 * b[3] >= 5",
    ),
}


def program(kind):
    declarations, met, rest = KINDS[kind]
    return groverc.parse(f"{declarations}\nrequire {met}\nrequire {rest}")


def holding(problem, *conditions):
    """The valid codes on which Python finds the conditions true."""

    def holds(values):
        flat = [x for value in values.values() for x in (value if isinstance(value, list) else [value])]
        names = {**values, "distinct": lambda q: len(set(q)) == len(q)}
        return None not in flat and all(eval(condition, names) for condition in conditions)

    return [code for code in range(1 << problem.bits) if holds(problem.decode(code))]


def members(problem):
    prepared = find_prepared(problem)
    start = even_start(prepared.spaces, problem.bits)
    return prepared, sorted(map(start.code_at, range(start.states)))


@pytest.mark.parametrize("kind", KINDS)
def test_the_start_state_is_even_over_the_right_inputs(kind):
    problem = program(kind)
    state = sdk_state(groverc.Oracle(problem).search(start="conditions", iterations=0))
    codes = holding(problem, KINDS[kind][1])
    expected = np.zeros(len(state))
    expected[codes] = len(codes) ** -0.5
    assert np.allclose(state, expected)


@pytest.mark.parametrize("backend", ["qiskit", "cirq", "pennylane"])
@pytest.mark.parametrize("kind", KINDS)
def test_success_follows_the_formula_for_the_smaller_space(kind, backend):
    problem, iterations = program(kind), 1 + len(kind) % 2
    solutions, space = holding(problem, *KINDS[kind][1:]), holding(problem, KINDS[kind][1])
    search = groverc.Oracle(problem, max_qubits=problem.bits + 3).search(
        start="conditions", iterations=iterations
    )
    expected = math.sin((2 * iterations + 1) * math.asin(math.sqrt(len(solutions) / len(space)))) ** 2
    assert 0 < len(solutions) < len(space) == search.states
    assert search.predicted == pytest.approx(expected)
    state = sdk_state(search, backend)
    assert sum(abs(state[solutions]) ** 2) == pytest.approx(expected, abs=1e-5)


def random_conditions(rng):
    def q():
        return f"q[{rng.randrange(3)}]"

    def b():
        return rng.choice([f"b[{rng.randrange(4)}]", f"b[{rng.randrange(4)}]", f"x[{rng.randrange(2)}]"])

    def k():
        return rng.randint(-4, 7)

    forms = [
        lambda: f"{rng.choice([q(), 'x'])} {rng.choice(['<', '<=', '>', '>=', '!=', '!=', '=='])} {k()}",
        lambda: f"{rng.choice([q(), 'x'])} not in ({k()}, {k()}, {k()})",
        lambda: f"x < {k()} or x > {k()}",
        lambda: f"{q()} {rng.choice(['!=', '!=', '=='])} {q()}",
        lambda: "distinct(q)",
        lambda: f"{b()} + {b()} + (not {b()}) == {rng.randrange(3)}",
        lambda: f"{b()} ^ {b()} ^ {b()} == {rng.randrange(2)}",
        lambda: f"({b()} + {b()} + {b()}) % 2 == 1",
        lambda: f"{rng.choice(['', 'not '])}{b()}",
        lambda: "any(b) and sum(b) <= 1",
        lambda: f"{b()} or {b()} and {q()} > 1",
    ]
    return [rng.choice(forms)() for _ in range(rng.randint(1, 5))]


@pytest.mark.parametrize("seed", range(40))
def test_the_spaces_are_where_the_taken_conditions_hold(seed):
    rng = random.Random(seed)
    domain = rng.choice(["0..3", "0..2", "2..5", "int[2]"])
    lines = [f"var q[3]: {domain}", "var x: int[2]", "var b[4]: bool"]
    problem = groverc.parse("\n".join(lines + [f"require {line}" for line in random_conditions(rng)]))
    prepared, codes = members(problem)
    everything = np.arange(1 << problem.bits)
    met = evaluate(problem.graph, sorted(prepared.conditions), everything)
    assert codes == list(everything[met == (1 << len(prepared.conditions)) - 1])


@pytest.mark.parametrize(
    "text",
    [
        "var x: uint[8]\nrequire x * x % 23 == 8",
        "var x: uint[6]\nrequire (x[0] or x[3]) and (not x[1] or x[4] or x[2])",
        f"var i: 0..15\nrequire {[n * n % 17 for n in range(16)]}[i] == 2",
    ],
)
def test_no_other_condition_is_solved_to_make_a_start_state(text):
    search = groverc.Oracle(groverc.parse(text)).search(start="conditions")
    assert search.states == 1 << len(search.program.measured)
    assert any("the start state is uniform" in note for note in search.notes)


def test_a_bound_that_is_too_fine_for_an_angle_stays_in_the_oracle():
    problem = groverc.parse("var x: uint[80]\nrequire x < 2**79 + 2**78 + 1 and x >= 2**70")
    assert find_prepared(problem).states == 2**80 - 2**70


def test_a_note_names_the_lines_and_the_states_that_are_left():
    problem = groverc.parse("var q[3]: 1..3\nrequire distinct(q)\nrequire q[0] != 9 and q[0] * q[1] == 6")
    notes = groverc.estimate(problem, start="conditions").notes
    assert "the start state meets lines 1-2, which leaves 6 of the 64 inputs" in notes
    problem = groverc.parse("var x: uint[5]\nrequire x < 20 and x * x % 7 == 2")
    assert "part of line 2, which leaves 20 of" in groverc.estimate(problem, start="conditions").notes[0]


def test_the_option_is_suggested_only_where_it_halves_the_iterations():
    def is_suggested(text):
        return any("--start conditions" in note for note in groverc.estimate(groverc.parse(text)).notes)

    assert is_suggested("var x: uint[10]\nrequire x < 100 and x * x % 211 == 45 * 45 % 211")
    assert not is_suggested("var x: uint[10]\nrequire x < 700 and x * x == 45 * 45")
    assert not is_suggested("var x: uint[10]\nrequire x == 45")


@pytest.mark.parametrize(
    "options", [{"exact": True}, {"at_least": 1}, {"solutions": "unknown"}, {"all": True}, {"max_qubits": 8}]
)
@pytest.mark.parametrize("backend", ["builtin", "qiskit"])
def test_with_every_algorithm(options, backend):
    problem = program("arrangement")
    result = groverc.run(problem, start="conditions", backend=backend, seed=1, shots=50, **options)
    answers = [problem.decode(code) for code in holding(problem, *KINDS["arrangement"][1:])]
    assert result.solutions and all(solution in answers for solution in result.solutions)
    assert result.qubits <= options.get("max_qubits", 99)
    if "solutions" not in options:
        assert len(result.solutions) == len(answers) == 2


@pytest.mark.parametrize("backend", ["builtin", "qiskit"])
def test_with_counting(backend):
    problem = program("permutation")
    count = groverc.count(problem, quantum=True, precision=4, start="conditions", backend=backend, seed=1)
    assert (count.solutions, count.states) == (2, 6)


def test_with_goals():
    tours = "var q[4]: 0..4\nrequire distinct(q)\n"
    best = groverc.run(
        groverc.parse(tours + "maximize 3 * q[0] + q[1] - q[2] + 2 * q[3]"), start="conditions", seed=1
    )
    assert best.solutions[0] == {"q": [4, 2, 0, 3]}
    a, b = groverc.run(groverc.parse(tours + "collide q[0] + q[1]"), start="conditions", seed=1).collision
    assert a != b and sum(a["q"][:2]) == sum(b["q"][:2]) and len({*a["q"]}) == len({*b["q"]}) == 4


def test_verify_proves_the_start_state_with_the_oracle(monkeypatch):
    oracle = groverc.Oracle(program("permutation"))
    proof = oracle.verify(start="conditions")
    assert proof.proved and len(proof.shown) > len(oracle.verify().shown)
    compiled, start = oracle._from_conditions
    oracle._from_conditions = (
        compiled,
        type(start)(start.bits, start.gates[:-1], start.spaces, start.ancillas),
    )
    assert not oracle.verify(start="conditions").proved


def test_a_tour_of_six_towns_and_the_shops():
    assert groverc.estimate(groverc.load(FIT / "tour6.gq"), start="conditions").search.cx <= 45_000
    shops = groverc.run(groverc.load(FIT / "konbini.gq"), start="conditions", iterations=5, seed=1)
    assert shops.success_rate >= 0.55 and len(shops.solutions) == 9
