"""Users' text as comments and literals that no reader takes for code, and the header of an emitted file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from groverc.circuit.program import Program
from groverc.layout import Unknown

_CHOICES_SHOWN = 8


def one_line(text: str) -> str:
    """The text with line breaks and other unprintable characters written as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def literal(value: Any) -> str:
    """Python source for plain data."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(key)}: {literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(literal, value)) + ("," if len(value) == 1 else "") + ")"
    if isinstance(value, str):
        return '"' + one_line(value.replace("\\", "\\\\").replace('"', '\\"')) + '"'
    if isinstance(value, Fraction):
        return f"{literal(value.numerator)} / {literal(value.denominator)}"
    if isinstance(value, float) and math.isinf(value):
        return f'float("{value}")'
    if isinstance(value, int) and value.bit_length() > 1000:
        return hex(value)  # Python refuses to read or write very long decimals
    return repr(value)


def header(program: Program, mark: str) -> list[str]:
    """Comment lines with the program's notes, each unknown's place and the width. `mark` starts one."""
    lines = list(program.notes)
    if program.unknowns:
        title = "Unknowns, each with its lowest bit first:"
        lines += ["", title] if lines else [title]
    for unknown in program.unknowns:
        place = _span("qubit", unknown.qubits)
        if program.measured:
            qubits = program.measured[unknown.qubits.start : unknown.qubits.stop]
            place = f"{_span('qubit', qubits)}, result {_span('bit', unknown.qubits)}"
        lines.append(f"  {unknown.name}: {place}; {_domain(unknown)}")
    if program.measured and not program.unknowns:
        lines.append(f"The result is read from {_span('qubit', program.measured)}, lowest bit first.")
    if program.outputs:
        lines.append(f"The output is XORed onto {_span('qubit', program.outputs)}.")
    lines.append(f"The circuit uses {program.width} qubit{'' if program.width == 1 else 's'} in all.")
    return [f"{mark} {one_line(line)}".rstrip() for line in lines]


def _span(noun: str, numbers: Sequence[int]) -> str:
    if not numbers:
        return f"no {noun}s"
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    parts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"{noun}{'s' if len(numbers) > 1 else ''} {', '.join(parts)}"


def _domain(unknown: Unknown) -> str:
    bits = unknown.element_bits
    if unknown.kind == "list":
        shown = [clipped(literal(choice), 40) for choice in unknown.choices[:_CHOICES_SHOWN]]
        more = f", ... ({unknown.size} in all)" if unknown.size > _CHOICES_SHOWN else ""
        text = f"an index into [{', '.join(shown)}{more}]"
    elif unknown.kind == "range":
        text = f"{literal(unknown.low)}..{literal(unknown.low + unknown.size - 1)}"
        text += f", counted from {literal(unknown.low)}" if unknown.low else ""
    else:
        types = {"bool": "bool", "uint": f"uint[{bits}]", "int": f"int[{bits}], two's complement"}
        text = types[unknown.kind]
    if unknown.shape:
        rows = ", row by row" if len(unknown.shape) > 1 else ""
        return f"{' x '.join(map(str, unknown.shape))} elements{rows}, each {text}"
    return text


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."
