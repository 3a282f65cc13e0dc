"""The state vector of a start circuit. It spans the inputs alone: bit i of an index is qubit i."""

from __future__ import annotations

import cmath
import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from groverc.check import MarkedSet
from groverc.circuit.gates import expand
from groverc.errors import LimitError
from groverc.search.starts.start import Start

MOST_BITS = 24
_PHASES = {"z": -1, "s": 1j, "sdg": -1j, "t": cmath.sqrt(1j), "tdg": cmath.sqrt(-1j)}


@lru_cache(maxsize=1)
def start_vector(start: Start) -> NDArray[np.complex128]:
    if start.bits > MOST_BITS:
        raise LimitError(f"a state vector over {start.bits} input bits is past the limit of {MOST_BITS}")
    state = np.zeros(1 << start.bits, dtype=np.complex128)
    state[0] = 1
    cube = state.reshape((2,) * start.bits).T
    for name, qubits, angle in expand(start.gates):
        moved = np.moveaxis(cube, qubits, range(len(qubits)))
        pair = moved[1] if name == "cx" else moved
        if name in ("x", "cx"):
            pair[:] = pair[::-1].copy()
        elif name == "h":
            pair[:] = (pair[0] + pair[1]) / math.sqrt(2), (pair[0] - pair[1]) / math.sqrt(2)
        elif name == "ry":
            cosine, sine = math.cos(angle / 2), math.sin(angle / 2)
            pair[:] = cosine * pair[0] - sine * pair[1], sine * pair[0] + cosine * pair[1]
        else:
            pair[1] *= cmath.exp(1j * angle) if name == "p" else _PHASES[name]
    state.flags.writeable = False
    return state


def marked_share(start: Start, marked: MarkedSet) -> Fraction:
    """The chance that measuring the start state gives a marked code."""
    if start.is_even:
        return Fraction(marked.count, start.states)
    weight = float(np.sum(abs(start_vector(start)[marked.codes()]) ** 2))
    return Fraction(f"{weight:.13e}" if weight > 1e-24 else 0)  # drops the rounding errors of the gates
