"""Gates that take |0…0⟩ to equal amplitudes on a space."""

from __future__ import annotations

from typing import NamedTuple

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, joined
from groverc.circuit.peephole import cancel_neighbours
from groverc.search.starts.preparation.affine import even_solutions
from groverc.search.starts.preparation.arrangement import even_arrangements
from groverc.search.starts.preparation.turns import each, moved
from groverc.search.starts.preparation.values import below, even_values
from groverc.search.starts.preparation.weight import even_weight
from groverc.search.starts.spaces import Affine, Arrangement, FixedWeight, Space, Values

_MOST_ANCILLAS = 2


class Preparation(NamedTuple):
    gates: tuple[Gate, ...]
    ancillas: int = 0
    """They start and end at 0."""
    toffolis: int = 0


def prepare(space: Space, first_ancilla: int, most_ancillas: int | None = None) -> Preparation:
    """Real, positive amplitudes. No space needs an ancilla, but up to two make wide arrangements cheaper."""
    if isinstance(space, Values) and space.intervals == ((0, space.size),):
        return Preparation(tuple(moved(Piece(below(0, space.size)), space.qubits).gates))
    room = _MOST_ANCILLAS if most_ancillas is None else min(most_ancillas, _MOST_ANCILLAS)
    ancillas = tuple(range(first_ancilla, first_ancilla + room))
    piece = _piece(space, ancillas)
    used = {qubit for gate in piece.gates for qubit in gate.qubits}.difference(space.qubits)
    return Preparation(tuple(cancel_neighbours(piece.gates)), len(used), piece.toffolis)


def _piece(space: Space, ancillas: tuple[int, ...]) -> Piece:
    if isinstance(space, Values):
        return moved(even_values(space.intervals), space.qubits)
    if isinstance(space, Arrangement):
        count, width = len(space.registers), len(space.registers[0])
        return moved(even_arrangements(count, width, space.intervals, len(ancillas)), space.qubits + ancillas)
    if isinstance(space, FixedWeight):
        piece = moved(even_weight(len(space.qubits), space.ones), space.qubits)
        return joined([piece, each("x", sum(1 << qubit for qubit in space.negated))])
    assert isinstance(space, Affine)
    return even_solutions(space)
