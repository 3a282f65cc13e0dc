"""Exact counts from a binary decision diagram, which stays small for bounds, sums and comparisons."""

from __future__ import annotations

import random
from collections.abc import Sequence

from groverc.check.symbolic.net import AND2, XOR2
from groverc.search.solutions.formula import Formula, LinearTest
from groverc.search.solutions.sets import Solutions


class _TooLargeError(Exception):
    pass


class _Diagram:
    """Nodes 0 and 1 are the constants, at height 0. A node of height h tests input `order[h - 1]`."""

    def __init__(self, order: Sequence[int], steps: int) -> None:
        self.order, self._steps = order, steps
        self.nodes = [(0, 0, 0), (0, 1, 1)]
        """The height, and the nodes that follow if the input is 0 and if it is 1."""
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[int, int, int], int] = {}

    def node(self, height: int, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((height, low, high), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((height, low, high))
        return number

    def _spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise _TooLargeError

    def _known(self, kind: int, a: int, b: int) -> int | None:
        if a > b:
            a, b = b, a
        if kind == AND2:
            if a < 2 or a == b:
                return b if a else 0
        elif a == 0 or a == b:
            return 0 if a else b
        return self._results.get((kind, a, b))

    def apply(self, kind: int, first: int, second: int) -> int:
        """Their AND2 or XOR2. It keeps its own stack, as a diagram may be taller than Python's."""
        result = self._known(kind, first, second)
        pending = [(first, second)] if result is None else []
        while pending:
            self._spend(1)
            a, b = pending[-1]
            (height_a, a0, a1), (height_b, b0, b1) = self.nodes[a], self.nodes[b]
            if height_a < height_b:
                a0 = a1 = a
            elif height_b < height_a:
                b0 = b1 = b
            if (low := self._known(kind, a0, b0)) is None:
                pending.append((a0, b0))
            elif (high := self._known(kind, a1, b1)) is None:
                pending.append((a1, b1))
            else:
                result = self.node(max(height_a, height_b), low, high)
                self._results[kind, min(a, b), max(a, b)] = result
                pending.pop()
        assert result is not None
        return result

    def linear(self, test: LinearTest) -> int:
        """A node for each partial sum that leaves the answer open, which is far fewer than adders take."""
        terms = [(height, test.weights[i]) for height, i in enumerate(self.order, 1) if i in test.weights]
        reach = [(0, 0)]  # the least and the most that the lowest terms can add
        for _, weight in terms:
            reach.append((reach[-1][0] + min(weight, 0), reach[-1][1] + max(weight, 0)))

        def settled(total: int, left: int) -> int | None:
            low, high = total + reach[left][0], total + reach[left][1]
            if high < test.least or low > test.most:
                return 0
            return 1 if test.least <= low and high <= test.most else None

        layers = [{0}]
        for left in range(len(terms), 0, -1):
            self._spend(len(layers[-1]))
            unsettled = [total for total in layers[-1] if settled(total, left) is None]
            layers.append({*unsettled, *(total + terms[left - 1][1] for total in unsettled)})
        below: dict[int, int] = {}
        for left, totals in enumerate(reversed(layers)):
            nodes = {}
            for total in sorted(totals):
                if (node := settled(total, left)) is None:
                    height, weight = terms[left - 1]
                    node = self.node(height, below[total], below[total + weight])
                nodes[total] = node
            below = nodes
        return below[0]

    def read(self, formula: Formula) -> int:
        tests = formula.linear_tests
        values = {0: 0} | {1 + i: self.node(height, 0, 1) for height, i in enumerate(self.order, 1)}

        def value(literal: int) -> int:
            return self.apply(XOR2, 1, values[literal >> 1]) if literal & 1 else values[literal >> 1]

        needed = {root >> 1 for root in formula.roots}
        for gate in reversed(formula.gates):
            if gate in needed and 2 * gate not in tests and 2 * gate + 1 not in tests:
                needed.update(operand >> 1 for operand in formula.net.nodes[gate][1:])
        for gate in filter(needed.__contains__, formula.gates):
            kind, a, b = formula.net.nodes[gate]
            if 2 * gate in tests:
                values[gate] = self.linear(tests[2 * gate])
            elif 2 * gate + 1 in tests:
                values[gate] = self.apply(XOR2, 1, self.linear(tests[2 * gate + 1]))
            else:
                values[gate] = self.apply(kind, value(a), value(b))
        root = 1
        for condition in sorted(map(value, formula.roots), key=lambda node: self.nodes[node][0]):
            root = self.apply(AND2, root, condition)
        return root


def _solutions(nodes: Sequence[tuple[int, int, int]], order: Sequence[int], root: int) -> Solutions:
    counts = [0, 1]

    def below(node: int, height: int) -> int:
        """The node's solutions over the inputs up to this height."""
        return counts[node] << height - nodes[node][0]

    for height, low, high in nodes[2 : root + 1]:
        counts.append(below(low, height - 1) + below(high, height - 1))

    def code_at(rank: int) -> int:
        code, node = 0, root
        for height in range(len(order), 0, -1):
            low, high = nodes[node][1:] if nodes[node][0] == height else (node, node)
            with_zero = below(low, height - 1)
            if rank < with_zero:
                node = low
            else:
                code, node, rank = code | 1 << order[height - 1], high, rank - with_zero
        return code

    def draw(rng: random.Random, count: int) -> list[int]:
        return [code_at(rng.randrange(total)) for _ in range(count)]

    total = below(root, len(order))
    return Solutions(total, ("diagram",), draw)


def by_diagram(formula: Formula, significance: Sequence[int], steps: int) -> Solutions | None:
    """`significance` has each qubit's position in its register. None if no order of inputs is quick."""
    if not formula.linear_tests and 2 * len(formula.gates) > steps:
        return None
    inputs = range(formula.bits)
    operands = (x >> 1 for gate in formula.gates for x in formula.net.nodes[gate][1:])
    as_read = list(dict.fromkeys([*(node - 1 for node in operands if 0 < node <= formula.bits), *inputs]))
    interleaved = sorted(inputs, key=lambda i: significance[formula.qubits[i]])
    by_qubit = sorted(inputs, key=formula.qubits.__getitem__)
    # Wide words need their bits interleaved, and a long sum of narrow ones needs each kept together.
    orders = [interleaved, *[by_qubit] * bool(formula.linear_tests), as_read]
    for order in dict.fromkeys(map(tuple, orders)):
        diagram = _Diagram(order, steps)
        try:
            root = diagram.read(formula)
        except _TooLargeError:
            continue
        return _solutions(diagram.nodes, order, root)
    return None
