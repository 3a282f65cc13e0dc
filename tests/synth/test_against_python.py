"""Every objective, budget, gate set and kind of oracle, on every input, against Python's own evaluation."""

import math
import random

import pytest

from groverc.check import quick_check, sweep
from groverc.circuit.lower import Middle
from groverc.frontend import parse
from groverc.logic.graph import Kind
from groverc.options import GATE_SETS, OBJECTIVES
from groverc.synth import Options, TooNarrowError, phase_oracle, value_oracle
from groverc.synth.cost_model import T_PER_ROTATION
from support.candidates import candidates
from support.families import random_family
from support.programs import random_program

ALLOWED_GATES = {
    "toffoli": {"x", "cx", "ccx", "h", "z"},
    "clifford+t": {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "and_erase"},
}


def draw(seed):
    program = (random_family if seed % 2 else random_program)(random.Random(seed))
    return parse(program.text), program.truth()


def assert_right(problem, truth, synthesis, **claim):
    """The netlist marks what Python accepts, and the final gates do what the graph says, ancillas and all."""
    assert list(sweep(synthesis.netlist).codes()) == [code for code, holds in enumerate(truth) if holds]
    assert [problem.is_solution(code) for code in range(0, len(truth), 7)] == truth[::7]
    assert quick_check(problem, synthesis.block, synthesis.width, **claim)


@pytest.mark.parametrize("seed", range(36))
def test_every_candidate_is_right_not_only_the_winner(seed):
    problem, truth = draw(seed)
    method = "literal" if seed % 5 == 0 else "synthesis"
    options = Options("t", GATE_SETS[seed // 2 % 3], problem.bits + 1 + seed % 7, method)
    for candidate in candidates(problem.graph, [problem.predicate], Middle(), options):
        assert_right(problem, truth, candidate.synthesis)


@pytest.mark.parametrize("seed", range(100, 184))
def test_every_option_and_kind_of_oracle(seed):
    problem, truth = draw(seed)
    rng = random.Random(seed)
    gates = rng.choice([*GATE_SETS, "native"])
    method = rng.choice(["synthesis"] * 4 + ["literal", "table"])
    budget = rng.choice([None, problem.bits + rng.randint(1, 12)])
    shape = rng.choice([{}, {"controlled": True}, {"angle": 1.1}, {"angle": -0.7, "controlled": True}, None])

    def build(budget):
        options = Options(OBJECTIVES[seed // 2 % 4], gates, budget, method)
        if shape is None:
            return value_oracle(problem.graph, [problem.predicate], options)
        return phase_oracle(problem.graph, problem.predicate, options, **shape)

    try:
        synthesis = build(budget)
    except TooNarrowError as error:
        assert error.smallest > budget
        synthesis = build(budget := error.smallest)
    assert synthesis.width <= (budget or math.inf)
    if shape is None:
        assert_right(problem, truth, synthesis, kind="flip")
    else:
        control = problem.bits if "controlled" in shape else None
        assert_right(problem, truth, synthesis, angle=shape.get("angle", math.pi), control=control)
    if gates != "native" and "angle" not in (shape or {}):
        assert {gate.name for gate in synthesis.block.gates()} <= ALLOWED_GATES[gates]


@pytest.mark.parametrize("seed", range(300, 316))
def test_no_objective_is_beaten_on_its_own_measure(seed):
    problem, _ = draw(seed)
    costs = {name: phase_oracle(problem.graph, problem.predicate, Options(name)).cost for name in OBJECTIVES}
    for name in OBJECTIVES:
        measure = {
            other: getattr(cost, name) + (name == "t") * T_PER_ROTATION * cost.rotations
            for other, cost in costs.items()
            # Measuring undoes an AND in one layer, and only the T objective may measure.
            if name == "t" or not cost.measurements
        }
        assert measure[name] == min(measure.values()), (name, measure)


@pytest.mark.parametrize("seed", range(12))
def test_a_value_oracle_with_many_outputs(seed):
    rng = random.Random(seed)
    problem, _ = draw(2 * seed + 1)
    graph = problem.graph
    boolean = [node for node in range(len(graph)) if graph.kinds[node] is not Kind.SUM]
    results = [2 * rng.choice(boolean[-12:]) + rng.randrange(2) for _ in range(3)] + [seed % 2]
    options = Options(OBJECTIVES[seed % 4], GATE_SETS[seed % 3])
    for candidate in candidates(graph, results, Middle(outputs=4), options):
        synthesis = candidate.synthesis
        assert quick_check(problem, synthesis.block, synthesis.width, results=results, kind="flip")
