"""Add up a sum of the problem with the same adders as the circuit, so that both have the same carries.

Simulation says which products the circuit has. It only picks among true identities, so it cannot make a
proof false.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from groverc import truth
from groverc.check.blocks.frames import product_key
from groverc.check.symbolic.meaning import add_up
from groverc.check.symbolic.net import AND2, Net

_SAMPLES = 256
_ONES = (1 << _SAMPLES) - 1
_TALLEST = 12
_STEPS_PER_BIT = 24


class _State(NamedTuple):
    """A sum that is added up below `position`. Its bits are given by their samples."""

    position: int
    column: tuple[int, ...]
    carries: tuple[int, ...]
    constant: int
    """In units of this column."""


class _Adder(NamedTuple):
    """A full adder on some bits of the column, by index. `ones` of its other inputs are 1, the rest 0."""

    bits: tuple[int, ...]
    ones: int


def _positive(samples: int) -> int:
    return samples ^ _ONES if samples & 1 else samples


class Adders:
    def __init__(self, circuit: Net, cone: Sequence[int], net: Net) -> None:
        """`cone` has the nodes of the circuit. Sums are added up in `net`, which has the same inputs."""
        generator = random.Random(0)
        columns = [generator.getrandbits(_SAMPLES) for _ in net.inputs]
        self._net, self._samples = net, [0, *columns]
        values = circuit.simulate(cone, columns, _ONES)
        self._products = {
            product_key(_positive(values[a >> 1]), _positive(values[b >> 1]))
            for kind, a, b in map(circuit.nodes.__getitem__, cone)
            if kind == AND2
        }

    def _sampled(self, literal: int) -> int:
        samples = self._samples
        for kind, a, b in self._net.nodes[len(samples) : (literal >> 1) + 1]:
            x, y = samples[a >> 1] ^ _ONES * (a & 1), samples[b >> 1] ^ _ONES * (b & 1)
            samples.append(x & y if kind == AND2 else x ^ y)
        return samples[literal >> 1] ^ _ONES * (literal & 1)

    def _has(self, p: int, q: int) -> bool:
        """Whether the circuit multiplies these, or would need no gate to."""
        key = product_key(_positive(p), _positive(q))
        return not key[0] or key in self._products

    def _choices(self, state: _State) -> Iterator[_Adder]:
        column, odd = state.column, state.constant & 1
        for i, j, k in combinations(range(len(column)), 3):
            if self._has(column[i] ^ column[j], column[i] ^ column[k]):
                yield _Adder((i, j, k), 0)
        for i, j in combinations(range(len(column)), 2):
            if self._has(column[i], column[j]):
                yield _Adder((i, j), odd)
                yield _Adder((i, j), odd ^ 1)
        if odd:
            yield from (_Adder((i,), 1) for i in range(len(column)))

    def _plan(self, columns: Sequence[Sequence[int]], constant: int) -> list[_Adder | None] | None:
        """A depth-first search for adders that leave one bit in each column. None moves on to the next."""
        samples = [tuple(map(self._sampled, column)) for column in columns]

        def moves(state: _State) -> Iterator[tuple[_Adder | None, _State]]:
            position, column, carries, constant = state
            if len(column) < 2 and not (column and constant & 1):
                yield None, _State(position + 1, samples[position + 1] + carries, (), constant >> 1)
                return
            for adder in self._choices(state):
                a, b, c, *_ = *(column[i] for i in adder.bits), _ONES * adder.ones, 0
                rest = (*(x for i, x in enumerate(column) if i not in adder.bits), a ^ b ^ c)
                yield adder, _State(position, rest, (*carries, a & b | c & (a | b)), constant - adder.ones)

        path: list[_Adder | None] = []
        stack = [moves(_State(0, samples[0], (), constant))]
        seen = set()
        budget = _STEPS_PER_BIT * sum(1 + len(column) for column in columns)
        while stack and len(seen) < budget:
            move = next(stack[-1], None)
            del path[len(stack) - 1 :]
            if move is None:
                stack.pop()
                continue
            adder, state = move
            path.append(adder)
            if state.position == len(columns) - 1:
                return path
            key = (state.position, state.constant, frozenset(state.column), frozenset(state.carries))
            if key not in seen and len(state.column) <= 2 * _TALLEST:
                seen.add(key)
                stack.append(moves(state))
        return None

    def add_up(self, terms: Sequence[tuple[int, int]], width: int) -> list[int]:
        """The low `width` bits of the total of (literal, weight) pairs."""
        net = self._net
        constant = sum(weight for literal, weight in terms if literal == 1)
        columns: list[list[int]] = [[] for _ in range(width)]
        for literal, weight in terms:
            for position in truth.set_bits(weight % (1 << width) if literal > 1 else 0):
                columns[position].append(literal)
        is_worth_it = width > 1 and max(map(len, columns)) <= _TALLEST
        plan = self._plan(columns, constant) if is_worth_it else None
        if plan is None:
            return add_up(net, terms, width)
        bits: list[int] = []
        for adder in [*plan, None]:
            column = columns[len(bits)]
            if adder is None:
                bits.append(net.parity(column) ^ constant & 1)
                constant >>= 1
                continue
            a, b, c, *_ = *(column[i] for i in adder.bits), adder.ones, 0
            column[:] = *(x for i, x in enumerate(column) if i not in adder.bits), net.parity((a, b, c))
            columns[len(bits) + 1].append(net.majority(a, b, c))
            constant -= adder.ones
        return bits
