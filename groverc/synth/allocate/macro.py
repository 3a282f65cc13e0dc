"""What the allocator knows of a block that is compiled once and used many times."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from groverc.circuit.netlist import Routine


class Stage(NamedTuple):
    """A routine whose operands are some of a macro's outputs so far, and then values that it only reads."""

    routine: Routine
    updates: Sequence[int]
    reads: Sequence[int | None] = ()
    """Positions among the macro's operands, with None for a 0."""


class Macro(ABC):
    """A function from some bits to some bits, in the forms that it has. Equal macros share their routines."""

    @property
    @abstractmethod
    def outputs(self) -> int:
        """How many."""

    @abstractmethod
    def evaluate(self, operands: Sequence[int]) -> int:
        """Bit i is output i."""

    @property
    @abstractmethod
    def replaceable(self) -> Sequence[Sequence[int]]:
        """For each output, the operands that it may be written over. Empty if there is no form in place."""

    @abstractmethod
    def in_place(self, replaced: Sequence[int | None]) -> Sequence[Stage]:
        """From outputs that start as these operands, or as 0 for None, to the result."""

    @property
    def clean(self) -> Stage | None:
        """XORs the result onto the outputs, and leaves nothing else behind."""
        return None

    @property
    def toffolis_in_place(self) -> int:
        first = [choices[0] if choices else None for choices in self.replaceable]
        return sum(stage.routine.toffolis for stage in self.in_place(first))
