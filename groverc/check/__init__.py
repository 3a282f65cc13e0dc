"""The bit-parallel sweep and the proof of an oracle. Nothing here is shared with synthesis."""

from importlib import import_module
from typing import TYPE_CHECKING

from groverc.check.exhaustive.marked import MarkedSet
from groverc.check.exhaustive.sweep import (
    WORK_PER_SECOND,
    Logic,
    Progress,
    Within,
    evaluate,
    sweep,
    sweep_count,
    sweep_work,
)
from groverc.check.quick import quick_check

if TYPE_CHECKING:
    from groverc.check.exhaustive.cluster import scheduler_executor
    from groverc.check.qasm.oracle import verify_qasm
    from groverc.check.states.start import quick_check_start, verify_start
    from groverc.check.verdict import Verdict, verify_gates

__all__ = [
    "WORK_PER_SECOND",
    "Logic",
    "MarkedSet",
    "Progress",
    "Verdict",
    "Within",
    "evaluate",
    "quick_check",
    "quick_check_start",
    "scheduler_executor",
    "sweep",
    "sweep_count",
    "sweep_work",
    "verify_gates",
    "verify_qasm",
    "verify_start",
]

if not TYPE_CHECKING:
    # Compiling needs only `quick_check`, and should not wait for the prover to load.
    _LATE = {
        "Verdict": "verdict",
        "verify_gates": "verdict",
        "verify_qasm": "qasm.oracle",
        "verify_start": "states.start",
        "quick_check_start": "states.start",
        "scheduler_executor": "exhaustive.cluster",
    }

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
