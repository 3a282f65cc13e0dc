"""XORs of products, factored so that the products share their literals: `a b ^ a c` is `a (b ^ c)`."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import fanouts
from groverc.logic.transfer import Transfer
from groverc.synth.cost_model import logic_price
from groverc.synth.passes.polynomials import Factored, Monomial, Polynomial, factored
from groverc.synth.passes.rewrite import and_count

_FEWEST_PRODUCTS = 4
"""Shorter sums are left to rewriting, which also sees the logic around them."""
_MOST_FACTORS = 8
_MOST_COPIED = 32
"""The terms of a shared XOR that are worth making again for each of its readers."""
_MOST_NEGATIONS = 2
"""Each one that is multiplied out doubles the terms of a product."""
_ABOUT = 1.1
Logic = tuple[Graph, Sequence[int]]


def factor_products(graph: Graph, roots: Sequence[int], gates: str) -> Logic:
    """The same functions with each long sum of products factored, or the same graph if none gets shorter.

    Products of inputs that several sums share are made again in each. That can cost ANDs, but saves wires.
    """
    nodes = graph.cone(roots)
    if sum(graph.kinds[node] is Kind.AND for node in nodes) < _FEWEST_PRODUCTS:
        return graph, roots
    sums = _Sums(graph, nodes, roots)
    plans: dict[int, Factored] = {}
    needed, within = {root >> 1 for root in roots}, set[int]()
    for node in reversed(nodes):
        if node not in needed:
            continue
        reads: Sequence[int] = graph.fanins[node]
        if node in sums.addends and node not in within:
            polynomial, products = sums.polynomial(node, within)
            if len(products) >= _FEWEST_PRODUCTS:
                plan = factored(polynomial, gates)
                if plan.ands < sums.ands_of(products):
                    plans[node], reads = plan, [x for monomial in polynomial for x in monomial]
        needed.update(literal >> 1 for literal in reads)
    if not plans:
        return graph, roots
    transfer = Transfer(graph)
    for node in sorted(needed):
        if node in plans:
            transfer.graph.line = graph.lines[node]
            transfer.image[node] = _build(transfer, plans[node])
        else:
            transfer.copy(node)
    return transfer.graph, transfer.literals(roots)


def is_about_as_cheap(factored: Logic, given: Logic, gates: str) -> bool:
    """The parities of a factored sum share more when they are placed than their price says."""
    if gates == "toffoli":
        return and_count(*factored) <= and_count(*given)

    def price(graph: Graph, roots: Sequence[int]) -> int:
        nodes = [node for node in graph.cone(roots) if graph.kinds[node] in (Kind.AND, Kind.XOR)]
        return logic_price(graph, nodes, gates)

    return price(*factored) <= _ABOUT * price(*given)


def _build(transfer: Transfer, form: Factored) -> int:
    graph = transfer.graph
    products = [graph.and_(_build(transfer, left), _build(transfer, right)) for left, right in form.products]
    return graph.parity([*transfer.literals(form.literals), *products]) ^ form.negated


class _Sums:
    """Reads XORs as polynomials, through the nodes that have one reader or are cheap to make again."""

    def __init__(self, graph: Graph, nodes: Sequence[int], roots: Sequence[int]) -> None:
        self.graph = graph
        self.readers = fanouts(graph, nodes, roots)
        self.copied: dict[int, int] = {}
        """Products of inputs and short XORs of those, with the number of their terms."""
        self.factors: dict[int, Monomial] = {}
        """Of each AND that may be opened."""
        self.addends: dict[int, Sequence[int]] = {}
        """Of each XOR, and of each lowest bit of a sum that is otherwise unread."""
        self._expanded: dict[int, list[Monomial]] = {}
        kinds, copied = graph.kinds, self.copied
        for node in nodes:
            kind, fanins = kinds[node], graph.fanins[node]
            if kind is Kind.INPUT:
                copied[node] = 1
            elif kind is Kind.XOR:
                self.addends[node] = fanins
                terms = sum([copied.get(x >> 1, _MOST_COPIED) for x in fanins])
                if terms <= _MOST_COPIED:
                    copied[node] = terms
            elif kind is Kind.AND:
                self._note_product(node)
            elif kind is Kind.BIT and graph.data[node] == 0 and self.readers[total := fanins[0] >> 1] == 1:
                weighted = zip(graph.fanins[total], graph.data[total], strict=True)
                self.addends[node] = [literal for literal, weight in weighted if weight & 1]

    def _note_product(self, node: int) -> None:
        factors: set[int] = set()
        for x in self.graph.fanins[node]:
            factors.update((x,) if x & 1 else self.factors.get(x >> 1, (x,)))
        if len(factors) <= _MOST_FACTORS:
            if all(self.graph.kinds[x >> 1] is Kind.INPUT for x in factors):
                self.copied[node] = 1
            if node in self.copied or self.readers[node] == 1:
                self.factors[node] = tuple(sorted(factors))

    def polynomial(self, root: int, within: set[int]) -> tuple[Polynomial, set[int]]:
        """Also gives the products that it was written with, and notes the XORs that are only part of it."""
        polynomial, products = set[Monomial](), set[int]()
        pending = list(self.addends[root])
        while pending:
            node, negated = divmod(pending.pop(), 2)
            if negated:
                polynomial ^= {()}
            if node in self.addends and (self.readers[node] == 1 or node in self.copied):
                pending += self.addends[node]
                if self.readers[node] == 1:
                    within.add(node)
            elif node in self.factors:
                products.add(node)
                polynomial.symmetric_difference_update(self._monomials(node))
            elif node:
                polynomial ^= {(2 * node,)}
        return polynomial, products

    def _monomials(self, node: int) -> list[Monomial]:
        if node not in self._expanded:
            factors = self.factors[node]
            negated = [x for x in factors if x & 1]
            terms = {factors}
            for x in negated if len(negated) <= _MOST_NEGATIONS else ():
                # (not x) y is y ^ x y.
                rests, terms = [set(term) - {x} for term in terms], set()
                for rest in rests:
                    terms ^= {tuple(sorted(rest))}
                    terms ^= {tuple(sorted(rest | {x ^ 1}))}
            self._expanded[node] = list(terms)
        return self._expanded[node]

    def ands_of(self, products: set[int]) -> int:
        """The two-input ANDs in the products, with those that they share counted once."""
        fanins, seen, pending = self.graph.fanins, set(products), list(products)
        while pending:
            for x in fanins[pending.pop()]:
                if not x & 1 and x >> 1 in self.factors and x >> 1 not in seen:
                    seen.add(x >> 1)
                    pending.append(x >> 1)
        return sum(len(fanins[node]) - 1 for node in seen)
