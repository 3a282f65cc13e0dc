"""Operations that make an integer smaller in a way that its range alone would not show.

A `while` loop is unrolled until the ranges end it, so there these facts decide the number of turns.
"""

from __future__ import annotations

from groverc.frontend.machine import Machine
from groverc.logic.graph import FALSE
from groverc.logic.word import Word, from_bits, restricted


def quotient(dividend: Word, divisor: Word, word: Word) -> Word:
    """`word` is `dividend // divisor`."""
    if dividend.low < 0 or divisor.low < 0 or word.is_constant:
        return word
    low, high = dividend.low // divisor.high, dividend.high // max(divisor.low, 1)
    return restricted(word, max(low, word.low), min(high, word.high))


def remainder(m: Machine, dividend: Word, divisor: Word, word: Word) -> Word:
    """`word` is `dividend % divisor`. In Euclid's algorithm, that is less than half the dividend."""
    if dividend.low < 0 or divisor.low < 0 or word.is_constant:
        return word
    is_smaller = divisor in m.remainders and m.remainders[divisor][1] is dividend
    high = min(divisor.high - 1, (dividend.high - 1) // 2 if is_smaller else dividend.high)
    word = restricted(word, word.low, min(word.high, max(high, word.low)))
    m.remainders[word] = dividend, divisor
    return word


def without_lowest_bit(m: Machine, a: Word, b: Word) -> Word | None:
    """`a & b`, if that is `x & (x - 1)`. The lowest bit that could be set is then plainly 0."""
    for word, other in ((a, b), (b, a)):
        if word.low >= 0 and (other.offset, list(other.parts), list(other.terms)) == (-1, [(1, word)], []):
            bits, any_below = [], FALSE
            for bit in m.maths.bits(word):
                bits.append(m.graph.and_(bit, any_below))
                any_below = m.graph.or_(any_below, bit)
            return from_bits(bits)
    return None
