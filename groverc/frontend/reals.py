"""The numbers that are not integers. Infinity is Python's own, and the only float among the values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from typing import Any, Literal

from groverc.decimals import exact
from groverc.frontend.scalars import NUMBERS, integer, word_of
from groverc.logic.word import Word, linear


class Drift(IntEnum):
    """How far the float that Python computes may be from the exact value."""

    NONE = 0
    NEAREST = 1
    """It is the nearest float."""
    MORE = 2


Kind = Literal["float", "fraction", "mixed"]
"""The type in Python. A mixed number is an int on some inputs only."""


@dataclass(eq=False, slots=True)
class Ratio:
    """`top / bottom`, exactly. The bottom is positive, and a constant is in lowest terms."""

    top: int | Word
    bottom: int | Word
    kind: Kind = "float"
    drift: Drift = Drift.NONE

    @property
    def constant(self) -> Fraction | None:
        if isinstance(self.top, int) and isinstance(self.bottom, int):
            return Fraction(self.top, self.bottom)
        return None


@dataclass(eq=False, slots=True)
class Root:
    """`offset + sign * radicand ** (1 / degree)`, for a radicand that is not negative."""

    radicand: Ratio
    degree: int
    sign: int
    offset: Ratio
    drift: Drift


@dataclass(eq=False, slots=True)
class Logarithm:
    """Of a positive argument, to a whole base above 1."""

    argument: Ratio
    base: int
    drift: Drift


RATIONALS = NUMBERS | {Ratio}
NOT_INTEGERS = frozenset({Ratio, Root, Logarithm, float})
REALS = NUMBERS | NOT_INTEGERS
MIXED = "a number that is an integer on some inputs only"


def from_fraction(number: Fraction, kind: Kind = "float") -> Ratio:
    is_binary = number.denominator.bit_count() == 1 and abs(number.numerator) <= 2**53
    drift = Drift.NONE if is_binary or kind == "fraction" else Drift.NEAREST
    return Ratio(number.numerator, number.denominator, kind, drift)


def from_float(number: float) -> Ratio:
    """A float with all its digits in use was most likely rounded, as 1 / 3 is."""
    ratio = from_fraction(exact(number))
    return replace(ratio, drift=Drift.MORE) if ratio.drift and len(repr(number)) > 16 else ratio


def ratio_of(number: Any) -> Ratio:
    """Arithmetic with an integer is exact, and keeps the other operand's type, as with a fraction."""
    return number if type(number) is Ratio else Ratio(integer(word_of(number)), 1, "fraction")


def over_one_bottom(numbers: Sequence[Ratio], most_bits: int) -> list[Ratio] | None:
    """The same numbers, if their bottoms are constants with a common multiple of at most so many bits."""
    common = 1
    for bottom in {number.bottom for number in numbers}:
        if not isinstance(bottom, int) or (common := math.lcm(common, bottom)).bit_length() > most_bits:
            return None
    return [
        replace(number, top=_scaled(number.top, common // word_of(number.bottom).low), bottom=common)
        for number in numbers
    ]


def _scaled(number: int | Word, factor: int) -> int | Word:
    if isinstance(number, int) or factor == 1:
        return number * factor if isinstance(number, int) else number
    word = linear([(factor, number)])
    if number.entries:
        word.entries = number.entries[0], [factor * entry for entry in number.entries[1]]
    return word


def ratio_like(top: int | Word, bottom: int | Word, sources: Sequence[Any]) -> Ratio:
    """The ratio, which on each input equals one of the sources, with the type that they share."""
    kinds: set[Kind] = {source.kind if type(source) is Ratio else "mixed" for source in sources}
    drift = max(source.drift for source in sources if type(source) is Ratio)
    if isinstance(top, int) and isinstance(bottom, int):
        top, bottom = Fraction(top, bottom).as_integer_ratio()
    return Ratio(top, bottom, "mixed" if "mixed" in kinds else min(kinds), drift)
