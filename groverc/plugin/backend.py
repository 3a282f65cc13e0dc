"""What a target must do, and what it may do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from groverc.circuit.program import Program
from groverc.errors import BackendError
from groverc.plugin.device import Device


class Backend(ABC):
    """A target. Only `source` is required. Making an instance must not import an SDK.

    Every method raises `BackendError` when the SDK is missing or fails, and `LimitError` when the program
    is too large for what was asked.
    """

    name: str = ""
    """The name of its entry point, which `find_backend` fills in."""
    simulator: str | None = None
    """What `run` uses, for messages. None for a target that is only text."""

    @abstractmethod
    def source(self, program: Program, *, flat: bool = False) -> str:
        """The program as text, without the SDK. `flat` asks for plain gates, with no definitions or loops."""

    def notes(self, program: Program) -> tuple[str, ...]:
        """What the user should be told of how `source` writes this program, such as a gate it replaces."""
        return ()

    def build(self, program: Program) -> Any:
        """The SDK's own object for the program. A target that is only text gives the text."""
        return self.source(program)

    def run(self, program: Program, shots: int, seed: int | None = None) -> dict[int, int]:
        """Simulate without noise: how often each outcome came, where `program.measured[i]` is bit i.

        A seed, which is any integer, makes the result repeatable.
        """
        raise BackendError(f"the target {self.name} only writes text and cannot run a circuit")

    def max_qubits(self, program: Program | None = None) -> int:
        """The widest circuit (like `program`, if given) that `run` can hold in memory; 0 if it cannot run."""
        return 0

    def to_qasm(self, circuit: Any) -> str | None:
        """One of the SDK's own circuits as OpenQASM, with its qubits in order. None for any other object."""
        return None

    def knows(self, device: Any) -> bool:
        """Whether a name or an object is one of this backend's devices. It needs no SDK or service."""
        return False

    def device(self, device: Any) -> Device:
        """A device or a noisy model of one, by name or from one of the SDK's own objects."""
        raise BackendError(f"the target {self.name} has no devices")
