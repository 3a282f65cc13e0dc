"""Tests and functions of one character's code, which may be a word."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby

from groverc.frontend.machine import Machine
from groverc.frontend.scalars import integer, literal_of, word_of
from groverc.frontend.values import Code
from groverc.logic.graph import TRUE
from groverc.logic.word import Word, constant, from_literal, linear, narrowed


def possible(m: Machine, code: Code) -> Sequence[int]:
    """The entries of the table that the code was read from, or else its range."""
    if isinstance(code, int):
        m.spend(2)
        return [code]
    found = code.entries[1] if code.entries else range(code.low, code.high + 1)
    m.spend(10 + 3 * len(found))
    return found


def chosen(m: Machine, index: Word, codes: Sequence[Code]) -> Code:
    """`codes[index]`. A run of the alphabet needs no table."""
    first = codes[0]
    if isinstance(first, int) and list(codes) == list(range(first, first + len(codes))):
        return integer(linear([(1, narrowed(index, 0, len(codes) - 1))], first))
    code: Code = m.choose(index, codes)
    return code


def between(m: Machine, code: Code, low: int, high: int) -> int:
    word = word_of(code)
    m.spend(20)
    if low == high:
        return m.maths.equal(word, constant(low))
    return m.graph.and_(m.maths.less(word, constant(low)) ^ 1, m.maths.less(word, constant(high + 1)))


def within(m: Machine, number: Word, low: int, high: int, message: str) -> Code:
    """Rule out a number outside these bounds, and give it the narrower range."""
    m.fail_if(between(m, number, low, high) ^ 1, message)
    if low <= number.low and number.high <= high:
        return integer(number)
    return integer(narrowed(number, max(number.low, low), min(number.high, high)))


def at_most(number: Word, high: int) -> Code:
    """A number that is not negative, and will be used only where it is within this bound."""
    return integer(number if number.high <= high else narrowed(number, min(number.low, high), high))


def passes(m: Machine, code: Code, test: Callable[[int], bool]) -> int:
    """The literal for a test of the code."""
    values = possible(m, code)
    if isinstance(code, int):
        return int(test(code))
    if code.entries:
        return literal_of(m.choose(code.entries[0], [test(value) for value in values]))
    runs = [list(run) for passed, run in groupby(values, test) if passed]
    return m.graph.any_([between(m, code, run[0], run[-1]) for run in runs])


def mapped(m: Machine, code: Code, function: Callable[[int], int | None]) -> Code:
    """A function of the code, which gives None where its result will not be used."""
    results = [(value, function(value)) for value in possible(m, code)]
    used = [(value, result) for value, result in results if result is not None]
    if len({result for _, result in used}) < 2 or isinstance(code, int):
        return used[0][1] if used else 0
    if all(value == result for value, result in results):
        return code
    if code.entries:
        return chosen(m, code.entries[0], [used[0][1] if result is None else result for _, result in results])
    # Such functions move whole runs of the alphabet, so the result is the code plus a few steps.
    parts, moved = [(1, code)], 0
    for distance, run in groupby(used, lambda pair: pair[1] - pair[0]):
        start = next(run)[0]
        reached = TRUE if start == used[0][0] else between(m, code, start, code.high)
        parts.append((distance - moved, from_literal(reached)))
        moved = distance
    return integer(narrowed(linear(parts), min(y for _, y in used), max(y for _, y in used)))


def same(m: Machine, a: Code, b: Code) -> int:
    if isinstance(a, int):
        a, b = b, a
    if isinstance(a, int) or a is b:
        m.spend(1)
        return int(a == b)
    m.spend(40)
    if isinstance(b, int) and a.entries:
        index, values = a.entries
        if values.count(b) == 1:
            return m.maths.equal(index, constant(values.index(b)))
        return passes(m, a, lambda value: value == b)
    return m.maths.equal(a, word_of(b))
