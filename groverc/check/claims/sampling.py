"""Look for a failing case with Python integers as bit-vectors: on all cases if few, else on chosen ones."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence

from groverc import truth
from groverc.check.claims.claim import Obligations
from groverc.check.symbolic.net import conjuncts

_INSTANT_BITS = 1 << 27
_SAMPLES = 1024
_ROUND_NODES = 100_000


def _columns_of(codes: Sequence[int], bits: int) -> list[int]:
    """Transpose: bit s of column i is bit i of codes[s]."""
    if not codes or not bits:
        return [0] * bits
    digits = "".join(format(code, f"0{bits}b") for code in reversed(codes))
    return [int(digits[bits - 1 - i :: bits], 2) for i in range(bits)]


def _code_at(columns: Sequence[int], sample: int) -> int:
    return sum((column >> sample & 1) << i for i, column in enumerate(columns))


def _around(generator: random.Random, case: int, bits: int) -> list[int]:
    """Sample 0 is the case. Each quarter of the others flips fewer of its bits than the one before."""
    ones = (1 << _SAMPLES) - 1
    quarter = _SAMPLES // 4
    columns = []
    for i in range(bits):
        noise = generator.getrandbits(_SAMPLES) & generator.getrandbits(_SAMPLES) & ~1
        for start in (quarter, 2 * quarter, 3 * quarter):
            noise &= generator.getrandbits(_SAMPLES) | (1 << start) - 1
        noise = noise & (1 << _SAMPLES - quarter // 2) - 1 | 1 << _SAMPLES - 1 - i % (quarter // 2)
        columns.append(noise ^ ones * (case >> i & 1))
    return columns


def _closest(generator: random.Random, goals: Iterable[int], ones: int) -> tuple[int, bool]:
    """A sample that meets the most goals, and whether it meets them all."""
    counters: list[int] = []
    everywhere = ones
    for carry in goals:
        everywhere &= carry
        for j, counter in enumerate(counters):
            counters[j], carry = counter ^ carry, counter & carry
            if not carry:
                break
        if carry:
            counters.append(carry)
    best = ones
    for counter in reversed(counters):
        best = best & counter or best
    best &= (2 << generator.randrange((best & -best).bit_length() - 1, ones.bit_length())) - 1
    return best.bit_length() - 1, bool(everywhere)


class Sampler:
    def __init__(self, obligations: Obligations) -> None:
        self._net = net = obligations.net
        self._failures = [literal for literal in obligations.failures() if literal]
        pairs = obligations.pairs
        self._goals = [conjuncts(net, [side]) for side in pairs[0]] if len(pairs) == 1 else []
        self._cone = net.cone([*self._failures, *(goal for goals in self._goals for goal in goals)])
        self._values: list[int] = []
        self.is_exhaustive = not self._failures or len(self._cone) + 16 << len(net.inputs) <= _INSTANT_BITS

    def _truths(self, literals: Iterable[int], ones: int) -> Iterator[int]:
        return (self._values[x >> 1] ^ ones if x & 1 else self._values[x >> 1] for x in literals)

    def _try(self, columns: Sequence[int], ones: int) -> int | None:
        self._values = self._net.simulate(self._cone, columns, ones)
        failing = next(filter(None, self._truths(self._failures, ones)), 0)
        return _code_at(columns, (failing & -failing).bit_length() - 1) if failing else None

    def failing_case(self, known: Sequence[int], rounds: int) -> int | None:
        """Random cases seldom get near a solution, so each round searches around the best of the last."""
        bits = len(self._net.inputs)
        if not self._failures:
            return None
        if self.is_exhaustive:
            return self._try(truth.variables(bits), truth.ones(bits))
        generator = random.Random(0)
        ones = (1 << _SAMPLES) - 1
        chosen = [*known[: _SAMPLES // 2], 0, (1 << bits) - 1]
        columns = [
            (generator.getrandbits(_SAMPLES) << len(chosen) | c) & ones for c in _columns_of(chosen, bits)
        ]
        found = self._try(columns, ones)
        if not self._goals:
            return found
        rounds = max(1, min(rounds, rounds * _ROUND_NODES // (10 * len(self._cone) + 1)))
        reached = 0
        for _ in range(rounds):
            if found is not None or reached > rounds // 4:
                break
            # After a solution, aim at what the circuit marks, which may be more.
            goals = self._goals[1 - reached % 2]
            sample, is_met = _closest(generator, self._truths(goals, ones), ones)
            reached += is_met
            columns = _around(generator, _code_at(columns, sample), bits)
            found = self._try(columns, ones)
        return found
