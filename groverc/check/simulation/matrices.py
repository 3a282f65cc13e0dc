"""Matrices on one qubit."""

import cmath
import math

from groverc.check.simulation.angles import to_units

Matrix = tuple[complex, complex, complex, complex]
"""Two by two, row by row."""

NEGLIGIBLE = 1e-6
"""An amplitude this small is a rounding error in the angles."""
MOST_NEGLECTED = 1e-3
"""What such amplitudes may add up to in one circuit, as many small turns make a large one."""

IDENTITY: Matrix = (1, 0, 0, 1)
PAULI_X: Matrix = (0, 1, 1, 0)
PAULI_Z: Matrix = (1, 0, 0, -1)
HADAMARD: Matrix = (math.sqrt(0.5), math.sqrt(0.5), math.sqrt(0.5), -math.sqrt(0.5))


def multiply(left: Matrix, right: Matrix) -> Matrix:
    a, b, c, d = left
    e, f, g, h = right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def adjoint(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix
    return a.conjugate(), c.conjugate(), b.conjugate(), d.conjugate()


def phase_matrix(radians: float) -> Matrix:
    return 1, 0, 0, cmath.rect(1, radians)


def ry_matrix(radians: float) -> Matrix:
    cos, sin = math.cos(radians / 2), math.sin(radians / 2)
    return cos, -sin, sin, cos


def leak_of(matrix: Matrix) -> float:
    """The amplitude that `as_permutation` neglects."""
    return min(abs(matrix[0]), abs(matrix[2]))


def as_permutation(matrix: Matrix) -> tuple[int, int, int] | None:
    """Whether the matrix flips its qubit, and its phases on |0> and |1>; None if it superposes them."""
    a, b, c, d = matrix
    if abs(c) < NEGLIGIBLE:
        return 0, to_units(cmath.phase(a)), to_units(cmath.phase(d))
    if abs(a) < NEGLIGIBLE:
        return 1, to_units(cmath.phase(c)), to_units(cmath.phase(b))
    return None
