"""What a circuit takes on a surface code, after Beverland et al., arXiv:2211.07629."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real

from groverc.circuit.cost import Cost
from groverc.errors import GrovercError
from groverc.machines.factories import best_factory
from groverc.machines.tiles import THRESHOLD, least_distance, tile_qubits

STEPS_A_TOFFOLI, STATES_A_TOFFOLI = 3, 4
_MOST_T_IN_A_TOFFOLI = 7
_LARGEST_FLOAT = 10**300


@dataclass(frozen=True)
class Model:
    """The machine, and the classical core that it is compared with."""

    error_rate: float = 1e-3
    """Of each physical operation, raw T states included."""
    cycle_ns: float = 400
    """One round of syndrome measurement."""
    error_budget: float = 1e-3
    """The chance that a whole run may go wrong."""
    classical_rate: float = 1e9
    """Inputs tested in a second."""

    def __post_init__(self) -> None:
        bounds = {"error_rate": THRESHOLD, "error_budget": 1}
        for name, given in list(vars(self).items()):
            bound = bounds.get(name, _LARGEST_FLOAT)
            is_number = isinstance(given, Real) and not isinstance(given, bool)
            if not (is_number and 0 < given < bound and 0 < float(given) < bound):
                wanted = f"above 0 and below {bound}" if name in bounds else "above 0 and finite"
                hint = f"from the threshold of {THRESHOLD} up, a larger code makes more errors, not fewer"
                raise GrovercError(
                    f"{name} is a number {wanted}, not {given!r}",
                    hint=hint if name == "error_rate" and is_number and given >= THRESHOLD else None,
                )
            object.__setattr__(self, name, float(given))


@dataclass(frozen=True)
class Logical:
    """What the code has to carry out. Clifford gates are free: they change what is measured."""

    qubits: int
    toffoli: int
    t: int
    """Those that are part of no Toffoli."""
    rotations: int
    measurements: int

    @staticmethod
    def of(cost: Cost, measured: int) -> Logical:
        """`measured` qubits are read at the end."""
        loose_t = max(0, cost.t - _MOST_T_IN_A_TOFFOLI * cost.toffoli)
        return Logical(cost.qubits, cost.toffoli, loose_t, cost.rotations, cost.measurements + measured)


@dataclass(frozen=True)
class Physical:
    """Of one machine. Seconds past the range of a float are whole numbers."""

    distance: int
    qubits: int
    """With the factories."""
    seconds: float
    cycles: int
    tiles: int
    factories: int
    factory_qubits: int
    """Of all the factories together."""
    distillation_rounds: int
    t_states: int
    t_per_rotation: int
    classical_seconds: float
    logical: Logical
    model: Model

    @property
    def volume(self) -> int:
        """Qubits × cycles."""
        return self.qubits * self.cycles


def on_surface_code(logical: Logical, model: Model, classical_calls: int) -> Physical:
    needs_states = logical.toffoli or logical.t or logical.rotations
    # The tiles, the T states and the rotations' precision have equal parts of the budget.
    log_part = math.log(model.error_budget) - math.log(1 + bool(needs_states) + bool(logical.rotations))
    t_per_rotation = _t_per_rotation(logical.rotations, log_part)
    single_t = logical.t + t_per_rotation * logical.rotations
    t_states = STATES_A_TOFFOLI * logical.toffoli + single_t
    steps = max(1, STEPS_A_TOFFOLI * logical.toffoli + single_t + logical.rotations + logical.measurements)
    tiles = _tiles(logical.qubits)
    factories = factory_qubits = rounds = 0
    while True:
        distance = least_distance(model.error_rate, log_part - math.log(tiles * steps))
        if not t_states:
            break
        factory = best_factory(model.error_rate, log_part - math.log(t_states), distance)
        if runs := steps * distance // factory.cycles:
            factories = -(-t_states // runs)
            factory_qubits, rounds = factories * factory.qubits, factory.rounds
            break
        # So short a circuit waits for its first state, and its tiles have to last that long.
        steps = -(-factory.cycles // distance)
    return Physical(
        distance=distance,
        qubits=tiles * tile_qubits(distance) + factory_qubits,
        seconds=_seconds(steps * distance * Fraction(model.cycle_ns) / 10**9),
        cycles=steps * distance,
        tiles=tiles,
        factories=factories,
        factory_qubits=factory_qubits,
        distillation_rounds=rounds,
        t_states=t_states,
        t_per_rotation=t_per_rotation,
        classical_seconds=_seconds(classical_calls / Fraction(model.classical_rate)),
        logical=logical,
        model=model,
    )


def _tiles(qubits: int) -> int:
    """2Q + ⌈√(8Q)⌉ + 1, which leaves room to measure any product of Paulis in one step."""
    return 2 * qubits + (math.isqrt(8 * qubits - 1) + 1 if qubits else 0) + 1


def _t_per_rotation(rotations: int, log_error: float) -> int:
    """To synthesise each so closely that all their errors add up to no more than that."""
    if not rotations:
        return 0
    return math.ceil(0.53 * (math.log(rotations) - log_error) / math.log(2) + 4.86)


def _seconds(exact: Fraction) -> float:
    return float(exact) if exact < _LARGEST_FLOAT else round(exact)
