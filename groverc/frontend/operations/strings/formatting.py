"""Values as text: `str`, `repr`, and format specifications."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.numeric import amounts, arithmetic
from groverc.frontend.operations.strings import codes, numerals
from groverc.frontend.operations.strings.cells import (
    cells_of,
    gated,
    is_bytes,
    joined,
    length,
    made,
    repeated,
    section,
)
from groverc.frontend.reals import REALS, Ratio
from groverc.frontend.scalars import NUMBERS, Bit, Either, integer, word_of
from groverc.frontend.values import Cell, Choice, List, Text, Value, describe
from groverc.logic.graph import TRUE
from groverc.logic.word import Word

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<no_minus_zero>z)?(?P<prefix>#)?(?P<zero>0)?"
    r"(?P<width>\d{1,18})?(?P<group>[,_])?(?:\.(?P<precision>\d{1,18}))?(?P<type>[a-zA-Z%])?",
    re.DOTALL,
)
_FIXED_POINT = "give the number of places, as in '{price:.2f}'"
_BASES = {"": 10, "d": 10, "n": 10, "b": 2, "o": 8, "x": 16, "X": 16}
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
    hint = "write the quotes yourself" if kind is Text else _FIXED_POINT if kind in REALS else "use 'join'"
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
    if is_text and parsed and (parsed["type"] or "s") != "s":
        value = amounts.as_number(m, value)  # a price from a table
        is_text = type(value) not in REALS
    if parsed is None or not (is_text or type(value) in REALS):
        raise m.fault(invalid)
    style, width = parsed["type"] or "", int(parsed["width"] or 0)
    m.spend(20 + 2 * width + (value.bit_length() if type(value) is int else 0))
    if style == "n" and not parsed["group"]:  # which would ask the locale
        specification = specification[:-1] + ("d" if type(value) in NUMBERS else "g")
    is_fixed_point = style in ("f", "F", "%") and not is_text
    is_constant = type(value) is float or (isinstance(value, int | str) and not is_fixed_point)
    if type(value) is int and style in ("", "d") and abs(value) >= numerals.TOO_LONG:
        raise m.fault(f"this number has more than {numerals.MOST_DIGITS} digits")
    m.check_width(0 if is_text else 4 * int(parsed["precision"] or 0))
    try:
        # For an unknown, a stand-in lets Python judge the specification.
        stand_in = "" if is_text else 0 if type(value) in NUMBERS else 0.0
        written = format(value if is_constant else stand_in, specification)
    except (ValueError, OverflowError):
        raise m.fault(invalid) from None
    if is_constant:
        return written
    fill = parsed["fill"] or ("0" if parsed["zero"] else " ")
    if is_text:
        text = section(m, value, (None, int(parsed["precision"]), None)) if parsed["precision"] else value
        return padded(m, ["", text], width, fill, parsed["align"] or "<")
    align = parsed["align"] or ("=" if parsed["zero"] else ">")
    if style == "c":
        return padded(m, ["", character(m, value)], width, fill, align)
    zeros_to = width if (fill, align) == ("0", "=") else 0
    if is_fixed_point:
        return padded(m, _fixed_point(m, value, parsed, zeros_to), width, fill, align)
    if type(value) not in NUMBERS or style not in _BASES:
        raise m.error(f"the language cannot write out {describe(value)} in this way", _FIXED_POINT)
    return padded(m, _whole(m, word_of(value), parsed, zeros_to), width, fill, align)


def _sign(m: Machine, is_negative: int, parsed: re.Match[str]) -> list[Cell]:
    if parsed["sign"] in ("+", " "):
        return [Cell(TRUE, m.select(is_negative, ord("-"), ord(parsed["sign"])))]
    return gated(m, is_negative, cells_of(m, "-"))


def _digits(m: Machine, number: Word, parsed: re.Match[str], zeros_to: int, places: int = 0) -> list[Cell]:
    """With separators before the last `places` digits."""
    base, group = _BASES.get(parsed["type"], 10), parsed["group"]
    if group and zeros_to > places + 1:
        raise m.error("an unknown number cannot have both leading zeros and separators", "drop one of them")
    cells = numerals.digits(m, number, base, max(places + 1, zeros_to), upper=parsed["type"] == "X")
    if group:
        size = 3 if base == 10 else 4
        for end in range(len(cells) - places - size, 0, -size):
            cells.insert(end, Cell(cells[end - 1].there, ord(group)))
    return cells


def _whole(m: Machine, number: Word, parsed: re.Match[str], zeros_to: int) -> list[Value]:
    """The sign with the prefix, and the digits."""
    head = _sign(m, m.maths.less(number, integers.ZERO), parsed)
    if parsed["prefix"] and _BASES[parsed["type"] or ""] != 10:
        head += cells_of(m, "0" + parsed["type"])
    return [made(m, head), made(m, _digits(m, m.maths.absolute(number), parsed, zeros_to - len(head)))]


def _fixed_point(m: Machine, number: Value, parsed: re.Match[str], zeros_to: int) -> list[Value]:
    """The sign, and the digits around the point."""
    places, is_percentage = int(parsed["precision"] or 6), parsed["type"] == "%"
    scale = Ratio(10 ** (places + 2 * is_percentage), 1)
    count = word_of(arithmetic.nearest(m, arithmetic.binary(m, "*", number, scale)))
    is_negative = arithmetic.less(m, integer(count) if parsed["no_minus_zero"] else number, 0)
    head = _sign(m, is_negative, parsed)
    point, unit = cells_of(m, "." if places or parsed["prefix"] else ""), cells_of(m, "%" * is_percentage)
    cells = _digits(m, m.maths.absolute(count), parsed, zeros_to - len(head + point + unit), places)
    cut = len(cells) - places
    return [made(m, head), made(m, cells[:cut] + point + cells[cut:] + unit)]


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
