"""From a string to bytes and back."""

from __future__ import annotations

from groverc.frontend.machine import Machine
from groverc.frontend.operations.strings import codes, numerals
from groverc.frontend.operations.strings.cells import GAP, cells_of, gated, is_bytes, made, packed
from groverc.frontend.scalars import integer, word_of
from groverc.frontend.values import Cell, Code, Text, Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import from_bits

_NAMES = {"utf8": "utf-8", "ascii": "ascii", "usascii": "ascii", "latin1": "latin-1", "iso88591": "latin-1"}
_LAST_CODE = {"ascii": 0x7F, "latin-1": 0xFF}
_UTF8_RANGES = [(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x10000, 0x10FFFF)]
"""The characters that take one byte, two, three and four."""
_UTF8_LEADS = [(0, 0x7F), (0xC0, 0xDF), (0xE0, 0xEF), (0xF0, 0xF7)]
_SURROGATES = (0xD800, 0xDFFF)


def convert(m: Machine, text: Value, /, encoding: Value = "utf-8", errors: Value = "strict") -> Value:
    """`encode` of a string, and `decode` of bytes."""
    name = _NAMES.get("".join(filter(str.isalnum, encoding.lower()))) if type(encoding) is str else None
    if name is None:
        raise m.error("the encoding must be 'utf-8', 'ascii' or 'latin-1'")
    if errors not in ("strict", "ignore", "replace"):
        raise m.error("'errors' must be 'strict', 'ignore' or 'replace'")
    decodes = is_bytes(text)
    if type(text) is not Text:
        m.spend(len(text))
        try:
            return text.decode(name, errors) if decodes else text.encode(name, errors)
        except UnicodeError:
            raise m.fault(f"this is not valid {name}") from None
    if name != "utf-8":
        cells = cells_of(m, text)
        good = [codes.between(m, cell.code, 0, _LAST_CODE[name]) for cell in cells]
        results = [
            gated(m, fits, [Cell(cell.there, codes.at_most(word_of(cell.code), _LAST_CODE[name]))])
            for cell, fits in zip(cells, good, strict=True)
        ]
    else:
        cells, good, results = _from_utf8(m, text) if decodes else _to_utf8(m, text)
    bad = [m.graph.and_(cell.there, fits ^ 1) for cell, fits in zip(cells, good, strict=True)]
    if errors == "strict":
        m.fail_if(m.graph.any_(bad), f"this is not valid {name}")
    elif errors == "replace":
        if decodes and name == "utf-8" and m.graph.any_(bad) != FALSE:
            hint = "write errors='ignore', or decode as 'ascii'"
            raise m.error("UTF-8 that depends on the unknowns cannot be decoded with 'replace'", hint)
        for result, is_bad in zip(results, bad, strict=True):
            result.append(Cell(is_bad, 0xFFFD if decodes else ord("?")))
    converted = [cell for result in results for cell in result]
    return made(m, converted, not decodes, is_packed=text.is_packed and converted == text.cells)


Conversion = tuple[list[Cell], list[int], list[list[Cell]]]
"""The cells, whether each is valid, and what each becomes."""


def _in_utf8_range(m: Machine, code: Code, extra: int) -> int:
    fits = codes.between(m, code, *_UTF8_RANGES[extra])
    return m.graph.and_(fits, codes.between(m, code, *_SURROGATES) ^ 1) if extra == 2 else fits


def _to_utf8(m: Machine, text: Text) -> Conversion:
    good, results = [], []
    for cell in cells_of(m, text):
        sizes = [_in_utf8_range(m, cell.code, extra) for extra in range(4)]
        result = gated(m, sizes[0], [Cell(cell.there, codes.at_most(word_of(cell.code), 0x7F))])
        for extra in (extra for extra in (1, 2, 3) if sizes[extra] != FALSE):
            bits = m.maths.bits(word_of(cell.code), 24)
            lead = [*bits[6 * extra : 5 * extra + 6], FALSE, *[TRUE] * (extra + 1)]
            rest = [[*bits[6 * i : 6 * i + 6], FALSE, TRUE] for i in reversed(range(extra))]
            result += gated(m, sizes[extra], [Cell(cell.there, integer(from_bits(b))) for b in (lead, *rest)])
        good.append(m.graph.any_(sizes))
        results.append(result)
    return text.cells, good, results


def _from_utf8(m: Machine, text: Text) -> Conversion:
    is_ascii = all(word_of(cell.code).high < 0x80 for cell in text.cells)
    cells = cells_of(m, text) if is_ascii else packed(m, text)
    good, results = [FALSE] * (len(cells) + 3), []
    for i, cell in enumerate(cells):
        is_plain = codes.between(m, cell.code, 0, 0x7F)
        good[i] = m.graph.or_(good[i], is_plain)
        there, code = is_plain, codes.at_most(word_of(cell.code), 0x7F)
        for extra in (1, 2, 3):
            rest = [*cells[i + 1 : i + 1 + extra], GAP][:extra]
            is_lead = codes.between(m, cell.code, *_UTF8_LEADS[extra])
            if is_lead == FALSE or GAP in rest:
                continue
            bits = [bit for each in reversed(rest) for bit in m.maths.bits(word_of(each.code), 6)]
            number = from_bits(bits + m.maths.bits(word_of(cell.code), 6 - extra))
            follow = [m.graph.and_(each.there, codes.between(m, each.code, 0x80, 0xBF)) for each in rest]
            valid = m.graph.all_([is_lead, *follow, _in_utf8_range(m, integer(number), extra)])
            there = m.graph.or_(there, valid)
            code = m.select(valid, codes.at_most(number, _UTF8_RANGES[extra][1]), code)
            good[i : i + extra + 1] = [m.graph.or_(old, valid) for old in good[i : i + extra + 1]]
        results.append(gated(m, there, [Cell(cell.there, code)]))
    return cells, good[: len(cells)], results


def hex_digits(m: Machine, data: Value, /) -> Value:
    pairs = [
        gated(m, cell.there, numerals.digits(m, word_of(cell.code), 16, 2)) for cell in cells_of(m, data)
    ]
    return made(m, [cell for pair in pairs for cell in pair])
