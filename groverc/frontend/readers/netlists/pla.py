"""Two-level logic in the PLA format of Espresso.

An output is 1 on the rows that give it a 1, and 0 elsewhere. That settles the don't-cares, with a warning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.frontend.hints import counted
from groverc.frontend.limits import Limits
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.netlists.covers import Gates, statements
from groverc.frontend.readers.netlists.netlist import Netlist, check_size

# The letters name the sets that the rows list: f the on-set, d the don't-cares, and r the off-set.
_TYPES = ("f", "fd", "fr", "fdr", "esop")
_SYNONYMS = str.maketrans("234", "-~1", "|")


class _Row(NamedTuple):
    cube: str
    values: str
    place: Place


@dataclass
class _Table:
    kind: str = "fd"
    counts: dict[str, int] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    """Like `counts` and `labels`, by keyword."""
    rows: list[_Row] = field(default_factory=list)


def read(text: str, name: str, limits: Limits) -> Netlist:
    budget = Budget(name, limits)
    table = _table(Lines(text, name), budget)
    inputs, outputs = _names(table, ".i", ".ilb", name), _names(table, ".o", ".ob", name)
    if "r" in table.kind:
        _check_off_set(table, budget)
    gates = Gates(inputs, budget)
    join = gates.exclusive_sum if table.kind == "esop" else gates.cover
    budget.spend(40 * len(outputs))
    wires = [
        join([row.cube for row in table.rows if row.values[j] == "1"], gates.inputs)
        for j in range(len(outputs))
    ]
    return gates.netlist(outputs, wires, _warnings(table))


def _table(lines: Lines, budget: Budget) -> _Table:
    table = _Table()
    remaining = statements(lines, budget)
    for words in remaining:
        if words[0].lower() in (".e", ".end"):
            if next(remaining, None):
                raise lines.error(f"the file goes on after the '{words[0]}' that ends it")
        elif words[0][0] == ".":
            _keyword(table, words[0].lower(), words[1:], lines, budget.limits)
        else:
            table.rows.append(_row(table, words, remaining, lines))
            budget.spend(2 * len(table.rows[-1].values))
    return table


def _keyword(table: _Table, keyword: str, rest: list[str], lines: Lines, limits: Limits) -> None:
    if keyword in table.places:
        raise lines.error(f"the file has a second '{keyword}' line")
    table.places[keyword] = lines.place()
    if keyword in (".i", ".o", ".p"):
        if len(rest) != 1:
            raise lines.error(f"expected one number after '{keyword}'")
        (table.counts[keyword],) = lines.integers(rest)
        if keyword != ".p":
            check_size(table.counts[keyword], 0, limits, lines.place())
    elif keyword in (".ilb", ".ob"):
        table.labels[keyword] = rest
    elif keyword == ".type":
        table.kind = " ".join(rest).lower()
        if table.kind not in _TYPES:
            raise lines.error(f"expected one of the types {', '.join(_TYPES)}")
    elif keyword != ".phase" or "".join(rest).strip("1"):
        hint = "groverc reads tables of bools, with .i, .o, .ilb, .ob, .p, .type and .e"
        raise lines.error(f"{keyword[:40]!r} is not supported", keyword, hint)


def _row(table: _Table, words: list[str], remaining: Iterator[list[str]], lines: Lines) -> _Row:
    if ".i" not in table.counts or ".o" not in table.counts:
        raise lines.error(
            "expected '.i INPUTS' and '.o OUTPUTS' before the rows", hint="comments start with '#'"
        )
    inputs, outputs, place = table.counts[".i"], table.counts[".o"], lines.place()
    parts = ["".join(words).translate(_SYNONYMS)]
    missing = inputs + outputs - len(parts[0])
    # Wide tables wrap their rows.
    while missing > 0 and (more := next(remaining, None)) and more[0][0] != ".":
        parts.append("".join(more).translate(_SYNONYMS))
        missing -= len(parts[-1])
    signs = "".join(parts)
    if missing:
        raise GrovercError(
            f"expected a row of {counted(inputs, 'input')} and {counted(outputs, 'output')}", place
        )
    cube, values = signs[:inputs], signs[inputs:]
    if odd := re.search("[^-01]", cube) or re.search("[^-01~]", values):
        raise GrovercError(f"expected '0', '1' or '-' in this row, not {odd[0]!r}", place)
    return _Row(cube, values, place)


def _names(table: _Table, counter: str, labeller: str, file: str) -> list[str]:
    if counter not in table.counts:
        raise GrovercError(f"the file has no '{counter}' line", Place(file))
    count = table.counts[counter]
    names = table.labels.get(labeller, [f"{counter[1]}{i}" for i in range(count)])
    if len(names) != count:
        message = f"'{labeller}' has {counted(len(names), 'name')}, but '{counter}' says {count}"
        raise GrovercError(message, table.places[labeller])
    return names


def _rows_with(sign: str, column: tuple[str, ...]) -> int:
    """A set of rows, as the bits of an integer."""
    return int("".join("01"[each == sign] for each in reversed(column)), 2)


def _check_off_set(table: _Table, budget: Budget) -> None:
    """Refuse rows that give one output both values on some input."""
    rows = table.rows
    budget.spend(len(rows) * (table.counts[".i"] + table.counts[".o"]) * (1 + len(rows) // 8192))
    columns = zip(*(row.cube for row in rows), strict=True)
    opposed = [{"0": _rows_with("1", each), "1": _rows_with("0", each), "-": 0} for each in columns]
    off = [_rows_with("0", each) for each in zip(*(row.values for row in rows), strict=True)]
    for row in rows:
        apart = contrary = 0
        for sign, others in zip(row.cube, opposed, strict=True):
            apart |= others[sign]
        for value, zeros in zip(row.values, off, strict=True):
            contrary |= zeros if value == "1" else 0
        if clashes := contrary & ~apart:
            line = rows[clashes.bit_length() - 1].place.line
            raise GrovercError(f"this row sets an output to 1 where line {line} sets it to 0", row.place)


def _warnings(table: _Table) -> Iterator[Diagnostic]:
    rows = table.rows
    if (promised := table.counts.get(".p", len(rows))) != len(rows):
        message = f"the header promises {promised:,} rows, but the file has {len(rows):,}"
        hint = "is the file cut short?" if len(rows) < promised else None
        yield Diagnostic(message, table.places[".p"], hint, "warning")
    place = next((row.place for row in rows if "-" in row.values), None) if "d" in table.kind else None
    if place is None and "r" in table.kind:
        settled = {row.cube for row in rows if "-" not in row.cube and not row.values.strip("01")}
        place = table.places[".type"] if len(settled) < 1 << table.counts[".i"] else None
    if place:
        message = "don't-cares are read as 0: an output is 1 only where a row gives it a 1"
        yield Diagnostic(message, place, "write '.type f' if that is what you mean", "warning")
