"""What a user can ask of synthesis."""

from __future__ import annotations

from dataclasses import dataclass

from groverc.errors import GrovercError, LimitError

OBJECTIVES = ("cx", "t", "qubits", "depth")
GATE_SETS = ("native", "toffoli", "clifford+t")
METHODS = ("synthesis", "literal", "table")


@dataclass(frozen=True)
class Options:
    optimize: str = "cx"
    gates: str = "native"
    max_qubits: int | None = None
    method: str = "synthesis"

    def __post_init__(self) -> None:
        for name, allowed in (("optimize", OBJECTIVES), ("gates", GATE_SETS), ("method", METHODS)):
            if getattr(self, name) not in allowed:
                raise GrovercError(f"{name} is one of {', '.join(allowed)}, not {getattr(self, name)!r}")
        budget = self.max_qubits
        if budget is not None and (not isinstance(budget, int) or budget < 1):
            raise GrovercError(f"max_qubits is a whole number from 1 up, not {budget!r}")


class TooNarrowError(LimitError):
    """No circuit that was found fits the qubit budget."""

    def __init__(self, budget: int, smallest: int) -> None:
        super().__init__(
            f"no circuit found fits in {budget} qubits; the smallest width reached is {smallest}",
            hint=f"use --max-qubits {smallest} or more",
        )
        self.smallest = smallest
