"""Exact arithmetic on fractions, as integer arithmetic on their tops and bottoms."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.reals import Drift, Kind, Ratio, over_one_bottom, ratio_of
from groverc.frontend.scalars import boolean, integer, word_of
from groverc.frontend.values import Value
from groverc.logic.word import narrowed

_FLOAT_BITS = 53


def times(m: Machine, a: Value, b: Value) -> Value:
    """Of integers. A factor of 1 leaves the other as it is, with all that is known of it."""
    return b if a == 1 else a if b == 1 else integers.binary(m, "*", a, b)


def less(m: Machine, a: Value, b: Value) -> int:
    """Of integers."""
    m.spend(40)
    return m.maths.less(word_of(a), word_of(b))


def same(m: Machine, a: Value, b: Value) -> int:
    """Of integers."""
    m.spend(40)
    return m.maths.equal(word_of(a), word_of(b))


def magnitude(m: Machine, number: Value) -> Value:
    """Of an integer."""
    word = word_of(number)
    m.spend(10 if word.is_constant else 10 + 4 * word.width)
    return integer(m.maths.absolute(word))


def at_least(number: Value, low: int) -> Value:
    """The integer, once the inputs on which it is smaller are ruled out."""
    word = word_of(number)
    return integer(word if word.low >= low else narrowed(word, low, max(word.high, low)))


def fits_a_float(*factors: Value) -> bool:
    return sum(word_of(factor).width for factor in factors) < _FLOAT_BITS


def warn_of_floats(m: Machine) -> None:
    """Python rounds on the way to this decision, which matters only where it can run the same text."""
    if m.has_python_twin:
        message = "this is exact in the oracle, but Python rounds its floats, so a call may disagree"
        m.warn(message, m.place, "use whole numbers, Fraction, math.isclose, or round(x, 2) of a price")


def _result(m: Machine, top: Value, bottom: Value, *operands: Ratio, is_quotient: bool = False) -> Ratio:
    """The outcome of one operation of Python's."""
    m.spend(12)
    if isinstance(top, int) and isinstance(bottom, int):
        m.spend(top.bit_length() * bottom.bit_length() >> 14)
        top, bottom = Fraction(top, bottom).as_integer_ratio()
    kinds = {operand.kind for operand in operands}
    kind: Kind = "float" if "float" in kinds else "mixed" if "mixed" in kinds else "fraction"
    if kind == "fraction":
        return Ratio(top, bottom, kind)
    if not all(operand.drift is Drift.NONE and _is_binary(operand) for operand in operands):
        drift = Drift.MORE
    else:
        drift = Drift.NONE if _is_binary(Ratio(top, bottom)) else Drift.NEAREST
    return Ratio(top, bottom, "float" if is_quotient else kind, drift)


def _is_binary(number: Ratio) -> bool:
    """Whether a float can hold each of its values."""
    return isinstance(number.bottom, int) and number.bottom.bit_count() == 1 and fits_a_float(number.top)


def _aligned(m: Machine, a: Ratio, b: Ratio) -> tuple[Value, Value, Value, Value]:
    """Two tops over one bottom, and two factors of that, which a comparison need not multiply."""
    if a.bottom is b.bottom:
        return a.top, b.top, a.bottom, 1
    if isinstance(a.bottom, int) and isinstance(b.bottom, int):
        shared = math.gcd(a.bottom, b.bottom)
        first, second = b.bottom // shared, a.bottom // shared
        return times(m, a.top, first), times(m, b.top, second), a.bottom, first
    return times(m, a.top, b.bottom), times(m, b.top, a.bottom), a.bottom, b.bottom


def add(m: Machine, a: Ratio, b: Ratio, symbol: str = "+") -> Ratio:
    x, y, *factors = _aligned(m, a, b)
    return _result(m, integers.binary(m, symbol, x, y), times(m, *factors), a, b)


def total(m: Machine, numbers: Sequence[Ratio]) -> Ratio:
    """One flat sum, if the bottoms are constants."""
    if aligned := over_one_bottom(numbers, m.limits.max_bits):
        top = integers.total(m, [1] * len(aligned), [number.top for number in aligned])
        return _result(m, top, aligned[0].bottom, *numbers)
    result = numbers[0]
    for number in numbers[1:]:
        result = add(m, result, number)
    return result


