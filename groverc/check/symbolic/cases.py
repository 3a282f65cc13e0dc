"""Add up many angles by fixing one input after another, until they have cancelled.

A phase on a long AND with no ancilla is made of fine rotations. As soon as one operand of the AND is false
they cancel, so the cases are about as many as the operands.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from groverc.check.simulation.angles import HALF_TURN, NOISE, TURN
from groverc.check.symbolic.net import AND2, Net

_MOST_WORK = 200_000
"""In nodes that are copied."""
_MOST_VALUES = 6
Terms = dict[int, int]
"""The angle of each literal. Apart from literal 1, the constant, none is negated."""


def _nearest(angle: int) -> int:
    return (angle + NOISE // 2) // NOISE * NOISE % TURN


def _moved(terms: Mapping[int, int], literals: list[int]) -> Terms:
    """The same angles on other literals."""
    moved: defaultdict[int, int] = defaultdict(int)
    for literal, angle in zip(literals, terms.values(), strict=True):
        if literal & 1:
            moved[1] += angle
        moved[literal & ~1] += -angle if literal & 1 else angle
    return {literal: angle % TURN for literal, angle in moved.items() if literal and angle % TURN}


def _inputs_in_order(net: Net, literals: Iterable[int]) -> list[int]:
    """Input nodes as the ANDs first read them, since a circuit starts with what the rest depends on."""
    read: dict[int, None] = {}
    for node in net.cone(literals):
        pending = [node] if net.nodes[node][0] == AND2 else []
        while pending:
            if (inner := pending.pop()) not in read:
                read[inner] = None
                pending += [literal >> 1 for literal in net.nodes[inner][:0:-1]]
    inputs = range(1, len(net.inputs) + 1)
    return list(dict.fromkeys([*(node for node in read if node in inputs), *inputs]))


def sum_by_cases(net: Net, terms: Terms) -> list[tuple[int, int]] | None:
    """A few (angle, literal) pairs with the same total; None if there are too many cases or values."""
    count, order = len(net.inputs), _inputs_in_order(net, terms)
    answer = Net(count)
    where: dict[int, int] = {}
    sign = work = 0
    # Each case has a net of its own, in which no node reads an input that has been fixed.
    pending = [(1, net, terms)]
    while pending:
        case, part, left = pending.pop()
        uneven = [literal for literal, angle in left.items() if literal > 1 and _nearest(angle) % HALF_TURN]
        if not uneven:
            signs = [literal for literal, angle in left.items() if literal > 1 and _nearest(angle)]
            sign = answer.xor(
                sign, answer.and_(case, answer.parity(answer.copy_of(part, signs, answer.inputs)))
            )
            if value := _nearest(left.get(1, 0)):
                where[value] = answer.xor(where.get(value, 0), case)
            if len(where) > _MOST_VALUES:
                return None
            continue
        cone = part.cone(uneven)
        work += 2 * (len(cone) + len(left) + count)
        if work > _MOST_WORK:
            return None
        read = {x >> 1 for node in cone for x in part.nodes[node][1:]} | {x >> 1 for x in uneven}
        index = next(node for node in order if node in read) - 1
        for bit in range(2):
            smaller = Net(count)
            inputs = [*smaller.inputs[:index], bit, *smaller.inputs[index + 1 :]]
            moved = _moved(left, smaller.copy_of(part, list(left), inputs))
            pending.append((answer.and_(case, answer.inputs[index] ^ bit ^ 1), smaller, moved))
    literals = net.copy_of(answer, [*where.values(), sign], net.inputs)
    return list(zip([*where, HALF_TURN], literals, strict=True))
