"""Triangular functions: in some order, each result is one input XOR a function of the inputs before it.

Products with an odd number modulo 2^n are such. The last input is overwritten first, so that those which
it depends on still have their values.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_, xor
from typing import NamedTuple

from groverc import truth
from groverc.circuit.netlist import COPY, NOT, TOFFOLI, Routine, Step
from groverc.logic.graph import FALSE, Graph, Kind
from groverc.logic.structure import fanouts
from groverc.logic.transfer import Transfer
from groverc.synth.constructions import construct
from groverc.synth.minimal.updates import Update, copy
from groverc.synth.style import Style

Form = int
"""An XOR of wires: bit w + 1 stands for wire w, and bit 0 for the constant 1."""
MOST_PRODUCTS = 20_000


class _Product(NamedTuple):
    """What an ancilla holds: `first & second ^ plus`."""

    first: Form
    second: Form
    plus: Form = 0


def _wires(form: Form) -> Iterator[int]:
    return truth.set_bits(form >> 1)


class Triangle:
    """The function as XORs of wires, with a wire for each AND. It is triangular if it has an `order`."""

    def __init__(self, graph: Graph, roots: Sequence[int]) -> None:
        self._graph, self._roots, self._count = graph, roots, len(roots)
        self._products: dict[int, _Product] = {}
        self._supports = [1 << wire for wire in range(self._count)]
        """For each wire, a bit for each input that it may depend on."""
        self._results = self._read(*construct(graph, roots, Style("toffoli")))
        self.order = self._find_order()
        """Pairs of an input and the position of the result that overwrites it."""

    def _support(self, form: Form) -> int:
        return reduce(or_, (self._supports[wire] for wire in _wires(form)), 0)

    def _and(self, first: Form, second: Form) -> Form:
        if min(first, second) <= 1:
            return first * second
        if first ^ second <= 1:
            return first if first == second else 0
        wire = len(self._supports)
        self._products[wire] = _Product(first, second)
        self._supports.append(self._support(first | second))
        return 2 << wire

    def _fused(self, form: Form, fresh: int) -> Form:
        """Keeps forms short: the newest wire takes up the rest, if nothing else has seen it."""
        wire = form.bit_length() - 2
        if wire < fresh or self._support(form) != self._supports[wire]:
            return form
        product = self._products[wire]
        self._products[wire] = product._replace(plus=product.plus ^ form ^ 2 << wire)
        return 2 << wire

    def _read(self, network: Graph, roots: Sequence[int]) -> list[Form]:
        nodes = network.cone(roots)
        readers = fanouts(network, nodes, roots)
        forms = {0: 0} | {x >> 1: 2 << wire for wire, x in enumerate(network.inputs)}
        own: dict[int, int] = {}
        for node in nodes:
            kind, fanins, fresh = network.kinds[node], network.fanins[node], len(self._supports)
            operands = [forms[x >> 1] ^ x & 1 for x in fanins]
            if kind is Kind.AND:
                forms[node] = reduce(self._and, operands)
                if len(self._supports) == fresh + 1 and readers[node] == 1:
                    own[node] = fresh
            elif kind is Kind.XOR:
                form = reduce(xor, operands)
                newest = form.bit_length() - 2
                is_private = any(own.get(x >> 1) == newest for x in fanins)
                forms[node] = self._fused(form, newest) if is_private else form
            elif kind is Kind.MUX:
                select, if_true, if_false = operands
                forms[node] = self._fused(self._and(select, if_true ^ if_false) ^ if_false, fresh)
            elif kind is not Kind.INPUT:
                return []
            if len(self._products) > MOST_PRODUCTS:
                return []
        return [forms[x >> 1] ^ x & 1 for x in roots]

    def _find_order(self) -> list[tuple[int, int]] | None:
        everything = (1 << self._count) - 1
        waiting = {
            position: (form >> 1 & everything, self._support(form & -2 << self._count))
            for position, form in enumerate(self._results)
        }
        order: list[tuple[int, int]] = []
        later = everything
        while later:
            before = later
            for position, (added, multiplied) in list(waiting.items()):
                if not multiplied & later and (added & later).bit_count() == 1:
                    order.append(((added & later).bit_length() - 1, position))
                    later &= ~added
                    del waiting[position]
            if later == before:
                return None
        return order

    def routine(self) -> Routine:
        """Every AND is computed once, and is undone just before an input that it depends on changes."""
        assert self.order
        rank = {wire: i for i, (wire, _) in enumerate(self.order)}
        levels: list[list[Step]] = [[] for _ in self.order]
        needed, ancillas = reduce(or_, self._results), []
        for wire, product in reversed(self._products.items()):
            if needed >> wire + 1 & 1:
                needed |= reduce(or_, product)
                ancillas.append(wire)
        places = {wire: i for i, wire in enumerate([*range(self._count), *ancillas[::-1]])}

        def placed(form: Form) -> Form:
            return sum(2 << places[wire] for wire in _wires(form)) | form & 1

        for wire in reversed(ancillas):
            last = max(rank[source] for source in truth.set_bits(self._supports[wire]))
            levels[last] += _product_steps(_Product(*map(placed, self._products[wire])), places[wire])
        steps = [step for level in levels for step in level]
        for (wire, position), level in zip(self.order[::-1], levels[::-1], strict=True):
            steps += level[::-1] + _xor_steps(placed(self._results[position]) ^ 2 << wire, wire)
        results = tuple(2 * wire for wire, _ in sorted(self.order, key=lambda pair: pair[1]))
        return Routine(tuple(steps), self._count, len(ancillas), results)

    def updates(self) -> Iterator[Update]:
        """Narrower and slower: each result by an oracle of its own."""
        assert self.order
        graph, wires = self._graph, [wire for wire, _ in self.order]
        for known, (wire, position) in reversed(list(enumerate(self.order))):
            # With its own input at 0, the result is what must be XORed onto that input.
            transfer = Transfer(graph, [graph.inputs[earlier] for earlier in wires[:known]])
            transfer.image.update({graph.inputs[later] >> 1: FALSE for later in wires[known:]})
            for node in graph.cone([self._roots[position]]):
                transfer.copy(node)
            yield Update(transfer.graph, transfer.literals([self._roots[position]]), wires[:known], [wire])
        home_of = dict(self.order)
        for wire in wires:
            while (home := home_of[wire]) != wire:
                yield from (copy(wire, home), copy(home, wire), copy(wire, home))
                home_of[wire], home_of[home] = home_of[home], home


def _xor_steps(form: Form, target: int) -> list[Step]:
    return [Step(target, COPY, ((2 * wire,),)) for wire in _wires(form)] + [Step(target, NOT)] * (form & 1)


def _product_steps(product: _Product, target: int) -> list[Step]:
    """Each factor is gathered on one of its own wires for as long as the Toffoli needs it."""
    first, second, plus = product
    a = max(_wires(first & ~second), default=first.bit_length() - 2)
    if second >> a + 1 & 1:  # that wire is about to hold all of the first factor
        second ^= first ^ 2 << a
    b = max(_wires(second & ~(2 << a)))
    gather = _xor_steps(first ^ 2 << a, a) + _xor_steps(second ^ 2 << b, b)
    return [*gather, Step(target, TOFFOLI, ((2 * a,), (2 * b,))), *gather[::-1], *_xor_steps(plus, target)]
