"""Put products of values onto wires."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from groverc import truth
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.netlist import AND_NOT_BOTH, SELECT, TOFFOLI
from groverc.synth.allocate.and_tree import Shape, lowest_tree, shape_tree
from groverc.synth.allocate.placement import Placement
from groverc.synth.allocate.shallow_tree import shallow_tree
from groverc.synth.allocate.wires import Tape, Value, Wires
from groverc.synth.style import Style

NO_ANCILLA_LIMIT = 6
"""The widest AND that a placement which spends gates takes as one multiplexed rotation."""


class Term(NamedTuple):
    """One step that has not been given a target. It owns its operands."""

    table: int
    operands: list[Value]


def and_term(operands: list[Value]) -> Term:
    return Term(1 << (1 << len(operands)) - 1, operands)


@cache
def _ranks(reads: tuple[int, ...]) -> list[int]:
    """The place of each operand, when those that are read most come first."""
    order = sorted(range(len(reads)), key=lambda j: -reads[j])
    return [order.index(j) for j in range(len(reads))]


class Products(Wires):
    def __init__(self, tape: Tape, style: Style, placement: Placement) -> None:
        super().__init__(tape)
        self.style, self.placement = style, placement
        self.toffolis_only = style.gates == "toffoli"
        self.arity = 2 if self.toffolis_only or placement.spend == "wires" else 3
        # A measurement can only undo an AND on a wire that was truly 0.
        self.reuses = placement.spend == "gates" or not (placement.erases or placement.spend == "wires")
        self.may_copy = not (placement.spend == "gates" or self.toffolis_only)

    def widest(self, arity: int) -> int:
        return (
            NO_ANCILLA_LIMIT
            if self.placement.spend == "gates" and self.style.gates == "native" and arity > 1
            else arity
        )

    def fold(self, total: Value, term: Term) -> Term | None:
        """Drop constant and repeated operands. What is then linear goes into `total`."""
        table, operands = term
        forms = [set(), *[value.wires for value in operands]]
        if sum(map(forms.count, forms)) > len(forms):
            literals = [2 * forms.index(value.wires) + value.negated for value in operands]
            index, table = truth.simplify(literals, table)
            kept = [operands[literal // 2 - 1] for literal in index]
            for value in operands:
                value.negated = 0
                if value not in kept:
                    self.drop(value)
            operands = kept
        if len(operands) > 2 or (table == TOFFOLI and len(operands) == 2):
            return Term(table, operands)
        terms = truth.monomials(table, len(operands))
        if terms < TOFFOLI:
            total.negated ^= terms & 1
            for j, value in enumerate(operands):
                if terms >> (1 << j) & 1:
                    self.absorb(total, value)
                else:
                    self.drop(value)
            return None
        # Any other function of two operands is an AND, with negations.
        operands[0].negated ^= terms >> 2 & 1
        operands[1].negated ^= terms >> 1 & 1
        total.negated ^= (terms ^ terms >> 1 & terms >> 2) & 1
        return Term(TOFFOLI, operands)

    def mux_as_and(self, total: Value, term: Term) -> Term | None:
        select, high, low = term.operands
        self.toggle(high, low.wires, low.negated)
        self.absorb(total, low)
        return self.fold(total, Term(TOFFOLI, [select, high]))

    def accumulate(self, total: Value, given: Term, target: int | None = None) -> None:
        """`total ^= term`, on a wire of the total if one is free to change; or `target ^= term`."""
        term = self.fold(total, given)
        if term and term.table == SELECT and len(term.operands) == 3:
            select, high, low = term.operands
            if not self.toffolis_only:
                select.reads = 2
                self.gather_if_cheaper(select, may_copy=self.may_copy)
            spent = self.reuses and len(low.wires) == 1 and None not in map(self.private_wire, (low, high))
            if self.toffolis_only or (spent and target is None and self.private_wire(total) is None):
                term = self.mux_as_and(total, term)
                if term and spent:
                    self.gather(high, total.wires)
        if term is None:
            return
        table, operands = self._prepare(term)
        if target is None:
            target = self.private_wire(total) if self.reuses else None
            if target is None:
                target = self.tape.take()
                self.toggle(total, [target])
        self.tape.emit(target, table, tuple([value.parity() for value in operands]))
        for value in operands:
            self.drop(value)

    def _prepare(self, term: Term) -> Term:
        table, operands = term
        if self.toffolis_only:
            self.gather(operands[0])
            self.gather(operands[1], operands[0].wires)
            return term
        reads = cheapest_flip(table, len(operands)).reads
        if table.bit_count() == 1 and table >> (1 << len(operands)) - 1:
            # An AND is symmetric: the longest parity goes where it is read least.
            by_length = sorted(operands, key=lambda value: len(value.wires))
            operands = [by_length[rank] for rank in _ranks(reads)]
        for value, times in zip(operands, reads, strict=True):
            value.reads = times
        for value in operands:
            if len(value.wires) > 1:
                self.gather_if_cheaper(value, may_copy=self.may_copy)
        return Term(table, operands)

    def evaluate(self, term: Term) -> Value:
        total = self.hold()
        self.accumulate(total, term)
        return total

    def merge_and(self, operands: list[Value], excluded: Sequence[list[Value]], arity: int) -> Term:
        """One term for a wide AND. The partial products stay on their wires."""
        queue = deque(operands)
        if excluded:
            chain = queue.pop()
            for pair in excluded[:-1]:
                chain = self.evaluate(Term(AND_NOT_BOTH, [chain, *pair]))
            last = Term(AND_NOT_BOTH, [chain, *excluded[-1]])
            if not queue and arity > 2:
                return last
            queue.append(self.evaluate(last))
        while len(queue) > arity:
            take = min(2 if self.placement.ands == "pairs" else self.arity, len(queue) - arity + 1)
            queue.append(self.evaluate(and_term([queue.popleft() for _ in range(take)])))
        return and_term(list(queue))

    def accumulate_wide_and(self, total: Value, operands: list[Value]) -> None:
        """`total ^= AND(operands)`, leaving no partial product behind."""
        target = self.private_wire(total)
        if target is None:
            self.toggle(total, [target := self.tape.take()])
        with self.tape.undone([target]):
            inner = Products(self.tape, self.style, self.placement)
            twins = [inner.twin(value) for value in operands]
            term = inner.conjoin([True] * len(twins), twins.__getitem__, self.arity)
            inner.finish(inner.hold(), [term], target)
        for value in operands:
            self.drop(value)

    def finish(self, total: Value, terms: Sequence[Term], target: int) -> None:
        """`target ^= total ^ terms`."""
        for term in terms:
            self.accumulate(total, term, target)
        self.tape.copy(total.wires, target)
        self.tape.negate(target, total.negated)

    def conjoin(self, brings_wire: Sequence[bool], condition: Callable[[int], Value], top: int) -> Term:
        """The AND of conditions that are computed in order, each taking the earlier ones as true."""

        def record(index: int) -> Value | None:
            value = condition(index)
            if not value.wires and value.negated:
                return None
            if self.style.as_written:
                self.isolate(value)
            else:
                self.assume_true(value)
            return value

        def build(shape: Shape) -> Value | None:
            if isinstance(shape, int):
                return record(shape)
            target = self.tape.take()
            flags = [flag for child in shape if (flag := build(child))]
            if len(flags) < 2:
                free = self.tape.clean if target in self.tape.untouched else self.tape.conditional
                free.append(target)
                return flags[0] if flags else None
            self.tape.emit(target, and_term(flags).table, tuple(flag.parity() for flag in flags))
            for flag in flags:
                self.release(flag)
            return self.hold([target])

        is_timed = self.placement.ands == "timed" or (self.placement.width and all(brings_wire))
        if is_timed or not (self.reuses or self.placement.width):
            flags = [flag for i in range(len(brings_wire)) if (flag := record(i))]
            return self._join_soonest(flags, top) if is_timed else self.merge_and(flags, (), top)
        if all(brings_wire) and len(brings_wire) <= self.widest(top):
            top = len(brings_wire)
        elif self.placement.ands == "wide":
            top = min(self.widest(top), top + 2)
        arity = (
            2
            if self.placement.ands == "pairs" and all(brings_wire)
            else self.arity + (self.placement.ands == "wide")
        )
        if self.placement.width:
            # The other half is for the conditions to be computed on.
            tree = lowest_tree(brings_wire, self.tape.free // 2, arity, top)
        else:
            tree = shape_tree(brings_wire, self.tape.free, arity, top)
        return and_term([flag for shape in tree if (flag := build(shape))])

    def _join_soonest(self, flags: list[Value], top: int) -> Term:
        """The AND of required values that each have a wire of their own, which it may overwrite."""
        tape = self.tape
        tree = next(x for clean in count(tape.free) if (x := shallow_tree(len(flags), clean, top)))
        held = dict(enumerate(sorted(flags, key=lambda flag: tape.idle_from(min(flag.wires)))))
        for target, once, twice in tree.nodes:
            if target in held:
                self.release(held[target])
                wire = tape.conditional.pop()
            else:
                wire = tape.take()
            tape.emit(wire, TOFFOLI, (held[once].parity(), held[twice].parity()))
            held[target] = self.hold([wire])
        return and_term([held[wire] for wire in tree.results])
