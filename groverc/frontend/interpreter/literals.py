"""The values of the literals that are more than a constant of Python's own."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations.containers import dicts
from groverc.frontend.operations.strings import cells, formatting
from groverc.frontend.values import Entry, Value


def dictionary(m: Machine, items: Sequence[Entry]) -> Value:
    """A display or a comprehension. Each entry holds a (key, value) tuple."""
    return dicts.make_dict(m, items)


def byte_string(m: Machine, data: bytes) -> Value:
    return data


def formatted(m: Machine, value: Value, conversion: str, specification: Value) -> Value:
    """The text of `{value!conversion:specification}` in an f-string. What is absent is ''."""
    value = formatting.shown(m, value, conversion) if conversion else value
    return formatting.formatted(m, value, specification)


def joined(m: Machine, parts: Sequence[Value]) -> Value:
    """An f-string, from the texts of its parts."""
    return cells.joined(m, parts)
