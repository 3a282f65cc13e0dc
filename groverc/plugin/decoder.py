"""Writes the part of an emitted Python module that turns outcomes into named values."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.layout import Unknown
from groverc.plugin.text import literal

RESERVED = ("field", "signed", "pick", "decode", "show", "report")

_FIELD = """\
def field(code, first, bits):
    return (code >> first) & ((1 << bits) - 1)"""

_SIGNED = """\
def signed(value, bits):
    return value - ((value >> (bits - 1)) << bits)"""

_SPARE = '''\
class Spare(int):
    """A code that stands for no value."""

    def __repr__(self):
        return "?"'''

_PICK = """\
def pick(values, index):
    try:
        return values[index]
    except IndexError:
        return Spare(index)"""

_SHOW = """\
def show(value):
    if isinstance(value, list):
        return "[" + ", ".join(map(show, value)) + "]"
    return repr(int(value) if isinstance(value, bool) else value)"""

_REPORT = """\
def report(counts, most=20):
    totals = {}
    for code, count in sorted(counts.items()):
        values = "  ".join(f"{name}={show(value)}" for name, value in decode(code).items())
        totals[values] = totals.get(values, 0) + count
    rows = sorted(totals.items(), key=lambda row: -row[1])
    for values, count in rows[:most]:
        print(f"{count:6}  {values}")
    if rest := [count for _, count in rows[most:]]:
        print(f"{sum(rest):6}  ({len(rest)} more)")"""

SPARE_LEGEND = "? is a spare code: bits that stand for no value."
_LEGEND = f"""
    if any("?" in values for values, _ in rows[:most]):
        print("{SPARE_LEGEND}")"""


def decoder(unknowns: Sequence[Unknown]) -> list[str]:
    """Top-level definitions of `decode(code)`, which gives values by name, and of `report(counts)`."""
    tables: dict[str, str] = {}
    entries = [f"        {literal(unknown.name)}: {_value(unknown, tables)}," for unknown in unknowns]
    parts = [f"{name} = [\n{rows}]" for rows, name in tables.items()]
    if unknowns:
        parts.append(_FIELD)
    if any(unknown.kind == "int" for unknown in unknowns):
        parts.append(_SIGNED)
    if spare := any(map(has_spare_codes, unknowns)):
        parts += _SPARE, _PICK
    lines = [
        "def decode(code):",
        '    """The values in an outcome, whose bit i is the i-th measured qubit."""',
        "    return {",
        *(entries or ['        "outcome": code,']),
        "    }",
    ]
    return [*parts, "\n".join(lines), _SHOW, _REPORT + _LEGEND if spare else _REPORT]


def has_spare_codes(unknown: Unknown) -> bool:
    return unknown.size < 1 << unknown.element_bits


def _value(unknown: Unknown, tables: dict[str, str]) -> str:
    """An expression in `code`. Unknowns with the same choices share one entry of `tables`."""
    indices = [f"i{axis}" if len(unknown.shape) > 3 else "ijk"[axis] for axis in range(len(unknown.shape))]
    axes = list(zip(indices, unknown.shape, strict=True))[::-1]
    terms, stride = [], unknown.element_bits
    for index, length in axes:
        terms.append(index if stride == 1 else f"{stride} * {index}")
        stride *= length
    if unknown.first:
        terms.append(str(unknown.first))
    start = " + ".join(reversed(terms)) or "0"
    text = _element(unknown, f"field(code, {start}, {unknown.element_bits})", tables)
    for index, length in axes:
        text = f"[{text} for {index} in range({length})]"
    return text


def _element(unknown: Unknown, code: str, tables: dict[str, str]) -> str:
    if unknown.kind == "bool":
        return f"bool({code})"
    if unknown.kind == "int":
        return f"signed({code}, {unknown.element_bits})"
    if unknown.kind == "list":
        rows = "".join(f"    {literal(choice)},\n" for choice in unknown.choices)
        table = tables.setdefault(rows, f"CHOICES_{len(tables) + 1}")
        return f"pick({table}, {code})" if has_spare_codes(unknown) else f"{table}[{code}]"
    if has_spare_codes(unknown):
        return f"pick(range({literal(unknown.low)}, {literal(unknown.low + unknown.size)}), {code})"
    return f"{literal(unknown.low)} + {code}" if unknown.low else code
