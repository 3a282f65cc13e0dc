"""Move logic from one graph to another, where its operands may turn out equal or constant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import assert_never

from groverc.logic.graph import FALSE, TRUE, Graph, Kind


class Transfer:
    """Builds a new graph on the same inputs. Each node is copied in turn, or else given a literal."""

    def __init__(self, source: Graph, inputs: Sequence[int] | None = None) -> None:
        """`inputs` are literals of the source, none negated, that become the inputs in place of its own."""
        inputs = source.inputs if inputs is None else inputs
        self.source, self.graph = source, Graph(len(inputs))
        self.image = {0: FALSE}
        for old, new in zip(inputs, self.graph.inputs, strict=True):
            self.image[old >> 1], self.graph.lines[new >> 1] = new, source.lines[old >> 1]
        self._sums: dict[int, Total] = {}

    def literals(self, old: Iterable[int]) -> list[int]:
        return [self.image[literal >> 1] ^ literal & 1 for literal in old]

    def copy(self, node: int, fanins: Sequence[int] | None = None) -> None:
        """`fanins` stand in for the node's own."""
        kind, data = self.source.kinds[node], self.source.data[node]
        fanins = self.source.fanins[node] if fanins is None else fanins
        self.graph.line = self.source.lines[node]
        match kind:
            case Kind.CONSTANT | Kind.INPUT:
                pass
            case Kind.AND | Kind.XOR | Kind.MUX | Kind.TABLE | Kind.MACRO | Kind.OUTPUT:
                self.image[node] = self.graph.rebuild(self.source, node, self.literals(fanins))
            case Kind.SUM:
                self._sums[node] = Total(self.graph, zip(self.literals(fanins), data, strict=True))
            case Kind.BIT | Kind.EQUAL | Kind.AT_LEAST:
                self.image[node] = self._sums[fanins[0] >> 1].read(kind, data)
            case _:
                assert_never(kind)


class Total:
    """A SUM whose fanins may have become equal, complementary or constant."""

    def __init__(self, graph: Graph, terms: Iterable[tuple[int, int]]) -> None:
        self.graph, self.line = graph, graph.line
        self.offset = 0
        self.terms: dict[int, int] = {}
        for literal, weight in terms:
            if literal <= TRUE:
                self.offset += literal * weight
                continue
            opposite = self.terms.pop(literal ^ 1, 0)
            self.offset += min(weight, opposite)
            if weight > opposite:
                self.terms[literal] = self.terms.get(literal, 0) + weight - opposite
            elif weight < opposite:
                self.terms[literal ^ 1] = opposite - weight
        self.most = sum(self.terms.values())
        self._nodes: dict[int, int] = {}

    def read(self, kind: Kind, number: int) -> int:
        def value(total: int) -> int:
            if kind is Kind.BIT:
                return total >> number & 1
            return int(total == number if kind is Kind.EQUAL else total >= number)

        low, high = self.offset, self.offset + self.most
        if len(self.terms) < 2:
            return self.graph.mux(next(iter(self.terms), FALSE), value(high), value(low))
        if kind is Kind.BIT:
            if low >> number == high >> number:
                return value(low)
            return self.graph.read_total(kind, self.node(low), number)
        if not low <= number <= high or (kind is Kind.AT_LEAST and number == low):
            return value(low)
        return self.graph.read_total(kind, self.node(0), number - low)

    def node(self, offset: int) -> int:
        """The SUM of the terms and a constant."""
        if offset not in self._nodes:
            graph = self.graph
            line, graph.line = graph.line, self.line
            self._nodes[offset] = graph.total({**self.terms, TRUE: offset} if offset else self.terms)
            graph.line = line
        return self._nodes[offset]
