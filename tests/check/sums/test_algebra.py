import math
import os
import random
from dataclasses import replace

import pytest

from groverc.check import sweep, verify_gates
from groverc.check.claims.claim import claim_about, obligations_of
from groverc.check.sat.solver import Deadline
from groverc.check.sums import algebra, columns, outline
from groverc.check.sums.space import same_by_congruence
from groverc.circuit.lower import Lowering, Middle, lower
from groverc.circuit.netlist import NOT, Step
from groverc.circuit.program import Block
from groverc.frontend import parse
from groverc.synth import Options, phase_oracle, value_oracle

RNG = random.Random(1)
WEIGHTS, VALUES = ([RNG.randrange(1, 1024) for _ in range(48)] for _ in range(2))
EDGES = [(i, j) for i in range(64) for j in range(i) if RNG.random() < 0.03]
GRAPH = f"var x[64]: bool\nfor i, j in {EDGES}:\n    require x[i] or x[j]\n"


def weighed(weights):
    return f"sum(w * bit for w, bit in zip({weights}, x))"


WIDE = {
    "subset sum": f"var x[48]: bool\nrequire {weighed(WEIGHTS)} == {sum(WEIGHTS[::2])}",
    "knapsack": f"var x[48]: bool\nrequire {weighed(WEIGHTS)} <= 8000\nrequire {weighed(VALUES)} >= 14000",
    "exact cover": GRAPH + "require sum(x) == 40",
    "small cover": GRAPH + "require sum(x) <= 40",
    "linear": "var a, b, c: uint[32]\nrequire 3*a + 5*b - 7*c == 1234567891",
    "factors": "var p, q: uint[16]\nrequire p * q == 65521 * 40009",
}


def oracle(problem, *options):
    return phase_oracle(problem.graph, problem.predicate, Options(*options))


def obligations(problem, block, width):
    return obligations_of(claim_about(problem, block, width, None, "phase", math.pi, None))


@pytest.mark.parametrize(
    ("name", "objective"), [*((name, "cx") for name in WIDE), ("exact cover", "t"), ("small cover", "depth")]
)
def test_a_sum_of_many_terms_is_proved(name, objective):
    problem = parse(WIDE[name])
    built = oracle(problem, objective)
    verdict = verify_gates(problem, built.block, built.width, timeout=120)
    assert verdict.proved and verdict.method == "sat"


def test_the_bits_of_a_wide_sum_are_proved():
    problem = parse(f"var x[48]: bool\nrequire {weighed(WEIGHTS)} % 64 == 0")
    graph = problem.graph
    bits = [2 * node for node in graph.cone([problem.predicate]) if graph.kinds[node].name == "BIT"]
    built = value_oracle(graph, bits, Options())
    assert verify_gates(problem, built.block, built.width, results=bits, kind="flip", timeout=120)
    assert not verify_gates(problem, built.block, built.width, results=bits[::-1], kind="flip", timeout=120)


def small_programs(rng):
    """A program, and one that differs from it by very little."""
    weights = [rng.choice([1, 1, 2, 3, 5, 7, 11, 15, 23, 60]) * rng.choice([1, 1, 1, -1]) for _ in range(9)]
    some = sum(weight for weight in weights if rng.getrandbits(1))
    head, total, number = rng.choice(
        [
            ("var x[9]: bool", weighed(weights), some),
            ("var x[9]: bool\nrequire x[0] or x[4]\nrequire x[2] != x[7]", weighed(weights), some),
            ("var x[10]: bool\nrequire not (x[1] and x[2])", "sum(x)", rng.randrange(1, 9)),
            ("var p, q: uint[5]", "p * q", rng.randrange(1, 32) * rng.randrange(1, 32)),
            ("var a, b, c: uint[3]", "3*a + 5*b - 7*c", rng.randrange(-20, 30)),
            ("var a, b: int[4]\nvar c: 0..2", "a * b + (a + 3*b + c) % 8", rng.randrange(-9, 20)),
        ]
    )
    test = rng.choice(
        ["{} == {}", "{} <= {}", "{} > {}", "{} != {}", "({}) % 8 == {} % 8", "{1} <= {0} < {1} + 5"]
    )
    return (
        f"{head}\nrequire {test.format(total, n)}" for n in (number, number + rng.choice([-2, -1, 1, 16]))
    )


def mutated(rng, netlist):
    """The mirror image changes too, so that only the marked inputs can show the fault."""
    steps, at = list(netlist.compute), rng.randrange(len(netlist.compute))
    step = steps[at]
    read = {literal >> 1 for operand in step.operands for literal in operand}
    others = [wire for wire in range(netlist.width) if wire != step.target and wire not in read]
    match rng.choice(["drop", "move", "negate", "swap"]):
        case "drop":
            del steps[at]
        case "move" if read and others:
            steps[at] = step._replace(operands=((2 * rng.choice(others),), *step.operands[1:]))
        case "negate":
            steps.insert(at, Step(step.target, NOT, ()))
        case _:
            steps[at : at + 2] = steps[at : at + 2][::-1]
    return replace(netlist, compute=tuple(steps))


def test_algebra_proves_no_circuit_that_a_sweep_finds_wrong(monkeypatch):
    monkeypatch.setattr(algebra, "_ROWS", 0)
    monkeypatch.setattr(outline, "_FEW_INPUTS", 4)
    monkeypatch.setattr(columns, "FEW_DIGITS", 4)
    rng = random.Random(os.environ.get("GROVERC_SEED", "0"))
    right = wrong = by_adders = by_congruence = 0
    for _ in range(int(os.environ.get("GROVERC_PROGRAMS", 30))):
        problem, neighbour = map(parse, small_programs(rng))
        gates = rng.choice(["native", "toffoli"])
        netlist = oracle(problem, rng.choice(["cx", "cx", "depth"]), gates).netlist
        mutants = [mutated(rng, netlist) for _ in range(5 * bool(netlist.compute))]
        for claimed, circuit in [(neighbour, netlist), *((problem, each) for each in (netlist, *mutants))]:
            *parts, phase = lower(circuit, Middle(), Lowering(gates))
            block = Block("mutant", tuple(gate for part in parts for gate in part), phase)
            found = obligations(claimed, block, circuit.width)
            proofs = (
                algebra.proved_by_adders(found, Deadline(None)),
                same_by_congruence(found.net, *found.pairs[0], Deadline(None)),
            )
            if sweep(circuit).codes().tolist() == sweep((claimed.graph, claimed.predicate)).codes().tolist():
                right, by_adders, by_congruence = right + 1, by_adders + proofs[0], by_congruence + proofs[1]
            else:
                wrong += 1
                assert not any(proofs), (claimed, circuit)
    assert wrong > 100 and by_adders > right * 2 / 3 and by_congruence
