"""A predicate as two-input gates, and its split into parts that share no input."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from groverc import truth
from groverc.check.symbolic.meaning import Reader, read_netlist
from groverc.check.symbolic.net import Net
from groverc.circuit.netlist import Sandwich
from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import conjuncts

_WORKSPACE_BITS = 1 << 28


class LinearTest(NamedTuple):
    """Whether a weighted sum of inputs lies from `least` to `most`."""

    weights: Mapping[int, int]
    least: int
    most: int


@dataclass(frozen=True)
class Formula:
    """The AND of some literals of a net. Its codes are its own: bit i is `qubits[i]`."""

    net: Net
    roots: Sequence[int]
    qubits: Sequence[int]
    linear_tests: Mapping[int, LinearTest] = field(default_factory=dict)
    """Literals whose gates are known to compute such a test."""

    @property
    def bits(self) -> int:
        return len(self.qubits)

    @cached_property
    def gates(self) -> list[int]:
        return self.net.cone(self.roots)

    @property
    def size(self) -> int:
        return len(self.gates) + len(self.roots) + self.bits + 1

    @property
    def batch(self) -> int:
        """How many codes to evaluate at once."""
        return max(64, min(1 << 16, _WORKSPACE_BITS // self.size))

    def on_columns(self, columns: Sequence[int], count: int) -> int:
        """Bit s says whether it holds on code s, whose bit i is bit s of columns[i]."""
        holds = ones = (1 << count) - 1
        values = self.net.simulate(self.gates, columns, ones)
        for root in self.roots:
            holds &= values[root >> 1] ^ ones if root & 1 else values[root >> 1]
        return holds

    def select(self, codes: Sequence[int]) -> list[int]:
        """The codes on which it holds."""
        found: list[int] = []
        for first in range(0, len(codes), self.batch):
            some = codes[first : first + self.batch]
            holds = self.on_columns(transposed(some, self.bits), len(some))
            found += (some[position] for position in truth.set_bits(holds))
        return found


def transposed(rows: Sequence[int], width: int) -> list[int]:
    """Bit j of result i is bit i of rows[j]."""
    digits = "".join(format(row, f"0{width}b") for row in reversed(rows))
    return [int(digits[width - 1 - i :: width], 2) for i in range(width)]


class _LinearReader(Reader):
    """Notes the comparisons of sums of inputs, which the net's adders no longer show."""

    def __init__(self, net: Net, graph: Graph) -> None:
        super().__init__(net, graph)
        self.tests: dict[int, LinearTest] = {}

    def keep(self, node: int, literal: int) -> None:
        super().keep(node, literal)
        graph = self.graph
        if graph.kinds[node] not in (Kind.EQUAL, Kind.AT_LEAST):
            return
        total, least = graph.fanins[node][0] >> 1, graph.data[node]
        weights: defaultdict[int, int] = defaultdict(int)
        for fanin, weight in zip(graph.fanins[total], graph.data[total], strict=True):
            term = self.values[fanin >> 1] ^ fanin & 1
            if term >> 1 > len(self.net.inputs):
                return
            least -= weight * (term & 1)
            if term >> 1:
                weights[(term >> 1) - 1] += -weight if term & 1 else weight
        most = least if graph.kinds[node] is Kind.EQUAL else sum(graph.data[total])
        self.tests[literal] = LinearTest(weights, least, most)


def graph_formula(graph: Graph, literals: Sequence[int], qubits: Sequence[int]) -> Formula:
    """The literals read no input but `qubits`."""
    net = Net(len(qubits))
    reader = _LinearReader(net, graph)
    reader.values.update((graph.inputs[qubit] >> 1, x) for qubit, x in zip(qubits, net.inputs, strict=True))
    return Formula(net, reader.read(literals), qubits, reader.tests)


def netlist_formula(netlist: Sandwich) -> Formula:
    net = Net(netlist.inputs)
    return Formula(net, read_netlist(net, netlist)[:1], range(netlist.inputs))


def independent_parts(graph: Graph, predicate: int) -> list[Formula]:
    """Smallest first. Each input is in one part; those that nothing reads make a part with no condition."""
    roots = conjuncts(graph, [predicate])
    nodes = graph.cone(roots)
    leaders = {node: node for node in (0, *nodes)}

    def leader(node: int) -> int:
        while leaders[node] != node:
            leaders[node] = leaders[leaders[node]]
            node = leaders[node]
        return node

    for node in nodes:
        for literal in graph.fanins[node]:
            if literal >> 1:
                leaders[leader(literal >> 1)] = leader(node)
    conditions, qubits = defaultdict(list), defaultdict(list)
    for root in roots:
        conditions[leader(root >> 1)].append(root)
    for node in nodes:
        if graph.kinds[node] is Kind.INPUT:
            qubits[leader(node)].append(graph.data[node])
    parts = [graph_formula(graph, literals, qubits[key]) for key, literals in conditions.items()]
    if unread := [qubit for qubit, literal in enumerate(graph.inputs) if literal >> 1 not in leaders]:
        parts.append(graph_formula(graph, [], unread))
    return sorted(parts, key=lambda part: part.size)
