"""XORs of products are factored however they are written, and keep their meaning."""

import random
from itertools import combinations
from pathlib import Path

import pytest

import groverc
from groverc.logic.graph import Graph
from groverc.logic.structure import truth_tables
from groverc.synth.passes.products import factor_products
from groverc.synth.passes.rewrite import and_count

MQ = Path(__file__).parents[3] / "benchmarks" / "fit" / "mq.gq"


def tables(graph, roots):
    return truth_tables(graph, roots, [literal >> 1 for literal in graph.inputs])


def random_sums(rng):
    """Products of inputs, of their negations and of earlier sums, some of which are XORed in whole."""
    graph = Graph(rng.randint(3, 9))
    pool, sums = list(graph.inputs), []
    for _ in range(rng.randint(1, 4)):
        total, negations, degree = rng.choice([0, 1, *sums]), rng.choice([0, 0.2, 0.7]), rng.randint(2, 5)
        for _ in range(rng.randint(4, 40)):
            product = 1
            for _ in range(rng.randint(1, degree)):
                product = graph.and_(product, rng.choice(pool) ^ (rng.random() < negations))
            total = graph.xor(total, product)
        sums.append(total)
        pool += [total] * rng.randint(0, 1)
    return graph, [*sums, rng.choice(range(2 * len(graph)))]


@pytest.mark.parametrize("gates", ["native", "toffoli"])
def test_random_sums_keep_their_values(gates):
    changed = 0
    for seed in range(80):
        graph, roots = random_sums(random.Random(seed))
        factored = factor_products(graph, roots, gates)
        assert tables(*factored) == tables(graph, roots), seed
        changed += factored[0] is not graph
    assert changed > 50


@pytest.mark.parametrize(
    "text",
    [
        "v = False\nfor i in range(12):\n    for j in range(i):\n        v ^= x[i] and x[j]\nrequire v",
        "v = 0\nfor i in range(12):\n    for j in range(i):\n        v += x[i] * x[j]\nrequire v & 1",
        "v = False\nfor i in range(12):\n    for j in range(i):\n        if x[i] and x[j]:\n"
        "            v = not v\nrequire v",
        "require sum(x[i] * x[j] for i in range(12) for j in range(i)) % 2 == 1",
        "require sum(x[i] and not x[j] for i in range(12) for j in range(i)) % 2 == 0",
    ],
)
def test_a_quadratic_form_takes_half_its_rank_in_ands(text):
    problem = groverc.parse("var x[12]: bool\n" + text)
    assert and_count(*factor_products(problem.graph, [problem.predicate], "toffoli")) == 6


@pytest.mark.parametrize("value", ["a & b ^ a & c", "a & b ^ a & c ^ d & b ^ d & c"])
def test_a_product_of_parities_is_one_and(value):
    oracle = groverc.compile(groverc.parse(f"var a, b, c, d: bool\nrequire {value}"), gates="toffoli")
    assert oracle.bit().cost.toffoli == 1


@pytest.mark.parametrize("seed", range(10))
def test_the_lowest_bit_of_a_weighted_sum_keeps_its_value(seed):
    rng = random.Random(seed)
    forms = ["x[{}] * x[{}]", "(x[{}] or x[{}])", "(not x[{}] and x[{}])"]
    terms = [
        f"{rng.randint(-3, 5)} * {rng.choice(forms).format(*pair)}" for pair in combinations(range(6), 2)
    ]
    value = f"({' + '.join(terms)} + {seed}) % 2 == 1"
    problem = groverc.parse(f"var x[6]: bool\nrequire {value}")
    graph, roots = factor_products(problem.graph, [problem.predicate], "native")
    assert graph is not problem.graph
    for code in range(64):
        assert graph.evaluate(roots, code) == [eval(value, {"x": [code >> i & 1 for i in range(6)]})]


def test_cubic_terms_share_their_factors():
    graph = Graph(10)
    root = graph.parity(map(graph.all_, combinations(graph.inputs, 3)))
    factored = factor_products(graph, [root], "toffoli")
    assert tables(*factored) == tables(graph, [root])
    assert and_count(*factored) <= 28


def test_a_quadratic_system_fits_a_few_ancillas_with_an_and_for_each_row():
    problem = groverc.load(MQ, params={"n": 12, "m": 12})
    cost = groverc.compile(problem, max_qubits=18).cost
    assert cost.qubits <= 18
    assert cost.toffoli <= 2 * 12 * 12
