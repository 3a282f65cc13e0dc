"""Python's operators and rounding, where some operand is a number but no integer."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from groverc.decimals import exact
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.numeric import ratios, roots
from groverc.frontend.reals import RATIONALS, Drift, Logarithm, Ratio, Root, from_fraction, ratio_of
from groverc.frontend.scalars import NUMBERS, boolean, known, word_of
from groverc.frontend.values import Value, describe
from groverc.logic.graph import FALSE, TRUE

_HIGHEST_DEGREE = 16


def constant_of(number: Value) -> Fraction | None:
    return ratio_of(number).constant if type(number) in RATIONALS else None


def as_float(number: Value) -> Value:
    if type(number) not in RATIONALS or (type(number) is Ratio and number.kind == "float"):
        return number
    ratio = ratio_of(number)
    is_held = ratio.bottom == 1 and ratios.fits_a_float(ratio.top)
    return replace(ratio, kind="float", drift=max(ratio.drift, Drift.NONE if is_held else Drift.NEAREST))


def in_floats(m: Machine, function: Callable[..., float], *constants: Fraction) -> Value:
    """An irrational function of constants is the decimal that Python prints for it."""
    m.spend(40)
    try:
        result = function(*(int(x) if x.denominator == 1 else float(x) for x in constants))
    except (ArithmeticError, ValueError) as error:
        raise m.fault(f"Python raises here: {error.args[-1]}") from None
    return from_fraction(exact(result))


def binary(m: Machine, symbol: str, a: Value, b: Value) -> Value:
    kinds = {type(a), type(b)}
    if symbol in ("&", "|", "^", "<<", ">>"):
        raise m.fault(
            f"'{symbol}' cannot combine {describe(a)} and {describe(b)}", "make it whole with int()"
        )
    if float in kinds:
        return _with_infinity(m, symbol, a, b)
    if not kinds <= RATIONALS:
        return _with_root(m, symbol, a, b)
    if symbol == "**":
        return _power(m, a, b)
    x, y = ratio_of(as_float(a) if kinds <= NUMBERS else a), ratio_of(b)
    if symbol in ("+", "-"):
        return ratios.add(m, x, y, symbol)
    if symbol in ("//", "%"):
        return ratios.floor_divide(m, x, y, symbol)
    return ratios.multiply(m, x, y) if symbol == "*" else ratios.divide(m, x, y)


def _power(m: Machine, base: Value, exponent: Value) -> Value:
    if type(exponent) in NUMBERS:
        return ratios.power(m, base, known(exponent))
    if exponent.bottom == 1:
        if exponent.kind == "mixed" or (exponent.kind == "fraction" and type(base) in NUMBERS):
            raise m.error(f"an exponent cannot be {describe(exponent)} here", "make it whole with int()")
        return ratios.power(m, as_float(base) if exponent.kind == "float" else base, exponent.top)
    if (fraction := exponent.constant) is None:
        hint = "raise both sides of the comparison to a power, or make the exponent whole with '//'"
        raise m.error("an exponent that depends on the unknowns must be an integer", hint)
    value = constant_of(base)
    if value is not None and value < 0:
        raise m.error("in Python this power of a negative number is complex", "take the power of 'abs(x)'")
    if fraction.denominator <= _HIGHEST_DEGREE:
        if fraction.numerator % 2 == 0 and word_of(ratio_of(base).top).low < 0:
            raise m.error("in Python this root of a negative number is complex", "take the root of 'abs(x)'")
        radicand = ratio_of(base)
        if fraction.numerator != 1:
            radicand = ratios.power(m, radicand, fraction.numerator)
        return root(m, radicand, fraction.denominator)
    if value is None:
        hint = "write a root as a simple fraction, as in 'x ** (1 / 3)'"
        raise m.error("this power of the unknowns has no exact value", hint)
    return in_floats(m, math.pow, value, fraction)


def root(m: Machine, number: Ratio, degree: int) -> Value:
    result = roots.root(m, number, degree)
    if (value := number.constant) is None:
        return result
    found = Fraction(*(roots.whole_root(m, part, degree) for part in value.as_integer_ratio()))
    if found**degree == value:
        ratio = from_fraction(found)
        return replace(ratio, drift=Drift.MORE) if result.drift is Drift.MORE else ratio
    return in_floats(m, math.sqrt if degree == 2 else lambda x: math.pow(x, 1 / degree), value)


def _with_root(m: Machine, symbol: str, a: Value, b: Value) -> Value:
    if symbol == "-" and Logarithm not in (type(a), type(b)):
        return binary(m, "+", a, negate(m, b))
    if symbol in ("+", "*") and type(a) in RATIONALS:
        a, b = b, a
    if type(a) is Root and a is b and symbol == "*":
        symbol, b = "**", 2
    if type(a) is Logarithm and symbol in ("+", "-", "%") and isinstance(b, int):
        if symbol == "%":
            raise m.error(
                "a logarithm of the unknowns has no exact remainder", "test it with '.is_integer()'"
            )
        factor = ratios.power(m, ratio_of(a.base), b if symbol == "+" else -b)
        return replace(a, argument=ratios.multiply(m, a.argument, factor))
    if type(a) is not Root or type(b) not in RATIONALS:
        raise roots.inexact(m)
    other = ratio_of(b)
    if symbol == "+":
        return roots.shifted(m, a, other)
    if symbol in ("*", "/"):
        return roots.scaled(m, a, other if symbol == "*" else ratios.reciprocal(m, other))
    if symbol in ("//", "%"):
        quotient = as_float(floor(m, binary(m, "/", a, b)))
        return quotient if symbol == "//" else binary(m, "-", a, binary(m, "*", quotient, b))
    if a.offset.top != 0 or other.constant != a.degree:
        raise roots.inexact(m)
    result = replace(a.radicand, kind="float", drift=Drift.MORE)
    return result if a.sign**a.degree > 0 else negate(m, result)


def _with_infinity(m: Machine, symbol: str, a: Value, b: Value) -> Value:
    if symbol in ("+", "-"):
        ends = {x * sign for x, sign in ((a, 1), (b, 1 if symbol == "+" else -1)) if type(x) is float}
        if len(ends) == 1:
            return math.inf if ends.pop() > 0 else -math.inf
    raise m.error("infinity can only be compared, negated or added to", "use a large number in its place")


def negate(m: Machine, a: Value) -> Value:
    if type(a) is Logarithm:
        return replace(a, argument=ratios.reciprocal(m, a.argument))
    if type(a) is Root:
        return replace(a, sign=-a.sign, offset=ratios.negate(m, a.offset))
    if type(a) is float:
        return -a
    return ratios.negate(m, a) if type(a) is Ratio else integers.unary(m, "-", a)


def absolute(m: Machine, a: Value) -> Value:
    if type(a) is Ratio:
        return replace(a, top=ratios.magnitude(m, a.top))
    if type(a) in NUMBERS:
        return ratios.magnitude(m, a)
    negative = less(m, a, 0)
    return m.select(negative, negate(m, a), a)


def less(m: Machine, a: Value, b: Value) -> int:
    if float in (type(a), type(b)):
        return int((a if type(a) is float else 0) < (b if type(b) is float else 0))
    if type(a) not in RATIONALS:
        return roots.order(m, a, b)[0]
    if type(b) not in RATIONALS:
        return m.graph.any_(roots.order(m, b, a)) ^ 1
    return ratios.less(m, *ratios.compared(m, ratio_of(a), ratio_of(b)))


def equal(m: Machine, a: Value, b: Value) -> int:
    if float in (type(a), type(b)):
        return TRUE if type(a) is type(b) and a == b else FALSE
    if type(a) not in RATIONALS:
        return roots.order(m, a, b)[1]
    if type(b) not in RATIONALS:
        return roots.order(m, b, a)[1]
    return ratios.same(m, *ratios.compared(m, ratio_of(a), ratio_of(b)))


def floor(m: Machine, a: Value) -> Value:
    if type(a) is float:
        raise m.fault("infinity cannot be made an integer")
    if type(a) not in RATIONALS:
        return roots.floor(m, a)
    ratios.check_drift(m, ratio_of(a))
    return ratios.floor(m, ratio_of(a))


def ceiling(m: Machine, a: Value) -> Value:
    if type(a) is Ratio:
        ratios.check_drift(m, a)
        return ratios.floor(m, Ratio(integers.total(m, [1, 1, -1], [a.top, a.bottom, 1]), a.bottom))
    below = floor(m, a)
    return integers.binary(m, "+", below, boolean(equal(m, a, below) ^ 1))


def truncated(m: Machine, a: Value) -> Value:
    negative = less(m, a, 0)
    return m.survivor(
        m.select(
            negative, m.under(negative, lambda: ceiling(m, a)), m.under(negative ^ 1, lambda: floor(m, a))
        )
    )


def is_whole(m: Machine, a: Value) -> int:
    if type(a) is Ratio:
        ratios.check_drift(m, a)
        return ratios.is_whole(m, a)
    return FALSE if type(a) is float else equal(m, a, floor(m, a))


def nearest(m: Machine, a: Value) -> Value:
    """Half way goes to the even integer."""
    if type(a) is Ratio:
        if not (isinstance(a.bottom, int) and a.bottom % 2):
            ratios.check_drift(m, a)
        return ratios.nearest(m, a)
    if type(a) is Logarithm:  # twice it is the logarithm of the square
        twice = replace(a, argument=ratios.power(m, a.argument, 2))
        doubled = integers.binary(m, "+", floor(m, twice), 1)
        is_tie = m.graph.and_(is_whole(m, twice), m.maths.bit(word_of(doubled), 0) ^ 1)
        return ratios.to_even(m, integers.binary(m, ">>", doubled, 1), is_tie)
    raised = binary(m, "+", a, Ratio(1, 2))
    above = floor(m, raised)
    return ratios.to_even(m, above, equal(m, raised, above))


def rounded(m: Machine, a: Value, digits: int) -> Value:
    """`round(a, digits)`, which keeps the type."""
    if type(a) is float or (type(a) in NUMBERS and digits >= 0):
        return a if type(a) is float else floor(m, a)
    unit = ratios.power(m, ratio_of(10), -digits)
    count = nearest(m, binary(m, "/", a, unit))
    result = ratios.multiply(m, ratio_of(count), unit)
    if type(a) in NUMBERS:
        return result.top
    kind = a.kind if type(a) is Ratio else "float"
    return replace(result, kind=kind, drift=Drift.NONE if kind == "fraction" else Drift.NEAREST)
