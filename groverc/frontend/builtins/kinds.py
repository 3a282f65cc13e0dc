"""`isinstance`, for the types whose values the language tells apart as Python does."""

from __future__ import annotations

from groverc.frontend.builtins.methods import kind_of
from groverc.frontend.machine import Machine
from groverc.frontend.reals import MIXED, Ratio
from groverc.frontend.scalars import BOOLS, Either
from groverc.frontend.values import Builtin, Choice, Value

_TYPES = (
    "bool",
    "bytes",
    "dict",
    "float",
    "Fraction",
    "frozenset",
    "int",
    "list",
    "range",
    "set",
    "str",
    "tuple",
)


def is_instance(m: Machine, value: Value, types: Value, /) -> Value:
    m.spend(4)
    if type(value) is Choice:
        return m.across(value, lambda option: is_instance(m, option, types))
    if type(types) is tuple:
        return any(is_instance(m, value, each) for each in types)
    if type(types) is not Builtin or types.name not in _TYPES:
        raise m.error(f"isinstance() takes only {', '.join(_TYPES)}")
    if types.name == "bool":
        if type(value) is Either:
            raise m.error("this is a bool on some inputs and an integer on others", "convert it with int()")
        return type(value) in BOOLS
    kind = kind_of(value)
    if type(value) is Ratio and value.kind == "mixed" and types.name in ("int", "float", "Fraction"):
        raise m.error(f"isinstance() cannot tell the type of {MIXED}", "write 'x == int(x)'")
    if type(value) is Ratio and value.kind == "fraction":
        kind = "Fraction"
    if kind == "set" and value.is_frozen:
        kind = "frozenset"
    return types.name == ("dict" if kind in ("row", "Counter") else kind)
