"""Unknowns: their qubits, their values in a program, and Python data on its way in and out."""

from __future__ import annotations

import math
import operator
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Any

from groverc.decimals import plain
from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.hints import show
from groverc.frontend.interpreter.state import Interpreter
from groverc.frontend.machine import Machine
from groverc.frontend.operations.comparisons import constant_key, make_set
from groverc.frontend.operations.containers import dicts
from groverc.frontend.operations.numeric import amounts
from groverc.frontend.operations.sequences import elements, size
from groverc.frontend.reals import Ratio, from_float, from_fraction
from groverc.frontend.scalars import Bit, integer
from groverc.frontend.values import NOTHING, Bag, Dict, List, Row, Stream, Value, View, describe
from groverc.layout import Unknown
from groverc.logic.graph import TRUE
from groverc.logic.word import constant, from_bits, linear

DOMAINS = "a domain is 'bool', 'uint[n]', 'int[n]', 'low..high' or a list of constants"
BOOL = Unknown("", "bool", 0, 1, 2)


def sized(m: Machine, signed: bool, width: int) -> Unknown:
    if width < 1:
        raise m.error(f"an integer needs at least one bit, not {show(width)}")
    m.check_width(width)
    return Unknown("", "int" if signed else "uint", 0, width, 1 << width)


def interval(m: Machine, low: int, high: int) -> Unknown:
    if high < low:
        raise m.error(
            f"the range {show(low)}..{show(high)} is empty", "write the lower end first; both are included"
        )
    return Unknown("", "range", 0, (high - low).bit_length(), high - low + 1, low=low)


def listed(m: Machine, collection: Value) -> tuple[Unknown, list[Value]]:
    """The domain of a collection's elements, and those elements."""
    if type(collection) is range and collection.step == 1 and size(collection):
        return interval(m, collection.start, collection.stop - 1), []
    if type(collection) not in (List, tuple, bytes, range, Bag, Stream, Dict, View):
        raise m.error(f"{describe(collection)} is not a domain", DOMAINS)
    options = list(elements(m, collection))
    if not options:
        raise m.error("this domain is empty")
    counts = Counter(constant_key(m, option) for option in options)
    if NOTHING in counts:
        raise m.error("the elements of a domain must be constants", "state the rest with 'require'")
    if len(counts) < len(options):
        key, times = counts.most_common(1)[0]
        what = show(key) if isinstance(key, int | str) else "a row" if type(options[0]) is Row else "a value"
        often = "twice" if times == 2 else f"{times} times"
        message = f"this domain holds {what} {often}, so each solution with it counts {often}"
        m.warn(message, m.place, "list each value once")
    choices = tuple(to_python(m, option) for option in options)
    return Unknown("", "list", 0, (len(options) - 1).bit_length(), len(options), choices=choices), options


