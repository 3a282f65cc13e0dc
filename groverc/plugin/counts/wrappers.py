"""The wrappers that many formats share, and that people write themselves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from groverc.errors import GrovercError
from groverc.plugin.counts.contents import Contents, Registers

_REGISTERS = ("records", "measurements", "registers", "fields")
_WRAPPERS = (
    *("results", "Results", "pub_results", "result", "data"),
    *("counts", "samples", "memory", "histogram", "probabilities"),
)


def peel(data: Mapping[Any, Any], outer: Contents) -> Contents | None:
    if data and all(isinstance(value, Mapping) and "samples" in value for value in data.values()):
        return replace(outer, data=Registers(data))
    for key in (*_REGISTERS, *_WRAPPERS):
        if inner := data.get(key):
            several = key in _REGISTERS and isinstance(inner, Mapping) and not _is_counts(inner)
            return replace(outer, data=Registers(inner) if several else inner)
    if any(data.get(key) in ({}, []) for key in _WRAPPERS):
        raise GrovercError("the counts hold no shots")
    return None


def _is_counts(data: Mapping[Any, Any]) -> bool:
    return all(isinstance(value, int | float) for value in data.values())
