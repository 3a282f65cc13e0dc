"""Simulate a circuit on one basis state, keeping only the amplitudes that are not zero."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import product
from operator import and_, or_
from typing import NamedTuple

from groverc import truth
from groverc.check.simulation.matrices import MOST_NEGLECTED, NEGLIGIBLE, PAULI_X, Matrix
from groverc.check.simulation.operations import CLEAN, Operation, OutOfReachError, Unitary, matrix_of
from groverc.circuit.gates import GATES, expand

MAX_AMPLITUDES = 1 << 16
_FLOAT_ERROR = 1e-13


class Ending(NamedTuple):
    bits: int
    phase: float
    superposed: int | None = None
    """A qubit that ends in no basis state. If there is one, `bits` and `phase` mean little."""
    unclean: tuple[int, int] | None = None
    """The position and qubit at which the simulation stopped, because a qubit was not 0 as a gate needed."""


def _parts(gate: Operation) -> Iterator[tuple[tuple[int, ...], Matrix | None]]:
    """Controlled matrices, with None where the qubit has to be 0."""
    name, qubits, _ = gate
    if isinstance(gate, Unitary):
        yield qubits, gate.matrix
    elif matrix := matrix_of(gate):
        yield qubits, matrix
    elif name == "and_store":
        yield from ((qubits, None), (qubits, PAULI_X))
    elif name == "and_erase":
        yield from ((qubits, PAULI_X), (qubits, None))
    elif name == CLEAN:
        yield qubits, None
    else:
        assert GATES[name].definition, name
        for part in expand([gate]):
            yield from _parts(part)


@dataclass(eq=False)
class _Group:
    """Qubits that may be entangled with each other, and with no others."""

    qubits: int
    amplitudes: dict[int, complex]

    def apply(self, controls: int, target: int, matrix: Matrix) -> None:
        after: defaultdict[int, complex] = defaultdict(complex)
        for state, amplitude in self.amplitudes.items():
            if state & controls != controls:
                after[state] = amplitude
            else:
                column = bool(state & target)
                after[state & ~target] += amplitude * matrix[column]
                after[state | target] += amplitude * matrix[2 + column]
        self.amplitudes = after


class _State:
    """A product: one basis state of most qubits, and a few groups in superposition."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.factor: complex = 1
        self.groups: dict[int, _Group] = {}
        self.neglected = 0.0

    def apply(self, qubits: tuple[int, ...], matrix: Matrix, position: int) -> None:
        groups, target = self.groups, qubits[-1]
        controls = 0
        for qubit in qubits[:-1]:
            if qubit in groups:
                controls |= 1 << qubit
            elif not self.bits >> qubit & 1:
                return
        bit = self.bits >> target & 1
        if not controls and target not in groups and not matrix[bit] * matrix[2 + bit]:
            self.factor *= matrix[bit] + matrix[2 + bit]
            self.bits ^= (bit ^ bool(matrix[2 + bit])) << target
            return
        joint = _Group(0, {0: 1}) if target in groups else _Group(1 << target, {bit << target: 1})
        for group in dict.fromkeys(groups[qubit] for qubit in qubits if qubit in groups):
            if len(joint.amplitudes) * len(group.amplitudes) > MAX_AMPLITUDES:
                raise OutOfReachError(position)
            pairs = product(joint.amplitudes.items(), group.amplitudes.items())
            joint = _Group(joint.qubits | group.qubits, {s | t: a * b for (s, a), (t, b) in pairs})
        joint.apply(controls, 1 << target, matrix)
        self._release(joint, NEGLIGIBLE if self.neglected < MOST_NEGLECTED else _FLOAT_ERROR)

    def superposed(self) -> int | None:
        """The first qubit that is further from a basis state than the neglected amplitudes explain."""
        for group in dict.fromkeys(self.groups.values()):
            self._release(group, NEGLIGIBLE + min(self.neglected, MOST_NEGLECTED))
        return min(self.groups, default=None)

    def _release(self, group: _Group, least: float) -> None:
        """Drop the amplitudes up to `least`, and take out the qubits that then have one value throughout."""
        self.neglected += math.hypot(*(abs(a) for a in group.amplitudes.values() if abs(a) <= least))
        group.amplitudes = {state: a for state, a in group.amplitudes.items() if abs(a) > least}
        always = reduce(and_, group.amplitudes)
        varying = reduce(or_, group.amplitudes) ^ always
        self.bits = self.bits & ~group.qubits | always
        for qubit in truth.set_bits(group.qubits ^ varying):
            self.groups.pop(qubit, None)
        if varying:
            rest = _Group(varying, {state & varying: a for state, a in group.amplitudes.items()})
            self.groups.update(dict.fromkeys(truth.set_bits(varying), rest))
        else:
            self.factor *= group.amplitudes[always]


def simulate(operations: Iterable[Operation], start: int) -> Ending:
    state = _State(start)
    for position, operation in enumerate(operations):
        for qubits, matrix in _parts(operation):
            if matrix:
                state.apply(qubits, matrix, position)
            elif qubits[-1] in state.groups or state.bits >> qubits[-1] & 1:
                return Ending(state.bits, 0, min(state.groups, default=None), (position, qubits[-1]))
    superposed = state.superposed()
    return Ending(state.bits, cmath.phase(state.factor), superposed)
