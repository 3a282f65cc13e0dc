"""Magic-state factories: rounds of 15-to-1 distillation, as many as the T states' error rate needs.

The two layouts and their error rates are those of Beverland et al., arXiv:2211.07629.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from groverc.machines.tiles import least_distance, log_tile_error, tile_qubits


class _Layout(NamedTuple):
    tiles: int
    steps: int


_COMPACT, _FAST = _Layout(20, 13), _Layout(31, 11)
_INPUTS = 15
# For errors p in its inputs and P in its tiles, a unit puts out 35p³ + 7.1P, and rejects with 15p + 356P.
_OUTPUT_FROM_INPUTS, _OUTPUT_FROM_TILES, _REJECTION_FROM_TILES = 35, 7.1, 356
_EMPTY_RUNS = 0.01
"""Spare units keep the share of a factory's runs that give no state under this."""
_TILE_SHARES = (0.999, 0.5, 0.05, 0.005)
"""How much of a round's error may come from its own tiles. The rest is left for its inputs."""
_LOG_FINE_ERROR = math.log(1e-60)
"""Below this, one share is tried: the next distance would hardly change the round's size."""
_MOST_COUNTED_EXACTLY = 300


class Factory(NamedTuple):
    """It gives one T state in each run."""

    qubits: int
    cycles: int
    rounds: int


def best_factory(error_rate: float, log_error: float, distance: int) -> Factory:
    """The fewest qubits × cycles for states that good. If raw states will do, one tile of `distance`."""
    if log_error >= math.log(error_rate):
        return Factory(tile_qubits(distance), distance, 0)
    factories = (
        factory
        for distances in _distances(error_rate, log_error)
        for factory in _layouts(distances, _units(error_rate, distances))
    )
    return min(factories, key=lambda factory: (factory.qubits * factory.cycles, factory))


def _distances(error_rate: float, log_error: float) -> Iterator[tuple[int, ...]]:
    """Ways to distil raw states to that error: the code distance of each round, first to last."""
    if log_error >= math.log(error_rate):
        yield ()
        return
    shares = _TILE_SHARES if log_error > _LOG_FINE_ERROR else (0.5,)
    for distance in {
        least_distance(error_rate, log_error + math.log(x / _OUTPUT_FROM_TILES)) for x in shares
    }:
        spent = _OUTPUT_FROM_TILES * math.exp(log_tile_error(error_rate, distance) - log_error)
        log_input = (log_error + math.log((1 - spent) / _OUTPUT_FROM_INPUTS)) / 3
        for earlier in _distances(error_rate, log_input):
            yield (*earlier, distance)


def _units(error_rate: float, distances: tuple[int, ...]) -> list[int]:
    """How many units work side by side in each round."""
    rejections, error = [], error_rate
    for distance in distances:
        tile_error = math.exp(log_tile_error(error_rate, distance))
        rejections.append(_INPUTS * error + _REJECTION_FROM_TILES * tile_error)
        error = _OUTPUT_FROM_INPUTS * error**3 + _OUTPUT_FROM_TILES * tile_error
    units: list[int] = []
    for rejection in reversed(rejections):
        needed = _INPUTS * units[0] if units else 1
        units.insert(0, needed + _spares(needed, rejection, _EMPTY_RUNS / len(distances)))
    return units


def _spares(needed: int, rejection: float, shortfall: float) -> int:
    """The rejections before `needed` successes are negative binomial; this is exceeded with `shortfall`."""
    if needed > _MOST_COUNTED_EXACTLY:
        mean = needed * rejection
        return math.ceil((mean + 4 * math.sqrt(mean)) / (1 - rejection))
    spares, term = 0, (1 - rejection) ** needed
    enough = term
    while enough < 1 - shortfall:
        spares += 1
        term *= rejection * (needed + spares - 1) / spares
        enough += term
    return spares


def _layouts(distances: tuple[int, ...], units: list[int]) -> Iterator[Factory]:
    """The rounds take turns on the same qubits, so a round that has room to spare takes the fast layout."""
    per_tile = [count * tile_qubits(distance) for count, distance in zip(units, distances, strict=True)]
    least = _COMPACT.tiles * max(per_tile)
    for room in {least, *(max(least, _FAST.tiles * qubits) for qubits in per_tile)}:
        cycles = sum(
            distance * (_FAST if _FAST.tiles * qubits <= room else _COMPACT).steps
            for distance, qubits in zip(distances, per_tile, strict=True)
        )
        yield Factory(room, cycles, len(distances))
