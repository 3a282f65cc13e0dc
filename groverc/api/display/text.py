"""Text for a terminal: values by name, aligned columns, and a little colour."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any

from groverc.circuit.cost import Cost
from groverc.plugin.text import one_line
from groverc.wording import integer, number

SCREEN_WIDTH = 100
_MEASURES = {"qubits": "qubits", "toffoli": "Toffoli", "t": "T", "cx": "CX", "depth": "depth"}
_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33}


def printable(text: str) -> str:
    """The text with its control characters spelt out, so that it cannot drive the terminal."""
    return "\n".join(map(one_line, text.replace("\t", " ").split("\n")))


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if colour and text else text


def headed(lines: Sequence[str], colour: bool) -> list[str]:
    return [paint(lines[0], "bold", colour), *lines[1:]]


def show(value: Any) -> str:
    """A value much as Python writes it, but with bools as 0 and 1. A spare code is a question mark."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{one_line(str(key))}: {show(cell)}" for key, cell in value.items()) + "}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(show, value))
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, int):
        return integer(value)
    if isinstance(value, Fraction):
        return str(value)
    return "?" if value is None else repr(value)


def text_width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
    )


def columns(rows: Sequence[Sequence[str]], right: Sequence[int] = (), gap: int = 2) -> list[str]:
    """Aligned lines. `right` lists the columns that are flush right."""
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [pads[i] + cell if i in right else cell + pads[i] for i, cell in enumerate(row)]
        lines.append((" " * gap).join(cells).rstrip())
    return lines


def cost_rows(costs: Mapping[str, Cost]) -> list[list[str]]:
    """Headings, and then a row for each cost. Rotations and measurements appear only if there are any."""
    extra = [name for name in ("rotations", "measurements") if any(getattr(c, name) for c in costs.values())]
    measures = _MEASURES | {name: name for name in extra}
    rows = [[label, *(number(getattr(cost, name)) for name in measures)] for label, cost in costs.items()]
    return [["", *measures.values()], *rows]


def value_lines(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """A heading and then a line for each row: `name=value`, or names in the heading if that is too long."""
    named = columns([[f"{one_line(name)}={show(value)}" for name, value in row.items()] for row in rows])
    if max(map(len, named)) <= SCREEN_WIDTH - 20 or len(rows[0]) < 4:
        return ["values", *named]
    return columns([list(map(one_line, rows[0])), *(list(map(show, row.values())) for row in rows)], gap=1)


def json_ready(value: Any) -> Any:
    """Dataclasses and tuples as the dicts and lists of JSON."""
    if is_dataclass(value):
        return {item.name: json_ready(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, dict):
        return {key: json_ready(item) for key, item in value.items()}
    return [json_ready(item) for item in value] if isinstance(value, list | tuple) else value
