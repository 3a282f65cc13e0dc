"""The adaptive searches, on a quantum computer that is only the sine law and a classical check."""

import math
import random
import runpy
from pathlib import Path
from statistics import mean

import pytest

from groverc.compiler.goals import better_than, goal_bits, goal_value
from groverc.search.algorithms.collision import find_collision
from groverc.search.algorithms.extremum import improvements
from groverc.search.algorithms.restrictions import colliding_with, excluding
from groverc.search.algorithms.seeker import Seeker
from groverc.search.starts.start import uniform_start
from support.searches import problem


def solutions(of):
    from groverc.check import sweep

    return sweep((of.graph, of.predicate)).codes().tolist()


def ideal_seeker(of, seed):
    rng, states, known = random.Random(seed), 1 << of.bits, {}

    def measure(asked, iterations):
        if asked not in known:
            known[asked] = solutions(asked)
        marked = known[asked]
        theta = math.asin(math.sqrt(len(marked) / states))
        if rng.random() < math.sin((2 * iterations + 1) * theta) ** 2:
            return rng.choice(marked)
        while (code := rng.randrange(states)) in marked:
            pass
        return code

    return Seeker(measure, uniform_start(of.bits), rng)


@pytest.mark.parametrize(("bits", "marked"), [(1, 1), (4, 15), (8, 1), (12, 1), (12, 40), (16, 3)])
def test_unknown_count_stays_within_its_bound(bits, marked):
    of = problem(f"var x: uint[{bits}]", f"require x < {marked}")
    seekers = [ideal_seeker(of, seed) for seed in range(60)]
    assert all(seeker.find(of, 1e-3) < marked for seeker in seekers)
    assert mean(seeker.oracle_calls for seeker in seekers) <= 4.5 * math.sqrt(2**bits / marked)


@pytest.mark.parametrize("marked", [1, 15])
def test_giving_up_is_as_rare_as_promised(marked):
    of = problem("var x: uint[4]", f"require x < {marked}")
    seeker = ideal_seeker(of, 1)
    assert sum(seeker.find(of, 0.3) is None for _ in range(1000)) <= 300


def test_a_search_for_nothing_stops():
    of = problem("var x: uint[10]", "require x * x == 2")
    seeker = ideal_seeker(of, 1)
    assert seeker.find(of, 1e-3) is None
    assert 2 * 32 < seeker.iterations < 20 * 32


@pytest.mark.parametrize("bits", [5, 12])
def test_all_solutions_come_once_each(bits):
    of = problem(f"var x: uint[{bits}]", "require x % 3 == 1 and x < 90")
    assert sorted(ideal_seeker(of, 2).find_all(of, 1e-3)) == list(range(1, min(90, 2**bits), 3))


@pytest.mark.parametrize(("kind", "pick"), [("minimize", min), ("maximize", max)])
def test_extremum_of_a_signed_objective(kind, pick):
    of = problem("var x, y: int[4]", "require x != y", f"{kind} x * y - 3 * x + abs(y)")
    best = pick(x * y - 3 * x + abs(y) for x in range(-8, 8) for y in range(-8, 8) if x != y)
    calls = []
    for seed in range(25):
        seeker = ideal_seeker(of, seed)
        objectives = [objective for _, objective in improvements(of, seeker, 1e-3)]
        assert objectives == sorted(set(objectives), reverse=kind == "minimize")
        assert objectives[-1] == best
        calls.append(seeker.oracle_calls)
    assert mean(calls) <= 22.5 * 16 + 1.4 * 8**2


@pytest.mark.parametrize(
    ("lines", "pairs"),
    [
        (["collide x // 2"], [{x, x + 1} for x in range(0, 256, 2)]),
        (["collide 7 if x == 200 else x"], [{7, 200}]),
        (["require x == 5 or x == 9 or x == 133", "collide x % 128"], [{5, 133}]),
        (["collide (x[0:4], -x[4:7])"], [{x, x + 128} for x in range(128)]),
        (["collide 3 * x - 400"], []),
        (["require x == 5 or x == 9", "collide x % 128"], []),
        (["require x > 300", "collide x % 2"], []),
    ],
)
def test_collisions_are_found_or_ruled_out(lines, pairs):
    of = problem("var x: uint[8]", *lines)
    for seed in range(8):
        found = find_collision(of, ideal_seeker(of, seed), 1e-3)
        assert set(found) in pairs if pairs else found is None


def test_a_two_to_one_function_takes_about_the_cube_root():
    of = problem("var x: uint[15]", "collide x ^ x[14] * 0x7ABC")
    seekers = [ideal_seeker(of, seed) for seed in range(10)]
    assert all(find_collision(of, seeker, 1e-3) for seeker in seekers)
    assert mean(seeker.oracle_calls for seeker in seekers) < 4 * 32


@pytest.mark.parametrize(
    "goal", ["3 * x - y * y", "[4, -9, 2, 2, 7, 0, -1, 30][x]", "abs(x - y)", "5", "x > y"]
)
def test_narrowed_problems_mean_what_python_says(goal):
    of = problem("var x: uint[3]", "var y: int[3]", "require x != 2", f"minimize {goal}")
    nodes = len(of.graph)
    value = {code: eval(goal, of.decode(code)) for code in range(64) if code % 8 != 2}
    assert {code: goal_value(of, code) for code in value} == value
    for threshold in (-50, -1, 0, 3, 5, 99):
        assert solutions(better_than(of, threshold)) == [code for code in value if value[code] < threshold]
    assert solutions(excluding(of, {1, 63})) == [code for code in value if code not in (1, 63)]
    assert solutions(colliding_with(of, {value[11]: 11})) == [
        c for c in value if value[c] == value[11] and c != 11
    ]
    graph, bits = goal_bits(of)
    for code in value:
        assert graph.evaluate(bits, code) == [bool(value[code] >> i & 1) for i in range(len(bits))]
    assert len(of.graph) == nodes


def test_the_benchmark_keeps_within_the_published_bounds():
    benchmark = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "query_counts.py"))
    columns, misses = benchmark["measure"](bits=6, seeds=3)
    assert misses == 0
    assert all(0 < calls <= (bound or 22.5 * 8) for calls, bound in columns)
