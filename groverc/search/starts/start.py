"""Start states: every code alike, every valid value alike, or whatever a user's gates prepare."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

from groverc.circuit.gates import GATES, Gate
from groverc.errors import GrovercError
from groverc.layout import Unknown
from groverc.options import STARTS
from groverc.plugin.registry import loadable_backends
from groverc.truth import set_bits

START_GATES = tuple(name for name in GATES if name not in ("hp", "ph", "and_store", "and_erase"))


@dataclass(frozen=True)
class Start:
    """Gates that take the inputs from |0…0⟩ to the start state."""

    bits: int
    gates: tuple[Gate, ...]
    digits: tuple[tuple[int, int], ...] | None
    """The state is uniform over the codes made of these digits, each a first qubit and a number of values.
    None for a user's own gates."""

    @cached_property
    def states(self) -> int:
        """How many codes are searched."""
        return 1 << self.bits if self.digits is None else math.prod(size for _, size in self.digits)

    def code_at(self, index: Any) -> Any:
        """Numbers the codes that are searched, from 0 to `states - 1`. Takes an integer or an array."""
        if self.digits is None:
            return index
        code = 0
        for first, size in self.digits:
            index, digit = divmod(index, size)
            code |= digit << first
        return code


def make_start(start: str | Iterable[Sequence[Any]], unknowns: Sequence[Unknown], bits: int) -> Start:
    if not isinstance(start, str | list | tuple):
        written = (backend.to_qasm(start) for backend in loadable_backends())
        start = next(filter(None, written), start)
    if isinstance(start, str) and ";" in start:
        from groverc.search.starts.qasm import qasm_gates

        return Start(bits, qasm_gates(start, bits), None)
    if isinstance(start, str):
        if start not in STARTS:
            raise GrovercError(f"start is uniform, domain or a circuit, not {start!r}")
        return domain_start(unknowns, bits) if start == "domain" else uniform_start(bits)
    if not isinstance(start, Iterable):
        raise GrovercError(f"start is uniform, domain or a circuit, not {type(start).__name__}")
    return Start(bits, tuple(_read_gate(entry, bits) for entry in start), None)


def uniform_start(bits: int) -> Start:
    return Start(bits, tuple(Gate("h", (qubit,)) for qubit in range(bits)), ((0, 1 << bits),))


def domain_start(unknowns: Sequence[Unknown], bits: int) -> Start:
    digits = tuple(
        (first, unknown.size)
        for unknown in unknowns
        if unknown.element_bits
        for first in unknown.qubits[:: unknown.element_bits]
    )
    if all(size & size - 1 == 0 for _, size in digits):
        return uniform_start(bits)
    return Start(bits, tuple(gate for first, size in digits for gate in _spread(first, size)), digits)


def _spread(first: int, size: int) -> list[Gate]:
    """Equal amplitudes on 0..size-1, for at most two CX a qubit.

    A value below `size` first falls short of it at one of its set bits, and is free below that bit. So
    choose that bit from the top down, and then spread the qubits under it from the bottom up.
    """
    places = list(set_bits(size))
    gates = [Gate("h", (first + place,)) for place in range(places[0])]
    above = None
    for place in reversed(places[1:]):
        angle = 2 * math.acos(math.sqrt((1 << place) / (size % (2 << place))))
        qubit = first + place
        gates += [Gate("ry", (qubit,), angle)] if above is None else _turn_if(above, qubit, angle)
        above = qubit
    for low, high in pairwise(places):
        flip = Gate("x", (first + high,))
        turns = [_turn_if(first + high, first + place, math.pi / 2) for place in range(low, high)]
        gates += [flip, *(gate for turn in turns for gate in turn), flip]
    return gates


def _turn_if(control: int, target: int, angle: float) -> list[Gate]:
    """A controlled ry on a target that is 0 wherever the control is 1, which needs only one CX."""
    half = (math.pi - angle) / 2
    return [Gate("ry", (target,), half), Gate("cx", (control, target)), Gate("ry", (target,), -half)]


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
