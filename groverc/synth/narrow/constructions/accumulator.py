"""A sum on one register: make a term, add it, unmake it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from groverc import truth
from groverc.logic.graph import TRUE, WeightedSum
from groverc.synth.narrow.outline import Bundle, View
from groverc.synth.narrow.planner import Scope
from groverc.synth.narrow.registers.adders import increment

Holder = Callable[[Scope, Sequence[Bundle]], None]
"""Puts words on wires."""


class Part(NamedTuple):
    """Terms, and the words that they read."""

    bundles: list[Bundle]
    terms: list[tuple[int, int]]


def parts_of(view: View, total: WeightedSum) -> list[Part]:
    """Terms that read the same words belong together. Those that read none come last, with the offset."""
    weights = dict(total.terms)
    groups = view.sharing_words(weights)
    parts = [Part(view.bundles_under(group), [(x, weights.pop(x)) for x in group]) for group in groups]
    parts.sort(key=lambda part: -sum(len(bundle.bits) for bundle in part.bundles))
    return [*parts, Part([], [*weights.items(), (TRUE, total.offset)])]


class Accumulator:
    """A register of `width` bits, which takes each wire only when a carry could reach it."""

    def __init__(self, scope: Scope, width: int, wires: Sequence[int] = ()) -> None:
        self.scope, self.width, self.wires = scope, width, list(wires)
        self._most = 0

    def grow(self, size: int) -> None:
        while len(self.wires) < min(size, self.width):
            self.wires.append(self.scope.take())

    def columns(self, terms: Iterable[tuple[int, int]]) -> list[list[int]]:
        columns: list[list[int]] = [[] for _ in range(self.width)]
        for literal, weight in terms:
            for i in truth.set_bits(weight % (1 << self.width)):
                columns[i].append(literal)
        return columns

    def add_column(self, column: int, literals: Sequence[int]) -> None:
        """Taken from the lowest column up, each bit meets only a short counter."""
        for literal in literals:
            self._most += 1 << column
            self.grow(self._most.bit_length())
            counter = self.wires[column : self._most.bit_length()]
            if len(counter) == 1:
                self.scope.flip_by(counter[0], literal)
            else:
                with self.scope.controls(literal) as controls:
                    increment(self.scope, counter, controls)

    def add(self, total: WeightedSum, hold: Holder) -> list[int]:
        """Gives all the wires."""
        for part in parts_of(self.scope.view, total):
            columns = self.columns(part.terms)
            if not part.bundles:
                self._add_columns(columns)
            elif not self._starts_as(part):
                # The register grows first, so that it takes none of the wires that the words give back.
                self.grow((self._most + sum(len(x) << i for i, x in enumerate(columns))).bit_length())
                with self.scope.holding(partial(hold, self.scope, part.bundles)):
                    self._add_columns(columns)
        self.grow(self.width)
        return self.wires

    def _add_columns(self, columns: Sequence[Sequence[int]]) -> None:
        for i, column in enumerate(columns):
            self.add_column(i, column)

    def _starts_as(self, part: Part) -> bool:
        """Write a word straight onto an empty register, if the part is no more than that word."""
        if self._most or len(part.bundles) != 1:
            return False
        (bundle,) = part.bundles
        terms = {literal >> 1: (literal, weight) for literal, weight in part.terms}
        if sorted(terms) != sorted(bit >> 1 for bit in bundle.bits):
            return False
        total = sum(weight for _, weight in part.terms)
        if (
            any(w.bit_count() > 1 for _, w in part.terms)
            or total.bit_count() < len(terms)
            or total >> self.width
        ):
            return False
        self._most = total
        self.grow(total.bit_length())
        register = [self.wires[terms[bit >> 1][1].bit_length() - 1] for bit in bundle.bits]
        self.scope.write(register, bundle)
        for bit, wire in zip(bundle.bits, register, strict=True):
            if terms[bit >> 1][0] != bit:
                self.scope.negate(wire)
        return True
