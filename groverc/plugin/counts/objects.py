"""The SDKs' own result objects as the plain data that `read_counts` takes."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.sdk import comes_from, import_sdk, sdk_errors

_HINT = (
    "pass a Braket, Cirq, Qiskit or pytket result (of a job, job.result()), a dictionary of counts, "
    "an array with a row for each shot, or the path of a JSON file"
)


def counts_as_json(value: Any) -> Any:
    if isinstance(value, Mapping | list) or hasattr(value, "tolist"):
        return _as_json(value)
    with sdk_errors(f"reading the {type(value).__name__}", _HINT):
        if comes_from(value, "cirq") and hasattr(value, "records"):
            return json.loads(import_sdk("cirq", "cirq").to_json(value))
        if comes_from(value, "qiskit") and (data := _from_qiskit(value)) is not None:
            return {"__type__": type(value).__name__, "__value__": data}
        if comes_from(value, "pytket") and hasattr(value, "get_counts"):
            return _as_json(value.to_dict())
        if comes_from(value, "braket") and getattr(value, "measurement_counts", None):
            return _as_json(
                {name: getattr(value, name) for name in ("measurement_counts", "measured_qubits")}
            )
    raise GrovercError(f"no counts were found in this {type(value).__name__}", hint=_HINT)


def _from_qiskit(value: Any) -> Any:
    """From a backend's `Result`, or from a sampler's result or any of the layers inside it."""
    if hasattr(value, "results"):
        runs = [{"data": value.get_counts(i), "header": run.header} for i, run in enumerate(value.results)]
        return {"success": value.success, "status": value.status, "results": _as_json(runs)}
    if hasattr(value, "metadata") and hasattr(value, "__len__"):
        return list(map(_from_qiskit, value))
    if hasattr(value, "join_data"):
        value = value.data
    if hasattr(value, "items"):
        return {"fields": {name: _from_qiskit(register) for name, register in value.items()}}
    if not hasattr(value, "get_int_counts"):
        return None
    if value.size > 1:
        raise GrovercError(f"these are the results of {value.size} circuits", hint="keep one of them")
    return {"counts": _as_json(value.get_int_counts()), "num_bits": value.num_bits}


def _as_json(value: Any) -> Any:
    """NumPy's arrays and scalars, in which SDKs return counts, as Python's own."""
    if isinstance(value, Mapping):
        return {_as_json(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_json, value))
    return value.tolist() if hasattr(value, "tolist") else value
