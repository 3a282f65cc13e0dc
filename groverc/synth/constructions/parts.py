"""The parts of a graph that are kept whole, as constructions see them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from groverc.logic.graph import Kind
from groverc.synth.network import Network
from groverc.synth.style import Style


class Sum(NamedTuple):
    weights: tuple[int, ...]
    """One for each operand."""
    questions: tuple[tuple[Kind, int], ...]
    """One for each output: BIT, EQUAL or AT_LEAST, and its number."""

    @property
    def is_word(self) -> bool:
        """Whether only its bits are read."""
        return all(kind is Kind.BIT for kind, _ in self.questions)


class Table(NamedTuple):
    address_bits: int
    columns: tuple[int, ...]
    """The truth table of each output."""


Part = Sum | Table
Offer = Callable[[Network, Sequence[int]], list[int]]
"""Builds a part on the operands, and gives its outputs. Equal offers are priced only once."""
Construction = Callable[[Part, Style], Iterable[Offer]]
"""The circuits that it has for a part; none if it does not match."""
