"""A copy of a network that can be rewired, with the readers of each node."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from groverc.logic.graph import FALSE, Kind
from groverc.logic.structure import fanouts
from groverc.synth.network import Network

Make = Callable[[Network, tuple[int, ...], Sequence[int]], list[int]]
"""Builds the permutation with these images on these operands, and returns its outputs."""
_MOST_DELAYED = 1000


class Editor:
    """Nodes keep their numbers, and new ones follow. An XOR that only one XOR reads is merged into it."""

    def __init__(self, network: Network, roots: Sequence[int]) -> None:
        self.network = network
        self.kinds, self.lines = network.kinds[:], network.lines[:]
        self.fanins = network.fanins[:]
        """Of every node but the XORs, which have their `sources` and may be `negated`."""
        self.sources: dict[int, set[int]] = {}
        """The nodes that each node reads."""
        self.negated: set[int] = set()
        self.readers: dict[int, set[int]] = {}
        self.places = list(range(len(network)))
        """The order of the nodes. None comes before a node that it reads, but it may share its place."""
        self._images: dict[int, tuple[int, ...]] = {}
        self._outputs: dict[int, range] = {}
        self._copy(roots)
        # A root is read like an operand of a macro: whole, and by something that is no logic.
        self._roots = [self._add(Kind.OUTPUT, [root], len(network), 0) for root in roots]

    def _copy(self, roots: Sequence[int]) -> None:
        kinds, sources, nodes = self.kinds, self.sources, self.network.cone(roots)
        counts = fanouts(self.network, nodes, roots)
        for node in nodes:
            read = {literal >> 1 for literal in self.fanins[node]}
            if kinds[node] is Kind.XOR:
                merged = [x for x in read if kinds[x] is Kind.XOR and counts[x] == 1]
                read.difference_update(merged)
                for other in map(sources.pop, merged):
                    if len(other) > len(read):
                        read, other = other, read
                    read ^= other
            sources[node] = read
        sources[0] = set()
        self.readers = {node: set() for node in sources}
        for node, read in sources.items():
            for source in read:
                self.readers[source].add(node)

    def _add(self, kind: Kind, fanins: Sequence[int], place: int, line: int) -> int:
        node = len(self.kinds)
        self.kinds.append(kind)
        self.fanins.append(tuple(fanins))
        self.places.append(place)
        self.lines.append(line)
        self.sources[node], self.readers[node] = set(), set()
        self._toggle(node, {literal >> 1 for literal in fanins})
        return node

    def _toggle(self, reader: int, nodes: set[int]) -> None:
        self.sources[reader] ^= nodes
        for node in nodes:
            self.readers[node] ^= {reader}

    def _parity(self, nodes: set[int], place: int, line: int) -> int:
        return min(nodes) if len(nodes) == 1 else self._add(Kind.XOR, [2 * x for x in nodes], place, line)

    def delay(self, readers: Iterable[int], place: int, leaves: set[int]) -> bool:
        """Move the readers, and all that follows from them, to `place` or later. Fails if a leaf follows."""
        pending = [node for node in readers if self.places[node] <= place]
        delayed = set(pending)
        while pending:
            node = pending.pop()
            if node in leaves or len(delayed) + len(self.readers[node]) > _MOST_DELAYED:
                return False
            early = {x for x in self.readers[node] if self.places[x] <= place} - delayed
            delayed |= early
            pending += early
        for node in delayed:
            self.places[node] = place
        return True

    def add_permutation(
        self, images: tuple[int, ...], leaves: list[set[int]], place: int, line: int
    ) -> range:
        """The output nodes of a permutation, each of whose operands is the XOR of a set of nodes."""
        node = self._add(Kind.MACRO, [2 * self._parity(leaf, place, line) for leaf in leaves], place, line)
        outputs = [self._add(Kind.OUTPUT, [2 * node], place, line) for _ in leaves]
        self._images[node], self._outputs[node] = images, range(outputs[0], outputs[-1] + 1)
        return self._outputs[node]

    def redirect(self, reader: int, old: set[int], new: set[int], negated: int) -> None:
        """Read the XOR of the new nodes for that of the old. Only an XOR has several old ones."""
        if self.kinds[reader] is Kind.XOR:
            self._toggle(reader, old ^ new)
            if negated:
                self.negated ^= {reader}
            return
        node = self._parity(new, self.places[reader], self.lines[reader])
        self.fanins[reader] = tuple(
            2 * node ^ x & 1 ^ negated if x >> 1 in old else x for x in self.fanins[reader]
        )
        self._toggle(reader, old | {node} - self.sources[reader])

    def remove(self, nodes: set[int]) -> None:
        """Nothing else may read them."""
        for node in nodes:
            for source in self.sources.pop(node) - nodes:
                self.readers[source].remove(node)
            del self.readers[node]

    def export(self, make: Make) -> tuple[Network, list[int]]:
        old, new = self.network, Network(len(self.network.inputs))
        image = {0: FALSE, **{x >> 1: y for x, y in zip(old.inputs, new.inputs, strict=True)}}
        pending = sorted(self.sources.keys() - self._roots, key=lambda x: (self.places[x], x), reverse=True)
        while pending:
            node = pending.pop()
            if node in image:
                continue
            if missing := [x for x in self.sources[node] if x not in image]:
                pending += [node, *sorted(missing, reverse=True)]
                continue
            new.line = self.lines[node]
            if self.kinds[node] is Kind.XOR:
                image[node] = new.parity(image[x] for x in self.sources[node]) ^ (node in self.negated)
                continue
            operands = [image[x >> 1] ^ x & 1 for x in self.fanins[node]]
            if node in self._images:
                image[node] = FALSE
                image.update(zip(self._outputs[node], make(new, self._images[node], operands), strict=True))
            else:
                image[node] = new.rebuild(old, node, operands)
        return new, [image[x >> 1] ^ x & 1 for root in self._roots for x in self.fanins[root]]
