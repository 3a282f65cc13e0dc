"""Devices: route a program, predict how it will do, submit it, and fetch the counts."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from groverc.circuit.program import Program
from groverc.errors import BackendError


@dataclass(frozen=True)
class Routed:
    """A program in a device's own gates, on its own qubits."""

    program: Program = field(repr=False)
    circuit: Any = field(repr=False)
    """The SDK's object."""
    two_qubit_gates: int
    depth: int
    """Layers of two-qubit gates."""
    fidelity: float | None = None
    """The chance that no error before the final readout spoils a shot. None without calibration data."""
    readout_errors: tuple[float, ...] = ()
    """For each measured bit, the chance that it is misread."""
    places: tuple[tuple[str, str], ...] = ()
    """For each qubit of the program, the device's qubits on which it starts and ends."""
    wide_gates: int = 0
    """Gates that stay on three or more qubits. The two-qubit figures include their definitions."""

    def success(self, ideal: float, guess: float) -> float | None:
        """The predicted success rate, from the one without noise and that of a uniform guess (M / N).

        A shot that is spoilt or misread counts as a guess. None without calibration data.
        """
        if self.fidelity is None:
            return None
        intact = self.fidelity * math.prod(1 - error for error in self.readout_errors)
        return intact * ideal + (1 - intact) * guess


@dataclass(frozen=True)
class Job:
    """A submitted circuit."""

    id: str
    """Known at once. If the device `keeps_jobs`, `Device.job` finds the job by it in any later process."""
    counts: Callable[[], dict[int, int]] = field(repr=False)
    """`job.counts()` waits for the result, in the form of `Backend.run`. A failed job is a `BackendError`."""


class Device(ABC):
    """Hardware, or a model of it. Credentials stay with the SDK."""

    name: str
    qubits: int | None
    """How many it has, or None if it does not say."""
    paid: bool
    """Whether a job may cost money, so that the user should be asked first. True when in doubt."""
    keeps_jobs: bool = False
    """Whether `job` can fetch a result later."""
    max_shots: int | None = None
    """The most in one job, if it says."""
    targets: tuple[str, ...] = ("qasm3",)
    """Those that `source` writes, the usual one first."""

    @abstractmethod
    def route(self, program: Program, seed: int | None = None) -> Routed:
        """Try several layouts and keep the best. Submits nothing, and is repeatable even without a seed.

        A program that is too wide or too long for the device is a `LimitError`.
        """

    def draft(self, program: Program) -> Routed:
        """`route` with less effort, for comparing many programs."""
        return self.route(program)

    @abstractmethod
    def source(self, routed: Routed, target: str | None = None) -> str:
        """The routed circuit as text for the named target; by default, the form usual for this device.

        A target that cannot express the circuit is a `BackendError` that names those that can.
        """

    @abstractmethod
    def submit(self, routed: Routed, shots: int, seed: int | None = None) -> Job:
        """Start a job and return without waiting for it. The seed matters only to a model."""

    def job(self, id: str, bits: int | None = None) -> Job:
        """A job that was submitted earlier. If it measured other than `bits` qubits, `counts` refuses it."""
        raise BackendError(f"{self.name} keeps no jobs, so {id!r} cannot be fetched")
