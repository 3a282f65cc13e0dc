"""An oracle is never built from the answer."""

import math
from pathlib import Path

import pytest

import groverc
from groverc import truth
from groverc.logic.graph import Graph
from groverc.search.algorithms.restrictions import excluding
from groverc.synth.passes import windows
from groverc.synth.passes.rewrite.window import Window

ROOT = Path(__file__).parents[2]
PRIMES = [n for n in range(3, 200) if all(n % d for d in range(2, n))]
SQUARES = [n * n % 211 for n in range(40)]
# A domain, a condition on x, and the values of x.
COMPUTED = [
    ("range(3, 1011, 2)", "1022117 % x == 0", range(3, 1011, 2)),
    ("range(300, 0, -7)", "x * x % 101 == 9", range(300, 0, -7)),
    ("uint[6]", "pow(3, x, 101) == 37", range(64)),
    ("uint[4]", "pow(3, x, 17) == 13", range(16)),
    ("uint[6]", "3 ** x % 101 == 37", range(64)),
    ("1..60", "pow(x, -1, 61) == 37", range(1, 61)),
    (str(PRIMES), "9797 % x == 0", PRIMES),
    (str(PRIMES), "x * x % 23 == 8 and x * 5 // 7 % 9 == 2", PRIMES),
    ("0..39", f"{SQUARES}[x] ** 2 % 97 == 43", range(40)),
]


@pytest.mark.parametrize(("domain", "condition", "values"), COMPUTED)
def test_arithmetic_is_a_circuit_and_not_its_answer(domain, condition, values):
    problem = groverc.parse(f"var x: {domain}\nrequire {condition}")
    oracle = groverc.compile(problem)
    found = [problem.decode(code)["x"] for code in range(1 << problem.bits) if problem.is_solution(code)]
    assert found == [x for x in values if eval(condition, {"x": x})]
    assert oracle.verify().proved
    assert oracle.cost.cx > 4 * groverc.compile(problem, method="table").cost.cx
    assert not any("shows the answer" in note for note in oracle.notes)


@pytest.mark.parametrize("modulus", [1, 2, 9, 12, 30, 49, -10])
def test_a_modular_inverse_is_pythons(modulus):
    problem = groverc.parse(f"var x, y: int[5]\nrequire pow(x, -1, {modulus}) == y")
    for code in range(0, 1 << 10, 3):
        x, y = problem.decode(code).values()
        assert problem.is_solution(code) == (math.gcd(x, modulus) == 1 and pow(x, -1, modulus) == y)


@pytest.mark.parametrize("bits", [4, 5, 7, 10, 12, 20])
def test_one_rule_bounds_the_tables_of_every_stage(bits, monkeypatch):
    sizes = {"graph": [], "windows": [], "rewrite": []}

    def watch(owner, name, stage, size):
        original = getattr(owner, name)

        def spy(*arguments):
            result = original(*arguments)
            sizes[stage].append(size(*arguments))
            return result

        monkeypatch.setattr(owner, name, spy)

    watch(Graph, "table", "graph", lambda graph, literals, rows: len(literals))
    watch(windows, "truth_tables", "windows", lambda plan, roots, leaves: len(leaves))
    watch(Window, "__init__", "rewrite", lambda window, *_: len(window.leaves))
    problem = groverc.parse(f"""
var x: uint[{bits}]
require pow(3, x, 23) != 4 and 1000 * x % 7 != 3 and x not in range(2, 900, 3)
require x[0] & x[1] | x[0] & x[2] | x[1] & x[2] | x[3] & x[0]
require x[0:2] * x[1:3] != 2
""")
    groverc.compile(excluding(problem, [1, 6, 11]))
    assert truth.variable_limit(bits) == {4: 3, 5: 4, 7: 4, 10: 5, 12: 6, 20: 8}[bits]
    for stage, found in sizes.items():
        assert max(found) <= truth.variable_limit(bits), stage


@pytest.mark.parametrize(
    ("text", "ratio"),
    [
        ((ROOT / "benchmarks/problems/arx16.gq").read_text(), 3),
        (f"var i: 0..39\nrequire {SQUARES}[i] == 49", 3),
        (f"var p: {PRIMES}\nrequire p == 97", 3),
        ("var x, y: uint[3]\nrequire x == 5\nrequire x * y == 15", 2),
        ("p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n", 2),
    ],
)
def test_the_literal_method_keeps_the_work(text, ratio):
    problem = groverc.parse(text)
    literal = groverc.compile(problem, method="literal")
    assert literal.verify().proved
    assert literal.cost.cx >= ratio * groverc.compile(problem).cost.cx
    assert literal.notes == ()
