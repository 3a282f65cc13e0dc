"""Finds the outcomes inside the JSON that an SDK or a vendor wraps them in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts import qiskit
from groverc.plugin.counts.contents import Contents, Registers, short, whole_number
from groverc.plugin.counts.formats import FORMATS
from groverc.plugin.counts.registers import answer_register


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
    for name, _, peel in FORMATS.values():
        try:
            if peel and (inner := peel(data, outer)):
                return inner
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            hint = "save it again, or save only its counts"
            raise GrovercError(f"this {name} result is damaged or incomplete", hint=hint) from None
    return None
