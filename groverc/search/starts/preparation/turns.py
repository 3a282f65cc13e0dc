"""Rotations about Y under controls. A qubit "at angle a" is in the state ry(a)|0⟩: 0 at 0, and 1 at pi."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, cheapest, joined, negations, on_cube, wires_of
from groverc.circuit.marks.rotations import controlled_rz
from groverc.circuit.netlist import Cube
from groverc.truth import set_bits

_MOST_SELECTS = 6
"""A multiplexer takes 2^n - 1 CX for n controls."""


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


def turn_if_both(first: int, second: int, target: int, angle: float) -> Piece:
    """Takes the target from 0 to the angle where both literals are true, for 3 CX.

    Where the first is false, nothing changes. Where only the second is false, the target must be 0.
    At the angle pi it is Margolus's Toffoli gate, which also takes 1 to 0.
    """
    # The first literal reflects the target, about an axis that the second one chooses.
    axis = [*ry(target, math.pi / 2 - angle / 4), Gate("cx", (second >> 1, target))]
    axis += ry(target, angle / 4)
    return negations((first, second)).around(Piece(axis).around(Piece([Gate("cx", (first >> 1, target))])))


def covering(codes: Collection[int], others: Collection[int]) -> Iterator[Cube]:
    """Short cubes, of which exactly one is true for each of the codes, and none for the others."""
    left, avoided = sorted(codes), list(others)
    while left:
        code, mask = left[-1], 0
        differences = [code ^ other for other in avoided]
        while differences:
            counts = Counter(qubit for difference in differences for qubit in set_bits(difference))
            mask |= 1 << max(counts, key=counts.__getitem__)
            differences = [difference for difference in differences if not difference & mask]
        yield cube_of(code, mask)
        avoided += [other for other in left if not (code ^ other) & mask]
        left = [other for other in left if (code ^ other) & mask]


def steer(target: int, angles: Mapping[int, float]) -> Piece:
    """Take a target at 0 to the angle given for each code of the other qubits. No other code occurs."""
    usual = Counter(angles.values()).most_common(1)[0][0]
    piece = Piece(from_zero(target, usual))
    for angle in sorted(set(angles.values()) - {usual}):
        codes = {code for code in angles if angles[code] == angle}
        piece += joined(
            turn_if(cube, target, usual, angle) for cube in covering(codes, angles.keys() - codes)
        )
    selects = _deciding(angles, min(_MOST_SELECTS, piece.cx.bit_length() - 1)) if piece.cx > 1 else None
    if selects is None:
        return piece
    table = [usual] * (1 << len(selects))
    for code, angle in angles.items():
        table[sum((code >> qubit & 1) << i for i, qubit in enumerate(selects))] = angle
    return cheapest(piece, Piece(_multiplexed(target, selects, table)))


def _deciding(angles: Mapping[int, float], most: int) -> list[int] | None:
    """A few qubits whose values decide the angle, if dropping the others in turn leaves so few."""
    everything = (1 << max(angles).bit_length()) - 1
    found = []
    for order in (list(set_bits(everything)), list(set_bits(everything))[::-1]):
        mask = everything
        for qubit in order:
            fewer, seen = mask ^ 1 << qubit, dict[int, float]()
            if all(seen.setdefault(code & fewer, angle) == angle for code, angle in angles.items()):
                mask = fewer
        found.append(list(set_bits(mask)))
    best = min(found, key=len)
    return best if len(best) <= most else None


def _multiplexed(target: int, selects: Sequence[int], table: Sequence[float]) -> list[Gate]:
    """From 0 to the table's angle: a rotation at each parity of the selects, in Gray code order."""
    # The walk ends at the last select alone. Where that is 1, the target has been flipped once more.
    half = len(table) // 2
    wanted = [*table[:half], *(angle - math.pi for angle in table[half:])]
    gates: list[Gate] = []
    for step in range(len(table)):
        if step:
            gates.append(Gate("cx", (selects[(step & -step).bit_length() - 1], target)))
        parity = step ^ step >> 1 ^ half
        signed = (-angle if (i & parity).bit_count() & 1 else angle for i, angle in enumerate(wanted))
        gates += ry(target, math.fsum(signed) / len(table))
    return gates
