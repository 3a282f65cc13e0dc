"""Integers that depend on the unknowns, kept as weighted sums until their bits are needed."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count

from groverc.logic.graph import FALSE, TRUE

_serials = count()


@dataclass(eq=False, slots=True)
class Word:
    """`offset + Σ weight * literal + Σ factor * part`.

    The value lies in `low..high` on every input on which the word is used for a solution. On other
    inputs (spare codes, a branch not taken) it may be anything.
    """

    low: int
    high: int
    offset: int = 0
    terms: Sequence[tuple[int, int]] = ()
    parts: Sequence[tuple[int, Word]] = ()
    bits: Sequence[int] | None = None
    """Little-endian, two's complement if `low` is negative; None until something needs them."""
    magnitude_of: Word | None = None
    """Set on `abs(w)`, which compares with a constant more cheaply through `w`."""
    extreme_of: tuple[bool, Word, Word] | None = None
    """Set on `max(a, b)` (True) and `min(a, b)`, which compare with a constant one by one."""
    entries: Read | None = None
    """Set on a read of a constant table: the index and the entries."""
    serial: int = field(default_factory=_serials.__next__)

    @property
    def is_constant(self) -> bool:
        return self.low == self.high

    @property
    def width(self) -> int:
        """The bits that hold every value, a sign bit included if one can be negative."""
        if self.low >= 0:
            return self.high.bit_length()
        return max(max(self.high, 0).bit_length(), (~self.low).bit_length()) + 1


Read = tuple[Word, Sequence[int]]


def constant(value: int) -> Word:
    return Word(value, value, value)


def from_bits(bits: Sequence[int], *, signed: bool = False, within: tuple[int, int] | None = None) -> Word:
    """The integer with these little-endian bits. `within` is a promise about its value."""
    terms = [(1 << i, bit) for i, bit in enumerate(bits) if bit != FALSE]
    if signed and bits and bits[-1] != FALSE:
        terms[-1] = (-terms[-1][0], bits[-1])
    low = sum(weight for weight, bit in terms if weight < 0 or bit == TRUE)
    high = sum(weight for weight, bit in terms if weight > 0 or bit == TRUE)
    if within is not None:
        low, high = max(low, within[0]), min(high, within[1])
    if low >= high:
        return constant(low)
    word = Word(low, high)
    if word.width < len(bits) or (signed and low >= 0):
        return from_bits(bits[: word.width], signed=low < 0, within=(low, high))
    word.terms, word.bits = terms, bits
    return word


def from_literal(literal: int) -> Word:
    """0 or 1."""
    return from_bits([literal])


def linear(parts: Sequence[tuple[int, Word]], offset: int = 0) -> Word:
    """`offset + Σ factor * word`, in time that does not depend on the words' sizes."""
    low = offset + sum(factor * (word.low if factor > 0 else word.high) for factor, word in parts)
    high = offset + sum(factor * (word.high if factor > 0 else word.low) for factor, word in parts)
    return constant(low) if low == high else Word(low, high, offset, parts=parts)


def narrowed(word: Word, low: int, high: int) -> Word:
    """The same integer, with a promise about its value."""
    return constant(low) if low == high else Word(low, high, parts=[(1, word)])


def restricted(word: Word, low: int, high: int) -> Word:
    """As `narrowed`, but with the word's bits if it has them."""
    if word.bits is None:
        return narrowed(word, low, high)
    return from_bits(word.bits, signed=word.low < 0, within=(low, high))


def as_extreme(word: Word, largest: bool, a: Word, b: Word) -> Word:
    """The same integer, known to be the larger or the smaller of two others."""
    pick = max if largest else min
    word = narrowed(word, pick(a.low, b.low), pick(a.high, b.high))
    word.extreme_of = (largest, a, b)
    return word


def flatten(word: Word, spend: Callable[[int], None] | None = None) -> tuple[int, dict[int, int]]:
    """The word as a constant and a positive weight for each of some literals on distinct nodes.

    `spend` is told how much work that was.
    """
    offset = work = 0
    weights: dict[int, int] = {}
    factors = {word.serial: 1}
    # Newest first, so that a part shared along many paths is opened once.
    pending = [(-word.serial, word)]
    while pending:
        _, current = heapq.heappop(pending)
        factor = factors.pop(current.serial)
        offset += factor * current.offset
        work += 4 + 2 * len(current.terms)
        for weight, literal in current.terms:
            if literal & 1:
                offset += factor * weight
                weight = -weight
            weights[literal & ~1] = weights.get(literal & ~1, 0) + factor * weight
        for inner, part in current.parts:
            if part.serial not in factors:
                factors[part.serial] = 0
                heapq.heappush(pending, (-part.serial, part))
            factors[part.serial] += factor * inner
    if spend is not None:
        spend(work + work * word.width // 2048)
    weights.pop(FALSE, None)
    offset += sum(weight for weight in weights.values() if weight < 0)
    return offset, {literal ^ (weight < 0): abs(weight) for literal, weight in weights.items() if weight}
