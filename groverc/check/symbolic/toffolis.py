"""Exact Toffolis that are spelled out in Clifford+T. Read whole, they leave no phases to add up."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.check.simulation.operations import Operation, Unitary, matrix_of
from groverc.circuit.gates import Gate, expand

_SPELLING = tuple(expand([Gate("ccx", (0, 1, 2))]))
TOFFOLI_LENGTH = len(_SPELLING)
_ROUNDING = 1e-15


def _is(operation: Operation, gate: Gate, qubits: Sequence[int]) -> bool:
    if operation.qubits != tuple(qubits[q] for q in gate.qubits):
        return False
    if not isinstance(operation, Unitary):
        return operation.name == gate.name
    matrix = matrix_of(gate)
    assert matrix is not None
    return all(abs(a - b) < _ROUNDING for a, b in zip(operation.matrix, matrix, strict=True))


def toffoli_at(operations: Sequence[Operation], position: int) -> tuple[int, ...] | None:
    """The controls and the target, if the gate table's definition of `ccx` starts here."""
    if position + TOFFOLI_LENGTH > len(operations) or operations[position + 1].name != _SPELLING[1].name:
        return None
    # It ends with a CX between the controls, and an `h` on the target.
    qubits = operations[position + TOFFOLI_LENGTH - 2].qubits + operations[position].qubits
    if len(qubits) != 3 or len(set(qubits)) != 3:
        return None
    matches = (_is(operations[position + i], gate, qubits) for i, gate in enumerate(_SPELLING))
    return qubits if all(matches) else None
