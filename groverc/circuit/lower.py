"""From a sandwich to final gates."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import NamedTuple

from groverc import truth
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.gates import Gate, expand
from groverc.circuit.netlist import COPY, Cube, Sandwich, Step
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.walsh import diagonal, phase_gates


@dataclass(frozen=True)
class Middle:
    """What happens between `compute` and its mirror."""

    outputs: int = 0
    """Flip this many output qubits, one for each mark. With none, the one mark gets a phase."""
    angle: float = math.pi
    controlled: bool = False

    @property
    def qubits(self) -> int:
        """Those between the inputs and the ancillas."""
        return self.outputs + self.controlled

    @property
    def takes_xor(self) -> bool:
        """Only flips and signs can be applied cube by cube."""
        return self.angle == math.pi


class Lowering(NamedTuple):
    """Which gates the steps become."""

    gate_set: str = "native"
    erases: bool = False
    """Whether an AND onto a clean wire is undone by measuring."""

    @property
    def exact_toffolis(self) -> bool:
        return self.gate_set == "toffoli"


def step_gates(step: Step, lowering: Lowering) -> list[Gate]:
    target, table, operands = step.target, step.table, step.operands
    if table == COPY and len(operands) == 1:
        return [Gate("cx", (literal >> 1, target)) for literal in operands[0]]
    if step.is_toffoli:
        name = "ccx" if lowering.exact_toffolis else "rccx"
        if lowering.erases and step.zero:
            name = "and_store" if step.zero < 0 else "and_erase"
        return [Gate(name, (operands[0][0] >> 1, operands[1][0] >> 1, target))]
    gates = []
    for name, qubits, angle in cheapest_flip(table, len(operands)).gates:
        if len(qubits) == 1:
            gates.append(Gate(name, (target,), angle))
        else:
            gates += [Gate(name, (literal >> 1, target)) for literal in operands[qubits[0]]]
    return gates


def _cube_gates(cube: Cube, gates: list[Gate]) -> list[Gate]:
    flips = [Gate("x", (literal >> 1,)) for literal in cube if literal & 1]
    return flips + gates + flips


def _phase_polynomial(cubes: Sequence[Cube], angle: float) -> tuple[list[Gate], float]:
    wires = sorted({literal >> 1 for cube in cubes for literal in cube})
    everything = truth.ones(len(wires))
    tables = dict(zip(wires, truth.variables(len(wires)), strict=True))
    table = 0
    for cube in cubes:
        table ^= reduce(and_, (tables[x >> 1] ^ everything * (x & 1) for x in cube), everything)
    gates = diagonal(table, len(wires), angle / math.pi)
    return [gate._replace(qubits=tuple(wires[q] for q in gate.qubits)) for gate in gates], angle * (table & 1)


def _phase(cubes: Sequence[Cube], angle: float, lowering: Lowering) -> tuple[list[Gate], float]:
    if any(len(cube) > (3 if angle == math.pi else 2) for cube in cubes):
        return _phase_polynomial(cubes, angle)
    gates = []
    for cube in filter(None, cubes):
        *controls, last = wires = tuple(literal >> 1 for literal in cube)
        if angle != math.pi:
            core = [Gate("cp", wires, angle)] if controls else phase_gates(last, angle / math.pi)
        elif lowering.exact_toffolis and controls:
            core = [Gate("h", (last,)), Gate("c" * len(controls) + "x", wires), Gate("h", (last,))]
        else:
            core = [Gate("c" * len(controls) + "z", wires)]
        gates += _cube_gates(cube, core)
    return gates, angle * (cubes.count(()) % 2)


def middle_gates(netlist: Sandwich, middle: Middle, lowering: Lowering) -> tuple[list[Gate], float]:
    """The gates, and the global phase that goes with them."""
    if not middle.outputs:
        control = (2 * netlist.inputs,) * middle.controlled
        return _phase([control + cube for cube in netlist.marks[0]], middle.angle, lowering)
    gates = []
    for output, mark in enumerate(netlist.marks, netlist.inputs):
        if any(len(cube) > 2 for cube in mark):
            turn = [Gate("h", (output,))]
            gates += turn + _phase_polynomial([(*cube, 2 * output) for cube in mark], math.pi)[0] + turn
            continue
        for cube in mark:
            gates += _cube_gates(cube, [Gate("c" * len(cube) + "x", (*(x >> 1 for x in cube), output))])
    return gates, 0.0


def _finish(gates: Iterable[Gate], gate_set: str) -> list[Gate]:
    if gate_set == "clifford+t":
        gates = expand(gates, keep=("cz", "and_store"))
    return cancel_neighbours(gates)


def lower(
    netlist: Sandwich, middle: Middle, lowering: Lowering
) -> tuple[list[Gate], list[Gate], list[Gate], float]:
    """Compute, middle, uncompute and the global phase, for a netlist with no negated operand."""
    gate_set = lowering.gate_set
    steps = (gate for step in netlist.compute for gate in step_gates(step, lowering))
    compute = _finish(steps, gate_set)
    uncompute = [gate.inverse() for gate in reversed(compute)]
    centre, phase = middle_gates(netlist, middle, lowering)
    if gate_set == "clifford+t" and lowering.erases:
        compute, uncompute = (list(expand(half, keep=("cz",))) for half in (compute, uncompute))
    return compute, _finish(centre, gate_set), uncompute, phase
