"""Read a problem with a frame for each of its small blocks, and the circuit's adders for its sums."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import and_, xor
from typing import NamedTuple

from groverc.check.blocks.adders import Adders
from groverc.check.blocks.cuts import Cut, block_cuts, interior, logic_fanouts
from groverc.check.blocks.frames import Frame, Frames, settle
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.meaning import Reader
from groverc.check.symbolic.net import AND2, Net
from groverc.logic.graph import Graph, Kind

_MOST_INSIDE = 400
NODES_PER_CHECK = 4096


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


class BlockReader(Reader):
    """Fills the frames as it reads."""

    def __init__(
        self, net: Net, graph: Graph, roots: Sequence[int], adders: Adders, deadline: Deadline
    ) -> None:
        super().__init__(net, graph)
        self.frames = Frames(net)
        self.carries: list[tuple[int, int]] = []
        """The operands of each product in a sum."""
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
        start = len(self.net.nodes)
        bits = self._adders.add_up(terms, self._widths[node])
        for kind, a, b in self.net.nodes[start:]:
            if kind == AND2:
                self.carries.append((a, b))
                self.frames.rewrite(a, b, 0)  # which saves a search of the frames for every carry
        return bits

    def keep(self, node: int, literal: int) -> None:
        if not node % NODES_PER_CHECK:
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
