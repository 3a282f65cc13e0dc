"""The built-ins that make and consume iterators. All are as lazy as Python's."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered, integers
from groverc.frontend.operations.comparisons import every, truth
from groverc.frontend.operations.sequences import elements, entries, fixed
from groverc.frontend.scalars import boolean
from groverc.frontend.values import NOTHING, Choice, Entry, Stream, Value
from groverc.logic.graph import FALSE, TRUE


def in_order(m: Machine, values: Value) -> Iterator[Entry]:
    """Entries without gaps: entry i is element i, and is there if the collection is that long."""
    if type(values) is Stream:
        return ((TRUE, value) for value in elements(m, values))

    def run(found: Iterator[Entry]) -> Iterator[Entry]:
        for entry in found:
            yield from [entry] if entry[0] == TRUE else filtered.packed(m, [entry, *found])

    return run(entries(m, values))


def mapped(m: Machine, found: Iterator[Entry], function: Callable[[Value], Value]) -> Iterator[Entry]:
    for there, value in found:
        m.spend(4)
        if (result := m.under(there, partial(function, value))) is not NOTHING:
            yield there, result


def zipped(m: Machine, /, *collections: Value, strict: Value = False) -> Stream:
    is_strict = fixed(m, strict, "'strict'")

    def rows(columns: list[Iterator[Entry]]) -> Iterator[Entry]:
        while columns:
            m.spend(len(columns))
            row = []
            for column in columns:
                row.append(next(column, (FALSE, NOTHING)))
                if row[-1][0] == FALSE and not is_strict:
                    return
            present = [there for there, _ in row]
            there = TRUE if present.count(TRUE) == len(row) else m.graph.all_(present)
            if is_strict:
                uneven = m.graph.and_(m.graph.any_(present), there ^ 1)
                m.fail_if(uneven, "the arguments of zip() differ in length")
            if there == FALSE:
                return
            yield there, tuple([value for _, value in row])

    return m.new_stream(lambda: rows([in_order(m, collection) for collection in collections]))


def enumerated(m: Machine, values: Value, start: Value) -> Stream:
    def numbered(found: Iterator[Entry]) -> Iterator[Entry]:
        base, offset = start, 0
        for there, value in found:
            yield there, (integers.binary(m, "+", base, offset), value)
            if there == TRUE:
                offset += 1
            else:
                base = integers.binary(m, "+", base, boolean(there))

    return m.new_stream(lambda: numbered(entries(m, values)))


def _map(m: Machine, function: Value, first: Value, /, *others: Value) -> Stream:
    def call(value: Value) -> Value:
        return m.call(function, list(value) if others else [value], {})

    source = zipped(m, first, *others) if others else first
    return m.new_stream(lambda: mapped(m, entries(m, source), call))


def passes(m: Machine, test: Value, entry: Entry) -> int:
    """Where an entry is there and the test, or with None the element itself, is true."""
    there, value = entry
    m.spend(4)
    literal = m.under(there, lambda: truth(m, value if test is None else m.call(test, [value], {})))
    return FALSE if literal is NOTHING else m.graph.and_(there, literal)


def kept(wanted: bool, m: Machine, test: Value, values: Value, /) -> Stream:
    def run(found: Iterator[Entry]) -> Iterator[Entry]:
        for entry in found:
            literal = passes(m, test, entry)
            if (there := literal if wanted else m.graph.and_(entry[0], literal ^ 1)) != FALSE:
                yield there, entry[1]

    return m.new_stream(lambda: run(entries(m, values)))


def _iter(m: Machine, values: Value, /) -> Value:
    return values if type(values) is Stream else m.new_stream(lambda: entries(m, values))


def _next(m: Machine, stream: Value, default: Value = NOTHING, /) -> Value:
    if type(stream) is Choice:
        raise m.error("the unknowns cannot choose between generators", "make lists of them")
    if type(stream) is not Stream:
        raise m.fault("next() needs an iterator", "write 'next(iter(values))'")
    found, seen = entries(m, stream), []

    def absences() -> Iterator[int]:
        for entry in found:
            seen.append(entry)
            yield entry[0] ^ 1

    is_empty = every(m, absences())
    # The rest can be read only if every input has consumed the same elements.
    if filtered.are_certain(seen) and m.reached() == m.reached(stream.born):
        stream.entries = found
    if default is NOTHING:
        m.fail_if(is_empty, "next() finds no element")
    for there, value in reversed(seen):
        default = m.select(there, value, default)
    return m.survivor(default)


def _tuple(m: Machine, values: Value = (), /) -> Value:
    found = list(entries(m, values))
    if filtered.are_certain(found):
        return tuple([value for _, value in found])
    return m.across(filtered.by_length(m, found), tuple)


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "filter": partial(kept, True),
    "iter": _iter,
    "map": _map,
    "next": _next,
    "tuple": _tuple,
    "zip": zipped,
}
