"""The values of a computation as it goes: which are on wires, and which are still to be read.

XORs are worked out when something needs them, and take in each term as soon as it is there. So a value
dies as early as it can.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from groverc.logic.graph import Graph, Kind
from groverc.synth.allocate.wires import Value, Wires

OPERATIONS = (Kind.AND, Kind.MACRO)


class Flow:
    def __init__(
        self, network: Graph, wires: Wires, wanted: Sequence[int], outer: Flow | None = None
    ) -> None:
        """With an `outer` flow, this one starts from its values, and must be undone before that goes on."""
        self.network, self.wires = network, wires
        self.values: dict[int, Value] = {}
        self.partial: dict[int, Value] = {}
        """For an unfinished XOR, that of the terms that it has taken in."""
        self.terms: dict[int, dict[int, int]] = {}
        """The literals that each unfinished node has still to read, and how often."""
        self.readers: dict[int, list[int]] = {}
        self.pending = Counter(literal >> 1 for literal in wanted)
        self.wanted = set(self.pending)
        self.nodes: dict[Value, int] = {}
        """Whose each live value is."""
        stack = sorted(self.wanted - {0})
        self.readers.update((node, []) for node in [0, *stack])
        while stack:
            node = stack.pop()
            self._start(node, outer)
            for literal, times in self.terms.get(node, {}).items():
                if literal >> 1 not in self.readers:
                    self.readers[literal >> 1] = []
                    stack.append(literal >> 1)
                self.readers[literal >> 1].append(node)
                self.pending[literal >> 1] += times
        self._waiting = {node: dict.fromkeys(readers) for node, readers in self.readers.items()}
        self._ready: dict[int, list[int]] = {}
        """For an unfinished XOR, those of its terms that are available."""
        unfinished = sorted(self.terms)
        for node in unfinished:
            if network.kinds[node] is Kind.XOR:
                self._ready[node] = [x for x in self.terms[node] if self.is_available(x >> 1)]
        self.levels: dict[int, int] = {}
        """The most operations on a path from each node to the end."""
        for node in reversed(unfinished):
            later = max([0, *map(self.levels.__getitem__, self.readers[node])])
            self.levels[node] = later + (network.kinds[node] in OPERATIONS)

    def _start(self, node: int, outer: Flow | None) -> None:
        if outer is None:
            if self.network.kinds[node] is Kind.INPUT:
                self._hold(self.values, node, self.wires.hold([self.network.data[node]]))
            else:
                fanins = self.network.fanins[node]
                self.terms[node] = Counter(fanins) if self.network.data[node] else dict.fromkeys(fanins, 1)
        elif node in outer.values:
            self._hold(self.values, node, self.wires.twin(outer.values[node]))
        else:
            self.terms[node] = dict(outer.terms[node])
            if node in outer.partial:
                self._hold(self.partial, node, self.wires.twin(outer.partial[node]))

    def _hold(self, among: dict[int, Value], node: int, value: Value) -> None:
        among[node], self.nodes[value] = value, node

    def is_available(self, node: int) -> bool:
        """Whether it takes no more than CXs to have it."""
        if node in self._ready:
            return len(self._ready[node]) == len(self.terms[node])
        return node in self.values or node == 0

    def waiting_readers(self, node: int) -> list[int]:
        return list(self._waiting[node])

    def value(self, node: int) -> Value:
        """Of an available node, on a wire of its own if that disturbs no other value."""
        stack = [node] if node in self.terms else []
        while stack:
            below = [x >> 1 for x in self.terms.get(stack[-1], ()) if x >> 1 in self.terms]
            if below:
                stack += below
            elif (top := stack.pop()) in self.terms:
                self.take_in(top)
        value = self.values[node]
        if len(value.wires) > 1 and (wire := self.wires.private_wire(value)) is not None:
            self.wires.move_to(value, wire)
        return value

    def read(self, literal: int) -> Value:
        """The value of a wanted literal that is available, for the caller to keep or use up."""
        if literal >> 1 == 0:
            return self.wires.hold((), literal)
        value = self.wires.twin(self.value(literal >> 1))
        value.negated ^= literal & 1
        self._release(None, {literal: 1})
        return value

    def take_in(self, node: int) -> Value:
        """An XOR reads its available terms. Gives its value so far."""
        if node not in self.partial:
            self._hold(self.partial, node, self.wires.hold())
        total, terms = self.partial[node], self.terms[node]
        for literal in self._ready[node]:
            term = self.value(literal >> 1)
            self.wires.toggle(total, term.wires, term.negated)
            self._release(node, {literal: terms.pop(literal)})
        self._ready[node] = []
        if not terms:
            del self.terms[node], self._ready[node]
            self.values[node] = self.partial.pop(node)
        return total

    def _release(self, reader: int | None, literals: dict[int, int]) -> None:
        """So many reads of each are over. What nothing will read is forgotten, finished or not."""
        stack = [(reader, literals)]
        while stack:
            reader, literals = stack.pop()
            for literal, times in literals.items():
                node = literal >> 1
                self.pending[node] -= times
                if reader is not None:
                    self._waiting[node].pop(reader, None)
                if node and not self.pending[node]:
                    stack.append((node, self._forget(node)))

    def _forget(self, node: int) -> dict[int, int]:
        """Gives what it had still to read."""
        self._ready.pop(node, None)
        if value := self.values.pop(node, None) or self.partial.pop(node, None):
            self.wires.drop(value)
            del self.nodes[value]
        return self.terms.pop(node, {})

    def finish(self, node: int, value: Value) -> None:
        """An AND or a macro's output has been computed."""
        self._hold(self.values, node, value)
        self._release(node, self.terms.pop(node))
        self._announce(node)

    def land(self, node: int, literals: Collection[int]) -> None:
        """These terms of an XOR have been added to its value on the wires."""
        self._release(node, {literal: self.terms[node].pop(literal) for literal in literals})
        if self.is_available(node):
            self._announce(node)

    def _announce(self, node: int) -> None:
        """Tell the XORs that wait for a node that it is available."""
        stack = [node]
        while stack:
            node = stack.pop()
            for reader in self._waiting[node]:
                if reader in self._ready:
                    self._ready[reader].append(2 * node)
                    if self.is_available(reader):
                        stack.append(reader)

    def serve(self, readers: Iterable[int]) -> None:
        """The XORs among these read what they can."""
        for reader in readers:
            if self.network.kinds[reader] is Kind.XOR and reader in self.terms:
                self.take_in(reader)
