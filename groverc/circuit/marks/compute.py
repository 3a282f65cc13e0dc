"""An XOR of cubes of any length onto a wire, with one clean wire to start from.

Once the AND of two literals is on a wire, their own wires have known values wherever that AND is true. So
they serve as clean wires for whatever is then multiplied by it (Khattar and Gidney, arXiv:2407.17966).

A clean wire is given as a literal that is false. After a value is XORed in, that literal is the value.
"""

from __future__ import annotations

from collections.abc import Sequence

from groverc.circuit.flips import cheapest_flip
from groverc.circuit.gates import Gate
from groverc.circuit.marks.cubes import factored
from groverc.circuit.marks.piece import Piece, joined, negations, on_cube, on_wires, wires_of
from groverc.circuit.netlist import Cube


def flip(cube: Cube, target: int, *, exact: bool = False) -> Piece:
    """XOR up to three literals' AND into a literal's wire, with a relative phase unless it is `exact`."""
    qubits = (*wires_of(cube), target >> 1)
    if len(cube) < 3:
        return on_cube(cube, [Gate(("x", "cx", "ccx" if exact else "rccx")[len(cube)], qubits)])
    assert not exact
    found = cheapest_flip(1 << 7, 3)
    return negations(cube).around(Piece(on_wires(found.gates, qubits), spelled_out=found.toffolis))


def compute(cubes: Sequence[Cube], target: int, clean: int, *, exact: bool = False) -> Piece:
    """XOR the cubes into the target. This leaves garbage on the clean wire and on the cubes' own wires."""
    piece = Piece()
    joins: list[Piece] = []
    while cubes:
        short, groups = factored(cubes, 2)
        piece += joined(flip(cube, target, exact=exact) for cube in short)
        cubes = []
        for group in groups:
            pair, rest = group
            value, spare = (literal ^ 1 for literal in pair)
            prepare = flip(pair, clean, exact=exact)
            is_linear = all(len(cube) < 2 for cube in rest)
            factors = rest if is_linear else [(value,)]
            join = joined(flip((clean, *factor), target, exact=exact) for factor in factors)
            if group is not groups[-1]:
                if not is_linear:
                    prepare += compute(rest, value, spare, exact=exact)
                piece += prepare.around(join)
            else:
                # Nothing reads the wires after the largest group, so it need not be undone.
                piece += prepare
                joins.append(join)
                cubes, target, clean = [] if is_linear else rest, value, spare
    return joined([piece, *reversed(joins)])
