"""Linear algebra on the live values, which tells what can be overwritten.

A *lever* of some values is a set of wires whose flipping flips those values and no other. An operand with a
lever can take its operation's result, and XORs with a lever can take a product as their next term.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from groverc.logic.graph import Kind
from groverc.synth.allocate.in_place.elimination import eliminate
from groverc.synth.allocate.in_place.flow import Flow
from groverc.synth.allocate.wires import Value

_HORIZON = 1
"""No value is passed to an XOR that is needed more levels later than this, which would only grow long."""
_LARGE_LAYER = 128
"""So many linked values are better settled at once than solved for again and again."""
_WORK_AT_FIRST = 4_000_000


class Lever(NamedTuple):
    wires: set[int]
    basis: Sequence[Value] = ()
    """Of the values that are linked to those that it flips."""
    others: Sequence[Value] = ()
    """The rest of the linked values."""


class Levers:
    def __init__(self, flow: Flow) -> None:
        self.flow, self.wires = flow, flow.wires
        self.level = 0
        """Of the operation at hand."""
        self.obstacles: list[int] = []
        """Nodes whose values have stood in the way of a flip."""
        self.work = _WORK_AT_FIRST
        """How many more wires may be looked at. After that, only a lever of one wire is found."""

    def _linked(self, seeds: Iterable[Value]) -> Iterator[Value]:
        """The values that share wires with these, at any remove, the nearest first."""
        order = list(seeds)
        seen, seen_wires = set(order), set[int]()
        for value in order:
            self.work -= len(value.wires) + 4
            yield value
            found = {x for wire in value.wires - seen_wires for x in self.wires.holders[wire]} - seen
            seen_wires |= value.wires
            seen |= found
            order += sorted(found, key=self.flow.nodes.__getitem__)

    def _lever(self, values: Sequence[Value]) -> Lever | list[Value]:
        """If these live values have none, the values that forbid it."""
        for wire in sorted(values[0].wires):
            if self.wires.holders[wire] == set(values):
                return Lever({wire})
        places: dict[int, int] = {}
        # Each value is an equation: bit 0 says whether it is to flip, and the other bits are wires.
        equations: dict[int, int] = {}
        basis: list[Value] = []
        others: list[Value] = []
        for value in self._linked(values):
            row = sum(2 << places.setdefault(wire, len(places)) for wire in sorted(value.wires))
            row += value in values
            while row.bit_length() in equations:
                row ^= equations[row.bit_length()]
            if row == 1:
                return [*basis, *others, value]
            if row:
                equations[row.bit_length()] = row
                basis.append(value)
            else:
                others.append(value)
        flips = 1
        for length in sorted(equations):
            flips |= (equations[length] & flips).bit_count() % 2 << length - 1
        wires = {wire for wire, place in places.items() if flips >> place + 1 & 1}
        return Lever(wires, basis, others)

    def can_flip(self, values: Sequence[Value]) -> bool:
        """Whether they have a lever, once the XORs that wait for their neighbours have read those."""
        if not all(value.wires for value in values):
            return False
        if self.work < 0:
            return any(self.wires.holders[wire] == set(values) for wire in values[0].wires)
        lever = self._lever(values)
        if isinstance(lever, list) and any(map(self._can_pass_on, lever)):
            self._pass_on(values)
            lever = self._lever(values)
        if isinstance(lever, list):
            self.obstacles += map(self.flow.nodes.__getitem__, lever)
        elif len(lever.basis) > _LARGE_LAYER and 8 * len(lever.others) < len(lever.basis):
            self._settle(lever)
        return isinstance(lever, Lever)

    def _pass_on(self, values: Sequence[Value]) -> None:
        """Let all that is linked to these values die, where it can."""
        flow = self.flow
        while nodes := [flow.nodes[value] for value in self._linked(values) if self._can_pass_on(value)]:
            # An XOR that is served links in its other terms, which are followed at once.
            seen = set(nodes)
            for node in nodes:
                if node in flow.values and self._can_pass_on(flow.values[node]):
                    readers = flow.waiting_readers(node)
                    linked = {literal >> 1 for reader in readers for literal in flow.terms[reader]} - seen
                    seen |= linked
                    nodes += sorted(linked)
                    flow.serve(readers)

    def _can_pass_on(self, value: Value) -> bool:
        """Whether the value would die if the XORs that are needed soon read it now."""
        node, kinds, soon = self.flow.nodes[value], self.flow.network.kinds, self.level - _HORIZON
        if node not in self.flow.values or node in self.flow.wanted:
            return False
        return all(
            kinds[x] is Kind.XOR and self.flow.levels[x] >= soon for x in self.flow.waiting_readers(node)
        )

    def isolate(self, values: Sequence[Value], avoid: Collection[int] = ()) -> int | None:
        """Change the basis so that one wire, not among `avoid`, is these values' lever, if they have one."""
        lever = self._lever(values)
        if isinstance(lever, Lever) and lever.basis and not avoid and _only_twins(lever):
            self._settle(lever)
            lever = self._lever(values)
        if (
            not isinstance(lever, Lever)
            or (pivot := max(lever.wires.difference(avoid), default=None)) is None
        ):
            return None
        for wire in sorted(lever.wires - {pivot}):
            self.wires.copy([pivot], wire)
        return pivot

    def _settle(self, lever: Lever) -> None:
        """The basis is an invertible linear layer: give each of its values a wire, all at once."""
        rows = sorted(lever.basis, key=self.flow.nodes.__getitem__)
        columns: dict[int, list[int]] = {}
        for i, row in enumerate(rows):
            for wire in row.wires:
                columns.setdefault(wire, []).append(i)
        # In this order every round has the same matrix, whichever wires it is on.
        wires = sorted(columns, key=lambda wire: (columns[wire], wire))
        copies, places = eliminate(tuple(tuple(columns[wire]) for wire in wires), len(rows))
        # The other values are few, and are written anew as each CX goes by.
        for row in rows:
            self.wires.drop(row)
        for control, target in copies:
            self.wires.copy([wires[control]], wires[target])
        for row, place in zip(rows, places, strict=True):
            row.wires = set()
            self.wires.toggle(row, [wires[place]])


def _only_twins(lever: Lever) -> bool:
    """Whether each value outside the basis equals one in it."""
    forms = {frozenset(value.wires) for value in lever.basis} if lever.others else set()
    return all(frozenset(value.wires) in forms for value in lever.others)
