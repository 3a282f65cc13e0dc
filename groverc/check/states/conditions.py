"""Conditions as a reduced ordered binary decision diagram."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from groverc.check.states.effort import Effort
from groverc.check.symbolic.meaning import read_graph
from groverc.check.symbolic.net import Net
from groverc.logic.graph import Graph, Kind


class Bdd(Net):
    """A `Net` whose literals are decision diagrams, so that equal functions have one literal."""

    def __init__(self, graph: Graph, qubits: Sequence[int], effort: Effort) -> None:
        """`qubits[0]` is at level 0, which is decided last."""
        super().__init__(0)
        self.graph, self.qubits, self._effort = graph, qubits, effort
        self._decisions = [(-1, 0, 0)]
        self._known: dict[tuple[int, int, int], int] = {}
        self._muxes: dict[tuple[int, int, int], int] = {}
        self.inputs = [0] * (max(qubits, default=0) + 1)
        for level, qubit in enumerate(qubits):
            self.inputs[qubit] = self._decide(level, 0, 1)

    def _decide(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        negated = low & 1
        key = level, low ^ negated, high ^ negated
        literal = self._known.get(key)
        if literal is None:
            literal = self._known[key] = 2 * len(self._decisions)
            self._decisions.append(key)
        return literal ^ negated

    def level(self, literal: int) -> int:
        return self._decisions[literal >> 1][0]

    def branches(self, literal: int, level: int) -> tuple[int, int]:
        """What is left if the qubit of a level, which is not below the literal's own, is 0 and is 1."""
        own, low, high = self._decisions[literal >> 1]
        return (low ^ literal & 1, high ^ literal & 1) if own == level else (literal, literal)

    def mux(self, select: int, if_true: int, if_false: int) -> int:
        if select < 2 or if_true == if_false:
            return if_true if select else if_false
        if if_true < 2 and if_false < 2:
            return select ^ if_false
        key = select, if_true, if_false
        result = self._muxes.get(key)
        if result is None:
            self._effort.spend()
            level = max(map(self.level, key))
            s0, s1 = self.branches(select, level)
            t0, t1 = self.branches(if_true, level)
            f0, f1 = self.branches(if_false, level)
            result = self._muxes[key] = self._decide(level, self.mux(s0, t0, f0), self.mux(s1, t1, f1))
        return result

    def and_(self, a: int, b: int) -> int:
        return self.mux(a, b, 0)

    def xor(self, a: int, b: int) -> int:
        return self.mux(a, b ^ 1, b)

    def conjunction(self, conditions: Sequence[int]) -> int:
        """The AND of literals of the graph."""
        literals = read_graph(self, self.graph, conditions, self._counts(conditions))
        # From the bottom up, and with one pass over the growing result for each level.
        by_level = groupby(sorted(literals, key=self.level), key=self.level)
        return self.all_(self.all_(group) for _, group in by_level)

    def _counts(self, roots: Sequence[int]) -> dict[int, int]:
        """Tests of how many inputs are set. The bits of an adder would be far larger than the result."""
        graph = self.graph
        readers: dict[int, list[int]] = {}
        for node in graph.cone(roots):
            if graph.kinds[node] in (Kind.BIT, Kind.EQUAL, Kind.AT_LEAST):
                readers.setdefault(graph.fanins[node][0] >> 1, []).append(node)
        tests = {}
        for total, nodes in readers.items():
            terms = graph.fanins[total]
            if (
                set(graph.data[total]) == {1}
                and all(graph.kinds[term >> 1] is Kind.INPUT for term in terms)
                and all(graph.kinds[node] is not Kind.BIT for node in nodes)
            ):
                counted = [self.inputs[graph.data[term >> 1]] ^ term & 1 for term in terms]
                for node in nodes:
                    tests[node] = self._count(counted, graph.data[node], graph.kinds[node] is Kind.EQUAL)
        return tests

    def _count(self, literals: Sequence[int], number: int, exactly: bool) -> int:
        # By how many of the literals so far must be true.
        needs = {0: 1}
        too_many = int(not exactly)
        for done, literal in enumerate(sorted(literals, key=self.level), 1):
            needs[-1] = too_many
            possible = range(max(number - len(literals) + done, 0), min(number, done) + 1)
            needs = {k: self.mux(literal, needs.get(k - 1, 0), needs.get(k, 0)) for k in possible}
        return too_many if number < 0 else needs.get(number, 0)

    def member(self, literal: int, wish: int = 0, levels: int | None = None) -> int:
        """A code of the lowest levels where the literal holds. It follows `wish` from the top, if it can."""
        code = 0
        for level, qubit in reversed(list(enumerate(self.qubits[:levels]))):
            branches = self.branches(literal, level)
            bit = wish >> qubit & 1
            bit ^= not branches[bit]
            code, literal = code | bit << qubit, branches[bit]
        return code
