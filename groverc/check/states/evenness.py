"""Compare a diagram of amplitudes with a diagram of conditions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from groverc.check.simulation.angles import TOLERANCE, to_radians
from groverc.check.simulation.matrices import NEGLIGIBLE
from groverc.check.states.conditions import Bdd
from groverc.check.states.diagram import Diagram
from groverc.check.states.effort import Effort
from groverc.check.states.parts import Fault, Finding

MOST_UNEVENNESS = to_radians(TOLERANCE)
"""For a difference of two phases, and for that of the logarithms of two magnitudes."""

_Extreme = tuple[float, int]
"""A value, and a code that has it."""


class _Survey(NamedTuple):
    """The amplitudes below a node."""

    extremes: tuple[_Extreme, ...] = ()
    """Over the allowed codes: the most of log magnitude, of its negative, of phase, and of its negative."""
    missing: int | None = None
    """An allowed code that has no amplitude."""
    leak: float = 0.0
    """The squared magnitudes of the other codes, added up."""
    worst: _Extreme = (0.0, 0)
    """The largest magnitude among those."""


def _extended(survey: _Survey, weight: complex, bit: int) -> _Survey:
    log = cmath.log(weight)
    shifts = log.real, -log.real, log.imag, -log.imag
    return _Survey(
        tuple((x + shift, code | bit) for (x, code), shift in zip(survey.extremes, shifts, strict=False)),
        None if survey.missing is None else survey.missing | bit,
        survey.leak * abs(weight) ** 2,
        (survey.worst[0] * abs(weight), survey.worst[1] | bit),
    )


def _united(low: _Survey, high: _Survey) -> _Survey:
    return _Survey(
        tuple(map(max, low.extremes, high.extremes)) or low.extremes or high.extremes,
        high.missing if low.missing is None else low.missing,
        low.leak + high.leak,
        max(low.worst, high.worst),
    )


def compare(
    diagram: Diagram, root: int, qubits: Sequence[int], bdd: Bdd, allowed: int, effort: Effort
) -> Finding:
    """Whether a state is even on the codes where `allowed` holds. Both diagrams have `qubits` as levels."""
    surveys = {(0, 0): _Survey(leak=1.0, worst=(1.0, 0)), (0, 1): _Survey(((0.0, 0),) * 4)}

    def branch(weight: complex, node: int, literal: int, level: int, bit: int) -> _Survey:
        if weight:
            return _extended(survey(node, literal, level - 1), weight, bit)
        return _Survey(missing=bdd.member(literal, levels=level) | bit if literal else None)

    def survey(node: int, literal: int, level: int) -> _Survey:
        if (node, literal) not in surveys:
            effort.spend(4)
            a, low, b, high = diagram.nodes[node]
            if_low, if_high = bdd.branches(literal, level)
            surveys[node, literal] = _united(
                branch(a, low, if_low, level, 0), branch(b, high, if_high, level, 1 << qubits[level])
            )
        return surveys[node, literal]

    extremes, missing, leak, (_, outsider) = survey(root, allowed, len(qubits) - 1)
    if not extremes:
        return Finding(outsider, Fault("extra", outsider))
    (most, largest), (least, smallest), (ahead, first), (behind, last) = extremes
    # All the other codes together are weighed against a single allowed one.
    if not leak <= NEGLIGIBLE**2 * math.exp(2 * most):
        return Finding(largest, Fault("extra", outsider))
    if missing is not None:
        return Finding(largest, Fault("missing", missing))
    if most + least > MOST_UNEVENNESS:
        return Finding(largest, Fault("magnitude", smallest, largest, math.exp(-most - least)))
    if ahead + behind > MOST_UNEVENNESS:
        return Finding(largest, _phase_fault(diagram, root, qubits, first, last))
    return Finding(largest, None, max(most + least, ahead + behind))


def _phase_fault(diagram: Diagram, root: int, qubits: Sequence[int], first: int, last: int) -> Fault:
    """Two codes whose phases differ. Those of `first` and `last` may do so by whole turns."""

    def phase_at(code: int) -> float:
        node, phase = root, 0.0
        for qubit in reversed(qubits):
            a, low, b, high = diagram.nodes[node]
            weight, node = (b, high) if code >> qubit & 1 else (a, low)
            phase += cmath.phase(weight)
        return phase

    def with_top_of(code: int, level: int) -> int:
        """Follows `code` down to a level, and from there the weights that are 1."""
        node, result = root, 0
        for here, qubit in reversed(list(enumerate(qubits))):
            a, low, _, high = diagram.nodes[node]
            bit = code >> qubit & 1 if here >= level else int(a != 1)
            node, result = high if bit else low, result | bit << qubit
        return result

    codes = [with_top_of(code, level) for code in (first, last) for level in range(len(qubits) + 1)]
    phases = {code: math.remainder(phase_at(code), math.tau) for code in codes}
    code, other = max(phases, key=phases.__getitem__), min(phases, key=phases.__getitem__)
    turn = math.remainder(phases[code] - phases[other], math.tau)
    if abs(turn) < MOST_UNEVENNESS:
        other, turn = codes[-1], phases[code]
    return Fault("phase", code, other, turn)
