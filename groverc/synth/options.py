"""What a user can ask of synthesis, and what comes back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.netlist import Sandwich
from groverc.circuit.program import Block
from groverc.errors import GrovercError, LimitError
from groverc.logic.graph import Graph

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


@dataclass(frozen=True, eq=False)
class Synthesis:
    """One oracle, as a netlist and as final gates."""

    netlist: Sandwich
    block: Block = field(repr=False)
    """The final gates, global phase included, on `netlist.width` qubits."""
    sections: tuple[int, int] = (0, 0)
    """`block.steps[:i]` computes, `[i:j]` marks and `[j:]` uncomputes."""
    measured: bool = False
    """Whether ANDs onto clean wires are undone by measuring."""
    plain: bool = False
    """Whether Toffolis are exact ones, and not up to a relative phase."""
    network: tuple[Graph, Sequence[int]] | None = field(default=None, repr=False)
    """The logic that was put onto wires, and its roots."""

    @property
    def width(self) -> int:
        return self.netlist.width

    @cached_property
    def cost(self) -> Cost:
        return cost_of(self.block, self.width)


class TooNarrowError(LimitError):
    """No circuit that was found fits the qubit budget."""

    def __init__(self, budget: int, smallest: int) -> None:
        super().__init__(
            f"no circuit found fits in {budget} qubits; the smallest width reached is {smallest}",
            hint=f"use --max-qubits {smallest} or more",
        )
        self.smallest = smallest
