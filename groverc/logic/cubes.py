"""Logic as an XOR of cubes, read off its structure: comparisons with constants, and a few gates on them.

Multiplying out conditions on the same bits drops the cubes that contradict themselves, and in the end lists
the solutions. So that is done only for comparisons with constants, and for as few bits as a table may have.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from groverc import truth
from groverc.logic.graph import TRUE, Graph, Kind

MOST_CUBES = 512
_MOST_NODES = 200
_MOST_PRODUCTS = 16 * MOST_CUBES

Product = tuple[int, ...]
"""An AND of parities of inputs. In a parity, bit 0 is a negation and bit i + 1 stands for input i."""


class _NoCubesError(Exception):
    """The logic is of another kind, or its cubes would be too many."""


class _Cubes(NamedTuple):
    products: list[Product]
    compared: int = 0
    """The inputs that it reads as part of a number that is compared with a constant, as bits of a parity."""
    loose: int = 0
    """The inputs that it reads in any other way."""


def _odd(products: Iterable[Product]) -> list[Product]:
    found: dict[frozenset[int], Product] = {}
    for product in products:
        if found.pop(key := frozenset(product), None) is None:
            found[key] = product
    if len(found) > MOST_CUBES:
        raise _NoCubesError
    return list(found.values())


def _sum(parts: Sequence[_Cubes]) -> _Cubes:
    products = _odd(product for part in parts for product in part.products)
    return _Cubes(products, reduce(or_, (x.compared for x in parts)), reduce(or_, (x.loose for x in parts)))


def _negated(part: _Cubes) -> _Cubes:
    if len(part.products) == 1 and len(part.products[0]) == 1:
        return part._replace(products=[(part.products[0][0] ^ 1,)])
    return part._replace(products=_odd([*part.products, ()]))


def _at_least(bits: Sequence[tuple[int, int]], number: int) -> list[Product]:
    """Disjoint cubes, for (weight, parity) pairs in which each weight exceeds all later ones together."""
    products: list[Product] = []
    prefix: Product = ()
    left = sum(weight for weight, _ in bits)
    for weight, bit in bits:
        if not 0 < number <= left:
            break
        left -= weight
        if weight >= number and left >= number:
            products.append((*prefix, bit))
            prefix += (bit ^ 1,)
        else:
            prefix += (bit,)
            number -= weight
    return products + [prefix] * (number <= 0)


def _equal(bits: Sequence[tuple[int, int]], number: int) -> list[Product]:
    product = []
    for weight, bit in bits:
        product.append(bit ^ (weight > number))
        number -= weight * (weight <= number)
    return [] if number else [tuple(product)]


class _Reader:
    def __init__(self, graph: Graph, as_written: bool) -> None:
        self.graph, self.as_written = graph, as_written
        self.of_node = {0: _Cubes([])}

    def of(self, literal: int) -> _Cubes:
        part = self.of_node[literal >> 1]
        return _negated(part) if literal & 1 else part

    def times(self, a: _Cubes, b: _Cubes) -> _Cubes:
        compared, loose = a.compared | b.compared, a.loose | b.loose
        shared = (a.compared | a.loose) & (b.compared | b.loose)
        is_small = (compared | loose).bit_count() <= truth.variable_limit(len(self.graph.inputs))
        if shared and (self.as_written or (shared & a.loose & b.loose and not is_small)):
            raise _NoCubesError
        if len(a.products) * len(b.products) > _MOST_PRODUCTS:
            raise _NoCubesError
        merged = (dict.fromkeys(first + second) for first in a.products for second in b.products)
        return _Cubes(_odd(tuple(x) for x in merged if not any(bit ^ 1 in x for bit in x)), compared, loose)

    def comparison(self, node: int) -> _Cubes:
        graph = self.graph
        total, number = graph.fanins[node][0] >> 1, graph.data[node]
        is_equality = graph.kinds[node] is Kind.EQUAL
        bits = []
        for weight, literal in zip(graph.data[total], graph.fanins[total], strict=True):
            if literal == TRUE:
                number -= weight
            elif graph.kinds[literal >> 1] is Kind.INPUT:
                bits.append((weight, 2 << graph.data[literal >> 1] | literal & 1))
            else:
                raise _NoCubesError
        bits.sort(reverse=True)
        weights, read = [weight for weight, _ in bits], reduce(or_, (bit for _, bit in bits), 0) & ~1
        if read.bit_count() < len(bits):
            raise _NoCubesError
        if all(weight > sum(weights[i + 1 :]) for i, weight in enumerate(weights)):
            return _Cubes((_equal if is_equality else _at_least)(bits, number), compared=read)
        # x == y comes as x + ~y == 2^n - 1, which holds where each column has exactly one bit set.
        powers = [1 << i for i in reversed(range(len(bits) // 2))]
        if is_equality and weights[::2] == weights[1::2] == powers and number == sum(powers):
            columns = zip(bits[::2], bits[1::2], strict=True)
            return _Cubes([tuple(a ^ b for (_, a), (_, b) in columns)], loose=read)
        raise _NoCubesError

    def gate(self, node: int) -> _Cubes:
        kind, data = self.graph.kinds[node], self.graph.data[node]
        parts = [self.of(literal) for literal in self.graph.fanins[node]]
        if kind is Kind.INPUT:
            return _Cubes([(2 << data,)], loose=2 << data)
        if kind is Kind.XOR:
            return _sum(parts)
        if kind is Kind.AND:
            return reduce(self.times, sorted(parts, key=lambda part: len(part.products)))
        if kind is Kind.MUX:
            select, high, low = parts
            return _sum([self.times(select, high), self.times(_negated(select), low)])
        if kind is Kind.TABLE and len(parts) <= truth.variable_limit(len(self.graph.inputs)):
            terms = truth.set_bits(truth.monomials(data, len(parts)))
            factors = ([parts[j] for j in truth.set_bits(term)] for term in terms)
            return _sum([reduce(self.times, each, _Cubes([()])) for each in factors])
        raise _NoCubesError


def cubes_of(graph: Graph, roots: Sequence[int], *, as_written: bool = False) -> list[list[Product]] | None:
    """For each root, products whose XOR it is. `as_written` lets no condition simplify another."""
    nodes = [node for node in graph.cone(roots) if graph.kinds[node] is not Kind.SUM]
    if sum(graph.kinds[node] is not Kind.INPUT for node in nodes) > _MOST_NODES:
        return None
    reader = _Reader(graph, as_written)
    try:
        for node in nodes:
            if graph.kinds[node] in (Kind.EQUAL, Kind.AT_LEAST):
                reader.of_node[node] = reader.comparison(node)
            elif graph.kinds[node] is Kind.BIT:
                return None
            else:
                reader.of_node[node] = reader.gate(node)
        return [reader.of(root).products for root in roots]
    except _NoCubesError:
        return None
