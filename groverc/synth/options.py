"""The compile options that synthesis reads, which `groverc.options` declares and checks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from groverc.circuit.netlist import Sandwich
from groverc.errors import LimitError, Place
from groverc.options import GATE_SETS, METHODS, OBJECTIVES


@dataclass(frozen=True)
class Options:
    optimize: str = OBJECTIVES[0]
    gates: str = GATE_SETS[0]
    max_qubits: int | None = None
    method: str = METHODS[0]

    @property
    def measure(self) -> str:
        """What is traded against qubits."""
        return "cx" if self.optimize == "qubits" else self.optimize


class Advice(NamedTuple):
    """What a refusal adds once the problem's text is at hand."""

    place: Place | None = None
    cause: str = ""
    remedy: str = ""


class TooNarrowError(LimitError):
    """No circuit that was found fits the qubit budget."""

    def __init__(
        self, budget: int, smallest: int, narrowest: Sandwich | None = None, advice: Advice | None = None
    ) -> None:
        place, cause, remedy = advice or Advice()
        super().__init__(
            f"no circuit found fits in {budget} qubits; the smallest width reached is {smallest}{cause}",
            place,
            f"use --max-qubits {smallest} or more{remedy}",
        )
        self.smallest, self.narrowest, self.advice = smallest, narrowest, advice
