"""Prove a circuit whose problem has sums of many terms, where SAT could not match two adder trees.

The problem is read again with a free input for each bit or test of such a sum. The sum is added up with
the circuit's own adders, which says what those inputs are, and SAT is left with the logic above the adders.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from groverc.check.claims.claim import Obligations, expected_of
from groverc.check.sat.merging import conditions_of, merge_equal_nodes
from groverc.check.sat.solver import Deadline
from groverc.check.sums.outline import Outline
from groverc.check.sums.space import MOST_PRODUCTS, ContradictionError, Space, count_products
from groverc.check.sums.totals import MOST_DIGITS, Read, Totals
from groverc.check.symbolic.meaning import ReadKind, read_graph
from groverc.check.symbolic.net import AND2, Net, conjuncts
from groverc.logic.graph import Graph, Kind

_ROWS = 2
"""SAT does well on a sum of no more rows than this."""
_MOST_SUMS = 64
_ROUNDS = 12


class _Sum(NamedTuple):
    terms: list[tuple[int, int]]
    reads: list[Read]


def _tall_sums(graph: Graph, roots: Sequence[int]) -> dict[int, dict[int, ReadKind]]:
    """The nodes that read each sum of many rows, with their kinds."""
    readers: dict[int, dict[int, ReadKind]] = {}
    for node in graph.cone(roots):
        kind, fanins = graph.kinds[node], graph.fanins[node]
        match kind:
            case Kind.SUM:
                weights = [w for x, w in zip(fanins, graph.data[node], strict=True) if x > 1]
                if sum(map(int.bit_count, weights)) > _ROWS * sum(weights).bit_length():
                    readers[node] = {}
            case Kind.BIT | Kind.EQUAL | Kind.AT_LEAST if fanins[0] >> 1 in readers:
                readers[fanins[0] >> 1][node] = kind
    return readers


def _may_be_rewritten(net: Net, terms: Sequence[int], inputs: int) -> bool:
    """Whether the terms are deep enough to have another form in the circuit, where simulation can find it."""
    nodes = [net.nodes[node] for node in net.cone(terms)]
    read = {literal >> 1 for literal in (*terms, *(x for _, *operands in nodes for x in operands))}
    is_deep = any(kind == AND2 and max(a, b) >> 1 > inputs for kind, a, b in nodes)
    return is_deep and read.isdisjoint(range(inputs + 1, len(net.inputs) + 1))


def proved_by_adders(obligations: Obligations, deadline: Deadline) -> bool:
    """Whether each pair was shown to be equal. False says nothing."""
    old, claim = obligations.net, obligations.claim
    graph, inputs = claim.problem.graph, len(old.inputs)
    tall = _tall_sums(graph, claim.results)
    actual = [side for side, _ in obligations.pairs]
    if not 0 < len(tall) <= _MOST_SUMS or count_products(old, actual) > MOST_PRODUCTS:
        return False
    readers = [node for nodes in tall.values() for node in nodes]
    net = Net(inputs + len(readers))
    free = dict(zip(readers, net.inputs[inputs:], strict=True))
    actual = conditions_of(old, actual[0], deadline) if len(actual) == 1 else actual
    actual = net.copy_of(old, actual, net.inputs[:inputs])
    expected = expected_of(claim, net, free)
    terms = read_graph(net, graph, [x for node in tall for x in graph.fanins[node]], free)
    if _may_be_rewritten(net, terms, inputs):
        merged = iter(merge_equal_nodes(net, [*actual, *expected, *terms], deadline))
        actual, expected, terms = ([next(merged) for _ in group] for group in (actual, expected, terms))
    literals = iter(terms)
    sums = [
        _Sum(
            [(next(literals), weight) for weight in graph.data[node]],
            [Read(kind, graph.data[reader], free[reader]) for reader, kind in nodes.items()],
        )
        for node, nodes in tall.items()
    ]
    if len(expected) > 1:
        sides = [([net.xor(*pair) ^ 1 for pair in zip(actual, expected, strict=True)], list[int]())]
    else:
        actual, expected = conjuncts(net, actual), conjuncts(net, expected)
        sides = [(expected, actual), (actual, expected)]
    wanted = [goal for goals, _ in sides for goal in goals]
    space = Space(net, actual, [*expected, *terms, *wanted], inputs, deadline)
    return all(_implies(net, space.copy(), sums, goals, facts, deadline) for goals, facts in sides)


def _implies(
    net: Net,
    space: Space,
    sums: Sequence[_Sum],
    goals: Sequence[int],
    facts: Sequence[int],
    deadline: Deadline,
) -> bool:
    """The circuit's adders may rely on its conditions, so a goal that is shown helps the next round."""
    for _ in range(_ROUNDS):
        totals = Totals(net, space, deadline)
        try:
            space.assume_zero(space.vector(fact ^ 1) for fact in facts)
            added = [total for each in sums if (total := totals.of(*each))]
        except ContradictionError:
            return True
        outline = Outline(space, totals.spent, sum(total.width + 1 for total in added))
        for total in added:
            total.define(outline)
        goals = [goal for goal in goals if space.vector(goal) != 1]
        is_hopeful = all(total.digits <= MOST_DIGITS for total in added)
        shown = outline.always([space.vector(goal) for goal in goals], deadline, is_hopeful=is_hopeful)
        if all(shown) or not any(shown):
            return all(shown)
        facts = list(compress(goals, shown))
    return False
