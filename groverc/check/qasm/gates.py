"""The gates of qelib1.inc, stdgates.inc and Braket, and the modifiers, as controlled one-qubit matrices."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from groverc.check.simulation.matrices import (
    HADAMARD,
    IDENTITY,
    PAULI_X,
    PAULI_Z,
    Matrix,
    adjoint,
    multiply,
    phase_matrix,
    ry_matrix,
)
from groverc.check.simulation.operations import Unitary

Part = tuple[tuple[int, ...], Matrix]
"""A matrix on the last of some operands, controlled by the others."""


class Standard(NamedTuple):
    angles: int
    arity: int
    parts: Callable[..., Sequence[Part]]


def _scaled(matrix: Matrix, radians: float) -> Matrix:
    factor = cmath.rect(1, radians)
    return multiply((factor, 0, 0, factor), matrix)


def _u(theta: float, phi: float, lam: float, gamma: float = 0) -> Matrix:
    return _scaled(multiply(phase_matrix(phi), multiply(ry_matrix(theta), phase_matrix(lam))), gamma)


def _rx(angle: float) -> Matrix:
    return _u(angle, -math.pi / 2, math.pi / 2)


def _rz(angle: float) -> Matrix:
    return _scaled(phase_matrix(angle), -angle / 2)


def _family(names: str, matrix: Matrix | Callable[..., Matrix], angles: int = 0) -> dict[str, Standard]:
    """One matrix under more and more controls: a name's position is their number, and `-` is a gap."""

    def on(arity: int) -> Standard:
        operands = tuple(range(arity))
        return Standard(angles, arity, lambda *x: [(operands, matrix(*x) if callable(matrix) else matrix)])

    return {name: on(arity) for arity, name in enumerate(names.split(), 1) if name != "-"}


def _fixed(arity: int, *parts: Part) -> Standard:
    return Standard(0, arity, lambda: parts)


def _rzz(angle: float) -> list[Part]:
    return [((0, 1), PAULI_X), ((1,), _rz(angle)), ((0, 1), PAULI_X)]


def _phase_where_zero(operands: Sequence[int], angle: float) -> list[Part]:
    flips = [((operand,), PAULI_X) for operand in operands]
    return [*flips, ((0, 1), phase_matrix(angle)), *flips]


_PAULI_Y: Matrix = (0, -1j, 1j, 0)
_SX: Matrix = (0.5 + 0.5j, 0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j)
_S, _T = phase_matrix(math.pi / 2), phase_matrix(math.pi / 4)
_BOTH_H = [((0,), HADAMARD), ((1,), HADAMARD)]
STANDARD = {
    **_family("x cx ccx c3x c4x", PAULI_X),
    **_family("y cy", _PAULI_Y),
    **_family("z cz ccz", PAULI_Z),
    **_family("h ch", HADAMARD),
    **_family("s cs", _S),
    **_family("sdg csdg", adjoint(_S)),
    **_family("t", _T),
    **_family("tdg", adjoint(_T)),
    **_family("sx csx - c3sqrtx", _SX),
    **_family("sxdg", adjoint(_SX)),
    **_family("id", IDENTITY),
    **_family("- CX", PAULI_X),
    **_family("p cp", phase_matrix, 1),
    **_family("phase cphase", phase_matrix, 1),
    **_family("u1 cu1", phase_matrix, 1),
    **_family("rx crx", _rx, 1),
    **_family("ry cry", ry_matrix, 1),
    **_family("rz crz", _rz, 1),
    **_family("u0", IDENTITY, 1),
    **_family("u2", lambda phi, lam: _u(math.pi / 2, phi, lam), 2),
    **_family("u3 cu3", _u, 3),
    **_family("U", _u, 3),
    **_family("u", _u, 3),
    **_family("- cu", _u, 4),
    "swap": _fixed(2, ((0, 1), PAULI_X), ((1, 0), PAULI_X), ((0, 1), PAULI_X)),
    "cswap": _fixed(3, ((2, 1), PAULI_X), ((0, 1, 2), PAULI_X), ((2, 1), PAULI_X)),
    "rccx": _fixed(3, ((0, 2), PAULI_Z), ((0, 1, 2), (0, 1j, 1j, 0))),
    "rc3x": _fixed(4, ((0, 1, 3), (1j, 0, 0, -1j)), ((0, 1, 2, 3), (0, 1j, 1j, 0))),
    "rzz": Standard(1, 2, _rzz),
    "rxx": Standard(1, 2, lambda angle: [*_BOTH_H, *_rzz(angle), *_BOTH_H]),
}
BRAKET = {
    **_family("- cnot ccnot", PAULI_X),
    **_family("i", IDENTITY),
    **_family("si", adjoint(_S)),
    **_family("ti", adjoint(_T)),
    **_family("v cv", _SX),
    **_family("vi", adjoint(_SX)),
    **_family("phaseshift cphaseshift", phase_matrix, 1),
    "xx": STANDARD["rxx"],
    "zz": STANDARD["rzz"],
    "cphaseshift00": Standard(1, 2, lambda angle: _phase_where_zero((0, 1), angle)),
    "cphaseshift01": Standard(1, 2, lambda angle: _phase_where_zero((0,), angle)),
    "cphaseshift10": Standard(1, 2, lambda angle: _phase_where_zero((1,), angle)),
}
"""What a file that includes nothing may use besides."""
UNSETTLED_PHASE = ("U", "u", "u2", "u3")
"""Tools differ on the global phase of these, which a control would make visible."""


def inverse(gates: Sequence[Unitary]) -> list[Unitary]:
    return [gate._replace(matrix=adjoint(gate.matrix)) for gate in reversed(gates)]


def controlled(gates: Sequence[Unitary], controls: Sequence[int], negated: bool) -> list[Unitary]:
    flips = [Unitary("x", (control,), PAULI_X) for control in controls] if negated else []
    return [*flips, *(gate._replace(qubits=(*controls, *gate.qubits)) for gate in gates), *flips]


def power(matrix: Matrix, exponent: float) -> Matrix:
    """The principal power: each eigenvalue's angle is taken in (-pi, pi]."""
    a, b, c, d = matrix
    spread = cmath.sqrt((a - d) ** 2 + 4 * b * c)
    first, second = (a + d + spread) / 2, (a + d - spread) / 2
    angles = (math.pi if abs(value + 1) < 1e-12 else cmath.phase(value) for value in (first, second))
    raised, other = (cmath.rect(1, angle * exponent) for angle in angles)
    slope = (raised - other) / spread if abs(spread) > 1e-9 else 0
    return raised + slope * (a - first), slope * b, slope * c, raised + slope * (d - first)
