"""Braket's task result, with the names of its JSON or those of its Python object."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import Contents, short, whole_number


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    def field(first: str, second: str) -> Any:
        return data.get(first + second.title()) or data.get(f"{first}_{second}")

    shots, qubits = data.get("measurements"), field("measured", "qubits")
    outcomes = field("measurement", "counts")
    if not outcomes and isinstance(shots, list) and shots and isinstance(shots[0], list):
        # The local simulator writes each bit as a string.
        outcomes = [[int(bit) if bit in ("0", "1") else bit for bit in row] for row in shots]
    if qubits and qubits != list(range(len(qubits))):
        raise GrovercError(
            f"the measured qubits are {short(qubits)}, not 0 to {len(qubits) - 1} in order",
            hint="a search measures the unknowns, which come first; is this from a counting circuit?",
        )
    if not (outcomes := outcomes or field("measurement", "probabilities")):
        return None
    total = whole_number((field("task", "metadata") or {}).get("shots")) or outer.shots
    return replace(outer, data=outcomes, vendor="braket", shots=total, width=len(qubits or ()) or None)
