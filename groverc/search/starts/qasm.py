"""A start state from OpenQASM. Its global phase, which no search can see, is lost."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from typing import Any

from groverc.check.qasm.reader import QasmCircuit
from groverc.check.qasm.syntax import Source
from groverc.check.simulation.matrices import HADAMARD, PAULI_X, Matrix, phase_matrix
from groverc.check.simulation.operations import Unitary
from groverc.circuit.gates import Gate
from groverc.errors import GrovercError, Place

# In each row, a name's position is its number of controls.
_NAMED = {
    ("x", "cx", "ccx"): PAULI_X,
    ("z", "cz", "ccz"): phase_matrix(math.pi),
    ("h",): HADAMARD,
    ("s",): phase_matrix(math.pi / 2),
    ("sdg",): phase_matrix(-math.pi / 2),
    ("t",): phase_matrix(math.pi / 4),
    ("tdg",): phase_matrix(-math.pi / 4),
}
_TINY = 1e-12


def qasm_gates(text: str, bits: int) -> tuple[Gate, ...]:
    circuit = QasmCircuit(Source(text, "<start>"))
    if len(circuit.names) > bits:
        raise GrovercError(f"the start circuit has {len(circuit.names)} qubits, and the inputs are {bits}")
    steps = zip(circuit.operations, circuit.places, strict=True)
    gates = (gate for operation, place in steps for gate in _lowered(operation, place))
    return tuple(gate for gate in gates if gate.name not in ("p", "ry") or abs(gate.angle) > _TINY)


def _lowered(operation: Any, place: Place) -> Iterator[Gate]:
    if not isinstance(operation, Unitary):
        raise GrovercError(
            "a start circuit is undone in every iteration, so it cannot measure or reset", place
        )
    *controls, target = qubits = operation.qubits
    for names, matrix in _NAMED.items():
        pairs = zip(matrix, operation.matrix, strict=True)
        if len(controls) < len(names) and all(abs(a - b) < _TINY for a, b in pairs):
            yield Gate(names[len(controls)], qubits)
            return
    if len(controls) > 1:
        hint = "decompose it into gates on one or two qubits"
        raise GrovercError(
            f"a start circuit cannot have `{operation.name}` with {len(controls)} controls", place, hint
        )

    def turn(name: str, angle: float) -> Gate:
        return Gate(name, (target,), angle)

    phase, after, tilt, before = _euler_angles(operation.matrix)
    if not controls:
        yield from (turn("p", before), turn("ry", tilt), turn("p", after))
        return
    # The three stretches cancel unless the flips between them act.
    flip = Gate("cx", qubits)
    yield from (turn("p", (before - after) / 2), flip)
    yield from (turn("p", -(before + after) / 2), turn("ry", -tilt / 2), flip)
    yield from (turn("ry", tilt / 2), turn("p", after), Gate("p", (controls[0],), phase))


def _euler_angles(matrix: Matrix) -> tuple[float, float, float, float]:
    """The matrix as exp(i phase) Rz(after) Ry(tilt) Rz(before)."""
    a, b, c, d = matrix
    phase = cmath.phase(a * d - b * c) / 2
    half_sum, half_gap = (cmath.phase(entry * cmath.rect(1, -phase)) if entry else 0 for entry in (d, c))
    return phase, half_sum + half_gap, 2 * math.atan2(abs(c), abs(a)), half_sum - half_gap
