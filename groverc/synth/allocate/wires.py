"""Which wires hold what. Every live value is the XOR of some wires, so an XOR costs no gate.

A CX changes the basis that values are written in. It is spent only where it saves more reads than it adds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from groverc.circuit.netlist import COPY, NOT, Parity, Routine, Step


class Value:
    __slots__ = ("negated", "reads", "wires")

    def __init__(self, wires: set[int], negated: int) -> None:
        self.wires, self.negated = wires, negated
        self.reads = 1
        """How many CXs each of its wires is expected to cost."""

    def parity(self) -> Parity:
        if len(self.wires) == 1:
            (wire,) = self.wires
            return (2 * wire + self.negated,)
        first, *rest = sorted(self.wires)
        return (2 * first + self.negated, *[2 * wire for wire in rest])


class Tape:
    """The steps so far, and the free ancillas."""

    def __init__(self, width: int, *, prefer_clean: bool) -> None:
        self.steps: list[Step] = []
        self.width = width
        self.line = 0
        self.clean: list[int] = []
        self.conditional: list[int] = []
        """Wires that are 0 wherever the conditions so far hold (Khattar and Gidney, arXiv:2407.17966)."""
        self.untouched: set[int] = set()
        """Taken wires that are still 0 on every input."""
        self._prefer_clean = prefer_clean

    @property
    def free(self) -> int:
        return len(self.clean) + len(self.conditional)

    def idle_from(self, wire: int) -> int:
        """This tape keeps no time."""
        return 0

    def take(self) -> int:
        if self.conditional and not (self._prefer_clean and self.clean):
            return self.conditional.pop()
        if not self.clean:
            self.clean.append(self.width)
            self.width += 1
        self.untouched.add(self.clean[-1])
        return self.clean.pop()

    def emit(self, target: int, table: int, operands: tuple[Parity, ...] = ()) -> None:
        self.steps.append(Step(target, table, operands, self.line, -(target in self.untouched)))
        self.untouched.discard(target)

    def copy(self, wires: Iterable[int], target: int) -> None:
        for wire in sorted(wires):
            self.emit(target, COPY, ((2 * wire,),))

    def negate(self, wire: int, negated: int = 1) -> None:
        if negated:
            self.emit(wire, NOT)

    def call(self, routine: Routine, operands: Sequence[int]) -> list[int]:
        """Run a routine on these wires. Gives the wire literals of its results."""
        self.untouched.difference_update(operands)
        scratch = [self.take() for _ in range(routine.scratch)]
        wires = [*operands, *scratch]
        for target, table, reads, _, zero in routine.steps:
            moved = tuple([tuple([2 * wires[x >> 1] + (x & 1) for x in parity]) for parity in reads])
            self.steps.append(Step(wires[target], table, moved, self.line, zero))
        self.untouched.difference_update(scratch)
        self.clean += reversed(scratch)
        return [2 * wires[x >> 1] + (x & 1) for x in routine.results]

    @contextmanager
    def undone(self, results: Collection[int] = ()) -> Iterator[list[Step]]:
        """Undo the steps of the body, but for those onto `results`, which it must not read.

        Steps that are put in the given list come between the body and its undoing, and stay.
        """
        start, width, clean, conditional = len(self.steps), self.width, self.clean[:], self.conditional[:]
        between: list[Step] = []
        yield between
        undoing = [step.mirrored() for step in reversed(self.steps[start:]) if step.target not in results]
        self.steps += between + undoing
        self.clean, self.conditional = [*range(self.width - 1, width - 1, -1), *clean], conditional
        self.untouched.difference_update(self.clean)


class Wires:
    """The live values, and the wires that they are written in."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.holders: defaultdict[int, set[Value]] = defaultdict(set)

    def hold(self, wires: Iterable[int] = (), negated: int = 0) -> Value:
        value = Value(set(wires), negated)
        for wire in value.wires:
            self.holders[wire].add(value)
        return value

    def twin(self, value: Value) -> Value:
        return self.hold(value.wires, value.negated)

    def drop(self, value: Value) -> None:
        for wire in value.wires:
            self.holders[wire].discard(value)

    def toggle(self, value: Value, wires: Collection[int], negated: int = 0) -> None:
        value.negated ^= negated
        value.wires.symmetric_difference_update(wires)
        holders = self.holders
        for wire in wires:
            if value in holders[wire]:
                holders[wire].remove(value)
            else:
                holders[wire].add(value)

    def absorb(self, value: Value, spent: Value) -> None:
        """`value ^= spent`."""
        self.drop(spent)
        self.toggle(value, spent.wires, spent.negated)

    def private_wire(self, value: Value) -> int | None:
        """A wire that no other value needs, and that a step may therefore change."""
        private = [wire for wire in value.wires if len(self.holders[wire]) == 1]
        return max(private) if private else None

    def _best_pivot(
        self, value: Value, avoid: Collection[int], per_holder: int = 0
    ) -> tuple[int, int] | None:
        """The wire on which gathering `value` adds the fewest reads to other values, after that number."""
        form, holders = value.wires, self.holders
        pivots = [wire for wire in form if wire not in avoid]
        if not pivots:
            return None
        most = len(form) + 1 + per_holder
        others = set().union(*[holders[pivot] for pivot in pivots])
        added_to = {other: other.reads * (most - 2 * len(other.wires & form)) for other in others}
        added_to[value] = 0
        added, pivot = min([(sum(map(added_to.__getitem__, holders[pivot])), -pivot) for pivot in pivots])
        return added, -pivot

    def move_to(self, value: Value, pivot: int) -> None:
        self.copy(value.wires - {pivot}, pivot)

    def copy(self, sources: Collection[int], target: int) -> None:
        """CXs, after which every value is written anew so that it stays what it was."""
        self.tape.copy(sources, target)
        for holder in list(self.holders[target]):
            self.toggle(holder, sources)

    def move_to_fresh(self, value: Value) -> None:
        form, fresh = set(value.wires), self.tape.take()
        self.tape.copy(form, fresh)
        equals = (
            [other for other in self.holders[min(form)] if other.wires == form] if len(form) > 1 else [value]
        )
        for other in equals:
            self.toggle(other, form | {fresh})

    def gather(self, value: Value, avoid: Collection[int] = (), *, may_copy: bool = False) -> None:
        """Put a value on one wire, leaving the wires in `avoid` as they are if it can."""
        if len(value.wires) > 1:
            best = self._best_pivot(value, avoid)
            if best is None or (may_copy and best[0] > 2 - self._twins(value) * (len(value.wires) - 1)):
                self.move_to_fresh(value)
            else:
                self.move_to(value, best[1])

    def _twins(self, value: Value) -> int:
        return sum(other.wires == value.wires for other in self.holders[min(value.wires)]) - 1

    def gather_if_cheaper(self, value: Value, *, may_copy: bool) -> None:
        if len(value.wires) > 1 and (best := self._best_pivot(value, ())):
            extra = len(value.wires) - 1
            in_place = (value.reads - 1) * extra - best[0]
            on_fresh = (value.reads - 1 + self._twins(value)) * extra - 1 if may_copy else 0
            if on_fresh > max(in_place, 0):
                self.move_to_fresh(value)
            elif in_place > 0:
                self.move_to(value, best[1])

    def assume_true(self, value: Value) -> None:
        """Put a required value on a wire of its own. For all other values that wire is now a constant."""
        if not value.wires:
            self.toggle(value, [self.tape.take()])
            return
        if len(value.wires) == 1 and len(self.holders[min(value.wires)]) == 1:
            return
        best = self._best_pivot(value, (), per_holder=-1)
        assert best is not None
        self.move_to(value, best[1])
        for other in self.holders[best[1]] - {value}:
            self.toggle(other, [best[1]], value.negated ^ 1)

    def isolate(self, value: Value) -> None:
        """Put a value on a wire of its own, and change no other value."""
        wire = self.private_wire(value)
        if wire is None:
            self.toggle(value, [wire := self.tape.take()])
        self.move_to(value, wire)

    def release(self, flag: Value) -> None:
        """Free the wire of a required value that another required value now implies."""
        (wire,) = flag.wires
        self.drop(flag)
        self.tape.negate(wire, flag.negated ^ 1)
        self.tape.untouched.discard(wire)
        self.tape.conditional.append(wire)
