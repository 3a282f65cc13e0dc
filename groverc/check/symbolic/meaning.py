"""What a problem's graph and a reversible netlist compute, as literals of a `Net`."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, assert_never

from groverc import truth
from groverc.check.symbolic.net import Net
from groverc.circuit.netlist import Sandwich
from groverc.errors import InternalError
from groverc.logic.graph import Graph, Kind

ReadKind = Literal[Kind.BIT, Kind.EQUAL, Kind.AT_LEAST]
"""The nodes that read a SUM."""


def add_up(net: Net, terms: Iterable[tuple[int, int]], width: int) -> list[int]:
    """The low `width` bits of the total of (literal, weight) pairs."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for literal, weight in terms:
        for position in truth.set_bits(weight):
            columns[position].append(literal)
    bits = []
    for position in range(width):
        column = columns[position]
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else 0
            column.append(net.xor(net.xor(a, b), c))
            columns[position + 1].append(net.majority(a, b, c))
        bits.append(column[0] if column else 0)
    return bits


def _at_least(net: Net, bits: Sequence[int], number: int) -> int:
    if number <= 0 or number >> len(bits):
        return int(number <= 0)
    result = 1
    for position, bit in enumerate(bits):
        result = net.and_(bit, result) if number >> position & 1 else net.or_(bit, result)
    return result


def read_total(net: Net, bits: Sequence[int], kind: ReadKind, number: int) -> int:
    """What such a node says of the total that has these bits."""
    if kind is Kind.BIT:
        return bits[number] if number < len(bits) else 0
    if kind is Kind.AT_LEAST:
        return _at_least(net, bits, number)
    if kind is Kind.EQUAL:
        return 0 if number >> len(bits) else net.all_(bit ^ ~number >> i & 1 for i, bit in enumerate(bits))
    assert_never(kind)


class Reader:
    """Reads a graph node by node. A subclass may give a node or a sum another form with the same value."""

    def __init__(self, net: Net, graph: Graph) -> None:
        self.net, self.graph = net, graph
        self.values = {0: 0}
        """The literal of each node of the graph."""

    def total(self, node: int, terms: Sequence[tuple[int, int]]) -> list[int]:
        return add_up(self.net, terms, sum(self.graph.data[node]).bit_length())

    def keep(self, node: int, literal: int) -> None:
        self.values[node] = literal

    def read(self, roots: Sequence[int], given: Mapping[int, int] | None = None) -> list[int]:
        """`given` has literals to stand for the readers of some sums, which are then not added up."""
        net, graph, values, keep = self.net, self.graph, self.values, self.keep
        values.update(given or {})
        skipped = {graph.fanins[node][0] >> 1 for node in given or ()}
        totals: dict[int, list[int]] = {}
        for node in graph.cone(roots):
            kind, data, fanins = graph.kinds[node], graph.data[node], graph.fanins[node]
            if node in values or node in skipped:
                continue
            # Lazy, because a SUM has no value of its own.
            operands = (values[literal >> 1] ^ literal & 1 for literal in fanins)
            match kind:
                case Kind.XOR:
                    keep(node, net.parity(operands))
                case Kind.AND:
                    keep(node, net.all_(operands))
                case Kind.INPUT:
                    keep(node, net.inputs[data])
                case Kind.MUX:
                    keep(node, net.mux(*operands))
                case Kind.TABLE:
                    keep(node, net.table(list(operands), data))
                case Kind.SUM:
                    totals[node] = self.total(node, list(zip(operands, data, strict=True)))
                case Kind.BIT | Kind.EQUAL | Kind.AT_LEAST:
                    keep(node, read_total(net, totals[fanins[0] >> 1], kind, data))
                case Kind.CONSTANT | Kind.MACRO | Kind.OUTPUT:
                    # Node 0 is the only constant. To read a macro would be to trust synthesis, which made it.
                    raise InternalError(f"the checker was given a {kind.name} node, which no problem has")
                case _:
                    assert_never(kind)
        return [values[root >> 1] ^ root & 1 for root in roots]


def read_graph(
    net: Net, graph: Graph, roots: Sequence[int], given: Mapping[int, int] | None = None
) -> list[int]:
    return Reader(net, graph).read(roots, given)


def read_netlist(net: Net, netlist: Sandwich) -> list[int]:
    """The result bits. Wires past the inputs start at 0."""
    wires = net.inputs + [0] * (netlist.width - netlist.inputs)
    for step in netlist.compute:
        # Only then is a step its own inverse, so that the mirror image restores every wire.
        if any(literal >> 1 == step.target for operand in step.operands for literal in operand):
            raise InternalError(f"a step of the netlist reads its own target, wire {step.target}")
        operands = [net.parity(wires[x >> 1] ^ x & 1 for x in operand) for operand in step.operands]
        wires[step.target] = net.xor(wires[step.target], net.table(operands, step.table))
    return [
        net.parity(net.all_(wires[x >> 1] ^ x & 1 for x in cube) for cube in cubes) for cubes in netlist.marks
    ]
