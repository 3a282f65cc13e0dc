"""Integer sums of vectors, and the identities that turn one into another of the same value."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import xor
from typing import Literal, NamedTuple

from groverc.check.sums.space import Product, Space
from groverc.errors import InternalError


class Identity(NamedTuple):
    """Pairs of a vector and its weight, which add up to 0 wherever the facts hold."""

    terms: tuple[tuple[int, int], ...]
    kind: Literal["adder", "trade", "half"]
    """A trade swaps an adder's carry, which is its first term, for the carry with one operand negated."""
    atom: int = 0
    """The product that it comes from."""

    def carries(self) -> list[int]:
        """An adder's carry, as it is and with each operand negated."""
        if self.kind != "adder":
            return []
        a, b, c, _, carry = (vector for vector, _ in self.terms)
        return [carry, carry ^ a ^ b, carry ^ a ^ c, carry ^ b ^ c]


class Weights(dict[int, int]):
    """The integer weight of each vector. Apart from vector 1, the constant, none is negated."""

    def add(self, terms: Iterable[tuple[int, int]], times: int = 1) -> Weights:
        for vector, weight in terms:
            weight *= times
            if vector & 1:
                self._add(1, weight)
                vector, weight = vector ^ 1, -weight
            if vector:
                self._add(vector, weight)
        return self

    def _add(self, vector: int, weight: int) -> None:
        if weight := weight + self.pop(vector, 0):
            self[vector] = weight

    def reduced(self, space: Space) -> Weights:
        return Weights().add((space.reduce(vector), weight) for vector, weight in self.items())

    def odd(self) -> list[int]:
        return [vector for vector, weight in self.items() if weight & 1 and vector > 1]

    def digits(self) -> int:
        return sum(weight.bit_count() for vector, weight in self.items() if vector > 1)

    def parity(self) -> int:
        return reduce(xor, (vector for vector, weight in self.items() if weight & 1), 0)

    def halved(self) -> Weights:
        if any(weight & 1 for weight in self.values()):
            raise InternalError("a column of a sum was left with an odd weight")
        return Weights({vector: weight >> 1 for vector, weight in self.items()})

    def growth(self, identity: Identity, times: int) -> int:
        """How much larger the weights would be with the identity added."""
        change = Weights().add(identity.terms, times)
        return sum(abs(self.get(x, 0) + w) - abs(self.get(x, 0)) for x, w in change.items() if x > 1)


def adder_identities(atom: int, product: Product, a: int) -> list[Identity]:
    """For any a, the product of a ^ b and a ^ c gives the majority of a, b and c."""
    p, q, value = product
    b, c, carry = a ^ p, a ^ q, a ^ value
    return [
        Identity(((a, 1), (b, 1), (c, 1), (a ^ b ^ c, -1), (carry, -2)), "adder", atom),
        *(
            Identity(((carry, 1), (carry ^ x ^ y, 1), (x, -1), (y, -1)), "trade", atom)
            for x, y in ((a, b), (a, c), (b, c))
        ),
    ]


def half_of(space: Space, identities: Sequence[Identity]) -> Identity:
    """Two ways to add up the same bits differ by even weights. Half of that relates their carries."""
    total = Weights()
    for identity in identities:
        total.add(identity.terms, 1 if total.growth(identity, 1) <= total.growth(identity, -1) else -1)
    half = total.reduced(space).halved()
    space.assume_zero([half.parity()])
    return Identity(tuple(half.items()), "half")
