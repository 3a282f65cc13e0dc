"""What the allocator knows of a construction that brings its own steps."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from groverc.synth.allocate.wires import Value, Wires


class Macro(ABC):
    """A function from some bits to some bits. Equal macros on equal operands are one node."""

    outputs: int

    @property
    @abstractmethod
    def ands(self) -> int:
        """About how many ANDs it costs as much as."""

    @abstractmethod
    def evaluate(self, operands: Sequence[int]) -> int:
        """Bit i is output i."""

    @abstractmethod
    def place(self, wires: Wires, operands: list[Value], last_read: Sequence[bool]) -> list[Value]:
        """Use up the operands, and give the outputs. `last_read` tells which are not needed again."""
