"""pytket's `BackendResult.to_dict`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import Contents, Registers


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    if not (isinstance(data.get("bits"), list) and "qubits" in data):
        return None
    columns: dict[str, dict[int, int]] = {}
    for column, (name, (index,)) in enumerate(data["bits"]):
        columns.setdefault(name, {})[index] = column
    rows = Counter(_rows(data["shots"], len(data["bits"])) if "shots" in data else ())
    if not rows:
        for entry in data.get("counts", ()):
            (row,) = _rows(entry["outcome"], len(data["bits"]))
            rows[row] += entry["count"]
    if not rows or not columns:
        raise GrovercError("this pytket result has neither shots nor counts")
    registers = {}
    for name, places in columns.items():
        if sorted(places) != list(range(len(places))):
            raise GrovercError(f"some bits of the register {name} are not in this result")
        order = [places[index] for index in sorted(places)]
        registers[name] = [(tuple(int(row[i]) for i in order), count) for row, count in rows.items()]
    return replace(outer, data=Registers(registers), vendor="pytket")


def _rows(outcomes: Mapping[str, Any], width: int) -> Iterator[str]:
    """Each row is packed into bytes, from the highest bit of the first."""
    for row in outcomes["array"]:
        if outcomes["width"] != width or len(row) != (width + 7) // 8:
            raise ValueError
        yield "".join(f"{byte:08b}" for byte in bytes(row))
