"""The counts of a finished job, from a sampler's result or a backend's own."""

from __future__ import annotations

from collections import Counter
from typing import Any

from groverc.errors import BackendError, GrovercError
from groverc.plugin import read_counts


def sampler_counts(job: Any, what: str, bits: int | None) -> dict[int, int]:
    data = job.result()[0].data
    if "result" not in data:
        raise BackendError(f"{what} is not groverc's: it has no register named result")
    if bits not in (None, data.result.num_bits):
        raise BackendError(
            f"{what} measured {data.result.num_bits} qubits, not this problem's {bits}",
            hint="give the same file and parameters as when it was submitted",
        )
    return dict(sorted(data.result.get_int_counts().items()))


def backend_counts(job: Any, what: str, circuit: Any, shots: int) -> dict[int, int]:
    """Counts are the one thing that every vendor gives. Per-shot memory may be missing, or in any form."""
    result = job.result()
    if result is None or not result.success or not all(run.success for run in result.results):
        raise BackendError(f"{what} failed: {_reason(job, result)}")
    width = circuit.num_clbits
    # Without a header, Qiskit leaves out the leading zeros.
    given = {key.replace(" ", "").zfill(width): count for key, count in result.get_counts(0).items()}
    if longer := next((key for key in given if len(key) > width), None):
        raise BackendError(f"{what} gave the outcome {longer}, but the circuit measures {width} bits")
    numbers = {key: count.item() if hasattr(count, "item") else count for key, count in given.items()}
    try:
        whole = read_counts({"counts": numbers, "shots": shots}, width, "qiskit")
    except GrovercError as error:
        raise BackendError(f"{what} gave no usable result: {error.diagnostic.message}") from None
    counts: Counter[int] = Counter()
    for code, count in whole.items():
        counts[code % (1 << circuit.cregs[0].size)] += count
    return dict(sorted(counts.items()))


def _reason(job: Any, result: Any) -> str:
    reasons = [job.error_message()] if hasattr(job, "error_message") else []
    if result is not None:
        reasons += [getattr(part, "status", None) for part in (result, *(result.results or ()))]
    return "; ".join(dict.fromkeys(str(reason) for reason in reasons if reason)) or str(job.status())
