"""The built-in functions and the methods of numbers, and the modules `fractions` and `datetime`."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import wraps

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers, operators
from groverc.frontend.operations.numeric import amounts, arithmetic, number_theory, ratios
from groverc.frontend.operations.sequences import collect, elements, fixed
from groverc.frontend.operations.strings.cells import made
from groverc.frontend.reals import RATIONALS, REALS, Drift, from_fraction, ratio_of
from groverc.frontend.scalars import NUMBERS, boolean, integer, word_of
from groverc.frontend.values import Cell, Choice, Text, Value, describe
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import from_bits

_LONG_EXPONENT = re.compile(r"[eE][-+]?[\d_]{5}")


def on_numbers(
    name: str, function: Callable[..., Value], kinds: frozenset[type] = REALS
) -> Callable[..., Value]:
    """The function, for arguments that the unknowns may choose and that may be cells of a table."""

    @wraps(function)
    def run(m: Machine, /, *arguments: Value, **keywords: Value) -> Value:
        numbers = [amounts.as_number(m, argument) for argument in arguments]
        for i, number in enumerate(numbers):
            if type(number) is Choice:
                before, after = numbers[:i], numbers[i + 1 :]
                return m.across(number, lambda x: run(m, *before, x, *after, **keywords))  # noqa: B023
            if type(number) not in kinds:
                noun = "an integer" if kinds is NUMBERS else "a number"
                raise m.fault(f"{name}() needs {noun}, not {describe(number)}")
        return function(m, *numbers, **keywords)

    return run


def _read(m: Machine, name: str, text: str) -> Fraction:
    m.check_width(3 * len(text))
    if _LONG_EXPONENT.search(text):
        raise m.limits.refusal("max_bits", "this number", m.place)
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise m.fault(f"{name}() cannot read {show(text)}") from None


def _float(m: Machine, x: Value = 0, /) -> Value:
    x = amounts.as_number(m, x)
    if type(x) is Choice:
        return m.across(x, lambda option: _float(m, option))
    if type(x) in REALS:
        return arithmetic.as_float(x)
    if type(x) is not str:
        if type(x) is Text:
            raise m.error("float() cannot read a string that is built from the unknowns", "use int() and '/'")
        raise m.fault(f"float() needs a number or a string, not {describe(x)}")
    word = re.fullmatch(r"([-+]?)(inf|infinity|nan)", x.strip().lower())
    if word and word[2] == "nan":
        raise m.error("the language has no NaN", "use None for a missing number")
    if "/" in x:
        raise m.fault(f"float() cannot read {show(x)}")
    return float(word[0]) if word else from_fraction(_read(m, "float", x))


def _round(m: Machine, number: Value, ndigits: Value = None) -> Value:
    if ndigits is None:
        return on_numbers("round", _nearest)(m, number)
    digits = fixed(m, ndigits, "the number of digits")
    return on_numbers("round", lambda m, x: arithmetic.rounded(m, x, digits))(m, number)


def _nearest(m: Machine, x: Value) -> Value:
    return arithmetic.floor(m, x) if type(x) in (*NUMBERS, float) else arithmetic.nearest(m, x)


def _divmod(m: Machine, a: Value, b: Value, /) -> Value:
    return operators.binary(m, "//", a, b), operators.binary(m, "%", a, b)


def _fraction(m: Machine, numerator: Value = 0, denominator: Value = None) -> Value:
    top = amounts.as_number(m, numerator)
    if type(top) is Choice:
        return m.across(top, lambda option: _fraction(m, option, denominator))
    if type(top) is str and denominator is None:
        return from_fraction(_read(m, "Fraction", top), "fraction")
    if denominator is not None:
        return on_numbers("Fraction", _quotient, RATIONALS)(m, top, denominator)
    if type(top) not in RATIONALS:
        raise m.error(f"Fraction() cannot hold {describe(top)}")
    if ratio_of(top).drift:
        ratios.warn_of_floats(m)
    return replace(ratio_of(top), kind="fraction", drift=Drift.NONE)


def _quotient(m: Machine, top: Value, bottom: Value) -> Value:
    for part in (top, bottom):
        if ratio_of(part).kind != "fraction":
            raise m.fault(f"Fraction() of two numbers needs integers or fractions, not {describe(part)}")
    return ratios.divide(m, ratio_of(top), ratio_of(bottom))


def lowest_terms(m: Machine, number: Value) -> tuple[Value, Value]:
    ratio = ratio_of(number)
    if ratio.drift:
        ratios.warn_of_floats(m)
    shared = ratios.at_least(number_theory.gcd(m, ratio.top, ratio.bottom), 1)
    return integers.binary(m, "//", ratio.top, shared), integers.binary(m, "//", ratio.bottom, shared)


def _is_integer(m: Machine, x: Value, /) -> Value:
    return type(x) in NUMBERS or boolean(arithmetic.is_whole(m, x))


def unknown_range(m: Machine, start: Value, stop: Value, step: int) -> Value:
    """As a list of all that the range may hold, of which the unknowns keep a first part."""
    if step == 0:
        raise m.fault("the step of range() cannot be zero")
    first, last = word_of(start), word_of(stop)
    longest = -(-(last.high - first.low if step > 0 else first.high - last.low) // abs(step))
    if 50 * longest > m.steps_left:
        advice = "give the bound fewer values, or compare with it, as in '0 <= x < n'"
        raise m.limits.refusal("max_steps", "a range that may be this long", m.place, advice)
    found = []
    for i in range(longest):
        value = integers.binary(m, "+", start, i * step)
        there = ratios.less(m, value, stop) if step > 0 else ratios.less(m, stop, value)
        if there != FALSE:
            found.append((there, value))
    return collect(m, found)


def _date(m: Machine, year: Value, month: Value, day: Value) -> Value:
    try:
        return amounts.from_date(
            m, date(*(fixed(m, part, "a part of a date") for part in (year, month, day)))
        )
    except (ValueError, OverflowError):
        raise m.fault("there is no such date") from None


def _to_bytes(
    m: Machine, number: Value, /, length: Value = 1, byteorder: Value = "big", *, signed: Value = False
) -> Value:
    count = fixed(m, length, "the number of bytes")
    if byteorder not in ("big", "little") or count < 0:
        raise m.error("to_bytes() needs a length, and the order 'big' or 'little'")
    m.check_width(8 * count)
    low = -(256**count // 2) if fixed(m, signed, "'signed'") else 0
    outside = ratios.less(m, number, low), ratios.less(m, low + 256**count - 1, number)
    m.fail_if(m.graph.any_(outside), "this integer does not fit in so many bytes")
    bits = m.maths.bits(word_of(number), 8 * count)
    parts = [integer(from_bits(bits[i : i + 8])) for i in range(0, len(bits), 8)]
    return made(m, [Cell(TRUE, part) for part in (parts[::-1] if byteorder == "big" else parts)], True)


def _from_bytes(m: Machine, data: Value, /, byteorder: Value = "big", *, signed: Value = False) -> Value:
    if byteorder not in ("big", "little"):
        raise m.error("from_bytes() needs the order 'big' or 'little'")
    bits: list[int] = []
    for part in list(elements(m, data))[:: -1 if byteorder == "big" else 1]:
        if type(part) not in NUMBERS:
            raise m.fault(f"from_bytes() needs bytes, not {describe(part)}")
        m.fail_if(m.graph.or_(ratios.less(m, part, 0), ratios.less(m, 255, part)), "a byte is in 0..255")
        bits += m.maths.bits(word_of(part), 8)
    m.check_width(len(bits))
    return integer(from_bits(bits, signed=bool(fixed(m, signed, "'signed'"))))


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "abs": on_numbers("abs", lambda m, x, /: arithmetic.absolute(m, x)),
    "divmod": on_numbers("divmod", _divmod),
    "float": _float,
    "round": _round,
}
FRACTIONS: dict[str, Callable[..., Value]] = {"Fraction": _fraction}
DATETIME: dict[str, Callable[..., Value]] = {"date": _date}
REAL_METHODS: dict[str, Callable[..., Value]] = {
    "is_integer": _is_integer,
    "as_integer_ratio": on_numbers("as_integer_ratio", lowest_terms, RATIONALS),
}
INTEGER_METHODS: dict[str, Callable[..., Value]] = {
    **REAL_METHODS,
    "bit_count": number_theory.bit_count,
    "bit_length": number_theory.bit_length,
    "to_bytes": _to_bytes,
}
INT_FUNCTIONS: dict[str, Callable[..., Value]] = {"from_bytes": _from_bytes}
