"""Narrow plans against Python's evaluation of the text, and the widths that they reach."""

import random

import pytest

import groverc
from groverc.check import quick_check, sweep
from groverc.circuit.lower import Lowering, Middle
from groverc.options import GATE_SETS
from groverc.synth.candidate import Candidate
from groverc.synth.narrow import narrow_plans
from support.arithmetic import random_arithmetic


def plans_of(problem, gates="native", most=40_000, as_written=False):
    return narrow_plans(problem.graph, [problem.predicate], Middle(), gates, most, as_written=as_written)


def marked(plan):
    return list(sweep(plan.build()).codes())


@pytest.mark.parametrize("seed", [0, 1, 3, 5, 7, 8, 9, 11, 12, 13, 17, 19, 21, 22])
def test_random_arithmetic_at_both_ends_of_the_range(seed):
    program = random_arithmetic(random.Random(seed))
    plans = plans_of(groverc.parse(program.text), GATE_SETS[seed % 3], as_written=seed % 7 == 0)
    solutions = [code for code, holds in enumerate(program.truth()) if holds]
    for plan in plans[0], plans[-1]:
        assert plan.build().width <= plan.width
        assert marked(plan) == solutions


@pytest.mark.parametrize(
    ("bits", "condition", "ancillas"),
    [
        (16, "x % 107 == 0", 1),  # division in place
        (16, "x % 101 == 5 and x % 13 == 2", 3),
        (10, "sum(x // 10**i % 10 for i in range(4)) == 20", 8),  # an accumulator
        (12, "(x >> 6) ** 3 + (x & 63) ** 3 == 13832", 8),  # by columns
        (7, "x**3 + x == 1000100", 10),  # monomials
        (12, "(x >> 6) * (x & 63) % 61 == 1", 8),  # Horner's rule
        (12, "x * x % 200 == 44", 10),  # an even modulus
        (12, "pow(3, x, 59) == 17", 15),
        (8, "x > 1 and 60491 % x == 0", 27),  # an unknown divisor
        (12, "((x >> 6) - 40) ** 2 + ((x & 63) - 19) ** 2 <= 72", 5),  # ranks
        (12, "((x >> 6) * (x & 63) + 5) % 64 == 17", 6),
    ],
)
def test_each_kind_of_arithmetic_needs_only_a_little_scratch(bits, condition, ancillas):
    problem = groverc.parse(f"var x: uint[{bits}]\nrequire {condition}")
    narrowest = plans_of(problem, most=60_000)[0]
    holds = eval(f"lambda x: {condition}")
    assert marked(narrowest) == [x for x in range(1 << bits) if holds(x)] != []
    assert narrowest.width - bits <= ancillas


def test_a_power_takes_the_same_qubits_for_a_longer_exponent():
    widths = [
        plans_of(groverc.parse(f"var x: uint[{n}]\nrequire pow(3, x, 29) == 9"))[0].width - n
        for n in (24, 36)
    ]
    assert widths == [2 * 5 + 3] * 2


def test_a_value_is_the_graphs_on_spare_codes_too():
    """There the product overflows the bits that its range allows for, which only a predicate may ignore."""
    problem = groverc.parse("var a, b: 0..21\ndef f(a, b):\n    return a * b % 19")
    bits = problem.function_bits("f")
    middle = Middle(outputs=len(bits))
    for plan in narrow_plans(problem.graph, bits, middle, "native", 20_000, as_written=False)[:2]:
        oracle = Candidate(plan.build(), middle, Lowering(), "narrow", (problem.graph, bits)).synthesis
        assert quick_check(problem, oracle.block, oracle.width, results=bits, kind="flip")


def test_nothing_dearer_than_the_limit_is_offered():
    problem = groverc.parse("var a, b: uint[6]\nrequire a * b % 61 == 1")
    cheap, dear = plans_of(problem, most=3_000), plans_of(problem, most=30_000)
    assert max(plan.price for plan in cheap) <= 3_000 < dear[0].price
    assert dear[0].width < cheap[0].width
