"""Positions in a filtered list, where an element's index depends on which of the earlier ones are there."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.scalars import boolean, word_of
from groverc.frontend.values import NOTHING, Bag, Choice, Entry, Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import constant, from_bits


def is_filtered(value: Value) -> bool:
    return type(value) is Bag and not value.is_set


def are_certain(found: Sequence[Entry]) -> bool:
    return all(there == TRUE for there, _ in found)


def how_many(m: Machine, literals: Sequence[int]) -> Value:
    m.spend(len(literals))
    if max(literals, default=FALSE) <= TRUE:
        return sum(literals)
    return integers.total(m, [1] * len(literals), [boolean(literal) for literal in literals])


def length(m: Machine, found: Sequence[Entry]) -> Value:
    return how_many(m, [there for there, _ in found])


def packed(m: Machine, found: Sequence[Entry]) -> list[Entry]:
    """The same list with its gaps closed, so that entry i is element i."""
    tail: list[Entry] = []  # last element first
    for there, value in reversed(found):
        if there == TRUE:
            tail.append((TRUE, value))
        elif there != FALSE:
            m.spend(6 * len(tail))
            pairs = zip([*tail, (TRUE, value)], [(FALSE, NOTHING), *tail], strict=True)
            tail = [(m.graph.mux(there, a, b), m.select(there, x, y)) for (a, x), (b, y) in pairs]
    return tail[::-1]


def by_length(m: Machine, found: Sequence[Entry]) -> Value:
    """A copy as a choice between plain lists, one of each length that it may have."""
    values = [value for _, value in packed(m, found)]
    least = sum(there == TRUE for there, _ in found)
    lists = [m.new_list(values[:end]) for end in range(least, len(values) + 1)]
    extra = how_many(m, [there for there, _ in found if there != TRUE])
    return Choice(word_of(extra), lists) if len(lists) > 1 else lists[0]


def at_index(m: Machine, found: Sequence[Entry], index: Value) -> list[int]:
    """For each entry, where it is the element with this index. A negative one counts from the end."""
    word = word_of(index)
    hits = [FALSE] * len(found)
    for step, is_possible in ((1, word.high >= 0), (-1, word.low < 0)):
        position = constant(0 if step == 1 else -1)
        for i in range(len(found))[::step] if is_possible else ():
            m.spend(40)
            there = found[i][0]
            hits[i] = m.graph.or_(hits[i], m.graph.and_(there, m.maths.equal(position, word)))
            move = m.maths.add if step == 1 else m.maths.subtract
            position = move(position, word_of(boolean(there)))
    return hits


def first_only(m: Machine, hits: Sequence[int]) -> list[int]:
    """Each literal, where no earlier one holds."""
    m.spend(4 * len(hits))
    firsts, seen = [], FALSE
    for hit in hits:
        firsts.append(m.graph.and_(hit, seen ^ 1))
        seen = m.graph.or_(seen, hit)
    return firsts


def the_one(m: Machine, found: Sequence[Entry]) -> Value:
    """The value of the entry that is there, given that at most one is. NOTHING if none can be."""
    found = [entry for entry in found if entry[0] != FALSE]
    values = [value for _, value in found]
    if len(found) <= 2:
        return m.select(*found[0], values[-1]) if found else NOTHING
    is_table = all(type(value) is int for value in values)
    least = min(values) if is_table else 0
    codes = [value - least for value in values] if is_table else range(len(values))
    if not is_table and any(type(value) is not str for value in values):
        # Halves keep the choices shallow.
        first, second = found[: len(found) // 2], found[len(found) // 2 :]
        m.spend(len(found))
        return m.select(m.graph.any_(hit for hit, _ in first), the_one(m, first), the_one(m, second))
    top = max(codes)
    m.spend(len(found) * (1 + top.bit_length()))
    bits = [
        m.graph.parity(hit for (hit, _), code in zip(found, codes, strict=True) if code >> bit & 1)
        for bit in range(top.bit_length())
    ]
    word = from_bits(bits, within=(0, top))
    return integers.binary(m, "+", word, least) if is_table else m.choose(word, values)
