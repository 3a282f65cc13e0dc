"""The arithmetic operators, on values of any type."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.comparisons import contains, make_set
from groverc.frontend.operations.sequences import collect, elements, entries, fixed, store_section
from groverc.frontend.scalars import BOOLS, NUMBERS
from groverc.frontend.values import Bag, Choice, Entry, List, Value, describe
from groverc.logic.graph import FALSE

_REPEATABLE = (List, tuple, str)


def chain(m: Machine, symbols: Sequence[str], operands: Sequence[Value]) -> Value:
    """A run of operators of one precedence. Sums and gates stay whole."""
    if len(operands) > 2:
        kinds = set(map(type, operands))
        if symbols[0] in ("+", "-") and kinds <= NUMBERS:
            return integers.total(m, [1, *(1 if symbol == "+" else -1 for symbol in symbols)], operands)
        if symbols[0] in ("&", "|", "^") and kinds <= {*BOOLS}:
            return integers.logic(m, symbols[0], operands)
    result = operands[0]
    for symbol, operand in zip(symbols, operands[1:], strict=True):
        result = binary(m, symbol, result, operand)
    return result


def _is_list(value: Value) -> bool:
    return type(value) is List or (type(value) is Bag and not value.is_set)


def binary(m: Machine, symbol: str, a: Value, b: Value) -> Value:
    kind, other = type(a), type(b)
    if symbol == "/":
        raise m.error("'/' gives a float, and the language has no floats", "write '//' for floor division")
    if kind in NUMBERS and other in NUMBERS:
        return integers.binary(m, symbol, a, b)
    if kind is Choice:
        return m.across(a, lambda option: binary(m, symbol, option, b))
    if other is Choice:
        return m.across(b, lambda option: binary(m, symbol, a, option))
    if symbol == "+" and kind is other and kind in _REPEATABLE:
        m.spend((len(a) + len(b)) // 2)
        return List(a + b, m.guard) if kind is List else a + b
    if symbol == "+" and _is_list(a) and _is_list(b):
        return collect(m, [*entries(m, a), *entries(m, b)])
    if symbol == "*" and kind in NUMBERS and other in _REPEATABLE:
        return binary(m, "*", b, a)
    if symbol == "*" and kind in _REPEATABLE and other in NUMBERS:
        times = max(fixed(m, b, "the length of a list"), 0) if a else 0
        m.spend(len(a) * times)
        return List(a * times, m.guard) if kind is List else a * times
    if symbol in ("&", "|", "^", "-") and kind is other is Bag and a.is_set and b.is_set:
        return make_set(m, _combined(m, symbol, a, b))
    if symbol == "%" and kind is str:
        raise m.error("the language has no string formatting")
    raise m.fault(f"'{symbol}' cannot combine {describe(a)} and {describe(b)}")


def _combined(m: Machine, symbol: str, a: Bag, b: Bag) -> list[Entry]:
    if symbol == "|":
        return a.entries + b.entries
    if symbol == "^":
        return _combined(m, "-", a, b) + _combined(m, "-", b, a)
    found = [(m.graph.and_(there, contains(m, b, x) ^ (symbol == "-")), x) for there, x in a.entries]
    return [entry for entry in found if entry[0] != FALSE]


def _may_be_changed(m: Machine, value: Value) -> bool:
    return m.across(value, lambda option: type(option) in (List, Bag)) is not False


def update(m: Machine, symbol: str, old: Value, operand: Value) -> Value:
    """`old += operand` and its like. A list changes in place, under all its names."""
    if type(old) is Choice and _may_be_changed(m, old):
        return m.for_each(old, lambda option: update(m, symbol, option, operand))
    if type(old) is Bag:
        hint = f"write 'a = a {symbol} b'"
        raise m.error(f"{describe(old)} cannot be changed in place", hint)
    if type(old) is not List or symbol not in ("+", "*"):
        return binary(m, symbol, old, operand)
    if symbol == "+":
        store_section(m, old, (len(old), None, None), list(elements(m, operand)))
    else:
        store_section(m, old, (None, None, None), list(elements(m, binary(m, "*", old, operand))))
    return old


def unary(m: Machine, symbol: str, value: Value) -> Value:
    if type(value) is Choice:
        return m.across(value, lambda option: unary(m, symbol, option))
    if type(value) not in NUMBERS:
        raise m.fault(f"'{symbol}' cannot be applied to {describe(value)}")
    return integers.unary(m, symbol, value)
