"""An invertible linear map in place, by elimination from both sides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import lru_cache

Lines = list[set[int]]


@lru_cache(maxsize=64)
def eliminate(columns: tuple[tuple[int, ...], ...], rows: int) -> tuple[list[tuple[int, int]], list[int]]:
    """CXs, as pairs of a control and a target, that put each row on one wire; and those wires.

    Column j lists the rows whose XOR takes wire j. The rows must be independent. Adding a column to
    another is a CX at the start, and adding a row to another is one at the end. A sparse map with a narrow
    bottleneck has rows that are nearly alike, so cancelling those first keeps it sparse.
    """
    by_column: Lines = [set(column) for column in columns]
    by_row: Lines = [set() for _ in range(rows)]
    for j, column in enumerate(columns):
        for i in column:
            by_row[i].add(j)
    first: list[tuple[int, int]] = []
    last: list[tuple[int, int]] = []

    def add_row(source: int, target: int) -> None:
        _add(by_row, by_column, source, target)
        last.append((source, target))

    def add_column(source: int, target: int) -> None:
        _add(by_column, by_row, source, target)
        first.append((target, source))

    while _shorten(by_row, by_column, add_row) + _shorten(by_column, by_row, add_column):
        pass
    # The shortest row and its shortest column cause the least fill (Markowitz's rule).
    wires, left = [0] * rows, dict(enumerate(by_row))
    while left:
        row = min(left, key=lambda i: len(left[i]))
        wires[row] = pivot = min(left.pop(row), key=lambda j: (len(by_column[j]), j))
        for other in sorted(by_column[pivot] - {row}):
            add_row(row, other)
        for other in sorted(by_row[row] - {pivot}):
            add_column(pivot, other)
    return first + [(wires[source], wires[target]) for source, target in reversed(last)], wires


def _add(lines: Lines, crossing: Lines, source: int, target: int) -> None:
    lines[target] ^= lines[source]
    for place in lines[source]:
        crossing[place] ^= {target}


def _shorten(lines: Lines, crossing: Lines, add: Callable[[int, int], None]) -> int:
    """Add to each line the one that cancels most of it, if that saves more than it costs. Says how often."""
    done = 0
    for target, line in enumerate(lines):
        shared = Counter(other for place in line for other in crossing[place] if other != target)
        gain, source = max(
            ((2 * n - len(lines[other]), other) for other, n in shared.items()), default=(0, 0)
        )
        if gain > 1:
            add(source, target)
            done += 1
    return done
