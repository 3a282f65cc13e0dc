"""From a sandwich to final gates."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from groverc import truth
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.gates import Gate, expand
from groverc.circuit.marks.cubes import support
from groverc.circuit.marks.marker import Marker
from groverc.circuit.marks.piece import Piece
from groverc.circuit.marks.rotations import walked
from groverc.circuit.netlist import COPY, Sandwich, Step
from groverc.circuit.peephole import cancel_neighbours
from groverc.circuit.side_by_side import shallow_diagonal, steps_side_by_side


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
    walsh_wires: int = truth.MAX_VARIABLES
    """The most wires whose marks may become one truth table, and that a walk through its Walsh spectrum."""
    side_by_side: bool = False
    """Whether steps and marks, which must be of few wires, become shallow networks of rotations."""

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
    gates: list[Gate] = []
    # The few distinct gates of a flip each come several times.
    placed: dict[Gate, list[Gate]] = {}
    for gate in cheapest_flip(table, len(operands)).gates:
        if gate not in placed:
            name, qubits, angle = gate
            if len(qubits) == 1:
                placed[gate] = [Gate(name, (target,), angle)]
            else:
                placed[gate] = [Gate(name, (literal >> 1, target)) for literal in operands[qubits[0]]]
        gates += placed[gate]
    return gates


class MiddleGates(NamedTuple):
    gates: list[Gate]
    phase: float
    """The global phase that goes with them."""
    toffolis: int


def _untouched(netlist: Sandwich, middle: Middle) -> list[int]:
    """The ancillas that neither `compute` nor a mark uses, so that they are clean in the middle."""
    used = {step.target for step in netlist.compute}.union(*map(support, netlist.marks))
    return [wire for wire in range(netlist.inputs + middle.qubits, netlist.width) if wire not in used]


def middle_gates(netlist: Sandwich, middle: Middle, lowering: Lowering) -> MiddleGates:
    """Cubes may have any length. Long ones use the ancillas that are clean, or else borrow idle wires.

    Rotations are needed for a cube on every wire, and for a phase other than a sign with no clean ancilla.
    """
    walsh_wires = lowering.walsh_wires if lowering.gate_set == "native" and not lowering.erases else 0
    control = (2 * netlist.inputs,) * middle.controlled
    piece = Piece()
    for index, mark in enumerate(netlist.marks):
        output = netlist.inputs + index if middle.outputs else None
        cubes = [control + cube for cube in mark]
        if lowering.side_by_side:
            piece += walked(cubes, output, middle.angle, shallow_diagonal)
            continue
        marker = Marker(netlist.width, output, middle.angle, lowering.exact_toffolis, walsh_wires)
        clean = [] if marker.is_short(cubes) else _untouched(netlist, middle)
        piece += marker.mark(cubes, [2 * wire for wire in clean])
    return MiddleGates(piece.gates, piece.phase, piece.toffolis)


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
    compute = _finish(steps_side_by_side(netlist.compute) if lowering.side_by_side else steps, gate_set)
    uncompute = [gate.inverse() for gate in reversed(compute)]
    centre, phase, _ = middle_gates(netlist, middle, lowering)
    if gate_set == "clifford+t" and lowering.erases:
        compute, uncompute = (list(expand(half, keep=("cz",))) for half in (compute, uncompute))
    return compute, _finish(centre, gate_set), uncompute, phase
