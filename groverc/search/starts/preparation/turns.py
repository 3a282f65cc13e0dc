"""Rotations about Y under controls. A qubit "at angle a" is in the state ry(a)|0⟩: 0 at 0, and 1 at pi."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, negations, on_cube, on_wires, wires_of
from groverc.circuit.marks.rotations import controlled_rz
from groverc.circuit.netlist import Cube
from groverc.truth import set_bits


def moved(piece: Piece, wires: Sequence[int]) -> Piece:
    """A piece on the qubits 0, 1, …, moved to these wires."""
    return replace(piece, gates=on_wires(piece.gates, wires))


def each(name: str, code: int) -> Piece:
    """A one-qubit gate on every qubit that is set in the code."""
    return Piece([Gate(name, (qubit,)) for qubit in set_bits(code)])


def fan_out(control: int, code: int) -> Piece:
    return Piece([Gate("cx", (control, qubit)) for qubit in set_bits(code)])


def cube_of(code: int, mask: int) -> Cube:
    """True where the qubits of the mask are as in the code."""
    return tuple(2 * qubit + (~code >> qubit & 1) for qubit in set_bits(mask))


def angle_of(zeros: int, ones: int) -> float:
    """The angle at which the chances of 0 and 1 are in this ratio."""
    total = zeros + ones
    return 2 * math.atan2(math.sqrt(ones / total), math.sqrt(zeros / total))


def ry(target: int, angle: float) -> list[Gate]:
    return [Gate("ry", (target,), angle)] if angle else []


def from_zero(target: int, angle: float) -> list[Gate]:
    name = {math.pi: "x", math.pi / 2: "h"}.get(angle)
    return [Gate(name, (target,))] if name else ry(target, angle)


def rotate_if(cube: Cube, target: int, angle: float) -> Piece:
    """A controlled ry, whatever the target's state, in a number of CX that is linear in the controls."""
    if not cube:
        return Piece(ry(target, angle))
    to_z = Piece([Gate("sdg", (target,)), Gate("h", (target,))])
    return to_z.around(controlled_rz(cube, target, angle))


def turn_if(cube: Cube, target: int, before: float, after: float) -> Piece:
    """For a target that is at `before` wherever the cube is true. Under one control, a reflection does it."""
    if len(cube) != 1:
        return rotate_if(cube, target, after - before)
    tilt = Piece(ry(target, (math.pi - before - after) / 2))
    return tilt.around(on_cube(cube, [Gate("cx", (*wires_of(cube), target))]))


def raise_if(cube: Cube, target: int) -> Piece:
    """Flip a target that is 0 wherever the cube is true. A half turn does that with no other qubit."""
    piece = turn_if(cube, target, 0, math.pi)
    piece.spelled_out += max(len(cube) - 1 - piece.toffolis, 0)
    return piece


def turn_if_both(first: int, second: int, target: int, angle: float) -> Piece:
    """Takes the target from 0 to the angle where both literals are true, for 3 CX.

    Where the first is false, nothing changes. Where only the second is false, the target must be 0.
    At the angle pi it is Margolus's Toffoli gate, which also takes 1 to 0.
    """
    # The first literal reflects the target, about an axis that the second one chooses.
    axis = [*ry(target, math.pi / 2 - angle / 4), Gate("cx", (second >> 1, target))]
    axis += ry(target, angle / 4)
    return negations((first, second)).around(Piece(axis).around(Piece([Gate("cx", (first >> 1, target))])))
