"""Factored sums of products are proved by their normal forms, and wrong ones never are."""

import math
import random
from itertools import combinations

import pytest

import groverc
from groverc import truth
from groverc.check.claims.claim import claim_about, obligations_of
from groverc.check.sat.factors import with_linear_factors
from groverc.check.sat.polynomials import proved_by_polynomials
from groverc.check.sat.prover import RefutedError
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.net import Net
from groverc.check.symbolic.polynomial_net import PolynomialNet
from groverc.synth import Options, phase_oracle


def system(bits, degree, terms, extra="", equations=3):
    rng = random.Random(bits)
    products = [" & ".join(f"x[{i}]" for i in chosen) for chosen in combinations(range(bits), degree)]
    sums = [" ^ ".join(rng.sample(products, terms)) for _ in range(equations)]
    return f"var x[{bits}]: bool\n" + "".join(f"require {value}\n" for value in sums) + extra


def is_proved(built, claimed, **options):
    oracle = phase_oracle(built.graph, built.predicate, Options(**options))
    claim = claim_about(claimed, oracle.block, oracle.width, None, "phase", math.pi, None)
    return proved_by_polynomials(obligations_of(claim), Deadline(None))


@pytest.mark.parametrize("seed", range(20))
def test_literals_are_one_exactly_if_their_functions_are_equal(seed):
    rng, net, ones = random.Random(seed), PolynomialNet(4), truth.ones(4)
    tables = {0: 0, **dict(zip(net.inputs, truth.variables(4), strict=True))}
    for _ in range(300):
        (a, first), (b, second) = rng.choices(list(tables.items()), k=2)
        if rng.random() < 0.5:
            a, first = a ^ 1, first ^ ones
        literal, table = rng.choice([(net.and_(a, b), first & second), (net.xor(a, b), first ^ second)])
        assert tables.setdefault(literal, table) == table
    assert len(set(tables.values())) == len(tables)


@pytest.mark.parametrize(
    ("degree", "extra"),
    [(2, ""), (3, ""), (2, "require x[0]\nrequire x[1] ^ x[5] ^ x[9]"), (2, "require sum(x[:9]) < 5")],
)
def test_a_system_too_wide_to_sweep_is_proved(degree, extra):
    verdict = groverc.compile(groverc.parse(system(44, degree, 150, extra)), gates="toffoli").verify()
    assert (bool(verdict), verdict.method) == (True, "polynomials")


@pytest.mark.parametrize("extra", ["", "require x[0] != x[4]\nrequire x[2]\n"])
@pytest.mark.parametrize("change", [("require ", "require x[3] & x[7] ^ "), ("\n", "\nrequire x[1]\n")])
def test_the_oracle_of_a_slightly_different_system_is_refuted(extra, change):
    text = system(10, 2, 20, extra)
    built, claimed = groverc.parse(text), groverc.parse(text.replace(*change, 1))
    with pytest.raises(RefutedError) as refutation:
        is_proved(built, claimed)
    assert built.is_solution(refutation.value.case) != claimed.is_solution(refutation.value.case)


@pytest.mark.parametrize("gates", ["native", "toffoli"])
def test_a_circuit_that_reads_its_inputs_off_earlier_equations_is_proved(gates):
    problem = groverc.parse(system(16, 2, 60, equations=12))
    assert is_proved(problem, problem, gates=gates)


def test_restoring_linear_factors_keeps_the_function():
    def table(net, literal):
        values = net.simulate(net.cone([literal]), truth.variables(6), truth.ones(6))
        return values[literal >> 1] ^ truth.ones(6) * (literal & 1)

    satisfiable = 0
    for seed in range(300):
        rng, net, conditions = random.Random(seed), Net(6), []
        wires = list(net.inputs)
        for _ in range(14):
            target, a, b = rng.sample(range(6), 3)
            flip = rng.choice([wires[a], net.and_(wires[a] ^ rng.getrandbits(1), wires[b])])
            wires[target] = net.xor(wires[target], flip)
            if rng.random() < 0.25:
                conditions.append(wires[target] ^ rng.getrandbits(1))
        literal = net.all_(conditions)
        satisfiable += table(net, literal) != 0
        assert table(*with_linear_factors(net, literal, Deadline(None))) == table(net, literal)
    assert satisfiable > 200
