"""Logic as vectors over GF(2), so that all that follows from some facts by XOR alone is seen at once.

A vector is an integer: the XOR of the *atoms* at its set bits, where bit 0 is the constant and every other
atom is an input or a product. Unlike a fingerprint it is exact, and shows what it is made of.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.net import AND2, Net, conjuncts

MOST_PRODUCTS = 30_000
"""Memory grows as the square of this."""


class ContradictionError(Exception):
    """No input meets the facts."""


class Product(NamedTuple):
    """`first & second` equals `value` wherever the facts hold."""

    first: int
    second: int
    value: int


def _normal(p: int, q: int, value: int) -> Product:
    """The same statement about the two least of p, q and p ^ q, without their constants."""
    if p & 1:
        p, value = p ^ 1, value ^ q
    if q & 1:
        q, value = q ^ 1, value ^ p
    if p > q:
        p, q = q, p
    if p ^ q < q:
        q, value = p ^ q, value ^ p
    return Product(min(p, q), max(p, q), value)


class Space:
    """The logic under some literals. The inputs past the first `inputs` are the highest atoms."""

    def __init__(
        self, net: Net, circuit: Sequence[int], others: Sequence[int], inputs: int, deadline: Deadline
    ) -> None:
        """Only the given literals have a `vector`, and the operands of those that are ANDs."""
        self._deadline = deadline
        roots = [*circuit, *others]
        cone = net.cone(roots)
        top = inputs + sum(net.nodes[node][0] == AND2 for node in cone)
        self.atoms = top + len(net.inputs) - inputs + 1
        self.products: dict[int, Product] = {}
        """By atom. One that facts have made linear, or equal to another, is dropped."""
        self.gates: set[int] = set()
        """The products that the circuit has."""
        self.support: dict[int, int] = {}
        """The inputs under each product, as a mask."""
        self.pivots = 0
        """The atoms that facts have put in terms of lower ones."""
        self._rows: dict[int, int] = {}
        self._vectors = {0: 0}
        for node in range(1, len(net.inputs) + 1):
            self._vectors[node] = 1 << (node if node <= inputs else top + node - inputs)
        kept = {x >> 1 for root in roots for x in (root, *net.nodes[root >> 1][1:])} | self._vectors.keys()
        self._read(net, cone, set(net.cone(circuit)), kept, inputs + 1)

    def _read(self, net: Net, cone: Sequence[int], circuit: set[int], kept: set[int], first: int) -> None:
        vectors = self._vectors
        under = {node: 1 << node for node in vectors}
        last_reader = {x >> 1: node for node in cone for x in net.nodes[node][1:]}
        atoms: dict[tuple[int, int], int] = {}
        for node in cone:
            kind, a, b = net.nodes[node]
            under[node] = under[a >> 1] | under[b >> 1]
            p, q = vectors[a >> 1] ^ a & 1, vectors[b >> 1] ^ b & 1
            if kind == AND2:
                p, q, linear = _normal(p, q, 0)
                atom = atoms.setdefault((p, q), first + len(atoms))
                if atom not in self.products:
                    self.products[atom], self.support[atom] = Product(p, q, 1 << atom), under[node]
                if node in circuit:
                    self.gates.add(atom)
                vectors[node] = 1 << atom ^ linear
            else:
                vectors[node] = p ^ q
            # Vectors are as long as the logic, so few can be kept.
            for operand in {a >> 1, b >> 1} - kept:
                if last_reader[operand] == node:
                    del vectors[operand], under[operand]

    def copy(self) -> Space:
        twin = copy.copy(self)
        twin.products, twin._rows = dict(self.products), dict(self._rows)
        return twin

    def vector(self, literal: int) -> int:
        return self.reduce(self._vectors[literal >> 1] ^ literal & 1)

    def reduce(self, vector: int) -> int:
        """The one form of all vectors that the facts make equal."""
        while found := vector & self.pivots:
            vector ^= self._rows[found.bit_length() - 1]
        return vector

    def _add_row(self, vector: int) -> None:
        vector = self.reduce(vector)
        if vector == 1:
            raise ContradictionError
        if vector:
            self._rows[vector.bit_length() - 1] = vector
            self.pivots |= 1 << vector.bit_length() - 1

    def assume_zero(self, vectors: Iterable[int]) -> None:
        """Take these as facts, and with them that products of equal operands are equal."""
        known = self.pivots
        for vector in vectors:
            self._add_row(vector)
        while known != self.pivots:
            self._deadline.check()
            known = self.pivots
            values: dict[tuple[int, int], int] = {}
            for atom, product in list(self.products.items()):
                p, q, value = product
                if (p | q | value) & self.pivots:
                    p, q, value = self.products[atom] = _normal(*map(self.reduce, product))
                if p and (p, q) not in values:
                    values[p, q] = value
                else:
                    self._add_row(value ^ values[p, q] if p else value)
                    del self.products[atom]


def count_products(net: Net, roots: Sequence[int]) -> int:
    nodes = (net.nodes[node] for node in net.cone(roots))
    prints = ((net.prints[a] & ~1, net.prints[b] & ~1) for kind, a, b in nodes if kind == AND2)
    return len({tuple(sorted((p, q, p ^ q))) for p, q in prints})


def same_by_congruence(net: Net, actual: int, expected: int, deadline: Deadline) -> bool:
    """Whether each side's conditions are among what follows from the other's. False says nothing."""
    if count_products(net, [actual, expected]) > MOST_PRODUCTS:
        return False
    first, second = conjuncts(net, [actual]), conjuncts(net, [expected])
    whole = Space(net, first, second, len(net.inputs), deadline)
    for goals, facts in ((first, second), (second, first)):
        space = whole.copy()
        with suppress(ContradictionError):
            space.assume_zero(space.vector(fact ^ 1) for fact in facts)
            if any(space.vector(goal) != 1 for goal in goals):
                return False
    return True
