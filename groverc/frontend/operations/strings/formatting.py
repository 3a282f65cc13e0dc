"""Values as text: `str`, `repr`, and format specifications."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.numeric import arithmetic
from groverc.frontend.operations.strings import codes, numerals
from groverc.frontend.operations.strings.cells import (
    cells_of,
    is_bytes,
    joined,
    length,
    made,
    repeated,
    section,
)
from groverc.frontend.reals import NOT_INTEGERS, REALS, Ratio
from groverc.frontend.scalars import NUMBERS, Bit, Either, word_of
from groverc.frontend.values import Cell, Choice, List, Text, Value, describe
from groverc.logic.graph import TRUE
from groverc.logic.word import Word

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?z?(?P<prefix>#)?(?P<zero>0)?(?P<width>\d{1,18})?"
    r"(?P<group>[,_])?(?:\.(?P<precision>\d{1,18}))?(?P<type>[a-zA-Z%])?",
    re.DOTALL,
)
_FIXED_POINT = re.compile(r"\.([0-9]{1,2})f")
_DECIMAL_HINT = "give only the number of places, as in '{price:.2f}'"
_BASES = {"d": 10, "n": 10, "b": 2, "o": 8, "x": 16, "X": 16}
LAST_CHARACTER = 0x10FFFF


def character(m: Machine, number: Value) -> Value:
    """`chr(number)`."""
    code = codes.within(m, word_of(number), 0, LAST_CHARACTER, "no character has this code")
    return made(m, [Cell(TRUE, code)])


def shown(m: Machine, value: Value, conversion: str = "s") -> Value:
    """`str`, `repr` or `ascii` of a value, by the letter that an f-string has for it."""
    kind = type(value)
    if kind is Choice:
        return m.across(value, lambda option: shown(m, option, conversion))
    if conversion == "s" and (kind is str or (kind is Text and not value.is_bytes)):
        return value
    if kind in (int, Word):
        return formatted(m, value, "d")
    if kind is Bit:
        return m.select(value.literal, "True", "False")
    if kind in (bool, str, bytes, type(None)):
        m.spend(len(value) if kind in (str, bytes) else 1)
        return ascii(value) if conversion == "a" else repr(value)
    if kind in (List, tuple):
        m.spend(20 + 4 * len(value))
        parts = [x for part in value for x in (", ", shown(m, part, conversion.replace("s", "r")))][1:]
        return joined(m, ["[", *parts, "]"] if kind is List else ["(", *parts, ",)"[len(value) != 1 :]])
    if kind is Either:
        raise m.error("this is a bool on some inputs and an integer on others", "apply 'int' or 'bool' first")
    if kind in NOT_INTEGERS:
        raise m.error("the language cannot write out a decimal in this way", _DECIMAL_HINT)
    hint = "write the quotes yourself" if kind is Text else "format integers and strings, and join them"
    raise m.error(f"the language cannot write out {describe(value)} in this way", hint)


def formatted(m: Machine, value: Value, specification: Value) -> Value:
    """`format(value, specification)`."""
    if type(specification) is Choice:
        return m.across(specification, lambda option: formatted(m, value, option))
    if type(specification) is Text:
        raise m.error("a format must be known at compile time", "pad with 'zfill', 'ljust' or 'rjust'")
    if type(specification) is not str:
        raise m.fault(f"a format must be a string, not {describe(specification)}")
    if not specification:
        return shown(m, value)
    if type(value) is Choice:
        return m.across(value, lambda option: formatted(m, option, specification))
    invalid = f"{show(specification)} is no format for {describe(value)}"
    parsed = _SPECIFICATION.fullmatch(specification)
    is_text = type(value) is str or (type(value) is Text and not value.is_bytes)
    if type(value) in REALS and (fixed_point := _FIXED_POINT.fullmatch(specification)):
        return _fixed_point(m, value, int(fixed_point[1]))
    if type(value) in NOT_INTEGERS or (parsed and (parsed["type"] or "d") in "eEfFgG%" and not is_text):
        raise m.error("the language cannot write out a decimal in this way", _DECIMAL_HINT)
    if parsed is None or not (is_text or type(value) in NUMBERS):
        raise m.fault(invalid)
    width = int(parsed["width"] or 0)
    m.spend(20 + 2 * width + (value.bit_length() if type(value) is int else 0))
    if type(value) is int and parsed["type"] in (None, "d") and abs(value) >= numerals.TOO_LONG:
        raise m.fault(f"this number has more than {numerals.MOST_DIGITS} digits")
    is_constant = isinstance(value, int | str)
    try:
        # For an unknown, a stand-in lets Python judge the specification. 'n' would ask the locale.
        plain = specification[:-1] + "d" if parsed["type"] == "n" and not parsed["group"] else specification
        written = format(value if is_constant else "" if is_text else 0, plain)
    except (ValueError, OverflowError):
        raise m.fault(invalid) from None
    if is_constant:
        return written
    fill = parsed["fill"] or ("0" if parsed["zero"] else " ")
    if is_text:
        text = section(m, value, (None, int(parsed["precision"]), None)) if parsed["precision"] else value
        return padded(m, ["", text], width, fill, parsed["align"] or "<")
    align = parsed["align"] or ("=" if parsed["zero"] else ">")
    if parsed["type"] == "c":
        return padded(m, ["", character(m, value)], width, fill, align)
    return _number(m, word_of(value), parsed, width, fill, align)


def _fixed_point(m: Machine, number: Value, places: int) -> Value:
    if type(number) is float:
        return str(number)
    units = arithmetic.nearest(
        m, arithmetic.binary(m, "*", arithmetic.absolute(m, number), Ratio(10**places, 1))
    )
    whole, part = (integers.binary(m, symbol, units, 10**places) for symbol in ("//", "%"))
    sign = made(m, [Cell(arithmetic.less(m, number, 0), ord("-"))])
    tail = [".", formatted(m, part, f"0{places}d")] if places else []
    return joined(m, [sign, formatted(m, whole, "d"), *tail])


def _number(m: Machine, number: Word, parsed: re.Match[str], width: int, fill: str, align: str) -> Value:
    style, group = parsed["type"] or "d", parsed["group"]
    base = _BASES[style]
    is_negative = m.maths.less(number, integers.ZERO)
    sign = [Cell(is_negative, ord("-"))]
    if parsed["sign"] in ("+", " "):
        sign = [Cell(TRUE, m.select(is_negative, ord("-"), ord(parsed["sign"])))]
    head = made(m, sign + cells_of(m, "0" + style if parsed["prefix"] and base != 10 else ""))
    has_zeros = (fill, align) == ("0", "=")
    if has_zeros and group:
        raise m.error("an unknown number cannot have both leading zeros and separators", "drop one of them")
    least = max(1, width - len(cells_of(m, head))) if has_zeros else 1
    cells = numerals.digits(m, m.maths.absolute(number), base, least, upper=style == "X")
    if group:
        size = 3 if base == 10 else 4
        for end in range(len(cells) - size, 0, -size):
            cells.insert(end, Cell(cells[end - 1].there, ord(group)))
    return padded(m, [head, made(m, cells)], width, fill, align)


def padded(m: Machine, parts: Sequence[Value], width: Value, fill: Value, align: str) -> Value:
    """A sign and a body, with copies of `fill` up to the width. The alignment is a format's, or 'center'."""
    head, body = parts
    missing = integers.total(m, [1, -1, -1], [width, length(m, head), length(m, body)])
    if align in ("^", "center"):
        # Of an odd number, `center` puts the odd one first if the width is odd.
        bias = integers.binary(m, "&", width, 1) if align == "center" else 0
        left = integers.binary(m, ">>", integers.binary(m, "+", missing, bias), 1)
    else:
        left = 0 if align == "<" else missing
    right = 0 if left is missing else integers.binary(m, "-", missing, left)
    before, after = repeated(m, fill, left), repeated(m, fill, right)
    order = [head, before, body] if align == "=" else [before, head, body, after]
    return made(m, [cell for part in order for cell in cells_of(m, part)], is_bytes(body))
