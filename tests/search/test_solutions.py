"""Counts and runs past the sweep, against formulas, Python's own evaluation and a plain use of PySAT."""

import math
import random
from collections import Counter
from fractions import Fraction

import pytest

import groverc
from groverc.errors import InternalError, LimitError
from groverc.search.execution import simulator, wide
from groverc.search.solutions import effort
from groverc.search.solutions.census import take_census
from groverc.search.solutions.diagram import by_diagram
from groverc.search.solutions.effort import QUICK, THOROUGH
from groverc.search.solutions.enumeration import by_enumeration
from groverc.search.solutions.formula import graph_formula
from groverc.search.solutions.ganak import by_ganak
from groverc.search.solutions.sampling import share_interval
from groverc.search.starts.start import domain_start, uniform_start

SAMPLING_ONLY = QUICK._replace(
    diagram_steps=-(10**9), sweep_work=0, listing_work=-1, samples=2048, members=512
)
CONDITIONS = [
    "a * b % 13 == 5",
    "a + 3 <= b and a ^ b != 9",
    "a * a + b == 40 or a == 15",
    "a * b == 17",
    "(a & b) % 7 < 6",
    "3 * a - 5 * b == 7 or not 2 * b - a >= 9",
    "7 * a + b != 40 and a - 2 * b < -3",
]


def small(condition):
    problem = groverc.parse(f"var a, b: uint[4]\nrequire {condition}")
    codes = {code for code in range(256) if eval(condition, problem.decode(code))}
    return graph_formula(problem.graph, [problem.predicate], range(8)), codes


@pytest.mark.parametrize("condition", CONDITIONS)
def test_exact_methods_count_and_draw_what_python_finds(condition):
    formula, codes = small(condition)
    for found in (by_diagram(formula, [*range(4)] * 2, 10**6), by_enumeration(formula, THOROUGH)):
        assert (found.count, found.interval) == (len(codes), None)
        if 0 < len(codes) < 400:
            drawn = Counter(found.draw(random.Random(0), 20 * len(codes)))
            assert set(drawn) == codes
            assert max(drawn.values()) < 45


@pytest.mark.parametrize("condition", CONDITIONS[1:4:2])
def test_ganak_counts_what_python_finds(condition):
    pytest.importorskip("pyganak")
    formula, codes = small(condition)
    assert by_ganak(formula).count == len(codes)


