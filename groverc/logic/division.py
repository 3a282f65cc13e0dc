"""Floor division and remainder on words."""

from __future__ import annotations

from collections.abc import Sequence

from groverc import truth
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import FALSE, Division, Graph, Kind, WeightedSum, WordDivision
from groverc.logic.word import Word, constant, flatten, from_bits, from_literal, linear, narrowed

_TABLE_BITS = 7
"""A folded sum this short is cheaper to look up than to divide."""


def divide(maths: Arithmetic, a: Word, b: Word) -> tuple[Word, Word]:
    """Python's `divmod(a, b)`; unspecified where b is 0. Whichever half goes unused costs nothing."""
    if b.low == b.high == 0:
        return constant(0), constant(0)
    if b.is_constant and a.low // b.low == a.high // b.low:
        return constant(a.low // b.low), linear([(1, a)], -(a.low // b.low) * b.low)
    if b.low < 0:
        # divmod(a, b) is (q, -r), where (q, r) is divmod(-a, -b).
        negative = maths.less(b, constant(0))
        quotient, remainder = divide(maths, maths.select(negative, maths.negate(a), a), maths.absolute(b))
        return quotient, maths.select(negative, maths.negate(remainder), remainder)
    if b.is_constant and b.low.bit_count() == 1:
        places = b.low.bit_length() - 1
        return maths.shift_right(a, constant(places)), maths.low_bits(a, places)
    if b.is_constant:
        return _by_constant(maths, a, b.low)
    if a.low >= 0:
        return _by_word(maths, a, b)
    # For a negative a, divmod(a, b) is (~q, b + ~r), where (q, r) is divmod(~a, b).
    *rest, sign = maths.bits(a)
    quotient, remainder = _long_division(maths, from_bits([maths.graph.xor(bit, sign) for bit in rest]), b)
    mask = maths.negate(from_literal(sign))
    wrapped = maths.add(maths.xor(remainder, mask), maths.multiply(from_literal(sign), b))
    return maths.xor(quotient, mask), narrowed(wrapped, 0, b.high - 1)


def _by_constant(maths: Arithmetic, a: Word, divisor: int) -> tuple[Word, Word]:
    floor = a.low // divisor if a.low < 0 else 0
    dividend = linear([(1, a)], -floor * divisor) if floor else a
    written = _as_sum(dividend)
    quotient, remainder = _long_division(maths, dividend, constant(divisor))
    bits = _as_sum(from_bits(dividend.bits or ()))
    _note(maths.graph, Division(bits, written, divisor, _bits(quotient), _bits(remainder)))
    if folded := _folded_remainder(maths, a, divisor):
        _note(maths.graph, Division(_as_sum(a), written, divisor, (), _bits(folded)))
    return linear([(1, quotient)], floor), folded or remainder


def _by_word(maths: Arithmetic, a: Word, b: Word) -> tuple[Word, Word]:
    divisor = tuple(b.bits or maths.bits(linear([(1, b)])))  # of a twin, so that `b` itself stays a sum
    quotient, remainder = _long_division(maths, a, b)
    division = WordDivision(_bits(a), divisor, _bits(remainder))
    for node in _made_from([*division.dividend, *divisor], division.remainder, maths.graph):
        maths.graph.divisions[node] = division
    return quotient, remainder


def _as_sum(word: Word) -> WeightedSum:
    offset, terms = flatten(word)
    return WeightedSum(offset, tuple(terms.items()))


def _bits(word: Word) -> tuple[int, ...]:
    return tuple(word.bits or ())


def _note(graph: Graph, division: Division) -> None:
    """So that a narrow circuit can divide in its own way."""
    operands = [literal for literal, _ in (*division.dividend.terms, *division.written.terms)]
    for node in _made_from(operands, [*division.quotient, *division.remainder], graph):
        earlier = graph.divisions.get(node)
        # The same bits can come from two sums, of which one overflows. Then only the bits are sure.
        is_in_doubt = earlier and earlier.dividend == division.dividend and earlier != division
        graph.divisions[node] = division._replace(written=division.dividend) if is_in_doubt else division


def _made_from(operands: Sequence[int], results: Sequence[int], graph: Graph) -> set[int]:
    """The nodes of the results, but for those that are merely passed on."""
    newest = max(operands, default=FALSE) >> 1
    return {x >> 1 for x in results if x >> 1 > newest and graph.kinds[x >> 1] is not Kind.INPUT}


def _folded_remainder(maths: Arithmetic, a: Word, modulus: int) -> Word | None:
    """The remainder by way of a smaller sum, with each weight reduced, if that sum is much shorter."""
    offset, terms = flatten(a, maths.spend)
    parts = []
    for literal, weight in terms.items():
        weight %= modulus
        if (modulus - weight).bit_count() < weight.bit_count():
            offset, weight, literal = offset + weight, modulus - weight, literal ^ 1
        parts.append((weight, from_literal(literal)))
    folded = linear(parts, offset % modulus)
    most = truth.variable_limit(min(len(terms), len(maths.graph.inputs)))
    if a.width > _TABLE_BITS and folded.width <= min(_TABLE_BITS, most):
        return maths.lookup(folded, [constant(n % modulus) for n in range(folded.high + 1)])
    adders = sum(weight.bit_count() for weight, _ in parts) - len(terms)
    if (a.width - folded.width) * 2 * modulus.bit_length() <= adders + len(terms):
        return None
    return divide(maths, folded, constant(modulus))[1]


def _long_division(maths: Arithmetic, a: Word, b: Word) -> tuple[Word, Word]:
    """For a and b that are not negative."""
    maths.graph.reserve(4 * a.width * b.width)
    remainder = constant(0)
    quotient = []
    for bit in reversed(maths.bits(a)):
        partial = from_bits([bit, *maths.bits(remainder)], within=(0, 2 * remainder.high + 1))
        if partial.high < b.low:
            fits, remainder = FALSE, partial
        else:
            width = min(partial.high, b.high - 1).bit_length()
            difference = maths.subtract(partial, b)
            fits = maths.bit(difference, difference.width) ^ 1
            pairs = zip(maths.bits(difference, width), maths.bits(partial, width), strict=True)
            remainder = from_bits([maths.graph.mux(fits, x, y) for x, y in pairs], within=(0, b.high - 1))
        quotient.append(fits)
    return from_bits(quotient[::-1], within=(0, a.high // max(b.low, 1))), remainder
