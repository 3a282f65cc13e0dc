"""Stretches of gates that keep their global phase and their Toffoli count as they are put together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from groverc.circuit.gates import GATES, Gate, expand
from groverc.circuit.netlist import Cube


@cache
def _cx_in(name: str) -> int:
    return sum(part.name == "cx" for part in expand([Gate(name, tuple(range(GATES[name].arity)))]))


@dataclass
class Piece:
    gates: list[Gate] = field(default_factory=list)
    phase: float = 0.0
    """The piece is exp(i phase) times its gates."""
    spelled_out: int = 0
    """The Toffolis that its one- and two-qubit gates stand for."""

    @property
    def cx(self) -> int:
        return sum(_cx_in(gate.name) for gate in self.gates)

    @property
    def toffolis(self) -> int:
        return self.spelled_out + sum(len(gate.qubits) == 3 for gate in self.gates)

    def __iadd__(self, other: Piece) -> Piece:
        self.gates += other.gates
        self.phase += other.phase
        self.spelled_out += other.spelled_out
        return self

    def inverse(self) -> Piece:
        return Piece([gate.inverse() for gate in reversed(self.gates)], -self.phase, self.spelled_out)

    def around(self, inner: Piece) -> Piece:
        """This piece, the inner one, and this one undone, which cancels its relative phases."""
        return joined([self, inner, self.inverse()])


def joined(pieces: Iterable[Piece]) -> Piece:
    whole = Piece()
    for piece in pieces:
        whole += piece
    return whole


def cheapest(*pieces: Piece) -> Piece:
    return min(pieces, key=lambda piece: piece.cx)


def negations(cube: Cube) -> Piece:
    """NOTs that leave all the cube's wires at 1 where it is true."""
    return Piece([Gate("x", (literal >> 1,)) for literal in cube if literal & 1])


def on_cube(cube: Cube, gates: list[Gate]) -> Piece:
    """Gates whose controls are the cube's wires, made to act where the cube is true."""
    flips = negations(cube).gates
    return Piece(flips + gates + flips)


def wires_of(cube: Cube) -> tuple[int, ...]:
    return tuple(literal >> 1 for literal in cube)


def on_wires(gates: Iterable[Gate], wires: Sequence[int]) -> list[Gate]:
    """Gates on the qubits 0, 1, …, moved to these wires."""
    return [gate._replace(qubits=tuple(wires[q] for q in gate.qubits)) for gate in gates]
