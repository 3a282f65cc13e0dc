"""Comparing strings, and finding one in another. Each takes constants too."""

from __future__ import annotations

from itertools import zip_longest

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.strings import codes
from groverc.frontend.operations.strings.cells import (
    GAP,
    STRINGS,
    cells_of,
    gated,
    is_bytes,
    is_fixed,
    made,
    packed,
)
from groverc.frontend.scalars import NUMBERS, boolean, word_of
from groverc.frontend.values import Cell, Entry, Value, describe
from groverc.logic.graph import FALSE, TRUE


def are_alike(a: Value, b: Value) -> bool:
    """Whether both are strings, or both bytes."""
    return type(a) in STRINGS and type(b) in STRINGS and is_bytes(a) == is_bytes(b)


def _holds(m: Machine, cell: Cell, wanted: Cell) -> int:
    """Whether the cell is there, with the code of the other."""
    if FALSE in (cell.there, wanted.there):
        return FALSE
    same = codes.same(m, cell.code, wanted.code)
    if cell.filler is not None and isinstance(wanted.code, int) and wanted.code != cell.filler:
        return same
    return m.graph.and_(cell.there, same)


def _agree(m: Machine, a: Cell, b: Cell) -> int:
    return m.graph.mux(b.there, _holds(m, a, b), a.there ^ 1)


def equal(m: Machine, a: Value, b: Value) -> int:
    if not are_alike(a, b):
        return FALSE
    first, second = cells_of(m, a), cells_of(m, b)
    if any(sum(cell.there == TRUE for cell in x) > len(y) for x, y in ((first, second), (second, first))):
        return FALSE
    return m.graph.all_([_agree(m, x, y) for x, y in zip_longest(packed(m, a), packed(m, b), fillvalue=GAP)])


def less(m: Machine, a: Value, b: Value) -> int:
    verdict = FALSE
    for x, y in reversed(list(zip_longest(packed(m, a), packed(m, b), fillvalue=GAP))):
        m.spend(40)
        if FALSE in (x.there, y.there):
            verdict = y.there
            continue
        below = m.maths.less(word_of(x.code), word_of(y.code))
        decided = m.graph.mux(codes.same(m, x.code, y.code), verdict, below)
        verdict = m.graph.and_(y.there, m.graph.or_(x.there ^ 1, decided))
    return verdict


def pattern_for(m: Machine, string: Value, sought: Value, *, or_byte: bool = False) -> Value:
    """What is sought in a string must be a string. Bytes can also be searched for one byte."""
    if or_byte and is_bytes(string) and type(sought) in NUMBERS:
        return made(m, [Cell(TRUE, codes.within(m, word_of(sought), 0, 255, "a byte is in 0..255"))], True)
    if not are_alike(string, sought):
        raise m.fault(f"cannot look for {describe(sought)} in {describe(string)}")
    return sought


def _match(m: Machine, cells: list[Cell], start: int, pattern: list[Cell]) -> int:
    tests = [cells[start - 1].there] if start and not (pattern and pattern[0].there == TRUE) else []
    for i, wanted in enumerate(pattern, start):
        m.spend(2)
        tests.append(m.graph.or_(wanted.there ^ 1, _holds(m, cells[i] if i < len(cells) else GAP, wanted)))
        if tests[-1] == FALSE:
            break
    return m.graph.all_(tests)


def starts_with(m: Machine, string: Value, start: Value) -> int:
    return _match(m, packed(m, string), 0, packed(m, start))


def matches(m: Machine, cells: list[Cell], sought: Value) -> list[int]:
    """For each cell, and for the end, whether the pattern starts there."""
    pattern = packed(m, sought)
    return [_match(m, cells, start, pattern) for start in range(len(cells) + 1)]


def _searched(m: Machine, string: Value, sought: Value) -> list[Cell]:
    """One character can be found without closing the gaps."""
    pattern = cells_of(m, sought)
    return cells_of(m, string) if len(pattern) == 1 and is_fixed(pattern) else packed(m, string)


def contains(m: Machine, string: Value, sought: Value) -> int:
    sought = pattern_for(m, string, sought, or_byte=True)
    return m.graph.any_(matches(m, _searched(m, string, sought), sought))


def occurrences(
    m: Machine, string: Value, sought: Value, most: int = -1
) -> tuple[list[Cell], list[int], list[int]]:
    """The cells; where a match starts that overlaps no earlier one; and which cells those matches cover."""
    cells, pattern = _searched(m, string, sought), packed(m, sought)
    starts: list[int] = []
    covered = [FALSE] * (len(cells) + len(pattern) + 1)
    so_far: Value = 0
    for i, match in enumerate(matches(m, cells, sought)):
        start = m.graph.and_(match, covered[i] ^ 1)
        if 0 <= most <= i:
            start = m.graph.and_(start, codes.between(m, so_far, 0, most - 1) if most else FALSE)
        if most >= 0:
            so_far = integers.binary(m, "+", so_far, boolean(start))
        starts.append(start)
        for j, cell in enumerate(gated(m, start, pattern), i):
            covered[j] = m.graph.or_(covered[j], cell.there)
    return cells, starts, covered[: len(cells)]


def pieces(m: Machine, cells: list[Cell], begins: list[int], ends: list[int], of_bytes: bool) -> list[Entry]:
    """For each place where a piece may begin, the cells from there up to the first end."""
    found: list[Entry] = []
    for first, begin in enumerate(begins):
        if begin == FALSE:
            continue
        piece, goes_on = [], TRUE
        for i in range(first, len(cells)):
            if (goes_on := m.graph.and_(goes_on, ends[i] ^ 1)) == FALSE:
                break
            m.spend(2)
            piece += gated(m, goes_on, [cells[i]])
        found.append((begin, made(m, piece, of_bytes, is_packed=True)))
    return found
