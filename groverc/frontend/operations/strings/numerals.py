"""From an unknown integer to its digits, and back."""

from __future__ import annotations

import string

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.strings import codes
from groverc.frontend.operations.strings.cells import cells_of
from groverc.frontend.scalars import integer
from groverc.frontend.values import Cell, Code, Text, Value
from groverc.logic.division import divide
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, constant, from_bits, linear

DIGITS = string.digits + string.ascii_lowercase
PREFIXES = {2: "b", 8: "o", 16: "x"}
MOST_DIGITS = 4300
"""Python refuses to convert longer decimal numerals."""
TOO_LONG = 10**MOST_DIGITS


def digits(m: Machine, number: Word, base: int, least: int = 1, *, upper: bool = False) -> list[Cell]:
    """Of a number that is not negative, with leading zeros up to `least` digits."""
    if base == 10 and number.high >= TOO_LONG:
        raise m.error(f"this number may have more than {MOST_DIGITS} digits")
    alphabet = list(map(ord, DIGITS.upper() if upper else DIGITS))
    bits, step = m.maths.bits(number) if base in PREFIXES else [], base.bit_length() - 1
    cells: list[Cell] = []
    rest, weight = number, 1
    while len(cells) < least or weight <= number.high:
        place = len(cells)
        if base in PREFIXES:
            m.spend(20 + len(bits))
            digit = from_bits(bits[place * step : (place + 1) * step])
        else:
            m.spend(20 + 180 * rest.width)
            rest, digit = divide(m.maths, rest, constant(base))
        code = integer(linear([(1, digit)], alphabet[0])) if digit.high < 10 else m.choose(digit, alphabet)
        there = TRUE if place < least else m.maths.less(number, constant(weight)) ^ 1
        cells.append(Cell(there, code, filler=alphabet[0]))
        weight *= base
    return cells[::-1]


def read(m: Machine, text: Text, base: int) -> Value:
    """`int(text, base)`."""
    if base == 0:
        raise m.error("int() needs the base of a string that depends on the unknowns", "give 2, 8, 10 or 16")
    if not 2 <= base <= len(DIGITS):
        raise m.fault("the base of int() is in 2..36")
    cells = cells_of(m, text)
    if len(cells) > MOST_DIGITS:
        raise m.error(f"this string may have more than {MOST_DIGITS} digits")

    def digit_of(code: int) -> int | None:
        character = chr(code)
        if code < 128:
            value = DIGITS.find(character.lower())
        else:
            value = int(character) if character.isdecimal() and not text.is_bytes else -1
        return value if 0 <= value < base else None

    number: Value = 0
    are_digits = [codes.passes(m, cell.code, lambda code: digit_of(code) is not None) for cell in cells]
    for cell, is_digit in zip(cells, are_digits, strict=True):
        longer = integers.total(m, [base, 1], [number, codes.mapped(m, cell.code, digit_of)])
        number = m.select(m.graph.and_(cell.there, is_digit), longer, number)
    if all(literal == TRUE for literal in are_digits):
        is_valid, is_negative = m.graph.any_(cell.there for cell in cells), FALSE
    else:
        is_valid, is_negative = _syntax(m, text, are_digits, base)
    m.fail_if(is_valid ^ 1, "int() cannot read this string")
    return number if is_negative == FALSE else m.select(is_negative, integers.unary(m, "-", number), number)


def _syntax(m: Machine, text: Text, are_digits: list[int], base: int) -> tuple[int, int]:
    """Whether the text is a numeral (spaces, sign, prefix and underscores allowed), and has a minus."""
    both, one_of = m.graph.and_, m.graph.any_

    def among(code: Code, characters: str) -> int:
        return one_of([codes.same(m, code, ord(character)) for character in characters])

    def is_space(code: int) -> bool:
        return chr(code) in string.whitespace or (code > 127 and not text.is_bytes and chr(code).isspace())

    # The states of an automaton, each named after what it has just read.
    states = [TRUE, *[FALSE] * 6]
    is_negative = FALSE
    marks = PREFIXES.get(base, "")
    for (there, code, _), is_digit in zip(text.cells, are_digits, strict=True):
        nothing, sign, first_zero, prefix, digit, underscore, last_space = states
        space = codes.passes(m, code, is_space)
        is_zero = codes.passes(m, code, lambda c: chr(c).isdecimal() and int(chr(c)) == 0) if marks else FALSE
        following = [
            both(nothing, space),
            both(nothing, among(code, "+-")),
            both(one_of([nothing, sign]), is_zero),
            both(first_zero, among(code, marks + marks.upper())),
            both(one_of([nothing, sign, prefix, digit, underscore]), is_digit),
            both(one_of([prefix, digit]), among(code, "_")),
            both(one_of([digit, last_space]), space),
        ]
        states = [m.graph.mux(there, new, old) for new, old in zip(following, states, strict=True)]
        is_negative = m.graph.or_(is_negative, both(there, among(code, "-")))
    *_, digit, _, last_space = states
    return m.graph.or_(digit, last_space), is_negative
