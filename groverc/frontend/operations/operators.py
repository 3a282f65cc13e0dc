"""The arithmetic operators, on values of any type."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.comparisons import as_set
from groverc.frontend.operations.containers import collections, dicts, lists, sets
from groverc.frontend.operations.numeric import amounts, arithmetic
from groverc.frontend.operations.sequences import collect, elements, entries, fixed, store_section
from groverc.frontend.operations.strings import cells, templates
from groverc.frontend.reals import NOT_INTEGERS, REALS
from groverc.frontend.scalars import BOOLS, NUMBERS
from groverc.frontend.values import NOTHING, Bag, Choice, Dict, List, Row, Text, Value, describe

_SET_OPERATORS = ("&", "|", "^", "-")
_REPEATABLE = (List, tuple, str, bytes)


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
    if m.cells:
        a, b = amounts.as_operands(m, symbol, a, b)
    kind, other = type(a), type(b)
    if kind in NUMBERS and other in NUMBERS and symbol != "/":
        return integers.binary(m, symbol, a, b)
    if kind in REALS and other in REALS:
        return arithmetic.binary(m, symbol, a, b)
    if symbol == "+" and {kind, other} & {Choice, Text} and (text := cells.add(m, a, b)) is not NOTHING:
        return text
    if kind is Choice:
        return m.across(a, lambda option: binary(m, symbol, option, b))
    if symbol == "%" and kind in cells.STRINGS:
        return templates.percent(m, a, b)
    if other is Choice:
        return m.across(b, lambda option: binary(m, symbol, a, option))
    if symbol == "+" and kind is other and kind in _REPEATABLE:
        m.spend((len(a) + len(b)) // 2)
        return List(a + b, m.guard) if kind is List else a + b
    if symbol == "+" and _is_list(a) and _is_list(b):
        return collect(m, [*entries(m, a), *entries(m, b)])
    if symbol == "*" and kind in NUMBERS and other in (*_REPEATABLE, Text):
        return binary(m, "*", b, a)
    if symbol == "*" and kind in cells.STRINGS and other in NUMBERS and (kind is Text or other is not int):
        return cells.repeated(m, a, b)
    if symbol == "*" and kind in _REPEATABLE and other in NUMBERS:
        times = max(fixed(m, b, "the length of a list"), 0) if a else 0
        m.spend(len(a) * times)
        return List(a * times, m.guard) if kind is List else a * times
    if symbol in _SET_OPERATORS and all(_is_set(as_set(m, x)) for x in (a, b)):
        return sets.combine(symbol, m, as_set(m, a), b)
    if symbol in ("+", "-", "&", "|") and kind is other is Dict and a.is_counter and b.is_counter:
        return collections.combine(m, symbol, a, b)
    if symbol == "|" and {kind, other} <= {Dict, Row}:
        dicts.update(m, merged := dicts.copy(m, a), b)
        merged.is_counter = False
        return merged
    raise m.fault(f"'{symbol}' cannot combine {describe(a)} and {describe(b)}")


def _is_set(value: Value) -> bool:
    return type(value) is Bag and value.is_set


def _may_be_changed(m: Machine, value: Value) -> bool:
    return m.across(value, lambda option: type(option) in (List, Bag, Dict)) is not False


def update(m: Machine, symbol: str, old: Value, operand: Value) -> Value:
    """`old += operand` and its like. A list changes in place, under all its names."""
    if type(old) is Choice and _may_be_changed(m, old):
        return m.for_each(old, lambda option: update(m, symbol, option, operand))
    if type(old) not in (List, Bag, Dict):
        return binary(m, symbol, old, operand)
    if _is_list(old) and symbol == "+":
        lists.extend(m, old, operand)
    elif _is_list(old) and symbol == "*":
        store_section(m, old, (None, None, None), list(elements(m, binary(m, "*", old, operand))))
    elif type(operand) is Choice:
        return m.for_each(operand, lambda option: update(m, symbol, old, option))
    elif _is_set(old) and not old.is_frozen and symbol in _SET_OPERATORS and _is_set(operand):
        sets.update(symbol, m, old, operand)
    elif type(old) is Dict and old.is_counter:
        raise m.error("a counter cannot be changed by an operator", f"write 'a = a {symbol} b'")
    elif type(old) is Dict and symbol == "|":
        dicts.update(m, old, operand)
    else:
        return binary(m, symbol, old, operand)
    return old


def unary(m: Machine, symbol: str, value: Value) -> Value:
    value = amounts.as_number(m, value)
    if type(value) in NOT_INTEGERS and symbol != "~":
        return value if symbol == "+" else arithmetic.negate(m, value)
    if type(value) is Choice:
        return m.across(value, lambda option: unary(m, symbol, option))
    if type(value) not in NUMBERS:
        raise m.fault(f"'{symbol}' cannot be applied to {describe(value)}")
    return integers.unary(m, symbol, value)
