"""Text that its author takes for something else: a column of decimals, of dates, or of yes and no."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from groverc.errors import Place
from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.values import Choice, TextColumn, Value

_YES = frozenset({"true", "t", "yes", "y", "on", "1"})
_NO = frozenset({"false", "f", "no", "n", "off", "0"})
_YEAR_FIRST = re.compile(r"\d{4}([-/.])\d\d(\1\d\d)?([ T]\d\d:.*)?")
_TYPOGRAPHY = str.maketrans("‘’“”–—−", "''\"\"---", "\u200b\u200c\u200d\u2060\ufeff\xad")
_DIGITS = re.compile(r"[\d:]+")


def _among(cells: Iterable[str], words: Collection[str]) -> str | None:
    return min((cell for cell in cells if cell.casefold() in words), default=None)


def compare_hint(cells: Collection[str]) -> str:
    """How to make a condition of one of these strings."""
    if yes := _among(cells, _YES):
        test = f'== "{yes}"'
    elif no := _among(cells, _NO):
        test = f'!= "{no}"'
    else:
        test = "== " + json.dumps(max(cells)[:40], ensure_ascii=False)
    return f"compare it with a string, as in '{test}'"


def is_yes_or_no(cells: Iterable[str]) -> bool:
    words = {cell.casefold() for cell in cells} - {""}
    return bool(words) and words <= _YES | _NO


def note_reading(m: Machine, column: TextColumn) -> None:
    m.text_columns.pop(column, None)
    m.text_columns[column] = place = m.place
    if column.doubt:
        m.warn(column.statement, place, column.fix)


def column_of(m: Machine, value: Value) -> TextColumn | None:
    """Of the columns that may have given this string or choice of strings, the one that was read last."""
    cells = value.options if type(value) is Choice else [value]
    if not m.text_columns or not all(type(cell) is str for cell in cells):
        return None
    return next((column for column in reversed(m.text_columns) if column.cells.issuperset(cells)), None)


def explanation(m: Machine, place: Place | None) -> str | None:
    """For an error about a string: the column that it most likely came from, and the fix."""
    read = list(reversed(m.text_columns))
    near = [column for column in read if place and m.text_columns[column].line == place.line]
    suspects = [column for column in near if column.fix] or near or [each for each in read if each.fix]
    return "; ".join(filter(None, [suspects[0].statement, suspects[0].fix])) if suspects else None


def check_truth(m: Machine, value: Value) -> None:
    """Only the empty string is false, which is fine in a column that says no by an empty cell."""
    if m.place in m.warnings and "counts as true" in m.warnings[m.place].message:
        return
    if column := column_of(m, value):
        subject, cells = f"the column {show(column.title)}", column.cells
    elif type(value) is Choice and all(type(option) is str for option in value.options):
        subject, cells = "this", frozenset(value.options)
    else:
        return
    # A loop may well guard against an empty cell that this file happens not to have.
    may_be_meant = "" in cells or (type(value) is str and len(cells) > 2)
    if may_be_meant and not (column.says_no if column else says_no(cells)):
        return
    which = f"even {show(no)}" if (no := _among(cells, _NO)) else "it always"
    m.warnings.pop(m.place, None)
    m.warn(f"{subject} is text, so {which} counts as true", m.place, compare_hint(cells))


def says_no(cells: Iterable[str]) -> bool:
    return _among(cells, _NO) is not None


@lru_cache(maxsize=1 << 16)
def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).casefold().split())


def check_spelling(m: Machine, first: Iterable[Value], second: Iterable[Value]) -> None:
    """Warn if a cell on one side of `==` nearly equals the other side, unless the program spells both."""
    alike: dict[str, list[str]] = {}
    for b in dict.fromkeys(b for b in second if type(b) is str):
        alike.setdefault(_folded(b), []).append(b)
    for a in first:
        for b in alike.get(_folded(a), ()) if type(a) is str else ():
            if a != b and not {a, b} <= m.strings and (column := column_of(m, a) or column_of(m, b)):
                cell, other = (
                    (a, b) if b not in column.cells or (b in m.strings and a in column.cells) else (b, a)
                )
                message = f"the column {show(column.title)} holds {show(cell)}, which is not {show(other)}"
                hint = (
                    "case, spaces and typography count; correct the file, or list both spellings after 'in'"
                )
                m.warn(message, m.place, hint)
                return


def check_order(m: Machine, a: str, b: str) -> None:
    """Numbers and dates are in order as text only if they have one width, and the largest unit first."""
    if all(map(_YEAR_FIRST.fullmatch, (a, b))) and a[4] == b[4]:
        return
    if len(a) == len(b) and all(map(_DIGITS.fullmatch, (a, b))):
        return
    for column in reversed(m.text_columns):
        if column.has_order and (a in column.cells or b in column.cells):
            m.warn(f"{column.statement}, so it is compared character by character", m.place, column.fix)
            return
