"""Google's virtual machine, a processor of Google's, or any `cirq.Sampler`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from groverc.circuit.program import Program
from groverc.errors import BackendError
from groverc.plugin import Backend, Device, Job, Routed
from groverc.plugin.python import check_shots, check_width
from groverc.plugin.routing import check_fits, check_target, local_job, routed_header
from groverc.plugin.script import routed_module
from groverc.plugin.sdk import count_rows, import_sdk, qubits_that_fit, sdk_errors, sdk_seed
from groverc_cirq.chip import Chip
from groverc_cirq.export import as_qasm
from groverc_cirq.routing import route

_PLACEMENTS, _DRAFT_PLACEMENTS = 6, 2
_MOST_DENSE_QUBITS = 7


def open_device(owner: Backend, device: Any) -> Device:
    cirq = import_sdk("cirq", "cirq")
    with sdk_errors("opening the device"):
        if isinstance(device, str):
            return _virtual_machine(owner, device)
        if hasattr(device, "get_sampler") and hasattr(device, "get_device"):
            device = device.get_sampler()
        if not isinstance(device, cirq.Sampler):
            raise BackendError(f"expected a cirq.Sampler or a processor's name, not {type(device).__name__}")
        return CirqDevice(owner, lambda seed, qubits: device)


def _virtual_machine(owner: Backend, name: str) -> Device:
    engine, np = import_sdk("cirq_google.engine", "cirq"), import_sdk("numpy", "cirq")
    if name not in engine.list_virtual_processors():
        known = ", ".join(engine.list_virtual_processors())
        raise BackendError(f"there is no virtual processor named {name!r}", hint=f"try {known}")

    def sampler(seed: int, qubits: int) -> Any:
        # The same noise either way, but one density matrix serves every shot.
        dense = {"simulator_class": import_sdk("cirq", "cirq").DensityMatrixSimulator, "dtype": np.complex128}
        how = dense if qubits <= _MOST_DENSE_QUBITS else {}
        return engine.create_default_noisy_quantum_virtual_machine(name, seed=seed, **how).get_sampler(name)

    return CirqDevice(owner, sampler)


class CirqDevice(Device):
    targets = ("cirq", "qasm3", "qasm2")

    def __init__(self, owner: Backend, make_sampler: Callable[[int, int], Any]) -> None:
        cirq = import_sdk("cirq", "cirq")
        self._owner, self._make_sampler = owner, make_sampler
        sampler = make_sampler(0, 0)
        processor = getattr(sampler, "processor", None)
        self._dense = isinstance(sampler, cirq.DensityMatrixSimulator)
        if processor is None:
            self._chip = None
            self.name, self.qubits = type(sampler).__name__, None
            self.paid = not isinstance(sampler, cirq.SimulatesSamples)
        else:
            self._chip = Chip(processor.get_device(), processor.get_current_calibration())
            self.name, self.qubits = processor.processor_id, len(self._chip.graph)
            engine = import_sdk("cirq_google.engine", "cirq")
            self.paid = not isinstance(processor, engine.SimulatedLocalProcessor)

    def route(self, program: Program, seed: int | None = None) -> Routed:
        return self._route(program, seed, _PLACEMENTS)

    def draft(self, program: Program) -> Routed:
        return self._route(program, None, _DRAFT_PLACEMENTS)

    def _route(self, program: Program, seed: int | None, placements: int) -> Routed:
        check_fits(self, program)
        with sdk_errors(f"routing for {self.name}"):
            return route(program, self._owner.build, self._chip, sdk_seed(seed or 0), placements)

    def source(self, routed: Routed, target: str | None = None) -> str:
        target = check_target(self, target)
        if target != "cirq":
            with sdk_errors(f"writing the circuit for {self.name} as {target}"):
                native = self._chip.native if self._chip else None
                return as_qasm(routed.circuit, f"{target[-1]}.0", routed_header(self, routed, "//"), native)
        text = repr(routed.circuit)
        imports = ["import cirq", "import cirq_google"] if "cirq_google." in text else ["import cirq"]
        return routed_module("Cirq", self, routed, [*imports, "", f"circuit = {text}"])

    def submit(self, routed: Routed, shots: int, seed: int | None = None) -> Job:
        check_shots(shots)
        if not self.paid:
            limit = qubits_that_fit(32) // (2 if self._dense else 1)
            check_width(len(routed.circuit.all_qubits()), limit, f"the model {self.name}")

        def counts() -> dict[int, int]:
            with sdk_errors(f"the run on {self.name}"):
                sampler = self._make_sampler(sdk_seed(seed), len(routed.circuit.all_qubits()))
                rows = sampler.run(routed.circuit, repetitions=shots).measurements["result"]
                if rows.shape[1] != (bits := len(routed.program.measured)):
                    raise BackendError(f"{self.name} gave {rows.shape[1]} bits in each shot, not {bits}")
                return count_rows(rows)

        return local_job(routed, shots, counts)
