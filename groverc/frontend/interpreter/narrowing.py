"""What a condition says about the ranges of variables. That is how a `while` loop is seen to end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from groverc.frontend.interpreter.expressions import test
from groverc.frontend.interpreter.state import Interpreter, Variables
from groverc.frontend.scalars import NUMBERS, integer, word_of
from groverc.frontend.source import Node
from groverc.frontend.values import Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, restricted

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
Ranges = dict[Word, tuple[int, int]]


@dataclass(slots=True)
class Verdict:
    """A condition's literal, and the variables that have a narrower range on each side of it."""

    literal: int
    if_true: Variables = field(default_factory=dict)
    if_false: Variables = field(default_factory=dict)


def decide(m: Interpreter, condition: Node) -> Verdict:
    m.scope.guard = m.guard
    if not m.source.has_while:
        return Verdict(test(m, condition))
    operands: dict[Node, Value] = {}
    outer, m.operands = m.operands, operands
    try:
        literal = test(m, condition)
    finally:
        m.operands = outer
    if literal in (TRUE, FALSE):
        return Verdict(literal)
    sides = []
    for holds in (True, False):
        ranges: Ranges = {}
        for a, symbol, b in _comparisons(condition, holds, operands):
            m.spend(20)
            if type(a) in NUMBERS and type(b) in NUMBERS:
                _compare(m, ranges, word_of(a), symbol, word_of(b))
                _compare(m, ranges, word_of(b), _MIRRORED[symbol], word_of(a))
        if any(low > high for low, high in ranges.values()):
            return Verdict(FALSE if holds else TRUE)
        sides.append(_variables(m, ranges))
    return Verdict(literal, *sides)


def _comparisons(node: Node, holds: bool, operands: dict[Node, Value]) -> Iterator[tuple[Value, str, Value]]:
    """Those that are true wherever the condition has this truth value."""
    kind, children = node.kind, node.children
    if kind in ("group", "not"):
        yield from _comparisons(children[-1], holds == (kind == "group"), operands)
    elif kind == ("and" if holds else "or"):
        for child in children:
            yield from _comparisons(child, holds, operands)
    elif kind == "comparison" and (holds or len(children) == 3):
        for left, symbol, right in zip(children[::2], children[1::2], children[2::2], strict=False):
            if symbol in _OPPOSITE:
                yield operands.get(left), symbol if holds else _OPPOSITE[symbol], operands.get(right)
    elif node in operands:
        yield operands[node], "!=" if holds else "==", 0


def _compare(m: Interpreter, ranges: Ranges, word: Word, symbol: str, other: Word) -> None:
    low, high = ranges.get(word, (word.low, word.high))
    if symbol in ("<", "<=", "=="):
        high = min(high, other.high - (symbol == "<"))
    if symbol in (">", ">=", "=="):
        low = max(low, other.low + (symbol == ">"))
    if symbol == "!=" and other.is_constant:
        low, high = low + (low == other.low), high - (high == other.low)
    ranges[word] = low, high
    if low == high == 0 and word in m.remainders:
        # A positive multiple is at least its divisor.
        dividend, divisor = m.remainders[word]
        if dividend.low > 0:
            _compare(m, ranges, dividend, ">=", divisor)


def _variables(m: Interpreter, ranges: Ranges) -> Variables:
    """In a loop, only those that it changes: the others would have to be merged again after it."""
    found: Variables = {}
    m.spend(len(m.scope.values))
    for name, word in m.scope.values.items():
        if type(word) is not Word or (m.frame.changing is not None and name not in m.frame.changing):
            continue
        if ranges.get(word, (word.low, word.high)) != (word.low, word.high):
            narrow = restricted(word, *ranges[word])
            if word in m.remainders:
                m.remainders[narrow] = m.remainders[word]
            found[name] = integer(narrow)
    return found
