"""Start states: every code alike, every valid value alike, or whatever a user's gates prepare."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral, Real
from typing import Any

from groverc.circuit.gates import GATES, Gate
from groverc.errors import GrovercError
from groverc.layout import Unknown
from groverc.plugin.registry import loadable_backends
from groverc.search.starts.preparation import prepare
from groverc.search.starts.spaces import Space, Values

START_GATES = tuple(name for name in GATES if name not in ("hp", "ph", "and_store", "and_erase"))


@dataclass(frozen=True)
class Start:
    """Gates that take the inputs from |0…0⟩ to the start state."""

    bits: int
    gates: tuple[Gate, ...]
    spaces: tuple[Space, ...] | None
    """The state is even over their product. None for a user's own gates."""
    ancillas: int = 0
    """The gates may use so many qubits after the inputs, and leave them at 0."""
    toffolis: int = 0
    notes: tuple[str, ...] = ()

    @property
    def is_even(self) -> bool:
        return self.spaces is not None

    @property
    def width(self) -> int:
        return self.bits + self.ancillas

    @cached_property
    def states(self) -> int:
        """How many codes are searched."""
        return 1 << self.bits if self.spaces is None else math.prod(space.size for space in self.spaces)

    def with_ancillas_from(self, first: int) -> Start:
        def moved(qubit: int) -> int:
            return qubit if qubit < self.bits else qubit - self.bits + first

        return replace(self, gates=tuple(x._replace(qubits=tuple(map(moved, x.qubits))) for x in self.gates))

    def code_at(self, index: int) -> int:
        """Numbers the codes that are searched, from 0 to `states - 1`."""
        if self.spaces is None or self.states == 1 << self.bits:
            return index
        code = 0
        for space in self.spaces:
            index, digit = divmod(index, space.size)
            code |= space.code_at(digit)
        return code


def make_start(start: str | Iterable[Sequence[Any]], unknowns: Sequence[Unknown], bits: int) -> Start:
    if not isinstance(start, str | list | tuple):
        written = (backend.to_qasm(start) for backend in loadable_backends())
        start = next(filter(None, written), start)
    if isinstance(start, str) and ";" in start:
        from groverc.search.starts.qasm import qasm_gates

        return Start(bits, qasm_gates(start, bits), None)
    if isinstance(start, str):
        if start not in ("uniform", "domain"):
            raise GrovercError(f"start is uniform, domain, conditions or a circuit, not {start!r}")
        return domain_start(unknowns, bits) if start == "domain" else uniform_start(bits)
    if not isinstance(start, Iterable):
        raise GrovercError(f"start is uniform, domain, conditions or a circuit, not {type(start).__name__}")
    return Start(bits, tuple(_read_gate(entry, bits) for entry in start), None)


def even_start(spaces: Sequence[Space], bits: int, most_qubits: int | None = None) -> Start:
    """The spaces cover every input."""
    room = None if most_qubits is None else max(most_qubits - bits, 0)
    parts = [prepare(space, bits, room) for space in spaces]
    gates = tuple(gate for part in parts for gate in part.gates)
    ancillas = max((part.ancillas for part in parts), default=0)
    return Start(bits, gates, tuple(spaces), ancillas, sum(part.toffolis for part in parts))


def uniform_start(bits: int) -> Start:
    return even_start([Values(tuple(range(bits)), ((0, 1 << bits),))], bits)


def domain_start(unknowns: Sequence[Unknown], bits: int) -> Start:
    spaces = [Values(register, ((0, each.size),)) for each in unknowns for register in each.registers]
    is_full = all(space.size == 1 << len(space.qubits) for space in spaces)
    return uniform_start(bits) if is_full else even_start(spaces, bits)


def _read_gate(entry: Any, bits: int) -> Gate:
    example = 'a gate is its name, its qubits and any angle: ("h", 0), ("cx", 0, 1), ("ry", 2, 0.7)'
    if not isinstance(entry, tuple | list) or not entry or entry[0] not in START_GATES:
        raise GrovercError(f"{entry!r} is none of the gates {', '.join(START_GATES)}", hint=example)
    spec = GATES[entry[0]]
    qubits, angles = entry[1 : 1 + spec.arity], entry[1 + spec.arity :]
    if (
        len(entry) != 1 + spec.arity + spec.takes_angle
        or not all(isinstance(qubit, Integral) for qubit in qubits)
        or not all(isinstance(angle, Real) and math.isfinite(angle) for angle in angles)
    ):
        raise GrovercError(f"the start gate {entry!r} has the wrong operands", hint=example)
    if len(set(qubits)) < len(qubits) or not all(0 <= qubit < bits for qubit in qubits):
        raise GrovercError(f"the start gate {entry!r} needs distinct input qubits, from 0 to {bits - 1}")
    return Gate(entry[0], tuple(map(int, qubits)), *map(float, angles))
