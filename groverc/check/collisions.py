"""Look for two inputs on which some literals of a graph have one value, and for one that sets a literal."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import accumulate

from groverc.check.sat.solver import Deadline, Solver
from groverc.check.symbolic.meaning import read_graph
from groverc.check.symbolic.net import Net
from groverc.logic.graph import Graph

Pair = tuple[int, int]
_SWEPT_BITS = 16
_SAMPLES = 4096
_WINDOW = 8
_MOST_WINDOWS = 64
_CONFLICTS = 20_000
_SOLVER_WORK = 200_000_000
"""Conflicts times nodes, so that a large question gets fewer conflicts."""


class UndecidedError(Exception):
    """The solver has spent its conflicts."""


def _satisfying(net: Net, literals: Sequence[int]) -> int | None:
    if 0 in literals:
        return None
    conflicts = min(_CONFLICTS, 1 + _SOLVER_WORK // (1 + len(net.cone(literals))))
    with Solver(net, Deadline(None)) as solver:
        answer = solver.can_hold(literals, conflicts)
        if answer is None:
            raise UndecidedError
        return solver.case() if answer else None


def _transposed(rows: Sequence[int], width: int) -> list[int]:
    """Bit i of entry j of the result is bit j of rows[i]."""
    digits = "".join(format(row, f"0{width}b") for row in reversed(rows))
    return [int(digits[width - 1 - j :: width], 2) for j in range(width)]


class Mapping:
    """The function from a graph's inputs to some of its literals."""

    def __init__(self, graph: Graph, literals: Sequence[int]) -> None:
        self._bits = len(graph.inputs)
        self._net = Net(self._bits)
        self._results = read_graph(self._net, graph, literals)
        self._cone = self._net.cone(self._results)
        self._random = random.Random(0)

    def _values(self, codes: Sequence[int]) -> list[int]:
        ones = (1 << len(codes)) - 1
        values = self._net.simulate(self._cone, _transposed(codes, self._bits), ones)
        return _transposed([values[x >> 1] ^ ones * (x & 1) for x in self._results], len(codes))

    def _samples(self) -> Iterator[Sequence[int]]:
        """All inputs if they are few. Else random ones, and all values of each few neighbouring bits."""
        bits = self._bits
        if bits <= _SWEPT_BITS:
            yield range(1 << bits)
            return
        yield [0, (1 << bits) - 1, *(self._random.getrandbits(bits) for _ in range(_SAMPLES))]
        base, mask = self._random.getrandbits(bits), (1 << bits) - 1
        shifts = range(0, bits, _WINDOW // 2)[:_MOST_WINDOWS]
        yield [(base ^ change << shift) & mask for shift in shifts for change in range(1 << _WINDOW)]

    def _kernel(self) -> list[int]:
        """0, and inputs that would have its value if the function were affine."""
        origin, *columns = self._values([0, *(1 << i for i in range(self._bits))])
        pivots: dict[int, Pair] = {}
        found = [0]
        for i, column in enumerate(columns):
            value, code = column ^ origin, 1 << i
            while pivot := pivots.get(value.bit_length()):
                value, code = value ^ pivot[0], code ^ pivot[1]
            if value:
                pivots[value.bit_length()] = value, code
            else:
                found.append(code)
        return found

    def nonzero_input(self) -> int | None:
        """An input that sets one of the literals. None is a proof that there is no such input."""
        for codes in self._samples():
            for code, value in zip(codes, self._values(codes), strict=True):
                if value:
                    return code
        return None if self._bits <= _SWEPT_BITS else _satisfying(self._net, [self._net.any_(self._results)])

    def easy_collision(self) -> Pair | None:
        """By a sweep, or else by sampling and linear algebra."""
        for codes in (*self._samples(), self._kernel()):
            first: dict[int, int] = {}
            for code, value in zip(codes, self._values(codes), strict=True):
                if first.setdefault(value, code) != code:
                    return first[value], code
        return None

    def hard_collision(self) -> Pair | None:
        """By SAT on two copies. None is a proof that there is none."""
        if self._bits <= _SWEPT_BITS:
            return self.easy_collision()
        for cut in self._cuts():
            try:
                if pair := self._agreeing_on(cut):
                    return pair
            except UndecidedError:
                break
        return self._agreeing_on(self._results)

    def _cuts(self) -> Iterator[list[int]]:
        """All that is still needed at some early points. Two inputs that agree there agree in the end."""
        order = [*range(1, self._bits + 1), *self._cone]
        last_read = {x >> 1: i for i, node in enumerate(order) for x in self._net.nodes[node][1:]}
        last_read |= {x >> 1: len(order) for x in self._results}
        changes = [0] * (len(order) + 1)
        for i, node in enumerate(order):
            changes[i] += 1
            changes[last_read.get(node, i)] -= 1
        live = list(accumulate(changes))
        start = self._bits
        while 2 * start < len(order):
            point = min(reversed(range(start, 2 * start)), key=live.__getitem__)
            yield [2 * node for node in order[: point + 1] if last_read.get(node, 0) > point]
            start *= 2

    def _agreeing_on(self, literals: Sequence[int]) -> Pair | None:
        bits = self._bits
        twice = Net(2 * bits)
        halves = twice.inputs[:bits], twice.inputs[bits:]
        copies = [twice.copy_of(self._net, literals, half) for half in halves]
        agree = [differ ^ 1 for differ in map(twice.xor, *copies)]
        case = _satisfying(twice, [twice.any_(map(twice.xor, *halves)), *agree])
        return None if case is None else (case & (1 << bits) - 1, case >> bits)
