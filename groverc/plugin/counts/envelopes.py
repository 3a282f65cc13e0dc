"""Finds the outcomes inside the JSON that an SDK or a vendor wraps them in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts import azure, braket, cirq, pytket, qiskit
from groverc.plugin.counts.contents import Contents, Registers, short, whole_number
from groverc.plugin.counts.registers import answer_register

_REGISTERS = ("records", "measurements", "registers", "fields")
_WRAPPERS = (
    *("results", "Results", "pub_results", "result", "data"),
    *("counts", "samples", "memory", "histogram", "probabilities"),
)


def _plain(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    """The wrappers that many formats share, and that people write themselves."""
    if data and all(isinstance(value, Mapping) and "samples" in value for value in data.values()):
        return replace(outer, data=Registers(data))
    for key in (*_REGISTERS, *_WRAPPERS):
        if inner := data.get(key):
            several = key in _REGISTERS and isinstance(inner, Mapping) and not _is_counts(inner)
            return replace(outer, data=Registers(inner) if several else inner)
    if any(data.get(key) in ({}, []) for key in _WRAPPERS):
        raise GrovercError("the counts hold no shots")
    return None


_FORMATS = {
    "Qiskit": qiskit.peel,
    "Cirq": cirq.peel,
    "Braket": braket.peel,
    "pytket": pytket.peel,
    "Azure Quantum": azure.peel,
    "JSON": _plain,
}
"""Each takes one layer off a mapping that it knows, and gives None for any other."""


def unwrap(data: Any, bits: int) -> Contents:
    contents = qiskit.split(_peeled(Contents(data)), bits)
    if isinstance(registers := contents.data, Registers):
        names = [name for name in registers.by_name if not _is_erased(name)] or list(registers.by_name)
        inner = {str(name): _inside(contents, registers.by_name[name]) for name in names}
        contents = qiskit.split(answer_register(inner, registers.named, bits), bits)
    flat = contents.data
    if isinstance(flat, list) and len(flat) == bits > 1 and all(bit in (0, 1) for bit in flat):
        raise GrovercError(
            f"{short(flat)} may be the bits of one shot or the numbers of {bits}",
            hint="put one shot's bits in a list of their own",
        )
    return contents


def _inside(outer: Contents, register: Any) -> Contents:
    return _peeled(replace(outer, data=register, width=None, sizes=()))


def _is_erased(name: Any) -> bool:
    """groverc's own erasing measurements. In a loop, Cirq puts the repetition before the key."""
    return str(name).rpartition(":")[2].rstrip("0123456789") == "erased"


def _is_counts(data: Mapping[Any, Any]) -> bool:
    return all(isinstance(value, int | float) for value in data.values())


def _peeled(contents: Contents) -> Contents:
    while True:
        data = contents.data
        if isinstance(data, list) and data and isinstance(data[0], Mapping):
            if len(data) > 1:
                raise GrovercError(f"these are the results of {len(data)} circuits", hint="keep one of them")
            data = data[0]
        contents = replace(contents, data=data)
        if not isinstance(data, Mapping) or (inner := _layer(data, contents)) is None:
            return contents
        contents = inner


def _layer(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    outer = replace(
        outer,
        shots=whole_number(data.get("shots")) or outer.shots,
        width=whole_number(data.get("num_bits")) or outer.width,
    )
    for name, peel in _FORMATS.items():
        try:
            if inner := peel(data, outer):
                return inner
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            hint = "save it again, or save only its counts"
            raise GrovercError(f"this {name} result is damaged or incomplete", hint=hint) from None
    return None
