"""Rewriting keeps every function, on every input, and never adds an AND."""

from functools import reduce
from operator import and_, xor
from random import Random

import pytest

from groverc import truth
from groverc.logic.graph import FALSE, TRUE, Graph, Kind
from groverc.synth.passes.rewrite import and_count, rewrite
from groverc.synth.passes.rewrite.budget import Budget
from groverc.synth.passes.rewrite.cuts import rewrite_cuts
from groverc.synth.passes.rewrite.export import export
from groverc.synth.passes.rewrite.resubstitute import resubstitute
from groverc.synth.passes.rewrite.schedule import FIRST, LAST, ROUNDS
from groverc.synth.passes.rewrite.survey import classify
from groverc.synth.passes.rewrite.window import Window
from groverc.synth.passes.rewrite.workspace import Workspace


def tables(graph, roots):
    """The whole truth table of each root."""
    count = len(graph.inputs)
    ones, values = truth.ones(count), {0: 0}
    for node in graph.cone(roots):
        kind, data = graph.kinds[node], graph.data[node]
        if kind >= Kind.BIT:
            totals = values[graph.fanins[node][0] >> 1]
            reads = {
                Kind.BIT: [total >> data & 1 for total in totals],
                Kind.EQUAL: [total == data for total in totals],
                Kind.AT_LEAST: [total >= data for total in totals],
            }
            values[node] = sum(bit << row for row, bit in enumerate(reads[kind]))
            continue
        operands = [values[literal >> 1] ^ ones * (literal & 1) for literal in graph.fanins[node]]
        if kind is Kind.INPUT:
            values[node] = truth.variables(count)[data]
        elif kind is Kind.MUX:
            values[node] = operands[0] & operands[1] | ~operands[0] & operands[2]
        elif kind in (Kind.AND, Kind.XOR):
            values[node] = reduce(and_ if kind is Kind.AND else xor, operands)
        else:
            weights = data if kind is Kind.SUM else [1 << j for j in range(len(operands))]
            terms = list(zip(weights, operands, strict=True))
            totals = [sum(w for w, table in terms if table >> row & 1) for row in range(1 << count)]
            looked_up = (data >> total & 1 for total in totals)
            values[node] = totals if kind is Kind.SUM else sum(b << row for row, b in enumerate(looked_up))
    return [values[root >> 1] ^ ones * (root & 1) for root in roots]


def random_graph(seed):
    """Odd seeds have every kind of node; even seeds have gates only, on more inputs."""
    random = Random(seed)
    graph = Graph(random.randint(2, 6 if seed % 2 else 12))
    pool = list(graph.inputs)
    reach = random.choice([5, 12, 100])

    def pick(count):
        return [
            random.choice(pool[-reach:] if random.random() < 0.7 else graph.inputs) ^ random.getrandbits(1)
            for _ in range(count)
        ]

    for line in range(random.randint(3, 70)):
        graph.line = 1 + line // 8
        match random.randrange(13 if seed % 2 else 10):
            case 0 | 1:
                made = [graph.xor(*pick(2))]
            case 2:
                made = [graph.mux(*pick(3))]
            case 3:
                made = [random.choice([graph.all_, graph.parity])(pick(random.choice([3, 3, 4, 12])))]
            case 10:
                made = [graph.table(pick(3), random.getrandbits(8))]
            case 11 | 12:
                total = graph.total(
                    {literal: random.randint(1, 5) for literal in [*pick(4), TRUE][line % 2 :]}
                )
                made = [
                    graph.read_total(Kind.BIT, total, random.randrange(5)),
                    graph.read_total(random.choice([Kind.EQUAL, Kind.AT_LEAST]), total, random.randrange(14)),
                ]
            case _:
                made = [graph.and_(*pick(2))]
        pool += [literal for literal in made if literal > TRUE]
    return graph, [pool[-1], *pick(random.randrange(8)), *[TRUE] * (seed % 7 == 0)]


def check_passes(seed):
    graph, roots = random_graph(seed)
    expected, ands = tables(graph, roots), and_count(graph, roots)
    workspace = Workspace(graph, roots, classify(graph, roots))
    budget, random = Budget(workspace, 10**9), Random(seed)
    for effort in Random(seed).sample([None, None, FIRST, LAST, *ROUNDS], 4 + len(ROUNDS)):
        before = workspace.ands
        if effort is None:
            rewrite_cuts(workspace, workspace.gates(), budget)
        else:
            resubstitute(workspace, workspace.gates(), effort, budget, random)
        result = export(workspace)
        assert tables(*result) == expected, (seed, effort)
        assert workspace.ands <= before, (seed, effort)
        assert and_count(*result) <= ands, (seed, effort)


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_each_pass_keeps_the_functions(first):
    for seed in range(first, first + 50):
        check_passes(seed)


def contents(graph):
    return graph.kinds[:], graph.fanins[:], graph.data[:], graph.lines[:], graph.inputs[:], graph.line


def test_rewrite_is_equivalent_repeatable_and_leaves_its_argument_alone():
    saved = 0
    for seed in range(1000, 1150):
        graph, roots = random_graph(seed)
        before = contents(graph)
        new, new_roots = rewrite(graph, roots)
        assert new is not graph and contents(graph) == before
        assert new.inputs == graph.inputs
        assert tables(new, new_roots) == tables(graph, roots), seed
        assert and_count(new, new_roots) <= and_count(graph, roots), seed
        again, again_roots = rewrite(graph, roots)
        assert (contents(again), again_roots) == (contents(new), new_roots)
        saved += and_count(graph, roots) - and_count(new, new_roots)
    assert saved > 500


