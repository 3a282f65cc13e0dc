"""The module `math`."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce

from groverc.decimals import exact
from groverc.frontend.builtins.numbers import on_numbers
from groverc.frontend.machine import Machine
from groverc.frontend.operations import operators
from groverc.frontend.operations.numeric import amounts, arithmetic, number_theory, ratios, roots
from groverc.frontend.operations.numeric.arithmetic import as_float, constant_of
from groverc.frontend.operations.sequences import elements, entries
from groverc.frontend.reals import RATIONALS, Drift, Logarithm, Ratio, from_fraction, ratio_of
from groverc.frontend.scalars import NUMBERS, boolean, word_of
from groverc.frontend.values import Value

_BILLIONTH = Ratio(1, 10**9)


def _gcd(m: Machine, /, *numbers: Value) -> Value:
    return reduce(partial(number_theory.gcd, m), numbers, 0)


def _lcm(m: Machine, /, *numbers: Value) -> Value:
    return reduce(partial(number_theory.lcm, m), numbers, 1)


def _isqrt(m: Machine, n: Value, /) -> Value:
    m.fail_if(ratios.less(m, n, 0), "a negative number has no square root")
    return roots.whole_root(m, ratios.at_least(n, 0), 2)


def _perm(m: Machine, n: Value, k: Value = None, /) -> Value:
    return number_theory.factorial(m, n) if k is None else number_theory.selections(m, n, k, ordered=True)


def _prod(m: Machine, values: Value, /, *, start: Value = 1) -> Value:
    for there, x in entries(m, values):
        start = m.select(there, m.under(there, partial(operators.binary, m, "*", start, x)), start)
    return start


def _fsum(m: Machine, values: Value, /) -> Value:
    total: Value = Ratio(0, 1)
    for there, x in entries(m, values):
        total = m.select(there, m.under(there, partial(operators.binary, m, "+", total, x)), total)
    return total


def _rational(m: Machine, x: Value) -> Ratio:
    if type(x) not in RATIONALS:
        raise roots.inexact(m)
    return ratio_of(x)


def _sqrt(m: Machine, x: Value, /) -> Value:
    return x if type(x) is float and x > 0 else arithmetic.root(m, _rational(m, x), 2)


def _cbrt(m: Machine, x: Value, /) -> Value:
    size = arithmetic.root(m, _rational(m, arithmetic.absolute(m, x)), 3)
    return m.select(arithmetic.less(m, x, 0), arithmetic.negate(m, size), size)


def _hypot(m: Machine, /, *sides: Value) -> Value:
    squares = [ratios.power(m, _rational(m, side), 2) for side in sides]
    return _sqrt(m, ratios.total(m, [Ratio(0, 1), *squares]))


def _dist(m: Machine, p: Value, q: Value, /) -> Value:
    first, second = list(elements(m, p)), list(elements(m, q))
    if len(first) != len(second):
        raise m.fault("the points of dist() differ in length")
    return on_numbers("dist", _hypot)(m, *map(partial(operators.binary, m, "-"), first, second))


def _isclose(m: Machine, a: Value, b: Value, *, rel_tol: Value = _BILLIONTH, abs_tol: Value = 0) -> Value:
    a, b = amounts.as_number(m, a), amounts.as_number(m, b)
    tolerances = constant_of(rel_tol), constant_of(abs_tol)
    if any(each is None or not each >= 0 for each in tolerances) or (tolerances[0] or 0) >= 1:
        raise m.error("the tolerances of isclose() must be constants from 0 up, and 'rel_tol' below 1")
    if float in (type(a), type(b)):
        return boolean(arithmetic.equal(m, a, b))
    # The tolerance is there to absorb the rounding of floats, so that needs no warning.
    x, y, relative, absolute = (
        replace(_rational(m, each), kind="fraction", drift=Drift.NONE) for each in (a, b, rel_tol, abs_tol)
    )
    gap = arithmetic.absolute(m, ratios.add(m, x, y, "-"))
    bounds = [absolute, *(ratios.multiply(m, relative, arithmetic.absolute(m, each)) for each in (x, y))]
    if isinstance(gap.bottom, int) and all(_is_below(bound, gap.bottom) for bound in bounds):
        return boolean(arithmetic.equal(m, x, y))  # no gap but 0 is that small
    return boolean(m.graph.any_(arithmetic.less(m, bound, gap) ^ 1 for bound in bounds))


def _is_below(number: Ratio, parts: int) -> bool:
    """Whether it is always less than `1 / parts`."""
    return word_of(number.top).high * parts < word_of(number.bottom).low


def _log(name: str, m: Machine, x: Value, base: Value = None, /) -> Value:
    whole = {"log2": 2, "log10": 10}.get(name) or (None if base is None else constant_of(base))
    if constant_of(x) is not None or not whole or whole < 2 or whole % 1:
        return _irrational(name, m, x, *([] if base is None else [base]))
    argument = _rational(m, x)
    m.fail_if(ratios.less(m, 0, argument.top) ^ 1, "only a positive number has a logarithm")
    is_nearest = name != "log" and not argument.drift and ratios.fits_a_float(argument.top, 255)
    argument = replace(argument, top=ratios.at_least(argument.top, 1))
    return Logarithm(argument, int(whole), Drift.NEAREST if is_nearest else Drift.MORE)


def _irrational(name: str, m: Machine, /, *numbers: Value) -> Value:
    constants = [constant for number in numbers if (constant := constant_of(number)) is not None]
    if len(constants) < len(numbers):
        hint = f"make a table of its values, as in '[round(math.{name}(i), 3) for i in range(1, 9)][x - 1]'"
        raise m.error(f"{name}() of the unknowns has no exact value", hint)
    try:
        return arithmetic.in_floats(m, getattr(math, name), *constants)
    except TypeError:
        raise m.fault(f"wrong arguments for {name}()") from None


def _copysign(m: Machine, x: Value, y: Value, /) -> Value:
    size = as_float(arithmetic.absolute(m, x))
    return m.select(arithmetic.less(m, y, 0), arithmetic.negate(m, size), size)


def _fmod(m: Machine, x: Value, y: Value, /) -> Value:
    sizes = (as_float(arithmetic.absolute(m, each)) for each in (x, y))
    return _copysign(m, arithmetic.binary(m, "%", *sizes), x)


_OF_INTEGERS: dict[str, Callable[..., Value]] = {
    "comb": lambda m, n, k, /: number_theory.selections(m, n, k, ordered=False),
    "factorial": number_theory.factorial,
    "gcd": _gcd,
    "isqrt": _isqrt,
    "lcm": _lcm,
    "perm": _perm,
}
_IRRATIONAL = (
    *("acos", "asin", "atan", "atan2", "cos", "sin", "tan", "cosh", "sinh", "tanh"),
    *("degrees", "radians", "erf", "exp"),
)
_OF_REALS: dict[str, Callable[..., Value]] = {
    **{name: partial(_irrational, name) for name in _IRRATIONAL},
    "cbrt": _cbrt,
    "ceil": arithmetic.ceiling,
    "copysign": _copysign,
    "fabs": lambda m, x, /: as_float(arithmetic.absolute(m, x)),
    "floor": arithmetic.floor,
    "fmod": _fmod,
    "hypot": _hypot,
    "isclose": _isclose,
    "isfinite": lambda m, x, /: type(x) is not float,
    "isinf": lambda m, x, /: type(x) is float,
    "isnan": lambda m, x, /: False,
    "log": partial(_log, "log"),
    "log10": lambda m, x, /: _log("log10", m, x),
    "log2": lambda m, x, /: _log("log2", m, x),
    "pow": lambda m, x, y, /: arithmetic.binary(m, "**", as_float(x), as_float(y)),
    "sqrt": _sqrt,
    "trunc": arithmetic.truncated,
}
FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: on_numbers(name, function, NUMBERS) for name, function in _OF_INTEGERS.items()},
    **{name: on_numbers(name, function) for name, function in _OF_REALS.items()},
    "dist": _dist,
    "fsum": _fsum,
    "prod": _prod,
}
CONSTANTS: dict[str, Value] = {
    **{name: from_fraction(exact(getattr(math, name))) for name in ("e", "pi", "tau")},
    "inf": math.inf,
}