def test_a_random_3_sat_is_counted_and_run(tmp_path):
    from pysat.solvers import Glucose4

    rng = random.Random(3)
    clauses = [[v * rng.choice((1, -1)) for v in rng.sample(range(1, 71), 3)] for _ in range(290)]
    with Glucose4(bootstrap_with=clauses) as solver:
        models = {tuple(x > 0 for x in model) for model in solver.enum_models()}
    path = tmp_path / "random.cnf"
    path.write_text("p cnf 70 290\n" + "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses))
    oracle = groverc.compile(groverc.load(path))
    count = groverc.count(oracle)
    assert (count.solutions, count.basis, count.method) == (len(models), "counted", "enumeration")
    result = groverc.run(oracle, shots=50, seed=1)
    assert result.success_rate == 1
    assert {tuple(map(bool, values.values())) for values in result.solutions} <= models
    assert any("classical solver found the marked set" in note for note in result.notes)


@pytest.mark.parametrize(
    ("source", "solutions", "iterations"),
    [
        ("var a, b: uint[40]\nrequire a <= b + 5", 2**80 - math.comb(2**40 - 5, 2), 0),
        ("var x: uint[48]\nrequire 1000 <= x < 2**28", 2**28 - 1000, 804),
        ("var x[60]: bool\nrequire sum(x) == 30", math.comb(60, 30), 2),
        ("var a, b, c: uint[24]\nrequire a < b < c", math.comb(2**24, 3), 1),
        ("var a, b: uint[5]\nvar x, free: uint[40]\nrequire a * b == 15 and x < 2**38", 4 * 2**78, 25),
    ],
)
def test_structure_is_counted_exactly(source, solutions, iterations):
    estimate = groverc.estimate(groverc.parse(source))
    assert (estimate.solutions, estimate.iterations, estimate.basis) == (solutions, iterations, "counted")


@pytest.mark.parametrize("kind", ["uniform", "domain"])
def test_intervals_hold_over_seeded_trials(kind):
    problem = groverc.parse("var a, b, c, d: range(33)\nrequire (a + b) % 3 == 1 and (a ^ c) + d < 50")
    states = range(33)
    true = sum(
        sum((a + b) % 3 == 1 for b in states) * sum((a ^ c) + d < 50 for c in states for d in states)
        for a in states
    )
    start = uniform_start(problem.bits) if kind == "uniform" else domain_start(problem.unknowns, problem.bits)
    found = [take_census(problem, start, SAMPLING_ONLY, random.Random(seed)) for seed in range(20)]
    held = [each.interval[0] <= true <= each.interval[1] for each in found if each]
    assert len(held) >= 19
    assert sum(held) >= 0.95 * len(held)
    assert all(map(problem.is_solution, found[0].draw(random.Random(0), 30)))


@pytest.mark.parametrize("share", [0.01, 0.1, 0.5, 0.97])
def test_the_interval_covers_by_the_binomial_formula(share):
    covered = 0
    for hits in range(101):
        low, high = share_interval(hits, 100, 0.05) if hits else (0, 1)
        covered += (low <= share <= high) * math.comb(100, hits) * share**hits * (1 - share) ** (100 - hits)
    assert 0.95 <= covered < 1


def test_an_estimate_says_so_everywhere():
    oracle = groverc.compile(groverc.parse("var x: uint[50]\nrequire (x * 0x2545F491 >> 20) % 32 == 3"))
    estimate = groverc.estimate(oracle)
    low, high = estimate.as_dict()["interval"]
    assert low < 2**45 < high
    assert (estimate.basis, estimate.iterations) == ("estimated", 4)
    assert "as estimated" in str(estimate)
    assert "(estimated)" in oracle.search().program.notes[1]


def test_an_assumed_count_promises_nothing():
    rounds = "    x = (rotl(x, 5, 16) + key[16 * (i % 3) : 16 * (i % 3) + 16]) % 2**16 ^ i\n"
    source = f"var key: uint[48]\nx = 1\nfor i in range(7):\n{rounds}require x == 77\nrequire key[0] ^ key[9]"
    estimate = groverc.estimate(groverc.parse(source))
    assert (estimate.basis, estimate.predicted) == ("assumed", None)
    assert "assume that there is one solution" in str(estimate)
    assert "equation on 17 bits over 48 unknown ones usually leaves about 2^31" in estimate.notes[1]


def test_what_cannot_be_counted_is_refused(monkeypatch):
    monkeypatch.setattr(effort, "QUICK", QUICK._replace(nodes=0))
    monkeypatch.setattr(effort, "THOROUGH", QUICK._replace(nodes=0))
    for command in (groverc.count, groverc.run):
        with pytest.raises(LimitError, match=r"(?s)2\^60 inputs.*SAT solver could not"):
            command(groverc.parse("var x: uint[60]\nrequire x == 1"))


def test_a_wide_run_follows_the_sine_law():
    result = groverc.run(
        groverc.parse("var x: uint[70]\nrequire x < 2**64"), iterations=2, shots=2000, seed=1
    )
    assert result.success_rate == pytest.approx(math.sin(5 * math.asin(1 / 8)) ** 2, abs=0.04)
    assert all(outcome.solution == (outcome.values["x"] < 2**64) for outcome in result.results)


def test_goals_lists_and_quantum_counts_run_past_64_bits():
    source = "var x: uint[66]\nrequire 2**65 + 3 <= x < 2**65 + 5\n"
    wanted = [2**65 + 3, 2**65 + 4]
    assert groverc.run(groverc.parse(source + "maximize x"), seed=1).best.objective == wanted[-1]
    oracle = groverc.compile(groverc.parse(source))
    assert [values["x"] for values in groverc.run(oracle, all=True, seed=1).solutions] == wanted
    assert groverc.count(oracle, quantum=True, seed=1).interval == (2, 2)


def test_phases_drawn_bit_by_bit_have_the_tabulated_chances():
    share = Fraction(3, 17)
    counts = simulator.sample_bit_by_bit(share, 3, 3000, random.Random(0))
    assert [counts[y] / 3000 for y in range(8)] == pytest.approx(simulator.phase_chances(share, 3), abs=0.03)


def test_a_wrong_netlist_is_caught(monkeypatch):
    other = groverc.parse("var x: uint[60]\nrequire x < 50")
    monkeypatch.setattr(
        wide, "netlist_formula", lambda _: graph_formula(other.graph, [other.predicate], range(60))
    )
    with pytest.raises(InternalError, match="disagree"):
        groverc.run(groverc.parse("var x: uint[60]\nrequire x < 51"), seed=1)


def test_too_many_shots_of_rare_samples_are_refused():
    problem = groverc.parse("var a, b: uint[8]\nrequire a * b % 16 == 3")
    found = take_census(problem, uniform_start(16), SAMPLING_ONLY, random.Random(0))
    with pytest.raises(LimitError, match="too rare"):
        found.draw(random.Random(0), 10**7)
