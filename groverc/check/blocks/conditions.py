"""Compare a circuit with its problem condition by condition, where no random input is a solution.

A wrong step in a cipher's round is undone by the mirror, and neither side marks any input that is tried.
But the conditions that the circuit's last products join are then not the problem's.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Container, Sequence
from operator import xor
from typing import NamedTuple

from groverc.check.blocks.samples import Samples
from groverc.check.blocks.windows import Walk
from groverc.check.claims.claim import Obligations
from groverc.check.sat.merging import conditions_of
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.linear import Span
from groverc.check.symbolic.net import AND2, LEAF, Net, conjuncts
from groverc.truth import set_bits

_FEWEST_CONDITIONS, _MOST_CONDITIONS = 8, 4096
_SPARE_SAMPLES = 256


class Doubt(NamedTuple):
    """The circuit does not simply end in the AND of the problem's conditions. It may still be right."""

    suspicion: str | None
    """What is wrong with the circuit, unless a proof explains it."""
    is_serious: bool
    """Whether there is a suspicion, or the circuit is so narrow that it must work in place."""


class _Tail:
    """The last products under the mark, and the XORs of earlier values that go into them."""

    def __init__(self, net: Net, mark: int, count: int, samples: Samples) -> None:
        self._walk = walk = Walk(net, [mark])
        self._samples = samples
        self.products: list[int] = []
        """Latest first. The operands of product i are the forms 2i + 1 and 2i + 2."""
        while len(self.products) < count and (node := walk.next()) and net.nodes[node][0] != LEAF:
            walk.open(node)
            if net.nodes[node][0] == AND2:
                self.products.append(node)

    def _with_products(
        self, forms: list[int], value: Callable[[int], int], add: Callable[[int, int], int] = xor
    ) -> list[int]:
        for i in reversed(range(len(self.products))):
            product = value(i)
            for form in set_bits(self._walk.masks[self.products[i]]):
                forms[form] = add(forms[form], product)
        return forms

    def rests(self) -> list[int]:
        """The samples of each form without the tail's products."""
        forms = [self._samples.of(form) for form in self._walk.forms[: 2 * len(self.products) + 1]]
        return self._with_products(forms, lambda i: self._samples.of(2 * self.products[i]))

    def joined(self) -> list[int]:
        """The samples of the values that the mark is plainly an AND of."""
        rests, ones = self.rests(), self._samples.ones
        span, basis = Span([(ones, 1)]), [ones]
        for rest in rests:
            if span.add(rest, 1 << len(basis)):
                basis.append(rest)
        net = Net(len(basis) - 1)
        terms = [1, *net.inputs]
        forms = [net.parity(terms[j] for j in set_bits(span.reduced(rest)[1])) for rest in rests]
        mark = self._with_products(forms, lambda i: net.and_(forms[2 * i + 1], forms[2 * i + 2]), net.xor)[0]
        linear = dict(enumerate([0, *basis[1:]]))
        conditions = conditions_of(net, mark, Deadline(None))
        for node in net.cone(conditions):
            kind, a, b = net.nodes[node]
            if kind != AND2 and a >> 1 in linear and b >> 1 in linear:
                linear[node] = linear[a >> 1] ^ linear[b >> 1] ^ ones * ((a ^ b) & 1)
        return [linear[x >> 1] ^ ones * (x & 1) for x in conditions if x >> 1 in linear]

    def trim(self, span: Span, known: Container[int]) -> None:
        """Drop the earliest products, down to one that joins vectors of the span and is not the problem's."""
        samples = self._samples
        while self.products:
            operands = self._walk.forms[2 * len(self.products) - 1 :][:2]
            is_known = samples.positive(samples.of(2 * self.products[-1])) in known
            if not is_known and not any(span.reduced(samples.of(x))[0] for x in operands):
                break
            self.products.pop()

    def mark(self, span: Span) -> int | None:
        """The mark's value, if all that goes into the tail is in the span."""
        reduced = [span.reduced(rest) for rest in self.rests()]
        if any(left for left, _ in reduced):
            return None
        forms = [value for _, value in reduced]
        return self._with_products(forms, lambda i: forms[2 * i + 1] & forms[2 * i + 2])[0]


def _trials(count: int) -> tuple[int, list[int]]:
    """All trials, and those where each condition holds: all do in trial 0, and one to three fail later."""
    generator, everywhere = random.Random(0), (1 << 2 * count + 1) - 1
    trials = [everywhere ^ 2 << i ^ 2 << count + i for i in range(count)]
    for i in range(2 * count):
        trials[generator.randrange(count)] &= ~(2 << count + i // 2)
    return everywhere, trials


def _add_early_pairs(span: Span, net: Net, end: int, conditions: Sequence[int], samples: Samples) -> None:
    """An AND of two conditions may be older than the tail, if it was also a carry."""
    single = {samples.positive(samples.of(condition)) for condition in conditions}
    for kind, a, b in net.nodes[:end]:
        if kind == AND2 and len(span.rows) < len(conditions) + _SPARE_SAMPLES // 2:
            p, q = samples.of(a), samples.of(b)
            if samples.positive(p) in single or samples.positive(q) in single:
                (p_left, p_value), (q_left, q_value) = span.reduced(p), span.reduced(q)
                if not p_left and not q_left:
                    span.add(p & q, p_value & q_value)


def doubt_about(obligations: Obligations) -> Doubt | None:
    """None also unless the problem's conditions are many, balanced and independent, as a cipher's are."""
    if len(obligations.pairs) != 1:
        return None
    net, ((mark, expected),) = obligations.net, obligations.pairs
    conditions = conjuncts(net, [expected])
    count = len(conditions)
    if mark == expected or not _FEWEST_CONDITIONS <= count <= _MOST_CONDITIONS:
        return None
    samples = Samples(net, count + _SPARE_SAMPLES)
    everywhere, trials = _trials(count)
    span = Span([(samples.ones, everywhere)])
    for condition, holds in zip(conditions, trials, strict=True):
        if not (samples.is_balanced(condition, 4) and span.add(samples.of(condition), holds)):
            return None
    tail = _Tail(net, mark, count - 1, samples)
    if tail.mark(span) == 1:
        return None
    known = {samples.positive(samples.of(2 * node)) for node in net.cone([expected])}
    tail.trim(span, known)
    _add_early_pairs(span, net, min(tail.products, default=0), conditions, samples)
    marked = tail.mark(span)
    if marked == 1:
        return None
    products = sum(kind == AND2 for kind, _, _ in net.nodes[: obligations.traced])
    is_narrow = 2 * products > 3 * (obligations.claim.width - len(net.inputs))
    # Part of the tree may be older than the tail, and then looks like a constant.
    if marked is not None and is_narrow and 4 * len(tail.products) >= count:
        return Doubt(
            f"the circuit has the {count} conditions of the problem, but does not mark their AND", True
        )
    joined = _Tail(net, mark, count - 1, samples).joined()
    if not count - count // (2 if is_narrow else 8) <= len(joined) <= count:
        return Doubt(None, is_narrow)
    foreign = sum(samples.positive(value) not in known and bool(span.reduced(value)[0]) for value in joined)
    # A circuit with room to spare may compute some conditions as if the others held.
    if foreign == len(joined) or (foreign and is_narrow):
        return Doubt(f"{foreign} of the circuit's {count} conditions match no value of the problem", True)
    return Doubt(None, is_narrow)