def declare(m: Interpreter, name: str, shape: Sequence[int], domain: Unknown, options: list[Value]) -> Value:
    """Give an unknown its qubits and rule out its spare codes."""
    if name in m.unknowns:
        raise m.error(f"'{name}' is declared twice")
    if any(length < 1 for length in shape):
        raise m.error(f"an array needs at least one element, not {show(min(shape))}")
    count = math.prod(shape)
    m.graph.reserve(count * domain.element_bits)
    m.spend(count * (10 + 10 * domain.element_bits + domain.element_bits**2 // 1024))
    unknown = replace(domain, name=name, first=len(m.graph.inputs), shape=tuple(shape))
    values = [_element(m, unknown, options) for _ in range(count)]
    m.unknowns[name] = unknown, values
    m.lint.declared.update(map(id, values))
    return nested(m, values, shape)


def _element(m: Machine, unknown: Unknown, options: list[Value]) -> Value:
    bits = [m.graph.add_input() for _ in range(unknown.element_bits)]
    if unknown.kind == "bool":
        return Bit(bits[0])
    if unknown.kind in ("uint", "int"):
        return from_bits(bits, signed=unknown.kind == "int")
    m.require(m.maths.less(from_bits(bits), constant(unknown.size)))
    code = from_bits(bits, within=(0, unknown.size - 1))
    if unknown.kind == "list":
        step = _common_step(options)
        return integer(linear([(step, code)], options[0])) if step else m.choose(code, options)
    return integer(linear([(1, code)], unknown.low) if unknown.low else code)


def _common_step(options: list[Value]) -> int:
    """The step of evenly spaced integers, which need arithmetic and no table; else 0."""
    if any(type(option) is not int for option in options):
        return 0
    steps = {b - a for a, b in pairwise(options)}
    return int(steps.pop()) if len(steps) == 1 else 0


def nested(m: Machine, values: list[Value], shape: Sequence[int]) -> Value:
    for length in reversed(shape):
        values = [m.new_list(values[i : i + length]) for i in range(0, len(values), length)]
    return values[0]


def to_python(m: Machine, value: Value) -> Any:
    """A constant as Python data."""
    if type(value) is Ratio and (number := value.constant) is not None:
        return number if value.kind == "fraction" else plain(number)
    if type(value) is Row:
        return {name: to_python(m, cell) for name, cell in value.cells.items()}
    if type(value) is Dict:
        return dict(to_python(m, pair) for pair in elements(m, View(value, "items")))
    if type(value) is bytes:
        return tuple(value)  # JSON has no bytes
    if type(value) in (List, range):
        return [to_python(m, part) for part in elements(m, value)]
    return tuple(to_python(m, part) for part in value) if type(value) is tuple else value


def from_python(m: Machine, data: Any, name: str) -> Value:
    """A copy of Python data as a constant. A dictionary with text keys becomes a row."""
    m.spend(2)
    if data is None or type(data) in (bool, bytes, range):
        return data
    if isinstance(data, str):
        return unicodedata.normalize("NFC", str.__str__(data))
    if callable(data) and isinstance(m, Interpreter) and m.import_callable:
        return m.import_callable(data, name)
    if hasattr(data, "tolist"):  # NumPy's arrays and scalars
        return from_python(m, data.tolist(), name)
    if isinstance(data, float) and not math.isnan(data):
        return float(data) if math.isinf(data) else from_float(data)
    if isinstance(data, Fraction):
        m.check_width(max(data.numerator.bit_length(), data.denominator.bit_length()))
        return from_fraction(data, "fraction")
    if type(data) is date:
        return amounts.from_date(m, data)
    if hasattr(data, "__index__"):
        m.check_width(operator.index(data).bit_length())
        return int(operator.index(data))
    if isinstance(data, Mapping):
        factory = getattr(data, "default_factory", None)
        if factory or isinstance(data, Counter) or not data or not all(isinstance(key, str) for key in data):
            if factory and factory not in (int, list, set, dict):
                raise m.error(
                    f"the default of '{name}' cannot be compiled", "make the defaultdict in the function"
                )
            made = dicts.make_dict(m, [(TRUE, from_python(m, pair, name)) for pair in data.items()])
            made.born, made.is_counter = m.everywhere, isinstance(data, Counter)
            made.factory = BUILTINS[factory.__name__] if factory else None
            return made
        columns = {key: from_python(m, cell, name) for key, cell in data.items()}
        return Row(columns, {})
    if isinstance(data, Set):
        # Python's order for a set of strings changes from run to run.
        members = make_set(m, [(TRUE, from_python(m, part, name)) for part in sorted(data, key=repr)])
        members.born, members.is_frozen = m.everywhere, isinstance(data, frozenset)
        return members
    if isinstance(data, list | tuple | bytes | bytearray):
        parts = [from_python(m, part, name) for part in data]
        return List(parts, m.everywhere) if isinstance(data, list | bytearray) else tuple(parts)
    hint = "use bools, numbers, strings, and lists, tuples, sets or dictionaries of them"
    raise m.error(f"'{name}' holds a value of type {type(data).__name__}, which the language lacks", hint)
