"""The Boolean IR: an XOR-AND graph that also keeps sums, comparisons and table reads whole.

A literal is `2 * node + negated`. Node 0 is the constant, so FALSE is 0 and TRUE is 1. Nodes are
numbered in topological order, so every walk is a loop.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Iterable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple, assert_never

from groverc import truth
from groverc.errors import LimitError

FALSE, TRUE = 0, 1


class Kind(IntEnum):
    """What a node computes from its `fanins` (literals) and its `data`."""

    CONSTANT = 0
    INPUT = 1  # qubit number `data`
    AND = 2  # of two or more fanins
    XOR = 3  # of two or more fanins, none negated
    MUX = 4  # fanins[1] if fanins[0] else fanins[2]
    TABLE = 5  # bit i of `data`, where fanin j is bit j of i
    SUM = 6  # not a Boolean: the total of data[j] * fanins[j]; weights are positive, and TRUE may be a fanin
    BIT = 7  # bit `data` of the SUM that is its only fanin
    EQUAL = 8  # SUM == data
    AT_LEAST = 9  # SUM >= data
    MACRO = 10  # not a Boolean: the bits `data.evaluate(fanins)`; only synthesis makes these
    OUTPUT = 11  # bit `data` of the MACRO that is its only fanin


class WeightedSum(NamedTuple):
    """`offset + Σ weight * literal`."""

    offset: int
    terms: tuple[tuple[int, int], ...]
    """Each literal, with its positive weight."""


class Division(NamedTuple):
    """Literals that are the bits of a quotient and a remainder by a constant."""

    dividend: WeightedSum
    written: WeightedSum
    """The sum that the dividend was added up from. It is the same on solutions: elsewhere it may overflow."""
    divisor: int
    quotient: tuple[int, ...]
    remainder: tuple[int, ...]


class WordDivision(NamedTuple):
    """The bits of a remainder by an unknown. They are sure only on solutions, where that is not 0."""

    dividend: tuple[int, ...]
    divisor: tuple[int, ...]
    remainder: tuple[int, ...]


class Graph:
    """Builders fold constants and share equal nodes. Nodes are only ever added."""

    def __init__(self, inputs: int = 0, *, max_nodes: int | None = None) -> None:
        self.kinds: list[Kind] = [Kind.CONSTANT]
        self.fanins: list[tuple[int, ...]] = [()]
        self.data: list[Any] = [None]
        self.lines = array("i", [0])
        self.line = 0
        """The source line that new nodes are charged to."""
        self.inputs: list[int] = []
        """The literal of each input qubit."""
        self.max_nodes = max_nodes
        self.size = 0
        """Nodes, with a wide node counted as the two-input nodes that it stands for."""
        self.table_tests: dict[int, tuple[Sequence[int], int]] = {}
        """For a node that compares an entry of a user's table: the address, and the rows where it holds."""
        self.divisions: dict[int, Division | WordDivision] = {}
        """For a node that is a bit of a quotient or a remainder."""
        self.predicate: int | None = None
        """The literal that holds on solutions, where every word keeps to its range."""
        self._shared: dict[tuple[Kind, tuple[int, ...], Any], int] = {}
        for _ in range(inputs):
            self.add_input()

    def __len__(self) -> int:
        return len(self.kinds)

    def copy(self) -> Graph:
        """A graph with the same literals, which can grow apart from this one."""
        twin = Graph(max_nodes=self.max_nodes)
        twin.kinds, twin.fanins, twin.data = self.kinds[:], self.fanins[:], self.data[:]
        twin.lines, twin.inputs, twin._shared = self.lines[:], self.inputs[:], dict(self._shared)
        twin.size, twin.table_tests = self.size, dict(self.table_tests)
        twin.divisions, twin.predicate = dict(self.divisions), self.predicate
        return twin

    def reserve(self, nodes: int) -> None:
        """Refuse, before it starts, work that would add too many nodes."""
        if self.max_nodes is not None and self.size + nodes > self.max_nodes:
            raise LimitError(f"the problem needs more than {self.max_nodes:,} logic nodes")

    def shared_node(self, kind: Kind, fanins: tuple[int, ...], data: Any = None, size: int = 1) -> int:
        key = (kind, fanins, data)
        literal = self._shared.get(key)
        if literal is None:
            self.reserve(size)
            self.size += size
            literal = self._shared[key] = self.append_node(kind, fanins, data)
        return literal

    def append_node(self, kind: Kind, fanins: tuple[int, ...], data: Any) -> int:
        self.kinds.append(kind)
        self.fanins.append(fanins)
        self.data.append(data)
        self.lines.append(self.line)
        return 2 * len(self.kinds) - 2

    def add_input(self) -> int:
        self.inputs.append(self.shared_node(Kind.INPUT, (), len(self.inputs)))
        return self.inputs[-1]

    def and_(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a in (TRUE, b):
            return b
        if a in (FALSE, b ^ 1):
            return FALSE
        return self.shared_node(Kind.AND, (a, b))

    def or_(self, a: int, b: int) -> int:
        return self.and_(a ^ 1, b ^ 1) ^ 1

    def xor(self, a: int, b: int) -> int:
        negated = (a ^ b) & 1
        a, b = (a & ~1, b & ~1) if a < b else (b & ~1, a & ~1)
        if a == b:
            return negated
        if a == FALSE:
            return b ^ negated
        return self.shared_node(Kind.XOR, (a, b)) ^ negated

    def all_(self, literals: Iterable[int]) -> int:
        distinct = set(literals) - {TRUE}
        if FALSE in distinct or any(literal ^ 1 in distinct for literal in distinct):
            return FALSE
        if len(distinct) < 2:
            return distinct.pop() if distinct else TRUE
        return self.shared_node(Kind.AND, tuple(sorted(distinct)), size=len(distinct) - 1)

    def any_(self, literals: Iterable[int]) -> int:
        return self.all_(literal ^ 1 for literal in literals) ^ 1

    def parity(self, literals: Iterable[int]) -> int:
        odd: set[int] = set()
        negated = 0
        for literal in literals:
            negated ^= literal & 1
            odd ^= {literal & ~1}
        odd.discard(FALSE)
        if len(odd) < 2:
            return (odd.pop() if odd else FALSE) ^ negated
        return self.shared_node(Kind.XOR, tuple(sorted(odd)), size=len(odd) - 1) ^ negated

    def mux(self, select: int, if_true: int, if_false: int) -> int:
        if select & 1:
            select, if_true, if_false = select ^ 1, if_false, if_true
        if select == FALSE or if_true == if_false:
            return if_false
        if if_true == if_false ^ 1:
            return self.xor(select, if_false)
        if if_true in (TRUE, select):
            return self.or_(select, if_false)
        if if_true in (FALSE, select ^ 1):
            return self.and_(select ^ 1, if_false)
        if if_false in (FALSE, select):
            return self.and_(select, if_true)
        if if_false in (TRUE, select ^ 1):
            return self.or_(select ^ 1, if_true)
        negated = if_false & 1
        return self.shared_node(Kind.MUX, (select, if_true ^ negated, if_false ^ negated)) ^ negated

    def table(self, literals: Sequence[int], bits: int) -> int:
        """Bit i of `bits`, where literals[j] is bit j of i."""
        index, bits = truth.simplify(literals, bits)
        if len(index) < 2:
            return (index[0] if index else FALSE) ^ bits & 1
        negated = bits & 1
        if negated:
            bits ^= truth.ones(len(index))
        return self.shared_node(Kind.TABLE, tuple(index), bits, size=1 + (1 << len(index)) // 8) ^ negated

    def total(self, terms: dict[int, int]) -> int:
        """A SUM node, from the positive weight of each literal."""
        literals = tuple(sorted(terms))
        weights = tuple(terms[literal] for literal in literals)
        return self.shared_node(
            Kind.SUM, literals, weights, size=sum(weight.bit_count() for weight in weights)
        )

    def read_total(self, kind: Kind, total: int, number: int) -> int:
        """A BIT, EQUAL or AT_LEAST node."""
        return self.shared_node(kind, (total,), number)

    def rebuild(self, source: Graph, node: int, fanins: Sequence[int]) -> int:
        """What an AND, XOR, MUX or TABLE node of `source` computes, on literals of this graph."""
        kind = source.kinds[node]
        if kind is Kind.AND:
            return self.and_(*fanins) if len(fanins) == 2 else self.all_(fanins)
        if kind is Kind.XOR:
            return self.xor(*fanins) if len(fanins) == 2 else self.parity(fanins)
        if kind is Kind.MUX:
            return self.mux(*fanins)
        assert kind is Kind.TABLE, kind
        return self.table(fanins, source.data[node])

    def cone(self, roots: Iterable[int], leaves: Container[int] = ()) -> list[int]:
        """The nodes that the literals depend on, down to any leaves, in order and without the constant."""
        seen = {root >> 1 for root in roots}
        reached = list(seen)
        fanins = self.fanins
        for node in reached:
            for literal in () if node in leaves else fanins[node]:
                if (operand := literal >> 1) not in seen:
                    seen.add(operand)
                    reached.append(operand)
        seen.discard(0)
        return sorted(seen)

    def evaluate(self, roots: Sequence[int], code: int) -> list[bool]:
        """The literals' values on one input: bit i of `code` is input i."""
        values = {0: 0}
        for node in self.cone(roots):
            kind, data = self.kinds[node], self.data[node]
            operands = [values[literal >> 1] ^ literal & 1 for literal in self.fanins[node]]
            match kind:
                case Kind.CONSTANT:
                    value = 0
                case Kind.INPUT:
                    value = code >> data & 1
                case Kind.AND:
                    value = all(operands)
                case Kind.XOR:
                    value = sum(operands) & 1
                case Kind.MUX:
                    value = operands[1] if operands[0] else operands[2]
                case Kind.TABLE:
                    value = data >> sum(bit << j for j, bit in enumerate(operands)) & 1
                case Kind.SUM:
                    value = sum(weight for weight, bit in zip(data, operands, strict=True) if bit)
                case Kind.MACRO:
                    value = data.evaluate(operands)
                case Kind.BIT | Kind.OUTPUT:
                    value = operands[0] >> data & 1
                case Kind.EQUAL:
                    value = operands[0] == data
                case Kind.AT_LEAST:
                    value = operands[0] >= data
                case _:
                    assert_never(kind)
            values[node] = value
        return [bool(values[root >> 1] ^ root & 1) for root in roots]
