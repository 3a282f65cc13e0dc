"""The compile options that synthesis reads, which `groverc.options` declares and checks."""

from __future__ import annotations

from dataclasses import dataclass

from groverc.errors import LimitError
from groverc.options import GATE_SETS, METHODS, OBJECTIVES


@dataclass(frozen=True)
class Options:
    optimize: str = OBJECTIVES[0]
    gates: str = GATE_SETS[0]
    max_qubits: int | None = None
    method: str = METHODS[0]


class TooNarrowError(LimitError):
    """No circuit that was found fits the qubit budget."""

    def __init__(self, budget: int, smallest: int) -> None:
        super().__init__(
            f"no circuit found fits in {budget} qubits; the smallest width reached is {smallest}",
            hint=f"use --max-qubits {smallest} or more",
        )
        self.smallest = smallest
