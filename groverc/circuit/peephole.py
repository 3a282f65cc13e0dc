"""The last passes: drop what cancels, and move NOTs to where they are needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from groverc import truth
from groverc.circuit.gates import GATES, Gate
from groverc.circuit.netlist import COPY, NOT, Sandwich, Step

_MERGED = {("t", "t"): "s", ("tdg", "tdg"): "sdg", ("tdg", "s"): "t", ("t", "sdg"): "tdg"}
_MERGED |= {(b, a): merged for (a, b), merged in _MERGED.items()}


def cancel_neighbours(gates: Iterable[Gate]) -> list[Gate]:
    """Cancel or merge gates that follow each other on all their qubits."""
    kept: list[Gate | None] = [None]
    history: defaultdict[int, list[int]] = defaultdict(lambda: [0])
    for gate in gates:
        name, qubits, angle = gate
        at = history[qubits[0]][-1]
        last = kept[at]
        if last and last.qubits == qubits and (len(qubits) == 1 or all(history[q][-1] == at for q in qubits)):
            if GATES[last.name].inverse == name and last.angle == -angle:
                kept[at] = None
                for qubit in qubits:
                    history[qubit].pop()
                continue
            if (last.name, name) in _MERGED:
                kept[at] = Gate(_MERGED[last.name, name], qubits)
                continue
        for qubit in qubits:
            history[qubit].append(len(kept))
        kept.append(gate)
    return [gate for gate in kept if gate]


def cancel_copies(steps: Iterable[Step]) -> list[Step]:
    """Cancel equal CXs, also across steps that they commute with."""
    kept: list[Step | None] = []
    written: dict[int, int] = {}
    read: dict[int, int] = {}
    open_copies: dict[tuple[int, int], int] = {}
    for step in steps:
        if step.table == COPY and len(step.operands) == len(step.operands[0]) == 1:
            key = (step.operands[0][0], step.target)
            at = open_copies.pop(key, -1)
            if at > max(written.get(key[0] >> 1, -1), read.get(step.target, -1)):
                kept[at] = None
                continue
            open_copies[key] = len(kept)
        elif step.table != NOT or step.operands:
            # A step's relative phase, or its promise of a zero, depends on the target too.
            read[step.target] = len(kept)
        for operand in step.operands:
            for literal in operand:
                read[literal >> 1] = len(kept)
        written[step.target] = len(kept)
        kept.append(step)
    return [step for step in kept if step]


def absorb_negations(netlist: Sandwich) -> Sandwich:
    """The same oracle with no negated operand, and a NOT only where a Toffoli needs one."""
    owed = [0] * netlist.width
    steps = []

    def settle(literal: int, line: int) -> None:
        if owed[literal >> 1] != literal & 1:
            steps.append(Step(literal >> 1, NOT, (), line))
            owed[literal >> 1] ^= 1

    for step in netlist.compute:
        target, table, operands, line, zero = step
        count = len(operands)
        if step.is_toffoli:
            settle(operands[0][0], line)
            settle(operands[1][0], line)
            if zero:
                settle(2 * target, line)
        else:
            for j, operand in enumerate(operands):
                if sum([literal ^ owed[literal >> 1] for literal in operand]) & 1:
                    table = truth.with_negated(table, count, j)
            if table & 1:
                table ^= truth.ones(count)
                owed[target] ^= 1
            zero = 0
        if table:
            positive = tuple([tuple([literal & ~1 for literal in operand]) for operand in operands])
            steps.append(Step(target, table, positive, line, zero))
    marks = tuple(
        tuple(tuple(literal ^ owed[literal >> 1] for literal in cube) for cube in mark)
        for mark in netlist.marks
    )
    return replace(netlist, compute=tuple(steps), marks=marks)


def without_idle_wires(netlist: Sandwich, reserved: int) -> Sandwich:
    """Close the gaps that unused wires leave after the first `reserved`."""
    used = {step.target for step in netlist.compute}.union(range(reserved))
    if len(used) == netlist.width:
        return netlist
    used.update(x >> 1 for step in netlist.compute for operand in step.operands for x in operand)
    used.update(x >> 1 for mark in netlist.marks for cube in mark for x in cube)
    renamed = {wire: i for i, wire in enumerate(sorted(used))}

    def moved(groups: Sequence[Sequence[int]]) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(2 * renamed[x >> 1] + (x & 1) for x in group) for group in groups)

    steps = (x._replace(target=renamed[x.target], operands=moved(x.operands)) for x in netlist.compute)
    return replace(netlist, width=len(used), compute=tuple(steps), marks=tuple(map(moved, netlist.marks)))
