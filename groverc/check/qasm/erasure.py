"""Measured uncomputation in a file, turned into gates that hold for either outcome.

`h t; measure t` leaves the sign (-1)^t if the outcome is 1. Signs applied under that outcome undo it exactly
if they add up to the old value of t. So `if (c) cz a, b` becomes `ccx a, b, t`, and t must end as 0.
"""

from __future__ import annotations

from dataclasses import dataclass

from groverc.check.simulation.matrices import HADAMARD, PAULI_X, PAULI_Z
from groverc.check.simulation.operations import CLEAN, Operation, Unitary
from groverc.circuit.gates import Gate
from groverc.errors import GrovercError, Place

Bit = tuple[str, int]
_HINT = "an oracle may measure only to uncompute: `h t; measure t -> c; if (c==1) cz a,b; reset t;`"


@dataclass
class _Measurement:
    bit: Bit
    place: Place
    is_cleared: bool = False


class Recorder:
    """Collects operations and their places."""

    def __init__(self) -> None:
        self._entries: list[tuple[Operation, Place] | None] = []
        self._latest: dict[int, int] = {}
        self._unsettled: dict[int, _Measurement] = {}

    def _append(self, operation: Operation, place: Place) -> None:
        self._latest.update(dict.fromkeys(operation.qubits, len(self._entries)))
        self._entries.append((operation, place))

    def _settle(self, qubit: int) -> None:
        if measurement := self._unsettled.pop(qubit, None):
            if not measurement.is_cleared:
                message = "cannot reason about `measure`: its qubit is not put back to 0"
                raise GrovercError(message, measurement.place, _HINT)
            self._append(Gate(CLEAN, (qubit,)), measurement.place)

    def gate(self, gate: Unitary, place: Place) -> None:
        for qubit in gate.qubits:
            self._settle(qubit)
        self._append(gate, place)

    def measure(self, qubit: int, bit: Bit, place: Place) -> None:
        for other in [q for q, each in self._unsettled.items() if each.bit == bit or q == qubit]:
            self._settle(other)
        entry = self._entries[self._latest[qubit]] if qubit in self._latest else None
        if entry is None or entry[0][1:] != ((qubit,), HADAMARD):
            raise GrovercError("cannot reason about `measure` here", place, _HINT)
        self._entries[self._latest.pop(qubit)] = None
        self._unsettled[qubit] = _Measurement(bit, place)

    def reset(self, qubit: int, place: Place) -> None:
        if qubit in self._unsettled:
            self._unsettled[qubit].is_cleared = True
        else:
            self._append(Gate(CLEAN, (qubit,)), place)

    def conditional(self, bit: Bit, gate: Unitary, place: Place) -> None:
        target = next((qubit for qubit, each in self._unsettled.items() if each.bit == bit), None)
        if target is not None:
            measurement = self._unsettled[target]
            if gate.qubits == (target,) and gate.matrix == PAULI_X and not measurement.is_cleared:
                measurement.is_cleared = True
                return
            if target not in gate.qubits and gate.matrix == PAULI_Z:
                for qubit in gate.qubits:
                    self._settle(qubit)
                self._append(Unitary(gate.name, (*gate.qubits, target), PAULI_X), place)
                return
        raise GrovercError(f"cannot reason about `{gate.name}` under this condition", place, _HINT)

    def finish(self) -> tuple[list[Operation], list[Place]]:
        for qubit in list(self._unsettled):
            self._settle(qubit)
        entries = [entry for entry in self._entries if entry]
        return [operation for operation, _ in entries], [place for _, place in entries]
