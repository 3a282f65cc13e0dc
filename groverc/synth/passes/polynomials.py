"""A polynomial over GF(2), written with few products."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from groverc import truth
from groverc.synth.cost_model import XOR_STEP, and_price

Monomial = tuple[int, ...]
"""The AND of these literals, in rising order; true if there are none."""
Polynomial = set[Monomial]
"""The XOR of its monomials."""
_MOST_PAIRED = 512
"""The most variables for Dickson's form, which takes cubic time."""


class Factored(NamedTuple):
    """The XOR of some literals, a constant, and products of two such forms."""

    literals: tuple[int, ...]
    negated: int = 0
    products: tuple[tuple[Factored, Factored], ...] = ()

    @property
    def ands(self) -> int:
        return sum(1 + left.ands + right.ands for left, right in self.products)


class _Quadratic(NamedTuple):
    """A parity, and products of two parities. Each is a mask of variables."""

    linear: int
    products: list[tuple[int, int]]

    def price(self, gates: str) -> int:
        """An AND reads one of its operands twice."""
        lengths = [sorted(mask.bit_count() - 1 for mask in product) for product in self.products]
        return sum(and_price(gates) + XOR_STEP.cx * (2 * short + long) for short, long in lengths)


def factored(polynomial: Polynomial, gates: str) -> Factored:
    """The commonest literal is taken out, as in Horner's rule, until what is left has degree two."""
    having: dict[int, Polynomial] = {}
    for monomial in polynomial:
        if len(monomial) > 2:
            for literal in monomial:
                having.setdefault(literal, set()).add(monomial)
    low = {monomial for monomial in polynomial if len(monomial) <= 2}
    products = []
    for literal in _commonest_first(having):
        taken = set(having[literal])
        for monomial in taken:
            for other in monomial:
                having[other].remove(monomial)
        # Lower terms ride along on a product that is made anyway.
        pairs = {(min(literal, other), max(literal, other)) for monomial in taken for other in monomial}
        taken |= low & {(literal,), *pairs}
        low -= taken
        quotient = {tuple(other for other in monomial if other != literal) for monomial in taken}
        products.append((Factored((literal,)), factored(quotient, gates)))
    rest = _of_degree_two(low, gates)
    return rest._replace(products=(*products, *rest.products))


def _commonest_first(having: dict[int, Polynomial]) -> Iterator[int]:
    """Follows the sets as the caller empties them. Each round takes those that are still the largest."""
    literals = sorted(having)
    while literals := [literal for literal in literals if having[literal]]:
        most = max(len(having[literal]) for literal in literals)
        yield from (literal for literal in literals if len(having[literal]) == most)


def _of_degree_two(polynomial: Polynomial, gates: str) -> Factored:
    literals = sorted({literal for monomial in polynomial if len(monomial) == 2 for literal in monomial})
    index = {literal: i for i, literal in enumerate(literals)}
    rows, linear, apart = [0] * len(literals), 0, list[int]()
    for monomial in polynomial:
        if len(monomial) == 2:
            i, j = index[monomial[0]], index[monomial[1]]
            rows[i] |= 1 << j
            rows[j] |= 1 << i
        elif monomial and monomial[0] in index:
            linear |= 1 << index[monomial[0]]
        else:
            apart += monomial
    forms = [_by_rows(rows[:], linear)]
    if len(rows) <= _MOST_PAIRED:
        forms.append(_by_pairs(rows, linear))
    linear, pairs = min(forms, key=lambda form: form.price(gates))

    def parity(mask: int) -> tuple[int, ...]:
        return tuple(literals[i] for i in truth.set_bits(mask))

    products, negated = [], int(() in polynomial)
    for left, right in pairs:
        # Negating one factor adds the other to the sum, which can cancel linear terms for nothing.
        adds_left = int((linear ^ left).bit_count() < linear.bit_count())
        linear ^= left * adds_left
        adds_right = int((linear ^ right).bit_count() < linear.bit_count())
        linear ^= right * adds_right
        negated ^= adds_left & adds_right
        products.append((Factored(parity(left), adds_right), Factored(parity(right), adds_left)))
    return Factored((*parity(linear), *sorted(apart)), negated, tuple(products))


def _by_rows(rows: list[int], linear: int) -> _Quadratic:
    """Each variable times all that it multiplies. No term is added, so the parities stay short.

    Bit j of rows[i] says whether x[i] x[j] is a term. The rows are used up.
    """
    products = []
    left = list(range(len(rows)))
    while left := [i for i in left if rows[i]]:
        most = max(rows[i].bit_count() for i in left)
        for i in left:
            if (row := rows[i]).bit_count() == most:
                partners = list(truth.set_bits(row))
                twins = [j for j in truth.set_bits(rows[partners[0]]) if rows[j] == row]
                mask = sum(1 << j for j in twins)
                products.append((mask, row))
                for j in twins:
                    rows[j] = 0
                for j in partners:
                    rows[j] ^= mask
    return _Quadratic(linear, products)


def _by_pairs(rows: list[int], linear: int) -> _Quadratic:
    """Dickson's form, which has the fewest products: `x y ^ x B ^ y A` is `(x ^ A) (y ^ B) ^ A B`."""
    products = []
    left = list(range(len(rows)))
    while left := [i for i in left if rows[i]]:
        i = min(left, key=lambda i: rows[i].bit_count())
        j = min(truth.set_bits(rows[i]), key=lambda j: rows[j].bit_count())
        with_x, with_y = rows[j], rows[i]
        products.append((with_x, with_y))
        linear ^= with_x & with_y
        for k in truth.set_bits(with_x):
            rows[k] ^= with_y
        for k in truth.set_bits(with_y):
            rows[k] ^= with_x
    return _Quadratic(linear, products)
