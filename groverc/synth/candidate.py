"""One finished attempt at a netlist, and what it costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from groverc.circuit.cost import cost_of
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.lower import Middle, lower, middle_gates
from groverc.circuit.netlist import Sandwich, Step
from groverc.circuit.peephole import absorb_negations
from groverc.circuit.program import Block
from groverc.logic.graph import Graph
from groverc.synth.options import Synthesis

T_PER_ROTATION = 50
"""About what a rotation costs in Clifford+T at an error near 1e-5, for ranking only."""


class Counts(NamedTuple):
    toffolis: int
    cx: int
    t: int
    rotations: int


def step_costs(step: Step, *, plain: bool, measured: bool) -> tuple[int, int, int, int]:
    """Toffolis, CX, T and rotations of a step together with its mirror image."""
    operands = step.operands
    if step.is_toffoli:
        return (1, 7, 4, 0) if measured and step.zero else (2, 12, 14, 0) if plain else (2, 6, 8, 0)
    flip = cheapest_flip(step.table, len(operands))
    cx = sum(reads * len(operand) for reads, operand in zip(flip.reads, operands, strict=True))
    return 2 * flip.toffolis, 2 * cx, 2 * flip.t, 2 * flip.rotations


@dataclass(frozen=True, eq=False)
class Candidate:
    netlist: Sandwich
    middle: Middle
    gate_set: str
    measured: bool = False
    network: tuple[Graph, Sequence[int]] | None = None

    @property
    def width(self) -> int:
        return self.netlist.width

    @property
    def plain(self) -> bool:
        return self.gate_set == "toffoli"

    @cached_property
    def counts(self) -> Counts:
        """Found without lowering every step."""
        centre = cost_of(Block("", tuple(middle_gates(self.netlist, self.middle)[0])), self.width)
        toffolis = sum(
            max(len(cube) + bool(self.middle.qubits) - 2, 0) for m in self.netlist.marks for cube in m
        )
        steps = (step_costs(step, plain=self.plain, measured=self.measured) for step in self.netlist.compute)
        return Counts(*map(sum, zip((toffolis, centre.cx, centre.t, centre.rotations), *steps, strict=True)))

    @property
    def keeps_to_gate_set(self) -> bool:
        """A phase other than a sign is a rotation in any gate set; nothing else may need one."""
        return self.gate_set == "native" or not self.counts.rotations or not self.middle.takes_xor

    @cached_property
    def synthesis(self) -> Synthesis:
        netlist = absorb_negations(self.netlist)
        compute, centre, uncompute, phase = lower(netlist, self.middle, self.gate_set, self.measured)
        block = Block("oracle", (*compute, *centre, *uncompute), phase, self.counts.toffolis)
        sections = len(compute), len(compute) + len(centre)
        return Synthesis(netlist, block, sections, self.measured, self.plain, self.network)

    def score(self, objective: str) -> tuple[int, ...]:
        _, cx, t, rotations = self.counts
        if objective == "cx":
            return cx, self.width, rotations, t
        if objective == "t":
            return t + T_PER_ROTATION * rotations, self.width, cx
        if objective == "qubits":
            return self.width, cx, rotations
        return self.synthesis.cost.depth, cx, self.width
