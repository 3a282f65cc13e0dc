"""Add up a sum of the problem with the same adders as the circuit, so that both have the same carries.

The search only picks among true identities, so a bad choice loses the proof and never makes a false one.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from groverc import truth
from groverc.check.blocks.guides import BySamples, ByStructure, Guide, full_adder
from groverc.check.blocks.samples import Samples
from groverc.check.symbolic.meaning import add_up
from groverc.check.symbolic.net import Net

Terms = Sequence[tuple[int, int]]
"""Pairs of a literal and its weight."""
_TALLEST = 12
_STEPS_PER_COLUMN = 400


class _State(NamedTuple):
    """A sum that is added up below `position`. Its bits are values of a guide."""

    position: int
    column: tuple[int, ...]
    carries: tuple[int, ...]
    constant: int
    """In units of this column."""


class _Adder(NamedTuple):
    """A full adder on some bits of the column, by index. `ones` of its other inputs are 1, the rest 0."""

    bits: tuple[int, ...]
    ones: int

    def split(self, column: Sequence[int], one: int) -> tuple[list[int], list[int]]:
        """The bits that it leaves, and its three inputs."""
        rest = [bit for i, bit in enumerate(column) if i not in self.bits]
        return rest, [*(column[i] for i in self.bits), one * self.ones, 0][:3]


Columns = list[list[int]]
Plan = list[_Adder | None]
"""None moves on to the next column."""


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


def _choices(state: _State, guide: Guide, may_borrow: bool) -> Iterator[_Adder]:
    """A circuit that subtracts has a carry of 1 where the constant has none, and so *borrows* it."""
    column, odd = state.column, state.constant & 1
    for i, j, k in combinations(range(len(column)), 3):
        if guide.has_adder(column[i], column[j], column[k]):
            yield _Adder((i, j, k), 0)
    for i, j in combinations(range(len(column)), 2):
        if guide.has_adder(column[i], column[j], 0):
            yield _Adder((i, j), 0)
            if odd or may_borrow:
                yield _Adder((i, j), 1)
    if odd:
        yield from (_Adder((i,), 1) for i in range(len(column)))


def _search(columns: Columns, constant: int, guide: Guide, may_borrow: bool) -> Plan | None:
    """Depth first, for adders that leave one bit in each column."""

    def moves(state: _State) -> Iterator[tuple[_Adder | None, _State]]:
        position, column, carries, constant = state
        if len(column) < 2 and not (column and constant & 1):
            yield None, _State(position + 1, (*columns[position + 1], *carries), (), constant >> 1)
            return
        for adder in _choices(state, guide, may_borrow):
            rest, operands = adder.split(column, guide.one)
            low, high = guide.add(*operands)
            yield adder, _State(position, (*rest, low), (*carries, high), constant - adder.ones)

    path: Plan = []
    stack = [moves(_State(0, tuple(columns[0]), (), constant))]
    seen: set[Hashable] = set()
    furthest, budget = 0, _STEPS_PER_COLUMN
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
        if state.position > furthest:
            furthest, budget = state.position, len(seen) + _STEPS_PER_COLUMN
        key = (state.position, state.constant, frozenset(state.column), frozenset(state.carries))
        if key not in seen and len(state.column) <= 2 * _TALLEST:
            seen.add(key)
            stack.append(moves(state))
    return None


def _follow(net: Net, plan: Plan, terms: Columns, constant: int) -> list[int]:
    """The bits of the total. The last column needs no adders, since its carries are dropped."""
    columns = [list(column) for column in terms]
    bits: list[int] = []
    for adder in [*plan, None]:
        position = len(bits)
        if adder is None:
            bits.append(net.parity(columns[position]) ^ constant & 1)
            constant >>= 1
        else:
            rest, operands = adder.split(columns[position], 1)
            low, high = full_adder(net, *operands)
            columns[position] = [*rest, low]
            columns[position + 1].append(high)
            constant -= adder.ones
    return bits


def _in_columns(terms: Terms, width: int) -> tuple[Columns, int]:
    columns: Columns = [[] for _ in range(width)]
    for literal, weight in terms:
        for position in truth.set_bits(weight % (1 << width) if literal > 1 else 0):
            columns[position].append(literal)
    return columns, sum(weight for literal, weight in terms if literal == 1)


class Adders:
    def __init__(self, circuit: Net, nodes: Sequence[int], net: Net, samples: Samples) -> None:
        """Follow these nodes of the circuit's net. Sums are added up in `net`, which has the same inputs."""
        self._net, self._samples = net, samples
        self._by_structure, self._by_samples = ByStructure(circuit, nodes), BySamples(circuit, nodes)
        self._twins: dict[int, int] = {}
        """The circuit's literal for the nodes that are bits of earlier sums."""

    def _twin(self, literal: int) -> int | None:
        if literal >> 1 in self._twins:
            return self._twins[literal >> 1] ^ literal & 1
        return self._by_samples.literal_of(self._samples.of(literal))

    def _exactly(self, columns: Columns, constant: int, may_borrow: bool) -> list[int] | None:
        twins = [[twin for x in column if (twin := self._twin(x)) is not None] for column in columns]
        if [*map(len, twins)] != [*map(len, columns)]:
            return None
        plan = _search(twins, constant, self._by_structure, may_borrow)
        if plan is None:
            return None
        bits = _follow(self._net, plan, columns, constant)
        for bit, twin in zip(bits, _follow(self._by_structure.net, plan, twins, constant), strict=True):
            self._twins[bit >> 1] = twin ^ bit & 1
        return bits

    def _roughly(self, columns: Columns, constant: int, may_borrow: bool) -> list[int] | None:
        sampled = [[self._samples.of(literal) for literal in column] for column in columns]
        plan = _search(sampled, constant, self._by_samples, may_borrow)
        return None if plan is None else _follow(self._net, plan, columns, constant)

    def add_up(self, terms: Terms, width: int) -> list[int]:
        """The low `width` bits of the total."""
        recoded = _signed_digits(terms)
        versions = [
            _in_columns(version, width) for version in ([terms] if recoded == terms else [recoded, terms])
        ]
        versions = [version for version in versions if width > 1 and max(map(len, version[0])) <= _TALLEST]
        for may_borrow, way, (columns, constant) in product(
            (False, True), (self._exactly, self._roughly), versions
        ):
            is_one_row = not constant and max(map(len, columns)) < 2
            if not is_one_row and (bits := way(columns, constant, may_borrow)):
                return bits
        return add_up(self._net, terms, width)
