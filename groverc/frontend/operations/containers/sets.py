"""The operators and methods of sets."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.machine import Machine
from groverc.frontend.operations.comparisons import check_hashable, contains, equal, make_set, ordered, truth
from groverc.frontend.operations.sequences import entries, replace, written_where
from groverc.frontend.scalars import boolean
from groverc.frontend.values import Bag, Entry, Value
from groverc.logic.graph import FALSE, TRUE


def new(m: Machine, values: Value = (), /) -> Bag:
    return make_set(m, entries(m, values))


def frozen(m: Machine, values: Value = (), /) -> Bag:
    made = new(m, values)
    made.is_frozen = True
    return made


def _combined(m: Machine, symbol: str, a: Bag, b: Bag) -> list[Entry]:
    if symbol == "|":
        return a.entries + b.entries
    if symbol == "^":
        return _combined(m, "-", a, b) + _combined(m, "-", b, a)
    found = [(m.graph.and_(there, contains(m, b, x) ^ (symbol == "-")), x) for there, x in a.entries]
    return [entry for entry in found if entry[0] != FALSE]


def combine(symbol: str, m: Machine, first: Bag, /, *others: Value) -> Bag:
    result = first if others else new(m, first)
    for other in others:
        is_set = type(other) is Bag and other.is_set
        result = make_set(m, _combined(m, symbol, result, other if is_set else new(m, other)))
    result.is_frozen = first.is_frozen
    return result


def _check_mutable(m: Machine, target: Bag) -> None:
    if target.is_frozen:
        raise m.fault("a frozenset cannot be changed")


def update(symbol: str, m: Machine, target: Bag, /, *others: Value) -> None:
    _check_mutable(m, target)
    where = written_where(m, target)
    for other in others:
        found = new(m, other).entries
        if symbol == "&":  # take away what the other lacks
            found = _combined(m, "-", target, Bag(found, is_set=True))
        operand = Bag([(m.graph.and_(where, there), x) for there, x in found], is_set=True)
        replace(m, target, combine("-" if symbol == "&" else symbol, m, target, operand).entries, TRUE)


def _add(m: Machine, target: Bag, value: Value, /) -> None:
    _check_mutable(m, target)
    check_hashable(m, value)
    is_new = m.graph.and_(written_where(m, target), contains(m, target, value) ^ 1)
    if is_new != FALSE:
        found = [*target.entries, (is_new, value)]
        are_integers = all(there == TRUE and type(x) is int for there, x in found)
        replace(m, target, make_set(m, found).entries if are_integers else found, TRUE)


def _discard(m: Machine, target: Bag, value: Value, /) -> None:
    _check_mutable(m, target)
    where = written_where(m, target)
    left = [(m.graph.and_(t, m.graph.and_(where, equal(m, x, value)) ^ 1), x) for t, x in entries(m, target)]
    replace(m, target, left, TRUE)


def _remove(m: Machine, target: Bag, value: Value, /) -> None:
    m.fail_if(contains(m, target, value) ^ 1, "the value to remove is not in the set")
    _discard(m, target, value)


def _clear(m: Machine, target: Bag, /) -> None:
    _check_mutable(m, target)
    replace(m, target, [])


def _pop(m: Machine, target: Bag, /) -> Value:
    raise m.error(
        "Python does not say which element of a set pop() takes", "take min() of it, and remove that"
    )


def _includes(symbol: str, m: Machine, first: Bag, other: Value, /) -> Value:
    return boolean(ordered(m, symbol, first, new(m, other)))


def _isdisjoint(m: Machine, first: Bag, other: Value, /) -> Value:
    return boolean(truth(m, combine("&", m, first, other)) ^ 1)


_OPERATORS = {"intersection": "&", "difference": "-", "symmetric_difference": "^"}
METHODS: dict[str, Callable[..., Value]] = {
    **{name: partial(combine, symbol) for name, symbol in _OPERATORS.items()},
    **{f"{name}_update": partial(update, symbol) for name, symbol in _OPERATORS.items()},
    "union": partial(combine, "|"),
    "update": partial(update, "|"),
    "add": _add,
    "clear": _clear,
    "copy": lambda m, first, /: combine("|", m, first),
    "discard": _discard,
    "isdisjoint": _isdisjoint,
    "issubset": partial(_includes, "<="),
    "issuperset": partial(_includes, ">="),
    "pop": _pop,
    "remove": _remove,
}
