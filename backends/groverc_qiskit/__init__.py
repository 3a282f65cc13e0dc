"""The Qiskit backend."""

from __future__ import annotations

from collections import Counter
from typing import Any

from groverc.circuit.program import Call, Program
from groverc.plugin import Device
from groverc.plugin.blocks import blocks_with, check_size, is_measurement, unrolled_size
from groverc.plugin.python import RUN_LIMIT, PythonBackend
from groverc.plugin.sdk import comes_from, import_sdk, sdk_errors
from groverc_qiskit.module import APPEND_LIMIT, QiskitModule

__all__ = ["QiskitBackend"]

_QASM2_GATES = ["x", "z", "h", "s", "sdg", "t", "tdg", "ry", "u", "cx", "cz", "ccx"]


class QiskitBackend(PythonBackend):
    simulator = "Aer"
    module = QiskitModule
    package = "qiskit"
    bytes_per_amplitude = 16
    gate_seconds = 1e-6

    def build(self, program: Program) -> Any:
        # A block that measures cannot be a gate, so each repeat of it is a copy.
        measuring = blocks_with(program.body, is_measurement)
        calls = (step for block in measuring for step in block.steps if isinstance(step, Call))
        copied = (call for call in calls if call.block in measuring and 1 < call.times <= APPEND_LIMIT)
        size = sum(call.times * unrolled_size(call.block) for call in copied)
        check_size(size, RUN_LIMIT, "building the Qiskit circuit", "use fewer iterations, or --optimize cx")
        return super().build(program)

    def sample(self, program: Program, shots: int, seed: int) -> dict[int, int]:
        simulator = import_sdk("qiskit_aer", "qiskit").AerSimulator(method="statevector", seed_simulator=seed)
        qiskit = import_sdk("qiskit", "qiskit")
        circuit = qiskit.transpile(self.build(program), simulator, optimization_level=0)
        counts: Counter[int] = Counter()
        for key, count in simulator.run(circuit, shots=shots).result().get_counts().items():
            counts[int(key.split()[-1], 2)] += count
        return counts

    def to_qasm(self, circuit: Any) -> str | None:
        if not comes_from(circuit, "qiskit"):
            return None
        qiskit = import_sdk("qiskit", "qiskit")
        with sdk_errors("reading the Qiskit circuit"):
            decomposed = qiskit.transpile(
                circuit, basis_gates=_QASM2_GATES, optimization_level=0, qubits_initially_zero=False
            )
            return str(import_sdk("qiskit.qasm2", "qiskit").dumps(decomposed))

    def knows(self, device: Any) -> bool:
        if isinstance(device, str):
            return device.startswith(("fake_", "ibm_"))
        return comes_from(device, "qiskit")

    def device(self, device: Any) -> Device:
        from groverc_qiskit.device import open_device

        return open_device(self, device)
