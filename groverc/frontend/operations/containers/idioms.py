"""Comparisons that say "all different" or "an arrangement of these", which need no counting or sorting."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations import comparisons
from groverc.frontend.operations.comparisons import all_different, contains, equal
from groverc.frontend.operations.filtered import are_certain, how_many
from groverc.frontend.values import Bag, List, Value
from groverc.logic.graph import TRUE

_MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


def compare(m: Machine, symbol: str, a: Value, b: Value) -> int:
    if (m.set_sizes or m.sortings or type(a) is Bag) and symbol in _MIRRORED:
        for sign, left, right in ((symbol, a, b), (_MIRRORED[symbol], b, a)):
            if (literal := _shortcut(m, sign, left, right)) is not None:
                return literal
    return comparisons.compare(m, symbol, a, b)


def _shortcut(m: Machine, symbol: str, a: Value, b: Value) -> int | None:
    if id(a) in m.set_sizes and type(b) is int:
        values = m.set_sizes[id(a)][1]
        question = symbol, b - len(values)
        if question in (("==", 0), (">=", 0), (">", -1)):
            return all_different(m, [(TRUE, x) for x in values])
        if question in (("!=", 0), ("<", 0), ("<=", -1)):
            return all_different(m, [(TRUE, x) for x in values]) ^ 1
    if symbol not in ("==", "!="):
        return None
    if id(a) in m.sortings and type(a) is type(b) is List:
        _, as_made, values, backwards = m.sortings[id(a)]
        is_unchanged = len(a) == len(as_made) and all(map(operator.is_, a, as_made))
        if is_unchanged and _are_alike(m, values, b) and b == sorted(b, reverse=backwards):
            return _arranges(m, values, b) ^ (symbol == "!=")
    if type(a) is type(b) is Bag and a.made_from and b.is_set and are_certain(b.entries):
        wanted = [x for _, x in b.entries]
        if _are_alike(m, a.made_from, wanted):
            return _arranges(m, a.made_from, wanted) ^ (symbol == "!=")
    return None


def _are_alike(m: Machine, values: Sequence[Value], wanted: Sequence[Value]) -> bool:
    """Whether `wanted` has as many elements, and all are constant integers or all constant texts."""
    m.spend(len(wanted))
    return len(values) == len(wanted) and set(map(type, wanted)) in ({int}, {str})


def _arranges(m: Machine, values: Sequence[Value], wanted: Sequence[Value]) -> int:
    counts = Counter(wanted)
    if len(counts) == len(wanted):
        members = [contains(m, tuple(wanted), x) for x in values]
        return m.graph.all_([*members, all_different(m, [(TRUE, x) for x in values])])
    return m.graph.all_(
        [equal(m, how_many(m, [equal(m, x, y) for x in values]), n) for y, n in counts.items()]
    )
