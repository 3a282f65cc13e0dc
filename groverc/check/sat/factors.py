"""Undo a circuit's use of its own conditions: once `x ^ f` must be 0, it may multiply by `f` and mean `x`."""

from __future__ import annotations

from groverc import truth
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.linear import MOST_ROWS, Span
from groverc.check.symbolic.net import XOR2, Net, conjuncts

_MOST_ROUNDS = 16


def with_linear_factors(net: Net, literal: int, deadline: Deadline) -> tuple[Net, int]:
    """The same function, in which a factor is an XOR of inputs wherever earlier conditions make it one."""
    conditions: list[int] = []
    # Each round uncovers conditions that a conditionally clean ancilla had hidden.
    for _ in range(_MOST_ROUNDS if len(net.inputs) < MOST_ROWS else 0):
        deadline.check()
        before, conditions = conditions, conjuncts(net, [literal])
        if len(conditions) == len(before):
            break
        net, literal = _rebuilt(net, conditions)
    return net, literal


def _rebuilt(old: Net, conditions: list[int]) -> tuple[Net, int]:
    """In a new net, so that the nodes stay in the circuit's order."""
    net = Net(len(old.inputs))
    terms = [1, *net.inputs]
    linear = Span((net.prints[term], 1 << i) for i, term in enumerate(terms))
    """Where the conditions so far hold, each of these is the XOR of the terms in its mask."""
    new = {node: 2 * node for node in range(len(terms))}
    required = {literal >> 1: literal & 1 for literal in conditions}
    true: set[int] = set()

    def value(literal: int) -> int:
        literal = new[literal >> 1] ^ literal & 1
        return 1 if literal in true else 0 if literal ^ 1 in true else literal

    def factor(literal: int) -> int:
        rest, mask = linear.reduced(net.prints[literal])
        return literal if rest else net.parity(terms[i] for i in truth.set_bits(mask))

    for node in old.cone(conditions):
        kind, a, b = old.nodes[node]
        a, b = value(a), value(b)
        new[node] = net.xor(a, b) if kind == XOR2 else net.and_(factor(a), factor(b))
        for fact in conjuncts(net, [new[node] ^ required[node]]) if node in required else ():
            true.add(fact)
            if len(linear.rows) < MOST_ROWS:
                linear.add(net.prints[fact ^ 1])
    return net, net.all_(new[literal >> 1] ^ literal & 1 for literal in conditions)
