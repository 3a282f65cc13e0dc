"""Prove a circuit that has factored the problem's sums of products. SAT cannot follow such long XORs."""

from __future__ import annotations

from collections.abc import Sequence

from groverc import truth
from groverc.check.claims.claim import Obligations
from groverc.check.sat.factors import with_linear_factors
from groverc.check.sat.prover import Prover, RefutedError
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.linear import Span
from groverc.check.symbolic.net import XOR2, Net, conjuncts
from groverc.check.symbolic.polynomial_net import PolynomialNet

_FEWEST_PRODUCTS = 8


def has_factored_sums(obligations: Obligations) -> bool:
    """Whether the problem has a long XOR of products of inputs, and the circuit never makes those."""
    net = obligations.net
    is_product = set(range(1, len(net.inputs) + 1))
    missing = dict.fromkeys(is_product, 0)
    for node in net.cone(expected for _, expected in obligations.pairs):
        kind, a, b = net.nodes[node]
        if kind == XOR2:
            missing[node] = missing.get(a >> 1, 0) + missing.get(b >> 1, 0)
            if missing[node] >= _FEWEST_PRODUCTS:
                return True
        elif a >> 1 in is_product and b >> 1 in is_product:
            is_product.add(node)
            missing[node] = int(node >= obligations.traced)
    return False


def proved_by_polynomials(obligations: Obligations, deadline: Deadline) -> bool:
    """Whether each pair was shown equal. A counterexample is raised."""
    source, pairs = obligations.net, obligations.pairs
    net = PolynomialNet(len(source.inputs))
    inputs = net.inputs
    if len(pairs) == 1:
        ((actual, expected),) = pairs
        # A circuit takes the linear conditions as true, which changes its polynomials where they are not.
        linear = _linear_conditions(source, expected)
        if not Prover(source, deadline, is_hurried=True).implies(actual, list(linear)):
            return False
        inputs = _solved(net, list(linear.values()))
        circuit, actual = with_linear_factors(source, actual, deadline)
        sides = [*net.copy_of(circuit, [actual], inputs), *net.copy_of(source, [expected], inputs)]
    else:
        sides = net.copy_of(source, [side for pair in pairs for side in pair], inputs)
    deadline.check()
    try:
        return Prover(net, deadline, is_hurried=True).are_equal(
            list(zip(sides[::2], sides[1::2], strict=True))
        )
    except RefutedError as refutation:
        free = [refutation.case >> i & 1 for i in range(len(inputs))]
        values = net.simulate(net.cone(inputs), free, 1)
        raise RefutedError(sum((values[x >> 1] ^ x & 1) << i for i, x in enumerate(inputs))) from None


def _linear_conditions(net: Net, literal: int) -> dict[int, int]:
    """Each with the inputs whose XOR it makes 0, as a mask: input i is bit i + 1, and bit 0 a constant."""
    masks = {node: 1 << node for node in range(1, len(net.inputs) + 1)}
    for node in net.cone([literal]):
        kind, a, b = net.nodes[node]
        if kind == XOR2 and a >> 1 in masks and b >> 1 in masks:
            masks[node] = masks[a >> 1] ^ masks[b >> 1] ^ (a ^ b) & 1
    return {x: masks[x >> 1] ^ x & 1 ^ 1 for x in conjuncts(net, [literal]) if x >> 1 in masks}


def _solved(net: Net, equations: Sequence[int]) -> list[int]:
    """Each input in terms of those that the equations leave free. All solutions are among these values."""
    rows = Span((equation, 0) for equation in equations).rows
    values = [1]
    for node, literal in enumerate(net.inputs, 1):
        row = rows.get(node + 1)
        values.append(net.parity(values[j] for j in truth.set_bits(row[0] ^ 1 << node)) if row else literal)
    return values[1:]
