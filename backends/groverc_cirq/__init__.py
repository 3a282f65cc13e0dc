"""The Cirq backend."""

from __future__ import annotations

from typing import Any

from groverc.circuit.program import Program
from groverc.errors import BackendError
from groverc.plugin import Device
from groverc.plugin.blocks import erased_qubits
from groverc.plugin.python import PythonBackend
from groverc.plugin.sdk import comes_from, count_rows, import_sdk, sdk_errors
from groverc_cirq.module import CirqModule

__all__ = ["CirqBackend"]


class CirqBackend(PythonBackend):
    simulator = "qsim"
    module = CirqModule
    package = "cirq"
    bytes_per_amplitude = 8
    gate_seconds = 2e-4

    def sample(self, program: Program, shots: int, seed: int) -> dict[int, int]:
        if erased_qubits(program.body):  # qsim has no classically controlled gates
            simulator = import_sdk("cirq", "cirq").Simulator(seed=seed)
        else:
            qsim = import_sdk("qsimcirq", "cirq")
            simulator = qsim.QSimSimulator(seed=seed)
        return count_rows(simulator.run(self.build(program), repetitions=shots).measurements["result"])

    def to_qasm(self, circuit: Any) -> str | None:
        if not comes_from(circuit, "cirq"):
            return None
        line = import_sdk("cirq", "cirq").LineQubit
        with sdk_errors("reading the Cirq circuit"):
            qubits = circuit.all_qubits()
            if not all(isinstance(qubit, line) and qubit.x >= 0 for qubit in qubits):
                raise BackendError("this Cirq circuit must be on LineQubits, numbered from 0")
            # Idle qubits keep their place.
            order = line.range(1 + max((qubit.x for qubit in qubits), default=0))
            return str(circuit.to_qasm(precision=17, qubit_order=order))

    def knows(self, device: Any) -> bool:
        if isinstance(device, str):
            return device in ("rainbow", "weber") or device.startswith("willow")
        return comes_from(device, "cirq", "cirq_google")

    def device(self, device: Any) -> Device:
        from groverc_cirq.device import open_device

        return open_device(self, device)
