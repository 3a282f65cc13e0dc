"""Spare qubits buy depth, and the circuits that spend them are right."""

import math
import random
from itertools import pairwise
from pathlib import Path

import pytest

from groverc.check import quick_check, sweep
from groverc.circuit.lower import Middle
from groverc.frontend import load, parse
from groverc.options import GATE_SETS
from groverc.synth import Options, phase_oracle, value_oracle, zero_phase
from groverc.synth.pipeline import request_for
from groverc.synth.strategies.offers import built
from groverc.synth.strategies.spread import spread
from support.families import random_family
from support.programs import random_program

COLOURING = Path(__file__).parents[3] / "benchmarks" / "fit" / "konbini.gq"


def assert_falls(depths):
    assert all(wide < narrow for narrow, wide in pairwise(depths)), depths


def test_a_wide_and_gets_shallower_with_the_budget():
    problem = parse("var x[14]: bool\nrequire all(x)")
    oracles = [
        value_oracle(problem.graph, [problem.predicate], Options("depth", max_qubits=budget))
        for budget in (16, 17, 18, 20, 21, 23)
    ]
    assert_falls([oracle.cost.depth for oracle in oracles])
    assert {oracle.cost.cx for oracle in oracles} == {6 * 14 - 6}
    for oracle in oracles:
        assert quick_check(problem, oracle.block, oracle.width, kind="flip")


def test_so_do_many_conditions():
    problem = load(COLOURING)
    options = [Options("depth", max_qubits=budget) for budget in (20, 24, 32)]
    assert_falls([phase_oracle(problem.graph, problem.predicate, each).cost.depth for each in options])


def test_so_does_the_diffuser():
    assert_falls([zero_phase(20, 0, Options("depth", max_qubits=n)).cost.depth for n in (21, 22, 24, 28)])


@pytest.mark.parametrize("seed", range(500, 510))
def test_every_rung_marks_what_python_accepts(seed):
    rng = random.Random(seed)
    program = (random_family if seed % 2 else random_program)(rng)
    problem, truth = parse(program.text), program.truth()
    middle = rng.choice([Middle(), Middle(), Middle(outputs=1), Middle(angle=0.7, controlled=True)])
    claim = {"kind": "flip"} if middle.outputs else {}
    if middle.angle != math.pi:
        claim = {"angle": middle.angle, "control": problem.bits}
    options = Options("depth", GATE_SETS[seed % 3], method="literal" if seed % 5 == 0 else "synthesis")
    found = list(built(spread(request_for(problem.graph, [problem.predicate], middle, options))))
    for candidate in found:
        assert list(sweep(candidate.netlist).codes()) == [code for code, holds in enumerate(truth) if holds]
    assert quick_check(problem, found[-1].synthesis.block, found[-1].width, **claim)
