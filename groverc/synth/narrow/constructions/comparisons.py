"""Whether a sum reaches a bound."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from groverc.logic.graph import FALSE, TRUE, Kind, WeightedSum
from groverc.synth.narrow.constructions.accumulator import Accumulator
from groverc.synth.narrow.constructions.holding import Manner, manners
from groverc.synth.narrow.outline import View, literals_of, sum_at
from groverc.synth.narrow.planner import Reading, Scope, Verdict
from groverc.synth.narrow.registers.constants import flip_if_at_least
from groverc.synth.narrow.sums import Addends, forms


def readings(view: View, node: int) -> Iterator[Reading]:
    graph = view.graph
    if graph.kinds[node] is not Kind.AT_LEAST or view.outline.bundle(node):
        return
    total, bound = sum_at(graph, graph.fanins[node][0] >> 1), graph.data[node]
    graph.line = graph.lines[node]
    for addends in forms(view, total, cap=bound):
        for manner in manners(view, view.bundles_under(literals_of(addends.total))):
            yield partial(_on_an_accumulator, addends, bound, manner)
    if (chain := _between_two_tables(view, total, bound)) is not None:
        yield lambda scope: partial(scope.flip_by, literal=chain)


def _on_an_accumulator(addends: Addends, bound: int, hold: Manner, scope: Scope) -> Verdict:
    total, most = addends
    register = Accumulator(scope, most.bit_length()).add(total._replace(offset=0), hold)
    return lambda target: flip_if_at_least(scope, target, register, bound - total.offset)


def _between_two_tables(view: View, total: WeightedSum, bound: int) -> int | None:
    """`f(x) + g(y) >= bound` as a chain of carries, on the ranks of the values, which are shorter."""
    graph, weights = view.graph, dict(total.terms)
    groups = view.small_groups(weights)
    if len(groups) != 2 or not all(map(view.is_small, groups)):
        return None
    left, right = (view.values([(literal, weights[literal]) for literal in group]) for group in groups)
    needed = [bound - total.offset - row for row in right.rows]
    # Values of f that no value of g tells apart share a rank.
    thresholds = sorted(set(needed))
    reached = [bisect_right(thresholds, row) for row in left.rows]
    ranks = sorted(set(reached))
    have = view.table_bits(left._replace(rows=[ranks.index(count) for count in reached]))
    need = view.table_bits(right._replace(rows=[bisect_right(ranks, thresholds.index(x)) for x in needed]))
    is_enough = TRUE
    for a, b in zip_longest(have, need, fillvalue=FALSE):
        is_enough = graph.xor(graph.and_(a, b ^ 1), graph.and_(graph.xor(a, b) ^ 1, is_enough))
    return is_enough
