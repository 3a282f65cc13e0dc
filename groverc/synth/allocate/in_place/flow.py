"""The values of a computation as it goes: which are on wires, and which are still to be read.

XORs are worked out when something needs them, and take in each term as soon as it is there. So a value
dies as early as it can, and linear algebra on the live values tells which wires are free to change.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from groverc.logic.graph import Graph, Kind
from groverc.synth.allocate.in_place.elimination import eliminate
from groverc.synth.allocate.wires import Value, Wires

_HORIZON = 1
"""No value is passed to an XOR that is needed more levels later than this, which would only grow long."""
_LONG_LEVER = 32
"""So many wires mean a large linear layer, which is better settled at once than solved again and again."""
OPERATIONS = (Kind.AND, Kind.MACRO)


class Lever(NamedTuple):
    """Wires whose flipping flips some live values and no other."""

    wires: set[int]
    is_layer: bool
    """Whether the values that are linked to those are independent, and so an invertible linear map."""


class Flow:
    def __init__(
        self, network: Graph, wires: Wires, wanted: Sequence[int], outer: Flow | None = None
    ) -> None:
        """With an `outer` flow, this one starts from its values, and must be undone before that goes on."""
        self.network, self.wires = network, wires
        self.values: dict[int, Value] = {}
        self.partial: dict[int, Value] = {}
        """For an unfinished XOR, that of the terms that it has taken in."""
        self.terms: dict[int, list[int]] = {}
        """What each unfinished node has still to read."""
        self.readers: dict[int, list[int]] = {}
        self.pending = Counter(literal >> 1 for literal in wanted)
        self.wanted = set(self.pending)
        self._nodes: dict[Value, int] = {}
        stack = sorted(self.wanted - {0})
        self.readers.update((node, []) for node in [0, *stack])
        while stack:
            node = stack.pop()
            self._start(node, outer)
            for literal in self.terms.get(node, ()):
                if literal >> 1 not in self.readers:
                    self.readers[literal >> 1] = []
                    stack.append(literal >> 1)
                self.readers[literal >> 1].append(node)
                self.pending[literal >> 1] += 1
        self._missing: dict[int, int] = {}
        """For an unfinished XOR, how many of its terms wait for something other than XORs."""
        unfinished = sorted(self.terms)
        for node in unfinished:
            if network.kinds[node] is Kind.XOR:
                self._missing[node] = sum(not self.is_available(x >> 1) for x in self.terms[node])
        self.levels: dict[int, int] = {}
        """The most operations on a path from each node to the end."""
        for node in reversed(unfinished):
            later = max([0, *map(self.levels.__getitem__, self.readers[node])])
            self.levels[node] = later + (network.kinds[node] in OPERATIONS)
        self.level = 0
        """Of the operation at hand."""
        self.obstacles: list[int] = []
        """Nodes whose values have stood in the way of a flip."""

    def _start(self, node: int, outer: Flow | None) -> None:
        if outer is None:
            if self.network.kinds[node] is Kind.INPUT:
                self._hold(self.values, node, self.wires.hold([self.network.data[node]]))
            else:
                self.terms[node] = list(self.network.fanins[node])
        elif node in outer.values:
            self._hold(self.values, node, self.wires.twin(outer.values[node]))
        else:
            self.terms[node] = outer.terms[node][:]
            if node in outer.partial:
                self._hold(self.partial, node, self.wires.twin(outer.partial[node]))

    def _hold(self, among: dict[int, Value], node: int, value: Value) -> None:
        among[node], self._nodes[value] = value, node

    def is_available(self, node: int) -> bool:
        """Whether it takes no more than CXs to have it."""
        return node in self.values or self._missing.get(node) == 0 or node == 0

    def _waiting(self, node: int) -> Iterator[int]:
        terms = self.terms
        return (
            x for x in self.readers[node] if x in terms and (2 * node in terms[x] or 2 * node + 1 in terms[x])
        )

    def waiting_readers(self, node: int) -> list[int]:
        return list(dict.fromkeys(self._waiting(node)))

    def value(self, node: int) -> Value:
        """Of an available node, on a wire of its own if that disturbs no other value."""
        stack = [node]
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
        """An available literal's value, for the caller to keep or use up."""
        if literal >> 1 == 0:
            return self.wires.hold((), literal)
        value = self.wires.twin(self.value(literal >> 1))
        value.negated ^= literal & 1
        self.release([literal])
        return value

    def take_in(self, node: int) -> Value:
        """An XOR reads its available terms. Gives its value so far."""
        if node not in self.partial:
            self._hold(self.partial, node, self.wires.hold())
        total, later = self.partial[node], []
        for literal in self.terms[node]:
            if self.is_available(literal >> 1):
                self.wires.absorb(total, self.read(literal))
            else:
                later.append(literal)
        self.terms[node] = later
        if not later:
            del self.terms[node]
            self.values[node] = self.partial.pop(node)
        return total

    def release(self, literals: Iterable[int]) -> None:
        """One read of each is over. What nothing will read is forgotten, finished or not."""
        stack = [literal >> 1 for literal in literals]
        while stack:
            node = stack.pop()
            self.pending[node] -= 1
            if node and not self.pending[node]:
                stack += [literal >> 1 for literal in self.terms.pop(node, ())]
                if value := self.values.pop(node, None) or self.partial.pop(node, None):
                    self.wires.drop(value)
                    del self._nodes[value]

    def finish(self, node: int, value: Value) -> None:
        """An AND or a macro's output has been computed."""
        self._hold(self.values, node, value)
        self.release(self.terms.pop(node))
        self._arrive(self.waiting_readers(node))

    def land(self, node: int, literals: Collection[int]) -> None:
        """These terms of an XOR have been added to its value on the wires."""
        self.terms[node] = [literal for literal in self.terms[node] if literal not in literals]
        self.release(literals)
        self._arrive([node] * len(literals))

    def _arrive(self, stack: list[int]) -> None:
        while stack:
            node = stack.pop()
            if node in self._missing:
                self._missing[node] -= 1
                if not self._missing[node]:
                    stack += self.waiting_readers(node)

    def _linked(self, seeds: Iterable[Value]) -> Iterator[Value]:
        """The values that share wires with these, at any remove, the nearest first."""
        order = list(seeds)
        seen, seen_wires = set(order), set[int]()
        for value in order:
            yield value
            found = {x for wire in value.wires - seen_wires for x in self.wires.holders[wire]} - seen
            seen_wires |= value.wires
            seen |= found
            order += sorted(found, key=self._nodes.__getitem__)

    def _lever(self, values: Sequence[Value]) -> Lever | list[Value]:
        """If these live values have none, the values that forbid it."""
        for wire in sorted(values[0].wires):
            if self.wires.holders[wire] == set(values):
                return Lever({wire}, is_layer=False)
        places: dict[int, int] = {}
        # Each value is an equation: bit 0 says whether it is to flip, and the other bits are wires.
        equations: dict[int, int] = {}
        seen = []
        for value in self._linked(values):
            seen.append(value)
            row = sum(2 << places.setdefault(wire, len(places)) for wire in sorted(value.wires))
            row += value in values
            while row.bit_length() in equations:
                row ^= equations[row.bit_length()]
            if row == 1:
                return seen
            if row:
                equations[row.bit_length()] = row
        flips = 1
        for length in sorted(equations):
            flips |= (equations[length] & flips).bit_count() % 2 << length - 1
        wires = {wire for wire, place in places.items() if flips >> place + 1 & 1}
        return Lever(wires, len(equations) == len({frozenset(value.wires) for value in seen}))

    def can_flip(self, values: Sequence[Value]) -> bool:
        """Whether they have a lever, once the XORs that wait for their neighbours have read those."""
        if not all(value.wires for value in values):
            return False
        lever = self._lever(values)
        if isinstance(lever, list) and any(map(self._can_pass_on, lever)):
            self._pass_on(values)
            lever = self._lever(values)
        if isinstance(lever, list):
            self.obstacles += map(self._nodes.__getitem__, lever)
        elif lever.is_layer and len(lever.wires) > _LONG_LEVER:
            self._settle(values)
        return isinstance(lever, Lever)

    def _pass_on(self, values: Sequence[Value]) -> None:
        """Let all that is linked to these values die, where it can."""
        while nodes := [self._nodes[value] for value in self._linked(values) if self._can_pass_on(value)]:
            # An XOR that is served links in its other terms, which are followed at once.
            for node in nodes:
                if node in self.values and self._can_pass_on(self.values[node]):
                    readers = self.waiting_readers(node)
                    nodes += [literal >> 1 for reader in readers for literal in self.terms[reader]]
                    self.serve(readers)

    def _can_pass_on(self, value: Value) -> bool:
        """Whether the value would die if the XORs that are needed soon read it now."""
        node, kinds, soon = self._nodes[value], self.network.kinds, self.level - _HORIZON
        if node not in self.values or node in self.wanted:
            return False
        return all(kinds[x] is Kind.XOR and self.levels[x] >= soon for x in self._waiting(node))

    def serve(self, readers: Iterable[int]) -> None:
        """The XORs among these read what they can."""
        for reader in readers:
            if self.network.kinds[reader] is Kind.XOR and reader in self.terms:
                self.take_in(reader)

    def isolate(self, values: Sequence[Value], avoid: Collection[int] = ()) -> int | None:
        """Change the basis so that one wire, not among `avoid`, is these values' lever, if they have one."""
        lever = self._lever(values)
        if isinstance(lever, Lever) and lever.is_layer and not avoid:
            self._settle(values)
            lever = self._lever(values)
        if (
            not isinstance(lever, Lever)
            or (pivot := max(lever.wires.difference(avoid), default=None)) is None
        ):
            return None
        for wire in sorted(lever.wires - {pivot}):
            self.wires.copy([pivot], wire)
        return pivot

    def _settle(self, seeds: Sequence[Value]) -> None:
        """Give each value of a linear layer a wire, all at once."""
        rows: dict[frozenset[int], list[Value]] = {}
        for value in sorted(self._linked(seeds), key=self._nodes.__getitem__):
            rows.setdefault(frozenset(value.wires), []).append(value)
        columns: dict[int, list[int]] = {}
        for i, row in enumerate(rows):
            for wire in row:
                columns.setdefault(wire, []).append(i)
        # In this order every round has the same matrix, whichever wires it is on.
        wires = sorted(columns, key=lambda wire: (columns[wire], wire))
        copies, places = eliminate(tuple(tuple(columns[wire]) for wire in wires), len(rows))
        for control, target in copies:
            self.wires.tape.copy([wires[control]], wires[target])
        for (row, twins), place in zip(rows.items(), places, strict=True):
            for value in twins:
                self.wires.toggle(value, row ^ {wires[place]})
