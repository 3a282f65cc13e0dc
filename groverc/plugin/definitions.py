"""What an emitted file has to define for itself, and the names in those definitions."""

from __future__ import annotations

from collections.abc import Container, Iterable

from groverc.circuit.gates import GATES
from groverc.circuit.program import Block
from groverc.plugin.blocks import own_gates

ANGLE = "theta"
"""The parameter of a defined gate that takes an angle."""


def needed_definitions(body: Block, native: Container[str]) -> list[str]:
    """The gates outside `native` that the blocks use, also through definitions, in the table's order."""
    used = {gate.name for gate in own_gates(body)}
    for name in reversed(GATES):
        if name in used and name not in native:
            used.update(step.name for step in GATES[name].definition)
    return [name for name in GATES if name in used and name not in native]


def operand_names(gate: str) -> list[str]:
    return [*"abcdefg"[: GATES[gate].arity - 1], "target"]


class Names:
    """Hands out identifiers that differ from each other and from a target's reserved words."""

    def __init__(self, reserved: Iterable[str]) -> None:
        self._taken = set(reserved)

    def fresh(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name
