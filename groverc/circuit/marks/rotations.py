"""Phases with no ancilla at all, clean or borrowed. They need rotations as fine as the angle over 2^n."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from groverc.circuit.gates import Gate
from groverc.circuit.marks.compute import compute, flip
from groverc.circuit.marks.cubes import support, table_of
from groverc.circuit.marks.piece import Piece, joined, negations, on_wires, wires_of
from groverc.circuit.netlist import Cube
from groverc.circuit.walsh import diagonal, phase_gates, spectrum, walk

Diagonal = Callable[[int, int, float], list[Gate]]
"""A function with the arguments and the effect of `walsh.diagonal`."""
_HEAD = 3
"""The literals of a cube that are ANDed first, so that their wires can serve the others as clean ones."""
_GRADIENT_FROM = 8
"""For a shorter cube, taking off one literal at a time is cheaper."""


def walked(cubes: Sequence[Cube], output: int | None, angle: float, network: Diagonal = diagonal) -> Piece:
    """Mark any XOR of cubes through its Walsh spectrum, in up to 2^n CX for n wires."""
    if output is not None:
        signs = walked([(*cube, 2 * output) for cube in cubes], None, angle, network)
        return Piece([Gate("h", (output,))]).around(signs)
    wires = support(cubes)
    table = table_of(cubes, wires)
    gates = on_wires(network(table, len(wires), angle / math.pi), wires)
    # As for a step, the longest AND counts, and the others are hidden in the rotations.
    return Piece(gates, angle * (table & 1), max([0, *(len(cube) - 2 for cube in cubes)]))


def _walked_rz(cube: Cube, target: int, angle: float) -> Piece:
    weights = spectrum(1 << (1 << len(cube)) - 1, len(cube))
    gates = walk({parity: x * angle / math.pi for parity, x in weights.items()}, len(cube), closed=True)
    return negations(cube).around(Piece(on_wires(gates, (*wires_of(cube), target))))


def controlled_rz(cube: Cube, target: int, angle: float) -> Piece:
    """Where the cube is true, the phase angle/2 if the target wire is 1 and -angle/2 if it is 0.

    Two half turns cancel unless the head of the cube has flipped the target between them.
    """
    if len(cube) <= _HEAD:
        return _walked_rz(cube, target, angle)
    cut = min(_HEAD, len(cube) - 2)
    head, tail = cube[:cut], cube[cut:]
    prepare = Piece()
    if len(tail) > _HEAD:
        value = head[0] ^ 1
        prepare, tail = compute([tail[:-2]], value, head[1] ^ 1), (value, *tail[-2:])
    half = prepare.around(_walked_rz(tail, target, angle / 2))
    return joined([half, flip(head, 2 * target).around(half.inverse())])


def _peeled(cube: Cube, angle: float) -> Piece:
    """For positive literals. A rotation of the last leaves half the angle for the cube of the others."""
    if len(cube) <= _HEAD + 1:
        return walked([cube], None, angle)
    return joined([_peeled(cube[:-1], angle / 2), controlled_rz(cube[:-1], cube[-1] >> 1, angle)])


def _ripple(bits: Cube, clean: Sequence[int], control: Cube) -> Piece:
    """Add the control to a number, lowest bit first, with a clean wire for all but two of its bits."""
    carries: list[Cube] = [(), bits[:1], *((wire,) for wire in clean)]
    makes = [flip((*carries[j - 1], bits[j - 1]), carries[j][0]) for j in range(2, len(bits))]
    piece = joined(makes)
    for j in reversed(range(len(bits))):
        piece += flip(control + carries[j], bits[j])
        if j >= 2:
            piece += makes[j - 2].inverse()
    return piece


def _increment(bits: Cube, clean: Sequence[int]) -> Piece:
    """Add 1 with three clean wires, which come back as they were even if they were not clean.

    The high half changes only where the low half is all ones, so the low half holds its carries.
    """
    if len(bits) <= len(clean) + 2:
        return _ripple(bits, clean, ())
    carry, value, spare = clean
    cut = max(2, (len(bits) - 3) // 2)
    low, high = bits[:cut], bits[cut:]
    make = flip(low, carry) if cut <= _HEAD else compute([low], value, spare).around(flip((value,), carry))
    upper = _ripple(high, [value, spare, *(literal ^ 1 for literal in low)], (carry,))
    return joined([make.around(upper), _increment(low, clean)])


def _by_gradient(cube: Cube, angle: float) -> Piece:
    """For positive literals, in a number of gates that is linear in theirs.

    Read the tail as a number r of m bits. Then r - (r + 1 mod 2^m) is -1, plus 2^m if r is all ones; and a
    phase in proportion to r takes one rotation a bit. It is applied only where the head is true, so that
    elsewhere the increment, which takes the head's wires for clean ones, simply cancels with its inverse.
    """
    head, bits = cube[:_HEAD], cube[_HEAD:]
    unit = math.ldexp(angle, -len(bits))
    slope = Piece()
    for j, wire in enumerate(wires_of(bits)):
        slope += Piece(phase_gates(wire, math.ldexp(angle / math.pi, j - len(bits) - 1)))
    complement = joined(flip(bits[:1], bit) for bit in bits[1:]).around(flip(head, bits[0]))
    gradient = joined([slope, complement.around(slope.inverse())])
    increment = _increment(bits, [literal ^ 1 for literal in head])
    return joined([gradient, increment.around(gradient.inverse()), walked([head], None, unit)])


def cube_phase(cube: Cube, angle: float) -> Piece:
    """The phase where one cube is true, on the cube's own wires."""
    positive = tuple(literal & ~1 for literal in cube)
    way = _peeled if len(cube) < _GRADIENT_FROM else _by_gradient
    return negations(cube).around(way(positive, angle))
