"""The modules `functools` and `operator`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins.iteration.itertools import running
from groverc.frontend.machine import Machine
from groverc.frontend.operations import operators
from groverc.frontend.operations.comparisons import contains, truth
from groverc.frontend.operations.containers import dicts, idioms
from groverc.frontend.operations.sequences import entries
from groverc.frontend.scalars import boolean
from groverc.frontend.values import NOTHING, Builtin, Function, Value


def _reduce(m: Machine, function: Value, values: Value, initial: Value = NOTHING, /) -> Value:
    totals = list(running(m, entries(m, values), function, initial))
    m.fail_if(m.graph.any_(there for there, _ in totals) ^ 1, "reduce() of nothing, with no initial value")
    return totals[-1][1]


def _partial(m: Machine, function: Value, /, *first: Value, **named: Value) -> Builtin:
    def run(m: Machine, /, *arguments: Value, **keywords: Value) -> Value:
        m.spend(len(first) + len(named))
        return m.call(function, [*first, *arguments], {**named, **keywords})

    return Builtin("partial", run)


def _cache(m: Machine, function: Value, /) -> Value:
    """Calls are inlined, so there is nothing to keep."""
    return function


def _lru_cache(m: Machine, /, maxsize: Value = None, typed: Value = False) -> Value:
    return maxsize if type(maxsize) in (Function, Builtin) else Builtin("lru_cache", _cache)


def _itemgetter(m: Machine, first: Value, /, *others: Value) -> Builtin:
    def run(m: Machine, container: Value, /) -> Value:
        m.spend(len(others))
        parts = tuple([dicts.element(m, container, key) for key in (first, *others)])
        return parts if others else parts[0]

    return Builtin("itemgetter", run)


def _binary(symbol: str, m: Machine, a: Value, b: Value, /) -> Value:
    return operators.binary(m, symbol, a, b)


def _unary(symbol: str, m: Machine, a: Value, /) -> Value:
    return operators.unary(m, symbol, a)


def _comparison(symbol: str, m: Machine, a: Value, b: Value, /) -> Value:
    return boolean(idioms.compare(m, symbol, a, b))


_ARITHMETIC = {"add": "+", "sub": "-", "mul": "*", "truediv": "/", "floordiv": "//", "mod": "%", "pow": "**"}
_BITWISE = {"and_": "&", "or_": "|", "xor": "^", "lshift": "<<", "rshift": ">>"}
_COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}

FUNCTOOLS: dict[str, Callable[..., Value]] = {
    "cache": _cache,
    "lru_cache": _lru_cache,
    "partial": _partial,
    "reduce": _reduce,
}
OPERATOR: dict[str, Callable[..., Value]] = {
    **{name: partial(_binary, symbol) for name, symbol in (_ARITHMETIC | _BITWISE).items()},
    **{name: partial(_unary, symbol) for name, symbol in {"neg": "-", "pos": "+", "invert": "~"}.items()},
    **{name: partial(_comparison, symbol) for name, symbol in _COMPARISONS.items()},
    "contains": lambda m, container, value, /: boolean(contains(m, container, value)),
    "getitem": dicts.element,
    "itemgetter": _itemgetter,
    "not_": lambda m, value, /: boolean(truth(m, value) ^ 1),
    "truth": lambda m, value, /: boolean(truth(m, value)),
}
