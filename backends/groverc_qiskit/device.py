"""IBM's devices and their offline models through `SamplerV2`, and any other Qiskit backend or sampler."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from functools import partial
from typing import Any

from groverc.circuit.program import Program
from groverc.errors import BackendError
from groverc.plugin import Backend, Device, Job, Routed
from groverc.plugin.python import check_shots, check_width
from groverc.plugin.routing import check_fits, check_shot_limit, check_target, local_job, routed_header
from groverc.plugin.script import routed_module
from groverc.plugin.sdk import comes_from, import_sdk, sdk_errors, sdk_seed
from groverc_qiskit.export import as_python, as_qasm
from groverc_qiskit.results import backend_counts, sampler_counts
from groverc_qiskit.routing import route

_SEEDS, _DRAFT_SEEDS = 8, 2
_LOCAL_MODULES = ("qiskit.", "qiskit_aer.", "qiskit_ibm_runtime.fake_provider.")
_IBM_SAMPLES = ("qiskit_ibm_runtime", "qiskit_aer")
_ACCOUNT_HINT = (
    "a real device needs an account saved with QiskitRuntimeService.save_account(); "
    "names like fake_torino are offline models and need none"
)


def open_device(owner: Backend, device: Any) -> Device:
    if isinstance(device, str):
        runtime = import_sdk("qiskit_ibm_runtime", "qiskit")
        if device.lower().startswith("fake"):
            return QiskitDevice(owner, _fake_backend(device))
        with sdk_errors("signing in to IBM Quantum", _ACCOUNT_HINT):
            service = runtime.QiskitRuntimeService()
        with sdk_errors(f"looking up the device {device!r}"):
            return QiskitDevice(owner, service.backend(device), service=service)
    if isinstance(device, import_sdk("qiskit.providers", "qiskit").BackendV2):
        return QiskitDevice(owner, device)
    if isinstance(device, import_sdk("qiskit.primitives", "qiskit").BaseSamplerV2):
        return _from_sampler(owner, device)
    raise BackendError(
        f"expected a Qiskit backend, a sampler or a device's name, not {type(device).__name__}"
    )


def _from_sampler(owner: Backend, sampler: Any) -> Device:
    backend = getattr(sampler, "backend", None)  # a method in IBM's samplers, a property in Qiskit's
    backend = backend() if callable(backend) else backend
    if backend is None and comes_from(sampler, "qiskit_aer"):
        backend = getattr(sampler, "_backend", None)  # Aer's takes only this one's gates, and has no getter
    # These two only wrap another vendor's backend, and report zeros for whatever memory it does not give.
    if type(sampler).run is import_sdk("qiskit.primitives", "qiskit").BackendSamplerV2.run:
        options = dict(sampler.options.run_options or {})
        if sampler.options.seed_simulator is not None:
            options["seed_simulator"] = sampler.options.seed_simulator
        return QiskitDevice(owner, backend, options=options)
    if comes_from(sampler, "qiskit_ibm_runtime") and not comes_from(backend, *_IBM_SAMPLES):
        return QiskitDevice(owner, backend)
    return QiskitDevice(owner, backend, sampler)


def _shot_limit(backend: Any) -> int | None:
    """`BackendV2` has no field for it, so each vendor has chosen a place."""
    configuration = backend.configuration() if hasattr(backend, "configuration") else None
    bounds = getattr(backend.options, "validator", {}).get("shots")
    limits = [
        getattr(backend, "max_shots", None),
        getattr(backend, "_max_shots", None),
        getattr(configuration, "max_shots", None),
        bounds[1] if isinstance(bounds, tuple) else None,
    ]
    # IonQ's simulator says 1, since it samples from the probabilities of one run.
    return min((limit for limit in limits if isinstance(limit, int) and limit > 1), default=None)


def _fake_backend(name: str) -> Any:
    provider = import_sdk("qiskit_ibm_runtime.fake_provider", "qiskit")
    models = {
        model.backend_name: model for model in vars(provider).values() if hasattr(model, "backend_name")
    }
    if name not in models:
        close = difflib.get_close_matches(name, models) or sorted(models)
        raise BackendError(f"there is no model named {name!r}", hint=f"try {', '.join(close)}")
    with sdk_errors(f"loading {name}"):
        return models[name]()


class QiskitDevice(Device):
    targets = ("qasm3", "qasm2", "qiskit")

    def __init__(
        self,
        owner: Backend,
        backend: Any,
        sampler: Any = None,
        service: Any = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        """`options` are for the backend's own `run`."""
        subject = sampler if backend is None else backend
        self._from_ibm = service is not None or comes_from(backend, "qiskit_ibm_runtime")
        self._service = service or (getattr(backend, "service", None) if self._from_ibm else None)
        self._owner, self._backend, self._sampler = owner, backend, sampler
        self.name = type(sampler).__name__ if backend is None else backend.name
        self.qubits = None if backend is None else backend.num_qubits
        self.keeps_jobs = self._service is not None
        self.paid = self.keeps_jobs or not type(subject).__module__.startswith(_LOCAL_MODULES)
        self._options = options or {}
        if self.paid and backend is not None and not self._from_ibm:
            with sdk_errors(f"reading the limits of {self.name}"):
                self.max_shots = _shot_limit(backend)

    def route(self, program: Program, seed: int | None = None) -> Routed:
        return self._route(program, seed, _SEEDS)

    def draft(self, program: Program) -> Routed:
        return self._route(program, None, _DRAFT_SEEDS)

    def _route(self, program: Program, seed: int | None, seeds: int) -> Routed:
        check_fits(self, program)
        with sdk_errors(f"routing for {self.name}"):
            target = None if self._backend is None else self._backend.target
            return route(program, self._owner.build, target, sdk_seed(seed or 0), seeds)

    def source(self, routed: Routed, target: str | None = None) -> str:
        target = check_target(self, target)
        with sdk_errors(f"writing the circuit for {self.name} as {target}"):
            if target == "qiskit":
                return routed_module("Qiskit", self, routed, as_python(routed.circuit))
            return as_qasm(routed.circuit, target, routed_header(self, routed, "//"))

    def submit(self, routed: Routed, shots: int, seed: int | None = None) -> Job:
        check_shots(shots)
        check_shot_limit(self, shots)
        if not routed.program.measured:
            return local_job(routed, shots, dict)
        if not self.paid:
            active = {qubit for step in routed.circuit.data for qubit in step.qubits}
            check_width(len(active), self._owner.max_qubits(), f"the model {self.name}")
        with sdk_errors(f"submitting to {self.name}"):
            if self._sampler is not None or self._from_ibm:
                job = (self._sampler or self._ibm_sampler(seed)).run([routed.circuit], shots=shots)
                return self._wrap(job, partial(sampler_counts, bits=len(routed.program.measured)))
            options = self._options | {"shots": shots}
            if not self.paid:
                options.setdefault("seed_simulator", sdk_seed(seed))
            job = self._backend.run([routed.circuit], **options)
            return self._wrap(job, partial(backend_counts, circuit=routed.circuit, shots=shots))

    def job(self, id: str, bits: int | None = None) -> Job:
        if self._service is None:
            return super().job(id, bits)
        with sdk_errors(f"fetching the job {id!r}"):
            return self._wrap(self._service.job(id), partial(sampler_counts, bits=bits))

    def _ibm_sampler(self, seed: int | None) -> Any:
        sampler = import_sdk("qiskit_ibm_runtime", "qiskit").SamplerV2(mode=self._backend)
        if not self.paid:
            sampler.options.simulator.seed_simulator = self._options.get("seed_simulator", sdk_seed(seed))
        return sampler

    def _wrap(self, job: Any, read: Callable[[Any, str], dict[int, int]]) -> Job:
        job_id = str(job.job_id())
        what = f"the job {job_id} on {self.name}"

        def counts() -> dict[int, int]:
            with sdk_errors(what):
                return read(job, what)

        return Job(job_id, counts)
