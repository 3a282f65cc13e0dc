"""Cells of prices and dates. They are text, and act as numbers or dates where a program treats them so."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import date
from fractions import Fraction

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations.numeric import spellings
from groverc.frontend.reals import REALS, from_fraction
from groverc.frontend.values import Choice, TextColumn, Value

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def register(m: Machine, column: TextColumn, cells: list[str]) -> list[str]:
    """The cells to put in the rows. Each is an object of its own, so that no literal is taken for one."""
    if not column.meanings:
        return cells
    # Python shares its strings of one letter, but not the result of a join.
    own = {cell: "".join([cell, ""]) for cell in column.meanings}
    m.cells |= {id(cell): (cell, column) for cell in own.values()}
    return [own.get(cell, cell) for cell in cells]


def from_date(m: Machine, day: date) -> str:
    text = day.isoformat()
    return register(m, TextColumn("", frozenset([text]), meanings={text: day}, holds_dates=True), [text])[0]


def column_of(m: Machine, value: Value) -> TextColumn | None:
    found = m.cells.get(id(value))
    return found[1] if found else None


def _holds(m: Machine, value: Value, *, or_empty: bool = False) -> str | None:
    """What the value is on every input: a "number", or a cell with an "amount" or a "date"."""

    def held(leaf: Value) -> str | None:
        if column := column_of(m, leaf):
            return "date" if column.holds_dates else "amount"
        return "number" if type(leaf) in REALS else None

    kinds = {held(leaf) for leaf in m.leaves(value) if not (or_empty and leaf == "")}
    return kinds.pop() if len(kinds) == 1 else None


def _number(m: Machine, meaning: Fraction | date) -> Value:
    return meaning.toordinal() if isinstance(meaning, date) else from_fraction(meaning)


def _read(m: Machine, value: Value) -> Value:
    """With a number for each cell."""
    if type(value) is Choice:
        return m.across(value, lambda option: _read(m, option))
    if value == "":
        raise m.fault("an empty cell holds no number")
    if (column := column_of(m, value)) is None:
        return value
    if column.ambiguity:
        raise m.error(*column.ambiguity)
    return _number(m, column.meanings[value])


def as_number(m: Machine, value: Value) -> Value:
    """The amount in a cell; anything else as it is."""
    return _read(m, value) if m.cells and _holds(m, value, or_empty=True) == "amount" else value


def as_numbers(m: Machine, a: Value, b: Value) -> tuple[Value, Value] | None:
    """Numbers that compare as two values do, if one is a cell and the other is of its kind."""
    if {_holds(m, a), _holds(m, b)} in ({"amount"}, {"amount", "number"}, {"date"}):
        return _read(m, a), _read(m, b)
    return None


def as_operands(m: Machine, symbol: str, a: Value, b: Value) -> tuple[Value, Value]:
    """Beside other text a cell stays text, so that '+' joins them."""
    kinds = {_holds(m, a, or_empty=True), _holds(m, b, or_empty=True)}
    if "date" in kinds and (symbol == "-" or (symbol == "+" and "number" in kinds)):
        raise m.error("dates can be compared, but not computed with", "add a column of days to the file")
    return (_read(m, a), _read(m, b)) if kinds in ({"amount"}, {"amount", "number"}) else (a, b)


def _written(m: Machine, text: str, column: TextColumn) -> list[Fraction | date]:
    """What a string in the program may mean beside a cell of this column."""
    m.spend(20)
    if text in column.meanings:
        return [column.meanings[text]]
    ways: Mapping[str, Callable[[str], Value]] = spellings.DATES if column.holds_dates else spellings.AMOUNTS
    found = spellings.readings([text], ways)
    if len(found) > 1 and column.ways and (column.holds_dates or "," in text):
        found = spellings.readings([text], column.ways)  # it is most likely spelled as the cells are
    return [reading[text] for reading in found]


def beside_text(m: Machine, a: Value, b: Value) -> tuple[Value, Value] | None:
    """As `as_numbers`, for a cell and a string that can be read like it."""
    if type(a) is not str or type(b) is not str:
        return None
    cell, text = (a, b) if id(a) in m.cells else (b, a)
    if (column := column_of(m, cell)) is None or not (found := _written(m, text, column)):
        return None
    if len(found) > 1 and not column.ambiguity:
        hint = "write a date as '2024-01-31'" if column.holds_dates else "write a number without quotes"
        raise m.error(f"{show(text)} can be read in two ways", hint)
    pair = _read(m, cell), _number(m, found[0])
    return pair if cell is a else (pair[1], pair[0])


def equal_by_meaning(m: Machine, a: Value, b: Value) -> bool:
    """Whether a cell may meet what equals it in another spelling. Within one column, the text decides."""

    def meets(column: Value, other: Value) -> bool:
        if type(column) is not TextColumn or other is column:
            return False
        if type(other) is TextColumn:
            is_another = other.cells != column.cells and column.holds_dates == other.holds_dates
            return is_another and not (column.ambiguity or other.ambiguity)
        return other is str if column.holds_dates else other in REALS

    first, second = ({column_of(m, leaf) or type(leaf) for leaf in m.leaves(side)} for side in (a, b))
    m.spend(len(first) * len(second))
    return any(meets(x, y) or meets(y, x) for x in first for y in second)


def are_alike(m: Machine, a: str, b: str) -> bool:
    """Whether a string spells the date in a cell. One that is as ambiguous as the cell is sought as text."""
    cell, text = (a, b) if id(a) in m.cells else (b, a)
    if len(_written(m, text, column := m.cells[id(cell)][1])) != 1:
        return False
    if column.ambiguity and not _ISO_DATE.fullmatch(text):
        return False
    pair = beside_text(m, a, b)
    return pair is not None and bool(pair[0] == pair[1])
