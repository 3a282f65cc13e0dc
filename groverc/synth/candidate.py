"""One finished attempt at an oracle: its netlist, what that costs, and on demand its final gates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.lower import Lowering, Middle, lower, middle_gates
from groverc.circuit.merge import merge_sandwich
from groverc.circuit.netlist import Sandwich
from groverc.circuit.peephole import absorb_negations
from groverc.circuit.program import Block
from groverc.logic.graph import Graph
from groverc.synth.cost_model import T_PER_ROTATION, Counts, counts_of, gate_counts

_MOST_STEPS_TO_LOWER, _MOST_CX_TO_LOWER = 30_000, 200_000
"""A longer netlist is lowered only once it has won."""


@dataclass(frozen=True, eq=False)
class Synthesis:
    """One oracle, as a netlist and as final gates."""

    netlist: Sandwich
    block: Block = field(repr=False)
    """The final gates, global phase included, on `netlist.width` qubits."""
    sections: tuple[int, int]
    """`block.steps[:i]` computes, `[i:j]` marks and `[j:]` uncomputes."""
    lowering: Lowering
    strategy: str
    network: tuple[Graph, Sequence[int]] = field(repr=False)
    """The logic that was put onto wires, and its roots."""

    @property
    def width(self) -> int:
        return self.netlist.width

    @cached_property
    def cost(self) -> Cost:
        return cost_of(self.block, self.width)

    def with_runs_merged(self) -> Synthesis:
        """The same oracle in fewer one-qubit gates."""
        gates, (first, last) = list(self.block.gates()), self.sections
        compute, centre, uncompute = merge_sandwich(gates[:first], gates[first:last], self.lowering.gate_set)
        block = replace(self.block, steps=(*compute, *centre, *uncompute))
        return replace(self, block=block, sections=(len(compute), len(compute) + len(centre)))


@dataclass(frozen=True, eq=False)
class Candidate:
    netlist: Sandwich
    middle: Middle
    lowering: Lowering
    strategy: str
    network: tuple[Graph, Sequence[int]] = field(repr=False)

    @property
    def width(self) -> int:
        return self.netlist.width

    @cached_property
    def counts(self) -> Counts:
        gates, _, toffolis = middle_gates(self.netlist, self.middle, self.lowering)
        centre = gate_counts(gates, toffolis)
        return counts_of(self.netlist.compute, self.lowering, besides=centre)

    @property
    def keeps_to_gate_set(self) -> bool:
        """A phase other than a sign is a rotation in any gate set; nothing else may need one."""
        return self.lowering.gate_set == "native" or not self.counts.rotations or not self.middle.takes_xor

    @cached_property
    def synthesis(self) -> Synthesis:
        netlist = absorb_negations(self.netlist)
        compute, centre, uncompute, phase = lower(netlist, self.middle, self.lowering)
        block = Block("oracle", (*compute, *centre, *uncompute), phase, self.counts.toffolis)
        sections = len(compute), len(compute) + len(centre)
        return Synthesis(netlist, block, sections, self.lowering, self.strategy, self.network)

    def figure(self, measure: str) -> int:
        """The CX, T or depth that the user will see."""
        return self.score(measure, exact=True)[0]

    def score(self, objective: str, *, exact: bool = False) -> tuple[int, ...]:
        """The lower the better. It is by the cost model, or if `exact`, by the final gates."""
        _, cx, t, rotations = self.counts
        if (
            exact
            and len(self.netlist.compute) <= _MOST_STEPS_TO_LOWER
            and self.counts.cx <= _MOST_CX_TO_LOWER
        ):
            cost = self.synthesis.cost
            cx, t, rotations = cost.cx, cost.t, cost.rotations
        if objective == "cx":
            return cx, self.width, rotations, t
        if objective == "t":
            return t + T_PER_ROTATION * rotations, self.width, cx
        if objective == "qubits":
            return self.width, cx, rotations
        return self.synthesis.cost.depth, cx, self.width