def test_the_reference_agrees_with_the_graphs_own_evaluation():
    for seed in range(1, 20, 2):
        graph, roots = random_graph(seed)
        columns = tables(graph, roots)
        for code in range(1 << len(graph.inputs)):
            assert graph.evaluate(roots, code) == [bool(column >> code & 1) for column in columns]


def test_and_count():
    graph = Graph(5)
    a, b, c, d, e = graph.inputs
    graph.and_(d, e)
    wide = graph.all_([a, b, c, graph.xor(d, e)])
    assert and_count(graph, [wide]) == 3
    assert and_count(graph, [wide, graph.mux(wide, a, d), TRUE]) == 4
    assert and_count(graph, []) == 0


def test_trivial_roots():
    graph = Graph(2)
    assert rewrite(graph, [])[1] == []
    assert rewrite(graph, [TRUE, FALSE, graph.inputs[1] ^ 1])[1] == [TRUE, FALSE, graph.inputs[1] ^ 1]


@pytest.mark.parametrize("kind", [Kind.BIT, Kind.EQUAL, Kind.AT_LEAST])
@pytest.mark.parametrize("weights", [(1, 2, 3, 4, 5, 6), (1, 1, 2, 1, 1, 1), (1, 1, 5, 2, 3, 1)])
def test_sum_fanins_that_merge_oppose_or_become_constant(kind, weights):
    graph = Graph(3)
    a, b, c = graph.inputs
    same = graph.or_(graph.and_(a, b), graph.and_(a, b ^ 1))
    opposite = graph.or_(graph.and_(a, c), graph.and_(a, c ^ 1)) ^ 1
    never = graph.and_(graph.and_(a, b), b ^ 1)
    for last in (c, never ^ 1):
        total = graph.total(dict(zip([a, same, opposite, never, never ^ 1, last], weights, strict=True)))
        roots = [graph.read_total(kind, total, number) for number in range(20)]
        new, new_roots = rewrite(graph, roots)
        assert tables(new, new_roots) == tables(graph, roots)
        assert and_count(new, new_roots) == 0
        for node in new.cone(new_roots):
            if new.kinds[node] is Kind.SUM:
                assert len({literal >> 1 for literal in new.fanins[node]}) == len(new.fanins[node])
                assert FALSE not in new.fanins[node] and min(new.data[node]) > 0


def test_new_gates_keep_the_line_of_what_they_replace():
    graph = Graph(5)
    a, b, c, d, e = graph.inputs
    graph.line = 3
    chosen = graph.or_(graph.and_(a, b), graph.and_(a ^ 1, c))
    graph.line = 8
    differ = graph.or_(graph.and_(d, e ^ 1), graph.and_(d ^ 1, e))
    new, roots = rewrite(graph, [chosen, differ])
    assert [(new.kinds[root >> 1], new.lines[root >> 1]) for root in roots] == [(Kind.MUX, 3), (Kind.XOR, 8)]


def test_a_graph_at_its_node_limit_is_still_rewritten():
    graph = Graph(3, max_nodes=6)
    a, b, c = graph.inputs
    new, roots = rewrite(graph, [graph.or_(graph.and_(a, b), graph.and_(a, c))])
    assert and_count(new, roots) == 2
    assert new.max_nodes == 6


def test_clauses_pass_through_unchanged():
    random, graph = Random(1), Graph(20)
    clauses = [[v ^ random.getrandbits(1) for v in random.sample(graph.inputs, 3)] for _ in range(90)]
    root = graph.all_(graph.any_(clause) for clause in clauses)
    new, roots = rewrite(graph, [root])
    assert (new.fanins, roots) == (graph.fanins, [root])


def test_a_deep_graph_needs_no_recursion():
    graph = Graph(3)
    a, b, c = graph.inputs
    chain = graph.and_(a, b)
    for _ in range(3000):
        chain = graph.and_(graph.or_(chain, c), graph.or_(chain, c ^ 1))
    new, roots = rewrite(graph, [chain])
    assert roots == [new.and_(a, b)]


def test_conditions_are_not_solved_against_each_other():
    graph = Graph(3)
    a, b, c = graph.inputs
    conditions = [graph.xor(a, b), graph.xor(b, c), graph.or_(a, c ^ 1), graph.or_(a, c)]
    new, (root,) = rewrite(graph, [graph.all_(conditions)])
    # The one solution, 101, would be a cube of two ANDs.
    assert len(new.fanins[root >> 1]) == len(conditions)
    assert not set(new.fanins[root >> 1]) & {x ^ negated for x in new.inputs for negated in (0, 1)}


def test_a_window_spans_all_inputs_only_of_a_function_with_several_outputs():
    graph = Graph(6)
    chain = reduce(graph.and_, graph.inputs)
    for roots, leaves in (([chain], 4), ([graph.and_(chain, graph.inputs[0])], 4), ([chain, chain ^ 1], 6)):
        workspace = Workspace(graph, roots, classify(graph, roots))
        assert len(Window(workspace, chain >> 1, 10, Random(0)).leaves) == leaves


def test_inputs_added_late_keep_their_qubits():
    graph = Graph(2)
    a, b = graph.inputs
    same = graph.or_(graph.and_(a, b), graph.and_(a, b ^ 1))
    c = graph.add_input()
    new, (test,) = rewrite(graph, [graph.read_total(Kind.EQUAL, graph.total({a: 1, same ^ 1: 3, c: 4}), 5)])
    assert test == new.read_total(Kind.EQUAL, new.total({new.inputs[0] ^ 1: 2, new.inputs[2]: 4}), 4)
