"""Add up a sum of the problem with the same adders as the circuit, so that both have the same carries.

Simulation says which products the circuit has. It only picks among true identities, so it cannot make a
proof false.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from groverc import truth
from groverc.check.blocks.frames import product_key
from groverc.check.blocks.samples import Samples
from groverc.check.symbolic.meaning import add_up
from groverc.check.symbolic.net import AND2, Net

Terms = Sequence[tuple[int, int]]
"""Pairs of a literal and its weight."""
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


def _signed_digits(terms: Terms) -> Terms:
    """The same total, with each run of ones in a weight as a difference, where that has fewer digits."""
    recoded = []
    for literal, weight in terms:
        minus = (weight & ~(3 * weight)) >> 1
        if literal > 1 and (weight + minus).bit_count() + minus.bit_count() < weight.bit_count():
            recoded += [(literal, weight + minus), (literal ^ 1, minus), (1, -minus)]
        else:
            recoded.append((literal, weight))
    return recoded


class Adders:
    def __init__(self, circuit: Net, nodes: Sequence[int], net: Net, samples: Samples) -> None:
        """Follow these nodes of the circuit's net. Sums are added up in `net`, which has the same inputs."""
        self._net, self._samples = net, samples
        sampled = Samples(circuit).of
        self._products = {
            self._key(sampled(a), sampled(b))
            for kind, a, b in map(circuit.nodes.__getitem__, nodes)
            if kind == AND2
        }

    def _key(self, p: int, q: int) -> tuple[int, int]:
        return product_key(self._samples.positive(p), self._samples.positive(q))

    def _has(self, p: int, q: int) -> bool:
        """Whether the circuit multiplies these, or would need no gate to."""
        key = self._key(p, q)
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
        samples = [tuple(map(self._samples.of, column)) for column in columns]
        ones = self._samples.ones

        def moves(state: _State) -> Iterator[tuple[_Adder | None, _State]]:
            position, column, carries, constant = state
            if len(column) < 2 and not (column and constant & 1):
                yield None, _State(position + 1, samples[position + 1] + carries, (), constant >> 1)
                return
            for adder in self._choices(state):
                a, b, c, *_ = *(column[i] for i in adder.bits), ones * adder.ones, 0
                rest = (*(x for i, x in enumerate(column) if i not in adder.bits), a ^ b ^ c)
                yield adder, _State(position, rest, (*carries, a & b | c & (a | b)), constant - adder.ones)

        path: list[_Adder | None] = []
        stack = [moves(_State(0, samples[0], (), constant))]
        seen: set[Hashable] = set()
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

    def add_up(self, terms: Terms, width: int) -> list[int]:
        """The low `width` bits of the total."""
        recoded = _signed_digits(terms)
        for version in [terms] if recoded == terms else [terms, recoded]:
            constant = sum(weight for literal, weight in version if literal == 1)
            columns: list[list[int]] = [[] for _ in range(width)]
            for literal, weight in version:
                for position in truth.set_bits(weight % (1 << width) if literal > 1 else 0):
                    columns[position].append(literal)
            if width > 1 and max(map(len, columns)) <= _TALLEST and (plan := self._plan(columns, constant)):
                return self._follow(plan, columns, constant)
        return add_up(self._net, terms, width)

    def _follow(self, plan: Sequence[_Adder | None], columns: list[list[int]], constant: int) -> list[int]:
        net = self._net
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
