"""The built-in simulator. Amplitudes and samples follow exactly from the marked set of the compiled netlist.

This is classical work, in proportion to the number of inputs: there is no quantum speed-up in it.
"""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from groverc.check import MarkedSet
from groverc.search.algorithms.rotation import Iterate, eigenphase, final_state, success_chance
from groverc.search.starts.start import Start
from groverc.search.starts.vector import marked_share, start_vector

MOST_TABULATED_PRECISION = 24
Codes = NDArray[np.int64]


def amplitudes(start: Start, marked: MarkedSet, iterates: Sequence[Iterate]) -> NDArray[np.complex128]:
    """Of every code, global phase included."""
    initial, share = start_vector(start), marked_share(start, marked)
    good, rest = final_state(share, iterates)
    state: NDArray[np.complex128] = initial * (rest / math.sqrt(1 - share) if share < 1 else 0)
    codes = marked.codes()
    state[codes] = initial[codes] * (good / math.sqrt(share) if share else 0)
    return state


def sample_search(
    start: Start, marked: MarkedSet, iterates: Sequence[Iterate], shots: int, seed: int
) -> dict[int, int]:
    rng = np.random.default_rng(seed)
    if not start.is_even:
        return _draw(abs(amplitudes(start, marked, iterates)) ** 2, shots, rng)
    hits = int(rng.binomial(shots, success_chance(marked_share(start, marked), iterates)))
    codes = []
    if hits:
        codes.append(marked.select(rng.integers(marked.count, size=hits)))
    if hits < shots:
        codes.append(_unmarked(start, marked, shots - hits, rng))
    outcomes, counts = np.unique(np.concatenate(codes), return_counts=True)
    return dict(zip(outcomes.tolist(), counts.tolist(), strict=True))


def _unmarked(start: Start, marked: MarkedSet, shots: int, rng: np.random.Generator) -> Codes:
    others = start.states - marked.count
    if start.states == 1 << start.bits:
        return marked.select(rng.integers(others, size=shots), marked=False)
    batch = min(1 << 20, 2 * shots * start.states // others)
    kept: list[Codes] = []
    while sum(map(len, kept)) < shots:
        codes = np.array([start.code_at(index) for index in rng.integers(start.states, size=batch).tolist()])
        kept.append(codes[~marked.contains(codes)])
    return np.concatenate(kept)[:shots]


def phase_chances(share: Fraction, precision: int) -> NDArray[np.float64]:
    """The distribution of quantum counting: phase estimation on an even mix of the eigenphases ±2θ."""
    steps = 1 << precision
    offsets = (np.arange(steps) / steps - math.asin(math.sqrt(share)) / math.pi + 0.5) % 1 - 0.5
    chances: NDArray[np.float64] = (np.sinc(steps * offsets) / np.sinc(offsets)) ** 2
    return (chances + np.roll(chances[::-1], 1)) / 2


def sample_counting(start: Start, marked: MarkedSet, precision: int, shots: int, seed: int) -> dict[int, int]:
    return sample_phases(marked_share(start, marked), precision, shots, seed)


def sample_phases(share: Fraction, precision: int, shots: int, seed: int) -> dict[int, int]:
    if precision > MOST_TABULATED_PRECISION:
        return sample_bit_by_bit(share, precision, shots, random.Random(seed))
    return _draw(phase_chances(share, precision), shots, np.random.default_rng(seed))


def sample_bit_by_bit(share: Fraction, precision: int, shots: int, rng: random.Random) -> dict[int, int]:
    """The same distribution without a table of it: bit by bit from the lowest, as in Kitaev's method."""
    turn = eigenphase(share, precision)
    counts: Counter[int] = Counter()
    for _ in range(shots):
        phase, outcome = rng.choice((turn, -turn)), 0
        for bit in range(precision):
            rest = (phase * (1 << precision) - outcome) / (2 << bit) % 1
            outcome |= (rng.random() < math.sin(math.pi * rest) ** 2) << bit
        counts[outcome] += 1
    return counts


def _draw(chances: NDArray[np.floating], shots: int, rng: np.random.Generator) -> dict[int, int]:
    counts = rng.multinomial(shots, chances / chances.sum())
    return {int(outcome): int(counts[outcome]) for outcome in np.flatnonzero(counts)}
