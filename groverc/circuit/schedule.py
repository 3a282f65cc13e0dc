"""Reorder commuting steps so that more of them run at the same time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from groverc.circuit.flips import cheapest_flip
from groverc.circuit.netlist import Step


def layers_of(step: Step) -> int:
    """Its CXs, which all have one target and so come one after another."""
    reads = cheapest_flip(step.table, len(step.operands)).reads
    return sum(count * len(operand) for count, operand in zip(reads, step.operands, strict=True))


def reorder_for_depth(steps: Sequence[Step]) -> list[Step]:
    """Give each step the earliest layers in which its wires are idle. Reads of one wire commute."""
    busy: dict[int, int] = defaultdict(int)  # a bit for each layer
    written: dict[int, int] = defaultdict(int)
    starts = []
    for step in steps:
        length = max(1, layers_of(step))
        wires = {literal >> 1 for operand in step.operands for literal in operand}
        start = max([busy[step.target].bit_length(), *(written[wire] for wire in wires)])
        taken, run = 0, (1 << length) - 1
        for wire in wires:
            taken |= busy[wire] >> start
        while clash := (taken & run).bit_length():
            start, taken = start + clash, taken >> clash
        for wire in (*wires, step.target):
            busy[wire] |= run << start
        written[step.target] = start + length
        starts.append(start)
    return [steps[i] for i in sorted(range(len(steps)), key=starts.__getitem__)]
