"""State vectors as decision diagrams with weights on their edges.

An amplitude is the product of the weights on its path. The larger weight of each node is 1, so a weight is a
ratio of two amplitudes, and every rounding is relative: no amplitude is dropped for being small.
"""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from typing import NamedTuple

from groverc.check.states.effort import Effort, TooLargeError
from groverc.check.states.fusion import Fused

RESOLUTION = 2.0**-42
"""Ratios that differ by a smaller share are the same, and terms that cancel so nearly leave nothing."""

Edge = tuple[complex, int]
"""A weight and a node. Node 0 ends every path, and an edge of weight 0 leads straight to it."""
NOTHING: Edge = (0, 0)
_Entries = dict[tuple[int, int], complex]


class _Operator(NamedTuple):
    """A matrix, split by its highest qubit. A term is a factor and the rest, or None for the identity."""

    level: int
    terms: tuple[tuple[complex, _Operator | None], ...]
    """Two by two, row by row."""
    results: dict[int, Edge]


def _operator(
    entries: _Entries, qubits: list[tuple[int, int]], shared: dict[object, _Operator]
) -> tuple[complex, _Operator | None]:
    """`qubits` has the level of each, and its bit in a row or a column, from the top down."""
    if not entries or not qubits:
        return entries.get((0, 0), 0), None
    level, bit = qubits[0]
    quarters: list[_Entries] = [{}, {}, {}, {}]
    for (row, column), entry in entries.items():
        quarters[2 * bool(row & bit) + bool(column & bit)][row & ~bit, column & ~bit] = entry
    terms = [_operator(quarter, qubits[1:], shared) for quarter in quarters]
    factor = next(weight for weight, _ in terms if weight)
    scaled = tuple((weight / factor, rest) for weight, rest in terms)
    (if_zero, zero_rest), _, _, (if_one, one_rest) = scaled
    if not (quarters[1] or quarters[2]) and zero_rest is one_rest and abs(if_zero - if_one) < 1e-15:
        return terms[0]
    key = level, *((weight, id(rest)) for weight, rest in scaled)
    return factor, shared.setdefault(key, _Operator(level, scaled, {}))


class Diagram:
    """Every path has a node at each level, down to level 0."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        self.nodes: list[tuple[complex, int, complex, int]] = [(0, 0, 0, 0)]
        """The edge for 0, and the edge for 1."""
        self._known: dict[tuple[complex, int, complex, int], int] = {}
        self._sums: dict[tuple[int, int, complex], Edge] = {}
        self._ratios: dict[complex, complex] = {}
        self._cells: dict[tuple[int, int], complex] = {(0, 0): 1}

    def _rounded(self, ratio: complex) -> complex:
        """The first ratio that was seen within the resolution of this one."""
        found = self._ratios.get(ratio)
        if found is None:
            if not 1e-150 < abs(ratio) < 1e150:
                raise TooLargeError("its amplitudes differ by more than floating point can hold")
            sign = -1 if ratio.real + ratio.imag / 3 < 0 else 1  # Keeps clear of the logarithm's cut.
            place = cmath.log(sign * ratio) / RESOLUTION
            cell = round(place.real), round(place.imag)
            found = self._ratios[ratio] = sign * self._cells.setdefault(cell, sign * ratio)
        return found

    def join(self, a: complex, low: int, b: complex, high: int) -> Edge:
        """The vector that is `a * low` where a new top qubit is 0, and `b * high` where it is 1."""
        node: tuple[complex, int, complex, int]
        if not b:
            if not a:
                return NOTHING
            weight, node = a, (1, low, 0, 0)
        elif not a:
            weight, node = b, (0, 0, 1, high)
        elif abs(b) <= abs(a) * (1 + RESOLUTION):
            weight, node = a, (1, low, self._rounded(b / a), high)
        else:
            weight, node = b, (self._rounded(a / b), low, 1, high)
        number = self._known.get(node)
        if number is None:
            number = self._known[node] = len(self.nodes)
            self.nodes.append(node)
        return weight, number

    def zeros(self, levels: int) -> Edge:
        state: Edge = 1, 0
        for _ in range(levels):
            state = self.join(*state, *NOTHING)
        return state

    def _add(self, a: complex, first: int, b: complex, second: int) -> Edge:
        if not a:
            return b, second
        if not b:
            return a, first
        if first == second:
            total = a + b
            return (total, first) if abs(total) > RESOLUTION * abs(a) else NOTHING
        ratio = b / a
        key = first, second, self._rounded(ratio)
        result = self._sums.get(key)
        if result is None:
            self._effort.spend()
            a0, low0, a1, high0 = self.nodes[first]
            b0, low1, b1, high1 = self.nodes[second]
            result = self._sums[key] = self.join(
                *self._add(a0, low0, ratio * b0, low1), *self._add(a1, high0, ratio * b1, high1)
            )
        return a * result[0], result[1]

    def _multiply(self, operator: _Operator | None, weight: complex, node: int, level: int) -> Edge:
        if not weight:
            return NOTHING
        if operator is None:
            return weight, node
        result = operator.results.get(node)
        if result is None:
            self._effort.spend()
            a, low, b, high = self.nodes[node]
            times, below = self._multiply, level - 1
            if level > operator.level:
                a, low = times(operator, a, low, below) if a else NOTHING
                b, high = times(operator, b, high, below) if b else NOTHING
                result = self.join(a, low, b, high)
            else:
                (w, first), (x, second), (y, third), (z, fourth) = operator.terms
                result = self.join(
                    *self._add(*times(first, w * a, low, below), *times(second, x * b, high, below)),
                    *self._add(*times(third, y * a, low, below), *times(fourth, z * b, high, below)),
                )
            operator.results[node] = result
        return weight * result[0], result[1]

    def apply(self, fused: Fused, state: Edge, levels: Mapping[int, int]) -> Edge:
        """`levels` has the level of every qubit of the state. The result is right up to a factor."""
        entries = {(row, column): x for row, each in enumerate(fused.rows) for column, x in each.items()}
        self._effort.spend(2 * len(entries))
        qubits = sorted(((levels[qubit], 1 << i) for i, qubit in enumerate(fused.qubits)), reverse=True)
        self._sums.clear()
        return 1, self._multiply(_operator(entries, qubits, {})[1], 1, state[1], len(levels) - 1)[1]

    def copy(self, source: Diagram, node: int, copies: dict[int, int]) -> int:
        """Take a node from another diagram, or from this one with the nodes in `copies` replaced."""
        if node and node not in copies:
            a, low, b, high = source.nodes[node]
            low = self.copy(source, low, copies) if a else 0
            high = self.copy(source, high, copies) if b else 0
            copies[node] = self.join(a, low, b, high)[1]
        return copies.get(node, 0)
