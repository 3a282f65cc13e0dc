"""The network: Boolean logic that is ready to go onto wires."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from groverc.logic.graph import FALSE, TRUE, Graph, Kind

_MACRO_KINDS = (Kind.MACRO, Kind.OUTPUT)


class Network(Graph):
    """A graph with no sums, in which a TABLE is one step and a MACRO brings steps of its own."""

    def __init__(self, inputs: int) -> None:
        super().__init__(inputs)
        self.unshared: set[int] = set()
        """ANDs that are computed where they stand, though an equal one may exist."""

    def macro(self, macro: Any, operands: Sequence[int]) -> list[int]:
        """The outputs of an `allocate.Macro`."""
        node = self.shared_node(Kind.MACRO, tuple(operands), macro)
        return [self.shared_node(Kind.OUTPUT, (node,), i) for i in range(macro.outputs)]

    def own_product(self, literals: Sequence[int]) -> int:
        """An AND that no earlier node stands in for, so that it is computed here and need not be stored."""
        product = self.all_(literals)
        if product in literals or product <= TRUE:
            return product
        self.unshared.add(len(self))
        return self.append_node(Kind.AND, self.fanins[product >> 1], None)

    def embed(self, source: Graph, roots: Sequence[int], operands: Sequence[int]) -> list[int]:
        """The roots of a graph with no sums, with the operands for its inputs."""
        image = {0: FALSE, **{x >> 1: bit for x, bit in zip(source.inputs, operands, strict=True)}}
        for node in source.cone(roots):
            if node not in image:
                image[node] = self.rebuild(source, node, [image[x >> 1] ^ x & 1 for x in source.fanins[node]])
        return [image[x >> 1] ^ x & 1 for x in roots]

    def rebuild(self, source: Graph, node: int, fanins: Sequence[int]) -> int:
        if isinstance(source, Network) and node in source.unshared:
            return self.own_product(fanins)
        if source.kinds[node] in _MACRO_KINDS:
            return self.shared_node(source.kinds[node], tuple(fanins), source.data[node])
        return super().rebuild(source, node, fanins)
