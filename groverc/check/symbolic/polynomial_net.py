"""A net in which equal polynomials of the inputs are one node, however they were factored."""

from __future__ import annotations

import heapq
from functools import reduce
from operator import xor

from groverc.check.symbolic.net import AND2, FINGERPRINT_BITS, XOR2, Net

Polynomial = frozenset[int]
"""The XOR of monomials, each a mask of the inputs that it multiplies."""
_MOST_DEGREE = 8
_MOST_TERMS = 1 << 15
"""Of one product, before any cancel."""


class PolynomialNet(Net):
    """A product of small polynomials is multiplied out, and has the fingerprint of its monomials together."""

    def __init__(self, inputs: int) -> None:
        self.degrees = [0]
        """Of each node, at most. Past `_MOST_DEGREE` it has no polynomial."""
        super().__init__(inputs)
        self._polynomials: dict[int, Polynomial] = {0: frozenset()}
        self._monomial_prints = {0: 1}
        for i, literal in enumerate(self.inputs):
            self._polynomials[literal >> 1] = frozenset([1 << i])
            self._monomial_prints[1 << i] = self.prints[literal]

    def _add(self, kind: int, a: int, b: int, fingerprint: int) -> int:
        if kind == XOR2:
            self.degrees.append(max(self.degrees[a >> 1], self.degrees[b >> 1]))
        else:
            self.degrees.append(_MOST_DEGREE + 1 if kind == AND2 else 1)
        return super()._add(kind, a, b, fingerprint)

    def and_(self, a: int, b: int) -> int:
        if min(a, b) < 2 or self.degrees[a >> 1] + self.degrees[b >> 1] > _MOST_DEGREE:
            return super().and_(a, b)
        first, second = sorted((self.polynomial(a), self.polynomial(b)), key=len)
        if len(first) * len(second) > _MOST_TERMS:
            return super().and_(a, b)
        product: set[int] = set()
        for factor in first:
            product ^= {term | factor for term in second if not term & factor}
            for term in [term | factor for term in second if term & factor]:
                product ^= {term}
        fingerprint = reduce(xor, map(self._print_of, product), 0)
        literal = self.literal_of.get(fingerprint)
        if literal is None:
            literal = self._add(AND2, min(a, b), max(a, b), fingerprint)
            self.degrees[-1] = max(map(int.bit_count, product))
            self._polynomials[literal >> 1] = frozenset(product)
        return literal

    def _print_of(self, monomial: int) -> int:
        if monomial not in self._monomial_prints:
            self._monomial_prints[monomial] = self._random(FINGERPRINT_BITS) << 1
        return self._monomial_prints[monomial]

    def polynomial(self, literal: int) -> Polynomial:
        """For a literal of small degree. Most XORs are never multiplied, so it is worked out on demand."""
        root = literal >> 1
        if root not in self._polynomials:
            terms: set[int] = set()
            # The latest node first, so that one which is reached twice cancels before it is opened.
            pending, negated = [-root], 0
            while pending:
                node = -heapq.heappop(pending)
                if pending and pending[0] == -node:
                    heapq.heappop(pending)
                elif node in self._polynomials:
                    terms ^= self._polynomials[node]
                else:
                    _, a, b = self.nodes[node]
                    heapq.heappush(pending, -(a >> 1))
                    heapq.heappush(pending, -(b >> 1))
                    negated ^= (a ^ b) & 1
            self._polynomials[root] = frozenset(terms ^ {0} if negated else terms)
        return self._polynomials[root] ^ {0} if literal & 1 else self._polynomials[root]
