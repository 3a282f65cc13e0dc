"""The sets that a start state can be even over. A search space is a product of them, on separate qubits."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from bisect import bisect_right, insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

_CACHED = 1024
Interval = tuple[int, int]
"""The first number, and the one after the last."""


def spread(number: int, qubits: Sequence[int]) -> int:
    """The code that has the number's bits on these qubits, lowest first."""
    return sum((number >> i & 1) << qubit for i, qubit in enumerate(qubits))


class Space(ABC):
    qubits: tuple[int, ...]

    @property
    @abstractmethod
    def size(self) -> int:
        """How many members it has: at least one."""

    @abstractmethod
    def code_at(self, index: int) -> int:
        """Numbers the members from 0. Each is a code in which only its own qubits can be set."""


@dataclass(frozen=True)
class Values(Space):
    """The numbers in some intervals, which are in order and do not touch."""

    qubits: tuple[int, ...]
    """Lowest first."""
    intervals: tuple[Interval, ...]

    @cached_property
    def _before(self) -> list[int]:
        return list(accumulate((stop - first for first, stop in self.intervals), initial=0))

    @property
    def size(self) -> int:
        return self._before[-1]

    def value_at(self, index: int) -> int:
        which = bisect_right(self._before, index) - 1
        return self.intervals[which][0] + index - self._before[which]

    def code_at(self, index: int) -> int:
        return spread(self.value_at(index), self.qubits)


@dataclass(frozen=True)
class Arrangement(Space):
    """Registers of one length that hold different numbers, all from one set."""

    registers: tuple[tuple[int, ...], ...]
    intervals: tuple[Interval, ...]
    """The set, which has no fewer numbers than there are registers."""

    @property
    def qubits(self) -> tuple[int, ...]:  # type: ignore[override]
        return tuple(qubit for register in self.registers for qubit in register)

    @cached_property
    def values(self) -> Values:
        return Values(self.registers[0], self.intervals)

    @property
    def size(self) -> int:
        return math.perm(self.values.size, len(self.registers))

    def code_at(self, index: int) -> int:
        code, taken, left = 0, list[int](), self.values.size
        for code_of_rank in self._codes:
            index, rank = divmod(index, left)
            for earlier in taken:
                if earlier <= rank:
                    rank += 1
            insort(taken, rank)
            code, left = code | code_of_rank(rank), left - 1
        return code

    @cached_property
    def _codes(self) -> list[Callable[[int], int]]:
        """For each register. Millions of members may be numbered."""
        return [lru_cache(_CACHED)(Values(register, self.intervals).code_at) for register in self.registers]


@dataclass(frozen=True)
class FixedWeight(Space):
    """So many of the qubits are 1, or 0 for those that are negated."""

    qubits: tuple[int, ...]
    ones: int
    negated: frozenset[int] = frozenset()

    @property
    def size(self) -> int:
        return math.comb(len(self.qubits), self.ones)

    def code_at(self, index: int) -> int:
        code, ones = 0, self.ones
        for left, qubit in reversed(list(enumerate(self.qubits))):
            without = math.comb(left, ones)
            is_one = index >= without
            index, ones = index - without * is_one, ones - is_one
            code |= (is_one ^ (qubit in self.negated)) << qubit
        return code


@dataclass(frozen=True)
class Affine(Space):
    """The solutions of equations over GF(2), each of which says that the XOR of some qubits is 0 or 1."""

    qubits: tuple[int, ...]
    equations: tuple[tuple[int, int], ...]
    """A code that has the equation's qubits set, and its XOR. They are independent."""

    @cached_property
    def solved(self) -> dict[int, tuple[int, int]]:
        """For one qubit of each equation: the free qubits, as a code, and the constant, whose XOR it is."""
        rows: dict[int, tuple[int, int]] = {}
        for mask, parity in self.equations:
            for pivot, (others, constant) in rows.items():
                if mask >> pivot & 1:
                    mask, parity = mask ^ others ^ 1 << pivot, parity ^ constant
            new = mask.bit_length() - 1
            for pivot, (others, constant) in rows.items():
                if others >> new & 1:
                    rows[pivot] = others ^ mask, constant ^ parity
            rows[new] = mask ^ 1 << new, parity
        return rows

    @cached_property
    def free(self) -> tuple[int, ...]:
        return tuple(qubit for qubit in self.qubits if qubit not in self.solved)

    @property
    def size(self) -> int:
        return 1 << len(self.qubits) - len(self.equations)

    def code_at(self, index: int) -> int:
        code = spread(index, self.free)
        return code + sum(
            ((code & others).bit_count() + one & 1) << q for q, (others, one) in self.solved.items()
        )
