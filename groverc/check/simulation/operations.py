"""The gates that the checker reads: rows of the gate table, and two more for other people's circuits."""

from __future__ import annotations

from typing import NamedTuple

from groverc.check.simulation.angles import HALF_TURN, TURN, to_radians
from groverc.check.simulation.matrices import HADAMARD, PAULI_X, Matrix, phase_matrix, ry_matrix
from groverc.circuit.gates import Gate

FIXED_PHASES = dict.fromkeys(("z", "cz", "ccz"), HALF_TURN) | {
    "s": TURN // 4,
    "sdg": 3 * TURN // 4,
    "t": TURN // 8,
    "tdg": 7 * TURN // 8,
}
_MATRICES = {"x": PAULI_X, "cx": PAULI_X, "ccx": PAULI_X, "h": HADAMARD}
_MATRICES |= {name: phase_matrix(to_radians(angle)) for name, angle in FIXED_PHASES.items()}

CLEAN = "clean"
"""`Gate(CLEAN, (qubit,))` stands for a measured uncomputation, which is right only if the qubit is 0."""


class Unitary(NamedTuple):
    """A matrix on the last qubit, if all the others are 1."""

    name: str
    """For messages only: modifiers change the matrix and leave the name."""
    qubits: tuple[int, ...]
    matrix: Matrix


Operation = Gate | Unitary


class OutOfReachError(Exception):
    """The gate at this position starts a superposition that the checker cannot follow."""

    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position


def matrix_of(gate: Gate) -> Matrix | None:
    """As in `Unitary`, for the gates that the checker knows by name."""
    if gate.name in ("p", "cp"):
        return phase_matrix(gate.angle)
    return ry_matrix(gate.angle) if gate.name == "ry" else _MATRICES.get(gate.name)
