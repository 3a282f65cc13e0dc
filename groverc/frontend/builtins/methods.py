"""What follows a dot: a method, a name in a module, or a row's column. Nothing else can be reached."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from groverc.frontend.builtins import numbers
from groverc.frontend.builtins.iteration import itertools
from groverc.frontend.builtins.strings.functions import BYTES_FUNCTIONS, STR_FUNCTIONS
from groverc.frontend.builtins.strings.methods import BYTES_METHODS, STR_METHODS
from groverc.frontend.hints import suggestion
from groverc.frontend.machine import Machine
from groverc.frontend.operations import rows
from groverc.frontend.operations.comparisons import possible
from groverc.frontend.operations.containers import collections, dicts, lists, sets
from groverc.frontend.operations.sequences import collect, entries
from groverc.frontend.reals import NOT_INTEGERS, RATIONALS
from groverc.frontend.scalars import NUMBERS
from groverc.frontend.values import (
    Bag,
    Builtin,
    Choice,
    Dict,
    List,
    Module,
    Row,
    Stream,
    Text,
    Value,
    column_key,
    describe,
)

# Python's name for the type of each value that has methods.
KINDS: dict[type, str] = {
    **dict.fromkeys(NUMBERS, "int"),
    **dict.fromkeys(NOT_INTEGERS, "float"),
    str: "str",
    bytes: "bytes",
    tuple: "tuple",
    range: "range",
    List: "list",
    Row: "row",
    Dict: "dict",
}
# A method takes the machine, the value before the dot (never a `Choice`), and then Python's arguments.
METHODS: dict[str, Mapping[str, Callable[..., Value]]] = {
    "int": numbers.INTEGER_METHODS,
    "float": numbers.REAL_METHODS,
    # Text.
    "str": STR_METHODS,
    "bytes": BYTES_METHODS,
    # Collections.
    "list": lists.METHODS,
    "tuple": lists.READING_METHODS,
    "range": lists.READING_METHODS,
    "set": sets.METHODS,
    "dict": dicts.METHODS,
    "row": dicts.READING_METHODS,
    "Counter": collections.COUNTER_METHODS,
}
# Functions that follow the name of a type, as in `int.from_bytes`. They take no value before the dot.
CLASS_METHODS: dict[str, Mapping[str, Callable[..., Value]]] = {
    "int": numbers.INT_FUNCTIONS,
    "chain": {"from_iterable": itertools.flattened},
    "dict": {"fromkeys": dicts.from_keys},
    "bytes": BYTES_FUNCTIONS,
    "str": STR_FUNCTIONS,
}
_IMMUTABLE = {"int", "float", "str", "bytes", "tuple", "range"}


def kind_of(value: Value) -> str:
    if type(value) is Text:
        return "bytes" if value.is_bytes else "str"
    if type(value) is Bag:
        return "set" if value.is_set else "list"
    if type(value) is Dict and value.is_counter:
        return "Counter"
    return KINDS.get(type(value), "")


def _is_method(value: Value, name: str) -> bool:
    if type(value) is Row and (name in value.cells or column_key(name) in value.columns):
        return False
    return name in METHODS.get(kind_of(value), ())


def attribute(m: Machine, value: Value, name: str) -> Value:
    """`value.name`."""
    kind = type(value)
    if kind is Choice:
        if any(_is_method(option, name) for option in possible(value)):
            return _bound(value, name)
        return m.across(value, lambda option: attribute(m, option, name))
    if _is_method(value, name):
        return _bound(value, name)
    if kind is Row or value is None:
        return rows.column(m, value, name)
    if kind in RATIONALS and name in ("numerator", "denominator") and describe(value) != "a decimal":
        return numbers.lowest_terms(m, value)[name == "denominator"]
    if kind is Module:
        return member(m, value, name)
    if kind is Builtin and name in CLASS_METHODS.get(value.name, ()):
        return Builtin(name, CLASS_METHODS[value.name][name])
    if kind is Builtin and name in METHODS.get(value.name, ()):
        return _unbound(value.name, name)
    known = METHODS.get(value.name if kind is Builtin else kind_of(value), {})
    listed = f"its methods are {', '.join(sorted(known))}" if known else None
    if kind is tuple and m.has_python_twin:
        listed = "a named tuple is read as a plain one: index it, or use the dictionary of its '_asdict()'"
    hint = suggestion(name, known) or listed
    raise m.error(f"{describe(value)} has no '.{name}'", hint)


def member(m: Machine, module: Module, name: str) -> Value:
    if name not in module.names:
        hint = f"it has {', '.join(sorted(module.names))}"
        raise m.error(f"the language has no '{module.name}.{name}'", hint)
    return module.names[name]


def _bound(receiver: Value, name: str) -> Builtin:
    def run(m: Machine, /, *arguments: Value, **keywords: Value) -> Value:
        return call_method(m, receiver, name, list(arguments), keywords)

    return Builtin(name, run)


def _unbound(kind: str, name: str) -> Builtin:
    """Such as `str.isupper`, whose first argument is the value."""

    def run(m: Machine, receiver: Value, /, *arguments: Value, **keywords: Value) -> Value:
        return call_method(m, receiver, name, list(arguments), keywords, kind)

    return Builtin(name, run)


def call_method(
    m: Machine, receiver: Value, name: str, arguments: list[Value], keywords: dict[str, Value], kind: str = ""
) -> Value:
    """`receiver.name(...)`. If a kind is given, the receiver must be of it."""

    def call(option: Value) -> Value:
        if kind and kind_of(option) != kind:
            raise m.fault(f"{kind}.{name}() cannot take {describe(option)}")
        method = METHODS.get(kind_of(option), {}).get(name)
        if method is None:
            raise m.fault(f"{describe(option)} has no '.{name}'")
        return m.call(Builtin(name, method), [option, *arguments], keywords)

    def call_guarded(option: Value) -> Value:
        return m.for_each(option, call_guarded) if type(option) is Choice else call(option)

    if type(receiver) is not Choice:
        return call(receiver)
    # Each option reads the arguments, and a generator can be read only once.
    arguments = [collect(m, list(entries(m, x))) if type(x) is Stream else x for x in arguments]
    if all(kind_of(option) in _IMMUTABLE for option in possible(receiver)):
        return m.across(receiver, call)
    return call_guarded(receiver)
