"""Slices whose bounds depend on the unknowns."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.scalars import NUMBERS, known, word_of
from groverc.frontend.values import Choice, List, Value
from groverc.logic.word import constant, flatten, linear


def is_unknown(bound: Value) -> bool:
    return type(bound) in NUMBERS and not isinstance(known(bound), int)


def _places(m: Machine, bound: Value, reach: int) -> Choice:
    """The bound as a choice between constants. All those past `reach` either way cut alike."""
    word = word_of(bound)
    low, high = (min(max(end, -reach), reach) for end in (word.low, word.high))
    if word.high > reach:
        word = m.maths.minimum(word, constant(reach))
    if word.low < -reach:
        word = m.maths.negate(m.maths.minimum(m.maths.negate(word), constant(reach)))
    m.spend(high - low)
    return Choice(word_of(integers.binary(m, "-", word, low)), list(range(low, high + 1)))


def section(
    m: Machine, length: int, bounds: Sequence[Value], cut: Callable[[Sequence[Value]], Value]
) -> Value:
    """Cut a sequence at each place that its first unknown bound may have, and choose the result."""
    start, stop, step = bounds
    if is_unknown(start) and is_unknown(stop):
        span, terms = flatten(linear([(1, word_of(stop)), (-1, word_of(start))]), m.spend)
        if not any(terms.values()):
            places = _places(m, start, length + abs(span) + 1)
            return _merged(m, m.across(places, lambda place: cut((place, place + span, step))))
    if is_unknown(start):
        return _merged(m, m.across(_places(m, start, length + 1), lambda place: cut((place, stop, step))))
    return _merged(m, m.across(_places(m, stop, length + 1), lambda place: cut((start, place, step))))


def _merged(m: Machine, result: Value) -> Value:
    """The lists are new, so those of one length can be one list."""
    lists = result.options if type(result) is Choice else ()
    if {type(each) for each in lists} != {List} or len(set(map(len, lists))) > 1:
        return result
    return m.new_list([m.choose(result.index, column) for column in zip(*lists, strict=True)])
