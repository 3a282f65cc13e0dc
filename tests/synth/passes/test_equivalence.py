"""Each pass and each construction alone, on every input, so that a failure names its cause."""

import random

import pytest

from groverc.frontend import parse
from groverc.logic.graph import Graph
from groverc.logic.structure import truth_tables
from groverc.synth.constructions import construct
from groverc.synth.passes import AND_PASSES, BLOCK_PASSES, CONDITION_PASSES, GRAPH_PASSES
from groverc.synth.style import Style
from support.families import random_family
from support.programs import random_program

STYLES = [
    Style(),
    Style("toffoli", "signed-digit", xor_products=True),
    Style("clifford+t", "parallel"),
    Style("native", "counter", single_steps=True),
]


def table_of(graph: Graph, root):
    if tables := truth_tables(graph, [root], [literal >> 1 for literal in graph.inputs]):
        return [bool(tables[0] >> code & 1) for code in range(1 << len(graph.inputs))]
    return [graph.evaluate([root], code)[0] for code in range(1 << len(graph.inputs))]


@pytest.mark.parametrize("seed", range(48))
def test_every_stage_keeps_pythons_meaning(seed):
    rng = random.Random(seed)
    draw = random_family if seed % 3 else random_program
    while (problem := parse((program := draw(rng)).text)).bits > 9:
        pass
    graph, roots, truth, style = problem.graph, [problem.predicate], program.truth(), STYLES[seed % 4]
    for run_pass in (*GRAPH_PASSES, *BLOCK_PASSES, *AND_PASSES):
        graph, roots = run_pass(graph, roots)
        assert table_of(graph, roots[0]) == truth, run_pass.__name__
    network, conditions = construct(graph, roots, style)
    assert table_of(network, conditions[0]) == truth, style
    for run_pass in CONDITION_PASSES:
        network, conditions = run_pass(network, conditions, style)
        assert table_of(network, network.all_(conditions)) == truth, run_pass.__name__
