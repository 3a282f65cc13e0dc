"""The built-in functions that make or read strings and bytes, and the `string` module."""

from __future__ import annotations

import string
from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins.strings import encodings
from groverc.frontend.machine import Machine
from groverc.frontend.operations.containers import dicts
from groverc.frontend.operations.sequences import entries
from groverc.frontend.operations.strings import codes
from groverc.frontend.operations.strings.cells import (
    STRINGS,
    is_bytes,
    length,
    made,
    merged,
    packed,
    repeated,
)
from groverc.frontend.operations.strings.formatting import character, formatted, shown
from groverc.frontend.scalars import NUMBERS, word_of
from groverc.frontend.values import NOTHING, Cell, Choice, Value, View, describe
from groverc.logic.graph import FALSE, TRUE


def _integer(m: Machine, name: str, value: Value) -> Value:
    def checked(option: Value) -> Value:
        if type(option) not in NUMBERS:
            raise m.fault(f"{name}() needs an integer, not {describe(option)}")
        return option

    return m.across(value, checked) if type(value) is Choice else checked(value)


def _str(m: Machine, value: Value = "", /, encoding: Value = NOTHING, errors: Value = "strict") -> Value:
    if encoding is NOTHING:
        return shown(m, value)
    if not is_bytes(value := merged(m, value)):
        raise m.fault(f"str() decodes bytes, not {describe(value)}")
    return encodings.convert(m, value, encoding, errors)


def _ord(m: Machine, value: Value, /) -> Value:
    value = merged(m, value)
    if type(value) is Choice:
        return m.across(value, partial(_ord, m))
    is_one = codes.same(m, length(m, value), 1) if type(value) in STRINGS else FALSE
    m.fail_if(is_one ^ 1, "ord() needs one character")
    return packed(m, value)[0].code


def _numeral(name: str, specification: str, m: Machine, value: Value, /) -> Value:
    return formatted(m, _integer(m, name, value), specification)


def _format(m: Machine, value: Value, specification: Value = "", /) -> Value:
    return formatted(m, value, specification)


def _bytes(m: Machine, /, source: Value = b"", encoding: Value = NOTHING, errors: Value = "strict") -> Value:
    if type(source) is Choice:
        return m.across(source, lambda option: _bytes(m, option, encoding, errors))
    is_string = type(source) in STRINGS and not is_bytes(source)
    if is_string != (encoding is not NOTHING):
        raise m.fault("bytes() takes an encoding with a string, and only then", "write 'text.encode()'")
    if is_string:
        return encodings.convert(m, source, encoding, errors)
    if type(source) in NUMBERS:
        m.fail_if(m.maths.less(word_of(source), word_of(0)), "the number of bytes cannot be negative")
        return repeated(m, b"\0", source)

    def byte(value: Value) -> Value:
        return codes.within(m, word_of(_integer(m, "bytes", value)), 0, 255, "a byte is in 0..255")

    found = [Cell(there, m.under(there, partial(byte, value))) for there, value in entries(m, source)]
    return made(m, [cell for cell in found if cell.code is not NOTHING], True)


def _on_constants(function: Callable[..., Value], m: Machine, /, *strings: Value) -> Value:
    """Python's own function, such as `bytes.fromhex`, whose result is no longer than its arguments."""
    if not all(type(each) in (str, bytes) for each in strings):
        raise m.error(f"{function.__name__}() needs strings that are known at compile time")
    m.spend(64 + sum(map(len, strings)))
    try:
        return function(*strings)
    except (TypeError, ValueError) as error:
        raise m.fault(f"{function.__name__}(): {error}") from None


def _maketrans(m: Machine, /, *arguments: Value) -> Value:
    if len(arguments) == 1:
        items = entries(m, View(dicts.as_dict(m, arguments[0]), "items"))
        pairs = [(there, (key if type(key) in NUMBERS else _ord(m, key), x)) for there, (key, x) in items]
    else:
        pairs = [(TRUE, pair) for pair in _on_constants(str.maketrans, m, *arguments).items()]
    return dicts.make_dict(m, pairs)


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "ascii": lambda m, value, /: shown(m, value, "a"),
    "bin": partial(_numeral, "bin", "#b"),
    "bytes": _bytes,
    "chr": lambda m, code, /: character(m, _integer(m, "chr", code)),
    "format": _format,
    "hex": partial(_numeral, "hex", "#x"),
    "oct": partial(_numeral, "oct", "#o"),
    "ord": _ord,
    "repr": lambda m, value, /: shown(m, value, "r"),
    "str": _str,
}
BYTES_FUNCTIONS = {name: partial(_on_constants, getattr(bytes, name)) for name in ("fromhex", "maketrans")}
STR_FUNCTIONS = {"maketrans": _maketrans}
STRING_MODULE = {name: value for name in string.__all__ if type(value := getattr(string, name)) is str}
