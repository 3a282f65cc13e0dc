"""Steps that read values and leave them as they were. What they lack is computed, used and undone."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from heapq import heappop, heappush

from groverc.circuit.netlist import TOFFOLI
from groverc.logic.graph import Kind
from groverc.synth.allocate.in_place.flow import Flow
from groverc.synth.allocate.macro import Stage
from groverc.synth.allocate.wires import Value, Wires


class Scopes:
    def __init__(self, flow: Flow, nested: Callable[[Sequence[int]], Flow]) -> None:
        """`nested` computes some literals in a flow of their own, which may overwrite what it reads."""
        self.flow, self.tape, self.nested = flow, flow.wires.tape, nested

    def stage(self, stage: Stage, targets: Sequence[int], operands: Sequence[int]) -> list[int]:
        literals = [0 if at is None else operands[at] for at in stage.reads]
        with self.tape.undone() as between:
            sources = self._loaded(literals, stage.routine.scratch)
            start = len(self.tape.steps)
            results = self.tape.call(stage.routine, [*targets, *sources])
            between += self.tape.steps[start:]
            del self.tape.steps[start:]
        return results

    def _loaded(self, literals: Sequence[int], scratch: int) -> list[int]:
        """Distinct wires that hold the literals."""
        flow, tape = self.nested(literals), self.tape
        values = [flow.read(literal) for literal in literals]
        reserved = scratch + sum(not value.wires for value in values)
        loaded: dict[int, int] = {}
        for value in values:
            # A copy takes fewer CXs than a change of basis, if a wire is free for it anyway.
            if value.wires - loaded.keys() and (len(value.wires) == 1 or tape.free <= reserved):
                flow.wires.gather(value, loaded)
                (wire,) = value.wires
            else:
                tape.copy(value.wires, wire := tape.take())
            loaded[wire] = value.negated
            flow.wires.drop(value)
        for wire, negated in loaded.items():
            tape.negate(wire, negated)
        return list(loaded)

    def xor_onto(self, sums: Mapping[int, Sequence[int]]) -> None:
        """XOR the literals onto each wire, and leave all else as it was. Their last ANDs need no wire."""
        flow, tape, kinds = self.flow, self.tape, self.flow.network.kinds
        # Open the XORs that wait for something, newest first, to find which wires each term goes to.
        targets: dict[int, set[int]] = {}
        waiting: list[int] = []

        def send(literal: int, wires: Collection[int]) -> None:
            for wire in sorted(wires):
                tape.negate(wire, literal & 1)
            node = literal >> 1
            if kinds[node] is Kind.XOR and node not in targets and not flow.is_available(node):
                heappush(waiting, -node)
            targets.setdefault(node, set()).symmetric_difference_update(wires)

        for wire, literals in sums.items():
            for literal in literals:
                send(literal, [wire])
        while waiting:
            node = -heappop(waiting)
            wires = targets.pop(node)
            if node in flow.partial:
                _add(flow.wires, flow.wires.twin(flow.partial[node]), wires)
            for literal in flow.terms[node]:
                send(literal, wires)
        nodes = sorted(node for node, wires in targets.items() if node and wires)
        read = self._unfinished_under(nodes)
        last = [x for x in nodes if kinds[x] is Kind.AND and x in flow.terms and x not in read]
        rest = [2 * node for node in nodes if node not in last]
        with tape.undone(sums.keys()):
            inner = self.nested([*rest, *(literal for node in last for literal in flow.terms[node])])
            for literal in rest:
                _add(inner.wires, inner.read(literal), targets[literal >> 1])
            for node in last:
                a, b = map(inner.read, flow.network.fanins[node])
                _add_product(inner.wires, a, b, targets[node])

    def _unfinished_under(self, nodes: Sequence[int]) -> set[int]:
        terms, found, stack = self.flow.terms, set[int](), list(nodes)
        while stack:
            below = {literal >> 1 for literal in terms.get(stack.pop(), ())} - found
            found |= below
            stack += below
        return found


def _add(wires: Wires, value: Value, targets: Collection[int]) -> None:
    for target in sorted(targets):
        wires.tape.copy(value.wires, target)
        wires.tape.negate(target, value.negated)
    wires.drop(value)


def _add_product(wires: Wires, a: Value, b: Value, targets: Collection[int]) -> None:
    if not b.wires:
        a, b = b, a
    if not a.wires or a.wires == b.wires:
        # On the wires, the product has turned out to be b or 0.
        is_b = a.negated == b.negated if a.wires else a.negated
        _add(wires, b, targets if is_b else ())
    else:
        wires.gather(a)
        wires.gather(b, a.wires)
        first, *others = sorted(targets)
        for other in others:
            wires.tape.copy([first], other)
        wires.tape.emit(first, TOFFOLI, (a.parity(), b.parity()))
        for other in others:
            wires.tape.copy([first], other)
        wires.drop(b)
    wires.drop(a)
