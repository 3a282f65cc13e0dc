"""Where unknowns live. A *code* is a basis state of the inputs as an integer: bit i is qubit i."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Unknown:
    """A scalar or an array of one domain, on consecutive qubits, little-endian, row by row."""

    name: str
    kind: Literal["bool", "uint", "int", "range", "list"]
    first: int
    element_bits: int
    size: int
    """How many codes of one element are values. Codes from `size` up are spare."""
    shape: tuple[int, ...] = ()
    low: int = 0
    """The value of code 0 of a range."""
    choices: tuple[Any, ...] = ()
    """The values of a list domain as plain data: bool, int, str, list, tuple, or a dict for a row."""

    @property
    def elements(self) -> int:
        return math.prod(self.shape)

    @property
    def qubits(self) -> range:
        return range(self.first, self.first + self.elements * self.element_bits)

    @property
    def registers(self) -> list[tuple[int, ...]]:
        """The qubits of each element that has any."""
        size = self.element_bits
        return [tuple(self.qubits[i : i + size]) for i in range(0, len(self.qubits), size or 1)]

    def value_of(self, element_code: int) -> Any:
        """The value of one element, or None for a spare code."""
        if element_code >= self.size:
            return None
        if self.kind == "bool":
            return bool(element_code)
        if self.kind == "list":
            return self.choices[element_code]
        if self.kind == "int" and 2 * element_code >= self.size:
            return element_code - self.size
        return self.low + element_code

    def decode(self, code: int) -> Any:
        mask = (1 << self.element_bits) - 1
        values = [
            self.value_of(code >> self.first + i * self.element_bits & mask) for i in range(self.elements)
        ]
        for length in reversed(self.shape):
            values = [values[i : i + length] for i in range(0, len(values), length)]
        return values[0]


def decode(unknowns: Iterable[Unknown], code: int) -> dict[str, Any]:
    return {unknown.name: unknown.decode(code) for unknown in unknowns}
