"""Two ways to tell which full adders a circuit has. A guide has values of its own for the bits of a sum."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

from groverc.check.blocks.frames import product_key
from groverc.check.blocks.samples import Samples
from groverc.check.symbolic.net import AND2, Net


class Guide(Protocol):
    one: int

    def has_adder(self, a: int, b: int, c: int) -> bool:
        """Whether the circuit has the product for this carry, or needs none."""

    def add(self, a: int, b: int, c: int) -> tuple[int, int]:
        """The sum and the carry."""


def full_adder(net: Net, a: int, b: int, c: int) -> tuple[int, int]:
    return net.xor(net.xor(a, b), c), net.majority(a, b, c)


class ByStructure:
    """Values are the circuit's own literals. That is exact, but needs each term on a wire."""

    one = 1

    def __init__(self, circuit: Net, nodes: Sequence[int]) -> None:
        self.net, self._nodes = circuit, nodes

    @cached_property
    def _products(self) -> set[tuple[int, int]]:
        prints, gates = self.net.prints, map(self.net.nodes.__getitem__, self._nodes)
        return {product_key(prints[a] >> 1, prints[b] >> 1) for kind, a, b in gates if kind == AND2}

    def has_adder(self, a: int, b: int, c: int) -> bool:
        prints = self.net.prints
        key = product_key((prints[a] ^ prints[b]) >> 1, (prints[a] ^ prints[c]) >> 1)
        return not key[0] or key in self._products

    def add(self, a: int, b: int, c: int) -> tuple[int, int]:
        return full_adder(self.net, a, b, c)


class BySamples:
    """Values are samples, so carries that are seldom true look alike."""

    def __init__(self, circuit: Net, nodes: Sequence[int]) -> None:
        self._net, self._nodes, self._samples = circuit, nodes, Samples(circuit)
        self.one = self._samples.ones

    def _key(self, p: int, q: int) -> tuple[int, int]:
        return product_key(self._samples.positive(p), self._samples.positive(q))

    @cached_property
    def _products(self) -> set[tuple[int, int]]:
        sampled, gates = self._samples.of, map(self._net.nodes.__getitem__, self._nodes)
        return {self._key(sampled(a), sampled(b)) for kind, a, b in gates if kind == AND2}

    @cached_property
    def _nodes_by_samples(self) -> dict[int, int]:
        samples, nodes = self._samples, [*range(len(self._net.inputs) + 1), *self._nodes]
        return {samples.positive(samples.of(2 * node)): node for node in reversed(nodes)}

    def literal_of(self, value: int) -> int | None:
        """The circuit's first literal with these samples."""
        node = self._nodes_by_samples.get(self._samples.positive(value))
        return None if node is None else 2 * node + (self._samples.of(2 * node) != value)

    def has_adder(self, a: int, b: int, c: int) -> bool:
        key = self._key(a ^ b, a ^ c)
        return not key[0] or key in self._products

    def add(self, a: int, b: int, c: int) -> tuple[int, int]:
        return a ^ b ^ c, a & b | c & (a | b)
