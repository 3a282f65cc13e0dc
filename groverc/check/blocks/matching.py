"""Restate the obligations in a net where the circuit's values are the problem's own nodes.

The problem is read first, with a frame for each of its small blocks and the circuit's adders for its sums.
The circuit is then copied in order. The products that end a block turn out to be XORs of the block's
outputs, so the next block starts from the problem's nodes again, and no question grows with the rounds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import and_, xor
from typing import NamedTuple

from groverc.check.blocks.adders import Adders
from groverc.check.blocks.cuts import Cut, block_cuts, interior, logic_fanouts
from groverc.check.blocks.frames import Frame, Frames, settle
from groverc.check.claims.claim import Obligations
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.meaning import Reader
from groverc.check.symbolic.net import AND2, Net
from groverc.logic.graph import Graph, Kind

_MOST_INSIDE = 400
_NODES_PER_CHECK = 4096


class _Block(NamedTuple):
    cut: Cut
    frame: Frame
    tables: dict[int, int]
    """Of the graph's nodes that have been read."""


def _composed(bits: int, operands: Sequence[int], ones: int) -> int:
    """The table of a table whose operands are tables."""
    rows = [ones * (bits >> i & 1) for i in range(1 << len(operands))]
    for operand in operands:
        rows = [low ^ (low ^ high) & operand for low, high in zip(rows[::2], rows[1::2], strict=True)]
    return rows[0]


def _table_in(block: _Block, graph: Graph, node: int) -> int:
    ones, kind = block.frame.ones, graph.kinds[node]
    operands = [block.tables[x >> 1] ^ ones * (x & 1) for x in graph.fanins[node]]
    if kind in (Kind.XOR, Kind.AND):
        return reduce(xor if kind is Kind.XOR else and_, operands)
    if kind is Kind.MUX:
        select, if_true, if_false = operands
        return select & if_true | ~select & if_false
    return _composed(graph.data[node], operands, ones)


class _BlockReader(Reader):
    """Fills the frames as it reads."""

    def __init__(
        self, net: Net, graph: Graph, roots: Sequence[int], adders: Adders, deadline: Deadline
    ) -> None:
        super().__init__(net, graph)
        self.frames = Frames(net)
        self._adders, self._deadline = adders, deadline
        self._widths: defaultdict[int, int] = defaultdict(int)
        """How many bits of each sum are read."""
        self._leaf_of: defaultdict[int, list[_Block]] = defaultdict(list)
        self._inside: defaultdict[int, list[_Block]] = defaultdict(list)
        nodes = graph.cone(roots)
        for node in nodes:
            if graph.kinds[node] in (Kind.BIT, Kind.EQUAL, Kind.AT_LEAST):
                total = graph.fanins[node][0] >> 1
                whole = sum(graph.data[total]).bit_length()
                width = min(graph.data[node] + 1, whole) if graph.kinds[node] is Kind.BIT else whole
                self._widths[total] = max(self._widths[total], width)
        fanouts = logic_fanouts(graph, nodes)
        for cut in block_cuts(graph, nodes):
            block = _Block(cut, Frame(net, len(cut)), {})
            for node in cut:
                self._leaf_of[node].append(block)
            for node in interior(graph, cut, fanouts, _MOST_INSIDE):
                self._inside[node].append(block)

    def total(self, node: int, terms: Sequence[tuple[int, int]]) -> list[int]:
        self._deadline.check()
        return self._adders.add_up(terms, self._widths[node])

    def keep(self, node: int, literal: int) -> None:
        if not node % _NODES_PER_CHECK:
            self._deadline.check()
        holders = []
        for block in self._inside.pop(node, ()):
            block.tables[node] = _table_in(block, self.graph, node)
            holders.append((block.frame, block.tables[node]))
        if holders and self.graph.kinds[node] is not Kind.XOR:
            literal = settle(literal, holders)
        self.values[node] = literal
        for cut, frame, tables in self._leaf_of.pop(node, ()):
            tables[node] = frame.add_leaf(literal)
            if node == max(cut):
                self.frames.register(frame, (self.values[leaf] for leaf in cut))


def matched(obligations: Obligations, deadline: Deadline) -> tuple[Obligations, int]:
    """Equivalent obligations, and how many nodes at the start of their net are the problem's."""
    old, claim = obligations.net, obligations.claim
    faults = [fault for group in obligations.faults.values() for fault in group]
    cone = old.cone([*faults, *(actual for actual, _ in obligations.pairs)])
    net = Net(len(old.inputs))
    reader = _BlockReader(net, claim.problem.graph, claim.results, Adders(old, cone, net), deadline)
    enabled = 1 if claim.control is None else net.inputs[-1]
    expected = [net.and_(enabled, literal) for literal in reader.read(claim.results)]
    problem_nodes = len(net.nodes)
    new = [0, *net.inputs] + [0] * len(old.nodes)
    for count, node in enumerate(cone):
        if not count % _NODES_PER_CHECK:
            deadline.check()
        kind, a, b = old.nodes[node]
        new[node] = (reader.frames.and_ if kind == AND2 else net.xor)(new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1)
    left = {
        statement: sorted({new[x >> 1] ^ x & 1 for x in group} - {0})
        for statement, group in obligations.faults.items()
    }
    pairs = [(new[x >> 1] ^ x & 1, value) for (x, _), value in zip(obligations.pairs, expected, strict=False)]
    return obligations._replace(net=net, faults=left, pairs=pairs), problem_nodes
