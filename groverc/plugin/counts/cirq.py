"""`cirq.to_json` of a result, and its `measurements` or `records` as lists."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import Contents, Registers


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    if "packed_digits" in data:
        return _unpacked(data, outer)
    keys = data.get("records") or data.get("measurements")
    if isinstance(keys, Mapping) and keys and all(map(_is_rows, keys.values())):
        return replace(outer, data=Registers(keys), vendor="cirq")
    return None


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _unpacked(record: Mapping[Any, Any], outer: Contents) -> Contents:
    """All shots, row by row, are in one hexadecimal string."""
    shots, *times, width = record["shape"]
    if not record["binary"] or times not in ([], [1]):
        raise GrovercError("this Cirq result is not one measurement of some qubits in each shot")
    stream = "".join(f"{byte:08b}" for byte in bytes.fromhex(record["packed_digits"]))
    if width < 1 or not 0 <= len(stream) - shots * width < 8:
        raise ValueError
    counts = Counter(int(stream[start : start + width], 2) for start in range(0, shots * width, width))
    return replace(outer, data=counts, vendor="cirq", width=width)
