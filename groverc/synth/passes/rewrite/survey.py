"""A quick look at a graph: which nodes may be rewritten, and where there can be anything to gain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from groverc.logic.graph import Graph, Kind
from groverc.synth.passes.rewrite.workspace import AND_GATE, MUX_GATE, OPAQUE, XOR_GATE

_GATES = {Kind.AND: AND_GATE, Kind.XOR: XOR_GATE, Kind.MUX: MUX_GATE}
_WIDEST = 6
_LARGEST_SUPPORT = 24


def classify(graph: Graph, roots: Sequence[int]) -> dict[int, int]:
    """The workspace's kind for each node that the roots need, in topological order.

    Synthesis has better means for wide ANDs and XORs and for plain clauses, so those stay whole. So
    does a root that lists conditions: to simplify them against each other is to solve the problem.
    """
    kinds, fanins = graph.kinds, graph.fanins
    lists = {root >> 1 for root in roots if not root & 1}
    cone: dict[int, int] = {}
    read_by_gate: set[int] = set()
    nodes = graph.cone(roots)
    for node in nodes:
        kind, width = _GATES.get(kinds[node], OPAQUE), len(fanins[node])
        cone[node] = OPAQUE if width > _WIDEST or (kind == AND_GATE and width > 2 and node in lists) else kind
    for node in reversed(nodes):
        if cone[node] != OPAQUE:
            gates = [literal >> 1 for literal in fanins[node] if cone[literal >> 1] != OPAQUE]
            if gates:
                read_by_gate.update(gates)
            elif cone[node] == AND_GATE and len(fanins[node]) > 2 and node not in read_by_gate:
                cone[node] = OPAQUE
    return cone


def promising(graph: Graph, cone: Mapping[int, int]) -> list[int]:
    """The gates above an AND where paths may meet again, and ANDs of the same signals as an earlier one.

    Any other gate reads each signal once, and so already has the fewest ANDs.
    """
    fanins = graph.fanins
    supports: dict[int, frozenset[int]] = {}
    nonlinear: set[int] = set()
    too_large: set[int] = set()
    taken: set[frozenset[int]] = set()
    found = []
    for node, kind in cone.items():
        if kind == OPAQUE:
            continue
        below = [literal >> 1 for literal in fanins[node]]
        if kind != XOR_GATE or not nonlinear.isdisjoint(below):
            nonlinear.add(node)
        if too_large.isdisjoint(below):
            signals = [signal for fanin in below for signal in supports.get(fanin, (fanin,))]
            support = supports[node] = frozenset(signals)
            if len(support) > _LARGEST_SUPPORT:
                too_large.add(node)
            repeats = len(support) < len(signals) or (kind != XOR_GATE and support in taken)
            if kind != XOR_GATE:
                taken.add(support)
        else:
            too_large.add(node)
            repeats = True
        if repeats and node in nonlinear:
            found.append(node)
    return found
