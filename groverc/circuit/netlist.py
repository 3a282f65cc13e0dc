"""Reversible netlists. A wire literal is `2 * wire + negated`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

Parity = tuple[int, ...]
"""The XOR of one or more wire literals."""
Cube = tuple[int, ...]
"""The AND of wire literals; true if there are none."""

# Truth tables of the common steps.
NOT = 0b1
COPY = 0b10
TOFFOLI = 0b1000
SELECT = 0b1101_1000  # operands[1] if operands[0] else operands[2]
AND_NOT_BOTH = 0b0010_1010  # operands[0] and not (operands[1] and operands[2])


class Step(NamedTuple):
    """`target ^= bit i of table`, where operand j is bit j of i. X, CX and Toffoli are NOT, COPY and TOFFOLI.

    No operand reads the target, so a step is its own inverse.
    """

    target: int
    table: int
    operands: tuple[Parity, ...] = ()
    line: int = 0
    """The source line that the step is charged to."""
    zero: int = 0
    """-1 if the target is 0 on every input before the step, 1 if it is after it, else 0."""

    @property
    def is_toffoli(self) -> bool:
        """An AND of two single wires."""
        operands = self.operands
        return self.table == TOFFOLI and len(operands) == len(operands[0]) + len(operands[1]) == 2

    def mirrored(self) -> Step:
        return self._replace(zero=-self.zero) if self.zero else self


class Routine(NamedTuple):
    """X, CX and Toffoli steps on their own wires: the operands, then scratch that starts and ends at 0."""

    steps: tuple[Step, ...]
    operands: int
    scratch: int
    results: tuple[int, ...]
    """The wire literal that holds each output in the end. These are the wires that it overwrites."""

    @property
    def toffolis(self) -> int:
        return sum(step.table == TOFFOLI for step in self.steps)


@dataclass(frozen=True)
class Sandwich:
    """An oracle is `compute`, then a middle that only reads the wires, then `compute` reversed."""

    inputs: int
    width: int
    """All wires: the inputs, then the outputs or the control if there are any, then the ancillas."""
    compute: tuple[Step, ...] = field(repr=False)
    marks: tuple[tuple[Cube, ...], ...] = field(repr=False)
    """For each result bit, cubes whose XOR it is after `compute`. A predicate has one result bit."""
