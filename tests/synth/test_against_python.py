"""Every objective, budget, gate set and kind of oracle, on every input, against Python's own evaluation."""

import random
from dataclasses import replace

import pytest

from groverc.check import quick_check, sweep
from groverc.circuit.lower import Middle
from groverc.frontend import parse
from groverc.logic.graph import Kind
from groverc.options import GATE_SETS, OBJECTIVES
from groverc.synth import Options, TooNarrowError, phase_oracle
from groverc.synth.cost_model import T_PER_ROTATION
from groverc.synth.pipeline import request_for
from groverc.synth.sources import offers
from groverc.synth.strategies.offers import Offer, for_budget
from groverc.synth.strategies.selection import best_of
from groverc.synth.table_method import table_offers
from support.arithmetic import random_arithmetic
from support.candidates import candidates
from support.families import random_family
from support.programs import random_program

ALLOWED_GATES = {
    "toffoli": {"x", "cx", "ccx", "h", "z"},
    "clifford+t": {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "and_erase"},
}


def draw(seed):
    kind = random_arithmetic if seed >= 1000 else random_family if seed % 2 else random_program
    program = kind(random.Random(seed))
    return parse(program.text), program.truth()


def measured(cost, objective):
    return getattr(cost, objective) + (objective == "t") * T_PER_ROTATION * cost.rotations


def assert_right(problem, truth, synthesis, **claim):
    """The netlist marks what Python accepts, and the final gates do what the graph says, ancillas and all."""
    assert list(sweep(synthesis.netlist).codes()) == [code for code, holds in enumerate(truth) if holds]
    assert [problem.is_solution(code) for code in range(0, len(truth), 7)] == truth[::7]
    assert quick_check(problem, synthesis.block, synthesis.width, **claim)


def assert_bounds_hold(offers, measure, width=0, floor=0):
    """Opens every offer, and gives all the candidates."""
    for offer in for_budget(offers, None):
        if isinstance(offer, Offer):
            bounds = max(width, offer.width), max(floor, offer.floor(measure))
            yield from assert_bounds_hold(offer.contents, measure, *bounds)
        elif offer.keeps_to_gate_set:
            assert offer.width >= width, offer.strategy
            assert offer.figure(measure) >= floor, offer.strategy
            yield offer


@pytest.mark.parametrize("seed", range(9))
def test_every_candidate_is_right_and_within_the_bounds_of_its_offer(seed):
    problem, truth = draw(seed)
    method = "literal" if seed % 5 == 0 else "synthesis"
    options = Options(("t", "cx", "depth")[seed // 3], GATE_SETS[seed % 3], problem.bits, method)
    found = offers(request_for(problem.graph, [problem.predicate], Middle(), options))
    for candidate in dict.fromkeys(assert_bounds_hold(found, options.measure)):
        assert_right(problem, truth, candidate.synthesis)


SHAPES = [{}, {}, {"controlled": True}, {"angle": 1.1}, {"angle": -0.7, "controlled": True}, {"outputs": 1}]


@pytest.mark.parametrize(
    "seed", [*range(100, 112), *range(113, 120), *range(127, 132), 1003, 1004, 1006, 1008, 1010, 1013]
)
def test_every_budget_is_right_and_a_larger_one_never_costs_more(seed):
    problem, truth = draw(seed)
    rng = random.Random(seed)
    method = rng.choice(["synthesis"] * 4 + ["literal", "table"])
    options = Options(OBJECTIVES[seed // 2 % 4], rng.choice([*GATE_SETS, "native"]), problem.bits - 1, method)
    middle = Middle(**rng.choice(SHAPES))
    source = table_offers if method == "table" else offers
    found = list(source(request_for(problem.graph, [problem.predicate], middle, options)))

    with pytest.raises(TooNarrowError) as refusal:
        best_of(found, options)
    narrowest = refusal.value.smallest
    widest = best_of(found, replace(options, max_qubits=1000)).width
    budgets = sorted({narrowest + (widest - narrowest) * i // 8 for i in range(9)} | {1000})
    winners = [best_of(found, replace(options, max_qubits=budget)).synthesis for budget in budgets]
    assert winners[0].width == narrowest
    assert all(winner.width <= budget for winner, budget in zip(winners, budgets, strict=True))
    costs = [measured(winner.cost, options.optimize) for winner in winners]
    assert costs == sorted(costs, reverse=True)

    control = problem.bits if middle.controlled else None
    claim = {"kind": "flip"} if middle.outputs else {"angle": middle.angle, "control": control}
    for winner in dict.fromkeys(winners):
        assert_right(problem, truth, winner, **claim)
        if options.gates != "native" and middle.takes_xor:
            assert {gate.name for gate in winner.block.gates()} <= ALLOWED_GATES[options.gates]


@pytest.mark.parametrize("seed", range(300, 316))
def test_no_objective_is_beaten_on_its_own_measure(seed):
    problem, _ = draw(seed)
    costs = {name: phase_oracle(problem.graph, problem.predicate, Options(name)).cost for name in OBJECTIVES}
    for name in OBJECTIVES:
        measure = {
            other: measured(cost, name)
            for other, cost in costs.items()
            # Measuring undoes an AND in one layer, and only the T objective may measure.
            if name == "t" or not cost.measurements
            # Narrow plans are made only where width matters, and one may happen to be cheap.
            if name == "qubits" or other != "qubits"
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
