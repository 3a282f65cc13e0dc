"""Compare a circuit with its problem condition by condition, where no random input is a solution.

A wrong step in a cipher's round is undone by the mirror, and neither side marks any input that is tried.
But the conditions that the circuit's last products join are then not the problem's.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

from groverc.check.blocks.samples import Samples
from groverc.check.blocks.windows import Walk
from groverc.check.claims.claim import Obligations
from groverc.check.symbolic.linear import Span
from groverc.check.symbolic.net import AND2, LEAF, Net, conjuncts
from groverc.truth import set_bits

_FEWEST_CONDITIONS, _MOST_CONDITIONS = 8, 4096
_SPARE_SAMPLES = 256


class Doubt(NamedTuple):
    """The circuit does not simply end in the AND of the problem's conditions. It may still be right."""

    conditions: int
    foreign: bool
    """Whether it ends in an AND of as many values, of which the problem has none."""
    is_narrow: bool
    """Whether it has too few ancillas to keep its products, and so must work in place."""


def _last_products(net: Net, mark: int, count: int, samples: Samples) -> tuple[list[int], list[int]]:
    """The forms (see `Walk`) that each of the last products is in, and the samples of each form's rest."""
    walk, products = Walk(net, [mark]), []
    while len(products) < count and (node := walk.next()) and net.nodes[node][0] != LEAF:
        walk.open(node)
        if net.nodes[node][0] == AND2:
            products.append(node)
    rests = [samples.of(form) for form in walk.forms]
    for node in products:
        for form in set_bits(walk.masks[node]):
            rests[form] ^= samples.of(2 * node)
    return [walk.masks[node] for node in products], rests


def _mark(products: Sequence[int], rests: Sequence[int]) -> int:
    forms = list(rests)
    for i in reversed(range(len(products))):
        for form in set_bits(products[i]):
            forms[form] ^= forms[2 * i + 1] & forms[2 * i + 2]
    return forms[0]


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
    if not all(samples.is_balanced(condition, 4) for condition in conditions):
        return None
    # In trial 0 all conditions hold. In trial i + 1 condition i fails, and in each later one a few do.
    generator, everywhere = random.Random(0), (1 << 2 * count + 1) - 1
    trials = [everywhere ^ 2 << i ^ 2 << count + i for i in range(count)]
    for i in range(2 * count):
        trials[generator.randrange(count)] &= ~(2 << count + i // 2)
    span = Span([(samples.ones, everywhere), *zip(map(samples.of, conditions), trials, strict=True)])
    if len(span.rows) <= count:
        return None
    products, rests = _last_products(net, mark, count - 1, samples)
    unexplained, values = zip(*map(span.reduced, rests), strict=True)
    if not any(unexplained) and _mark(products, values) == 1:
        return None
    joined = Span((vector, 0) for vector in [samples.ones, *rests])
    known = {samples.positive(samples.of(2 * node)) for node in net.cone([expected])}
    is_foreign = len(joined.rows) == count + 1 and all(
        left and samples.positive(rest) not in known
        for rest, left in zip(rests, unexplained, strict=True)
        if samples.positive(rest)
    )
    ancillas = obligations.claim.width - len(net.inputs)
    made = sum(kind == AND2 for kind, _, _ in net.nodes[: obligations.traced])
    return Doubt(count, is_foreign, 2 * made > 3 * ancillas)
