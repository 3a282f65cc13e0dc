"""The Amazon Braket backend. It uses the SDK's local simulator alone, and never opens an AWS session."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from groverc.circuit.program import Program
from groverc.plugin import Backend
from groverc.plugin.blocks import FLAT_LIMIT, check_size, deferred, erased_qubits, flattened, unrolled_size
from groverc.plugin.python import check_shots, check_width
from groverc.plugin.sdk import import_sdk, qubits_that_fit, sdk_errors, sdk_seed
from groverc_braket.dialect import BRAKET
from groverc_qasm.writer import Writer

__all__ = ["BraketBackend"]

READ_LIMIT = 100_000
"""The most gates that go to the SDK, whose reader is slow and holds a syntax tree of them all."""
_BYTES_PER_AMPLITUDE = 64
"""The state, the simulator's working copies, and the probabilities."""
_DEFERRED_NOTE = (
    "Braket's devices in general measure only at the end, so each erasing measurement is written as a "
    "Toffoli gate: the results are the same, but the gate counts are above those reported"
)


class BraketBackend(Backend):
    simulator = "braket_sv"

    def source(self, program: Program, *, flat: bool = False) -> str:
        """Always flat."""
        hint = "Braket's devices take no loops; use fewer iterations, or --target qasm3"
        return self._text(program, FLAT_LIMIT, "writing for Braket", hint)

    def notes(self, program: Program) -> tuple[str, ...]:
        return (_DEFERRED_NOTE,) if erased_qubits(program.body) else ()

    def build(self, program: Program) -> Any:
        text = self._text(program, READ_LIMIT, "a Braket circuit", "use fewer iterations, or take the source")
        circuits = import_sdk("braket.circuits", "braket")
        with sdk_errors("building the Braket circuit"):
            return circuits.Circuit.from_ir(text)

    def max_qubits(self, program: Program | None = None) -> int:
        return qubits_that_fit(_BYTES_PER_AMPLITUDE)

    def run(self, program: Program, shots: int, seed: int | None = None) -> dict[int, int]:
        """The simulator's own shots take no seed, so they are drawn here from its probabilities."""
        import numpy as np

        check_shots(shots)
        check_width(program.width, self.max_qubits(program), self.simulator)
        hint = "use --backend builtin or fewer iterations"
        text = self._text(replace(program, measured=()), READ_LIMIT, f"running on {self.simulator}", hint)
        devices, ir = import_sdk("braket.devices", "braket"), import_sdk("braket.ir.openqasm", "braket")
        if not program.measured:
            return {0: shots}
        # The first qubit that is listed is the highest bit of an index.
        qubits = ", ".join(f"q[{qubit}]" for qubit in reversed(program.measured))
        with sdk_errors(f"the simulation on {self.simulator}"):
            task = ir.Program(source=f"{text}#pragma braket result probability {qubits}\n")
            (chances,) = devices.LocalSimulator(self.simulator).run(task, shots=0).result().values
        counts = np.random.default_rng(sdk_seed(seed)).multinomial(shots, chances / np.sum(chances))
        return {int(code): int(counts[code]) for code in np.flatnonzero(counts)}

    def _text(self, program: Program, limit: int, doing: str, hint: str) -> str:
        notes = (*program.notes, *(f"{note}." for note in self.notes(program)))
        program = replace(deferred(program), notes=notes)
        check_size(unrolled_size(program.body, BRAKET.gates), limit, doing, hint)
        return Writer(flattened(program, BRAKET.gates), BRAKET).text()
