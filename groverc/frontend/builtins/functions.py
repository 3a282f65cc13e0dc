"""The built-in functions. Each takes the machine, then the arguments that Python's takes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins import data, numbers
from groverc.frontend.builtins.iteration import iterators
from groverc.frontend.builtins.kinds import is_instance
from groverc.frontend.builtins.strings import functions as strings
from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered, integers, operators
from groverc.frontend.operations.comparisons import all_different, every, ordered, truth
from groverc.frontend.operations.containers import dicts, sets, sorting
from groverc.frontend.operations.numeric import amounts, arithmetic, ratios
from groverc.frontend.operations.sequences import SEQUENCES, collect, entries, fixed, size
from groverc.frontend.operations.strings import cells, numerals
from groverc.frontend.reals import NOT_INTEGERS, RATIONALS, ratio_of
from groverc.frontend.scalars import BOOLS, NUMBERS, boolean, integer, number_like, word_of
from groverc.frontend.values import (
    NOTHING,
    Bag,
    Builtin,
    Choice,
    Dict,
    Row,
    Stream,
    Text,
    Value,
    View,
    describe,
)
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import as_extreme


def _number(m: Machine, name: str, value: Value) -> Value:
    def checked(option: Value) -> Value:
        if type(option) not in NUMBERS:
            raise m.fault(f"{name}() needs an integer, not {describe(option)}")
        return option

    return m.across(value, checked) if type(value) is Choice else checked(value)


def _all(m: Machine, values: Value, /) -> Value:
    return boolean(every(m, (m.graph.or_(there ^ 1, truth(m, x)) for there, x in entries(m, values))))


def _any(m: Machine, values: Value, /) -> Value:
    return boolean(every(m, (m.graph.and_(there, truth(m, x)) ^ 1 for there, x in entries(m, values))) ^ 1)


def _bool(m: Machine, x: Value = False, /) -> Value:
    return boolean(truth(m, x))


def _int(m: Machine, x: Value = 0, /, base: Value = None) -> Value:
    if type(x) is Choice:
        return m.across(x, lambda option: _int(m, option, base))
    if type(x) in NOT_INTEGERS and base is None:
        return arithmetic.truncated(m, x)
    if type(x) is Text:
        return numerals.read(m, x, 10 if base is None else fixed(m, base, "the base"))
    if type(x) not in (str, bytes) and base is None:
        return integer(word_of(_number(m, "int", x)))
    try:
        m.check_width(len(x))
        return integers.binary(m, "+", int(x, 10 if base is None else fixed(m, base, "the base")), 0)
    except (TypeError, ValueError, OverflowError):
        if column := amounts.column_of(m, x):
            m.warn(f"int() cannot read {show(x)}, so its row is no solution", m.place, column.fix)
        raise m.fault(f"int() cannot read {show(x) if type(x) is str else describe(x)}") from None


def _enumerate(m: Machine, iterable: Value, start: Value = 0) -> Value:
    return iterators.enumerated(m, iterable, _number(m, "enumerate", start))


def _len(m: Machine, values: Value, /) -> Value:
    kind = type(values)
    if kind is Choice:
        return m.across(values, lambda option: _len(m, option))
    if kind in (Bag, Dict, View):
        length = filtered.length(m, list(entries(m, values)))
        if kind is Bag and values.made_from and type(length) is not int:
            m.set_sizes[id(length)] = length, values.made_from
        return length
    if kind is Text:
        return cells.length(m, values)
    if kind not in SEQUENCES and kind is not Row:
        hint = "put the elements in square brackets" if kind is Stream else None
        raise m.fault(f"{describe(values)} has no length", hint)
    return size(values.cells if kind is Row else values)


def _list(m: Machine, values: Value = (), /) -> Value:
    return collect(m, list(entries(m, values)))


def _extreme(name: str, m: Machine, /, *values: Value, key: Value = None, default: Value = NOTHING) -> Value:
    if len(values) == 1 and type(values[0]) in NUMBERS:
        raise m.fault(f"{name}() needs a collection, or two or more values")
    best = best_rank = NOTHING
    found = FALSE
    for there, value in entries(m, values[0] if len(values) == 1 else values):
        m.spend(8)
        rank = value if key is None else m.under(there, partial(m.call, key, [value], {}))
        if rank is NOTHING:
            continue
        if best is NOTHING:
            best, best_rank = value, rank
        else:
            test = partial(ordered, m, "<" if name == "min" else ">", rank, best_rank)
            better = m.under(m.graph.and_(there, found), test)
            wins = m.graph.and_(there, m.graph.or_(found ^ 1, FALSE if better is NOTHING else better))
            chosen = m.select(wins, rank, best_rank)
            if there == found == TRUE and wins > TRUE:
                chosen = _tightened(name, chosen, rank, best_rank)
            best, best_rank = chosen if key is None else m.select(wins, value, best), chosen
        found = m.graph.or_(found, there)
    if default is NOTHING:
        m.fail_if(found ^ 1, f"{name}() of nothing")
    return m.select(found, best, default)


def _tightened(name: str, chosen: Value, a: Value, b: Value) -> Value:
    """The lesser or the greater of two integers has a narrower range than a mere choice between them."""
    if type(chosen) not in NUMBERS or type(chosen) in BOOLS:
        return chosen
    return number_like(as_extreme(word_of(chosen), name == "max", word_of(a), word_of(b)), (a, b))


def _pow(m: Machine, base: Value, exp: Value, mod: Value = None) -> Value:
    if mod is None:
        return operators.binary(m, "**", base, exp)
    return integers.modular_power(m, *(_number(m, "pow", value) for value in (base, exp, mod)))


def _range(m: Machine, first: Value, stop: Value = NOTHING, step: Value = 1, /) -> Value:
    given = (0, first, 1) if stop is NOTHING else (first, stop, step)
    if any(type(x) in NUMBERS and not word_of(x).is_constant for x in given[:2]):
        low, high = (_number(m, "range", x) for x in given[:2])
        return numbers.unknown_range(m, low, high, fixed(m, given[2], "the step of range()"))
    start, stop, step = (fixed(m, x, "a bound of range()") for x in given)
    if step == 0:
        raise m.fault("the step of range() cannot be zero")
    return range(start, stop, step)


def _reversed(m: Machine, values: Value, /) -> Value:
    return m.new_stream(lambda: entries(m, values, backwards=True))


def _sum(m: Machine, values: Value, /, start: Value = 0) -> Value:
    found = list(entries(m, values))
    if all(type(x) in NUMBERS for _, x in found) and type(start) in NUMBERS and found:
        terms = [x if there == TRUE else integers.binary(m, "*", boolean(there), x) for there, x in found]
        return integers.total(m, [1] * (len(terms) + 1), [start, *terms])
    found = [(there, amounts.as_number(m, x)) for there, x in found]
    if all(type(x) in RATIONALS for _, x in [(TRUE, start), *found]) and found:
        parts = [x if there == TRUE else m.select(there, x, 0) for there, x in found]
        return ratios.total(m, [ratio_of(x) for x in (start, *parts)])
    if type(start) in cells.STRINGS:
        raise m.fault("sum() cannot add strings")
    for there, x in found:
        start = m.select(there, m.under(there, partial(operators.binary, m, "+", start, x)), start)
    return start


def _distinct(m: Machine, /, *values: Value) -> Value:
    found = list(entries(m, values[0] if len(values) == 1 else values))
    return boolean(all_different(m, found))


def _popcount(m: Machine, x: Value, /) -> Value:
    word = word_of(_number(m, "popcount", x))
    m.fail_if(m.maths.less(word, integers.ZERO), "popcount() of a negative number")
    if word.is_constant:
        return word.low.bit_count()
    m.spend(12 * word.width)
    return integer(m.maths.popcount(word))


def _rotate(name: str, m: Machine, /, x: Value, k: Value, width: Value) -> Value:
    width, k = fixed(m, width, "the width"), _number(m, name, k)
    if width <= 0:
        raise m.fault("the width must be positive")
    amount = k if name == "rotl" else integers.unary(m, "-", k)
    return integers.rotate_left(m, _number(m, name, x), amount, width)


# A new built-in is its function and an entry here.
_FUNCTIONS: dict[str, Callable[..., Value]] = {
    **numbers.FUNCTIONS,
    "all": _all,
    "any": _any,
    "bool": _bool,
    "enumerate": _enumerate,
    "int": _int,
    "len": _len,
    "list": _list,
    "max": partial(_extreme, "max"),
    "min": partial(_extreme, "min"),
    "pow": _pow,
    "range": _range,
    "reversed": _reversed,
    "sum": _sum,
    **iterators.FUNCTIONS,
    "dict": dicts.new,
    "frozenset": sets.frozen,
    "isinstance": is_instance,
    "set": sets.new,
    "sorted": sorting.sorted_list,
    **strings.FUNCTIONS,
    "distinct": _distinct,
    "popcount": _popcount,
    "rotl": partial(_rotate, "rotl"),
    "rotr": partial(_rotate, "rotr"),
    "load": data.load,
    "circuit": data.circuit,
}
BUILTINS = {name: Builtin(name, run) for name, run in _FUNCTIONS.items()}