def negate(m: Machine, a: Ratio) -> Ratio:
    return replace(a, top=integers.unary(m, "-", a.top))


def _cancelled(top: Value, bottom: Value) -> tuple[Value, Value]:
    if isinstance(top, int) and isinstance(bottom, int):
        return Fraction(top, bottom).as_integer_ratio()
    return (1, 1) if top is bottom else (top, bottom)


def multiply(m: Machine, a: Ratio, b: Ratio) -> Ratio:
    (x, under_b), (y, under_a) = _cancelled(a.top, b.bottom), _cancelled(b.top, a.bottom)
    return _result(m, times(m, x, y), times(m, under_a, under_b), a, b)


def reciprocal(m: Machine, a: Ratio) -> Ratio:
    m.fail_if(same(m, a.top, 0), "division by zero")
    negative = less(m, a.top, 0)
    top = m.select(negative, integers.unary(m, "-", a.bottom), a.bottom)
    return replace(a, top=top, bottom=at_least(magnitude(m, a.top), 1))


def divide(m: Machine, a: Ratio, b: Ratio) -> Ratio:
    product = multiply(m, a, reciprocal(m, b))
    return _result(m, product.top, product.bottom, a, b, is_quotient=True)


def floor_divide(m: Machine, a: Ratio, b: Ratio, symbol: str) -> Value:
    """`a // b` or `a % b`."""
    if a.drift or b.drift:
        warn_of_floats(m)
    x, y, *factors = _aligned(m, a, b)
    top = integers.binary(m, symbol, x, y)
    result = _result(m, top, times(m, *factors) if symbol == "%" else 1, a, b)
    if symbol == "%":
        return result
    return top if result.kind == "fraction" else replace(result, drift=Drift.NONE)


def power(m: Machine, base: Ratio, exponent: Value) -> Ratio:
    """For a whole exponent."""
    negative, size = less(m, exponent, 0), magnitude(m, exponent)
    chosen = m.select(negative, m.under(negative, lambda: reciprocal(m, base)), base)
    top, bottom = (1 if x == 1 else integers.binary(m, "**", x, size) for x in (chosen.top, chosen.bottom))
    return _result(m, top, at_least(bottom, 1), base)


def compared(m: Machine, a: Ratio, b: Ratio) -> tuple[Value, Value]:
    """Two integers that compare as the ratios do."""
    x, y, _, _ = _aligned(m, a, b)
    # The nearest floats of two numbers compare as the numbers do, unless those are very close.
    drift = max(a.drift, b.drift)
    are_floats = all(each.kind != "fraction" or each.bottom == 1 for each in (a, b))
    are_apart = word_of(x).high < word_of(y).low or word_of(y).high < word_of(x).low
    is_safe = are_floats and (are_apart or (drift is Drift.NEAREST and fits_a_float(x) and fits_a_float(y)))
    if drift and not is_safe:
        warn_of_floats(m)
    return x, y


def check_drift(m: Machine, a: Ratio) -> None:
    """Before a step to an integer, which the nearest float does not change."""
    if a.drift is Drift.MORE or (a.drift and not fits_a_float(a.top)):
        warn_of_floats(m)


def floor(m: Machine, a: Ratio) -> Value:
    return a.top if a.bottom == 1 else integers.binary(m, "//", a.top, a.bottom)


def is_whole(m: Machine, a: Ratio) -> int:
    return same(m, integers.binary(m, "%", a.top, a.bottom), 0)


def nearest(m: Machine, a: Ratio) -> Value:
    """The nearest integer, and of two the even one."""
    if isinstance(a.bottom, int) and a.bottom % 2:  # no value is half way
        return floor(m, Ratio(integers.binary(m, "+", a.top, a.bottom // 2), a.bottom))
    raised = add(m, ratio_of(a), Ratio(1, 2))
    return to_even(m, floor(m, raised), is_whole(m, raised))


def to_even(m: Machine, rounded_up: Value, is_tie: int) -> Value:
    is_odd = m.maths.bit(word_of(rounded_up), 0)
    return integers.binary(m, "-", rounded_up, boolean(m.graph.and_(is_tie, is_odd)))
