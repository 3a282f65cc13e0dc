"""The top of a deep net as a small one, whose inputs stand for all that lies below.

What always holds in a window holds in the net. A counterexample in a window may not occur in the net.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from heapq import heappop, heappush

from groverc.check.symbolic.linear import coordinates
from groverc.check.symbolic.net import AND2, LEAF, Net, conjuncts
from groverc.truth import set_bits


class Walk:
    """Opens the nodes under some literals, latest first, and skips those that cancel in every XOR.

    A *form* is a root, or an operand of an opened product. Each is the XOR of the nodes that have its bit.
    """

    def __init__(self, net: Net, roots: Sequence[int]) -> None:
        self._net = net
        self.forms: list[int] = []
        self.masks: dict[int, int] = {}
        self._heap: list[int] = []
        for root in roots:
            self._start(root)

    def _start(self, literal: int) -> None:
        self._reach(literal >> 1, 1 << len(self.forms))
        self.forms.append(literal)

    def _reach(self, node: int, mask: int) -> None:
        if node not in self.masks:
            heappush(self._heap, -node)
        self.masks[node] = self.masks.get(node, 0) ^ mask

    def next(self) -> int:
        """The latest node that still counts, or 0."""
        while self._heap:
            node = -heappop(self._heap)
            if self.masks[node]:
                return node
        return 0

    def open(self, node: int) -> None:
        kind, *operands = self._net.nodes[node]
        for literal in operands:
            if kind == AND2:
                self._start(literal)
            else:
                self._reach(literal >> 1, self.masks[node])


def window(
    net: Net, roots: Sequence[int], shared: Container[int], depth: int, most: int
) -> tuple[Net, list[int]] | None:
    """The roots in a net that goes `depth` nodes into the `shared` ones. None if that takes over `most`."""
    walk = Walk(net, roots)
    required = {x >> 1 for x in conjuncts(net, roots, inner=True) if not x & 1}
    levels = {root >> 1: 0 for root in roots}
    opened: list[int] = []
    leaves = []
    while node := walk.next():
        kind, a, b = net.nodes[node]
        is_own = node not in shared or (kind == AND2 and node in required)
        level = 0 if is_own else levels[node] + 1
        if kind == LEAF or level > depth:
            leaves.append(node)
            continue
        if len(opened) == most:
            return None
        opened.append(node)
        walk.open(node)
        for operand in (a >> 1, b >> 1):
            levels[operand] = min(level, levels.get(operand, level))
    leaves.reverse()
    basis, masks = coordinates(net.prints[2 * leaf] for leaf in leaves)
    small = Net(len(basis))
    terms = [1, *small.inputs]
    new = {
        leaf: small.parity(terms[j] for j in set_bits(mask)) for leaf, mask in zip(leaves, masks, strict=True)
    }

    def copied(literal: int) -> int:
        # A node that cancels everywhere may as well be 0.
        return new.get(literal >> 1, 0) ^ literal & 1

    for node in reversed(opened):
        kind, a, b = net.nodes[node]
        new[node] = (small.and_ if kind == AND2 else small.xor)(copied(a), copied(b))
    return small, [copied(root) for root in roots]
