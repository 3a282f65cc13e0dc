"""The gates of qelib1.inc, stdgates.inc and Braket, and the modifiers, as controlled one-qubit matrices."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from groverc.check.simulation.operations import (
    HADAMARD,
    IDENTITY,
    PAULI_X,
    Matrix,
    Unitary,
    adjoint,
    multiply,
    phase_matrix,
    ry_matrix,
)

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


def _single(arity: int, matrix: Callable[..., Matrix], angles: int) -> Standard:
    return Standard(angles, arity, lambda *values: [(tuple(range(arity)), matrix(*values))])


def _fixed(arity: int, *parts: Part) -> Standard:
    return Standard(0, arity, lambda: parts)


def _rzz(angle: float) -> list[Part]:
    return [((0, 1), PAULI_X), ((1,), _rz(angle)), ((0, 1), PAULI_X)]


def _phase_where_zero(operands: Sequence[int], angle: float) -> list[Part]:
    flips = [((operand,), PAULI_X) for operand in operands]
    return [*flips, ((0, 1), phase_matrix(angle)), *flips]


_Y: Matrix = (0, -1j, 1j, 0)
_Z: Matrix = (1, 0, 0, -1)
_SX: Matrix = (0.5 + 0.5j, 0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j)
_S, _T = phase_matrix(math.pi / 2), phase_matrix(math.pi / 4)
_BOTH_H = [((0,), HADAMARD), ((1,), HADAMARD)]
# In each row, a name's position is its number of controls.
_CONSTANT = {
    "x cx ccx c3x c4x": PAULI_X,
    "- CX": PAULI_X,
    "y cy": _Y,
    "z cz ccz": _Z,
    "h ch": HADAMARD,
    "s cs": _S,
    "sdg csdg": adjoint(_S),
    "t": _T,
    "tdg": adjoint(_T),
    "sx csx - c3sqrtx": _SX,
    "sxdg": adjoint(_SX),
    "id": IDENTITY,
}
_TURNING: dict[str, tuple[Callable[..., Matrix], int]] = {
    **dict.fromkeys(("p cp", "phase cphase", "u1 cu1"), (phase_matrix, 1)),
    **dict.fromkeys(("U", "u", "u3 cu3"), (_u, 3)),
    "rx crx": (_rx, 1),
    "ry cry": (ry_matrix, 1),
    "rz crz": (_rz, 1),
    "u0": (lambda _: IDENTITY, 1),
    "u2": (lambda phi, lam: _u(math.pi / 2, phi, lam), 2),
    "- cu": (_u, 4),
}
STANDARD = {
    **{
        name: _fixed(arity, (tuple(range(arity)), matrix))
        for names, matrix in _CONSTANT.items()
        for arity, name in enumerate(names.split(), 1)
    },
    **{
        name: _single(arity, *row)
        for names, row in _TURNING.items()
        for arity, name in enumerate(names.split(), 1)
    },
    "swap": _fixed(2, ((0, 1), PAULI_X), ((1, 0), PAULI_X), ((0, 1), PAULI_X)),
    "cswap": _fixed(3, ((2, 1), PAULI_X), ((0, 1, 2), PAULI_X), ((2, 1), PAULI_X)),
    "rccx": _fixed(3, ((0, 2), _Z), ((0, 1, 2), (0, 1j, 1j, 0))),
    "rc3x": _fixed(4, ((0, 1, 3), (1j, 0, 0, -1j)), ((0, 1, 2, 3), (0, 1j, 1j, 0))),
    "rzz": Standard(1, 2, _rzz),
    "rxx": Standard(1, 2, lambda angle: [*_BOTH_H, *_rzz(angle), *_BOTH_H]),
}
_BRAKET_NAMES = {
    **{
        "cnot": "cx",
        "ccnot": "ccx",
        "i": "id",
        "si": "sdg",
        "ti": "tdg",
        "v": "sx",
        "vi": "sxdg",
        "cv": "csx",
    },
    **{"phaseshift": "p", "cphaseshift": "cp", "xx": "rxx", "zz": "rzz"},
}
BRAKET = {
    **{name: STANDARD[ours] for name, ours in _BRAKET_NAMES.items()},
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
