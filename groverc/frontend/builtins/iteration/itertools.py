"""The module `itertools`. Each element is charged as it is made."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from groverc.frontend.builtins.iteration.iterators import in_order, kept, mapped, passes, zipped
from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered, operators
from groverc.frontend.operations.comparisons import equal, truth
from groverc.frontend.operations.sequences import elements, entries, fixed
from groverc.frontend.values import NOTHING, Entry, Stream, Value
from groverc.logic.graph import FALSE, TRUE

_HEAD_START = 10_000
"""So many tuples are made in the hope that the reader stops early. Then the rest must fit the limit."""


def _count_of(m: Machine, value: Value, what: str) -> int:
    if (number := fixed(m, value, what)) < 0:
        raise m.fault(f"{what} cannot be negative")
    return number


def _tuples(m: Machine, rows: Iterable[tuple[Entry, ...]], total: Callable[[], int]) -> Iterator[Entry]:
    """Each row is there where all its parts are."""
    for made, row in enumerate(rows):
        m.spend(cost := 20 + 4 * len(row))
        if made == _HEAD_START and (rest := cost * (total() - made)) > m.steps_left:
            m.spend(rest)
        there = TRUE if filtered.are_certain(row) else m.graph.all_(there for there, _ in row)
        if there != FALSE:
            yield there, tuple([value for _, value in row])


_TOTALS: dict[Callable[..., Iterable[Value]], Callable[[int, int], int]] = {
    itertools.permutations: math.perm,
    itertools.combinations: math.comb,
    itertools.combinations_with_replacement: lambda n, r: math.comb(n + r - 1, r),
}


def _selections(choose: Callable[..., Iterable[Value]], m: Machine, /, iterable: Value, r: Value) -> Stream:
    m.spend(size := _count_of(m, r, "'r'"))
    pool = list(entries(m, iterable))
    return m.new_stream(lambda: _tuples(m, choose(pool, size), partial(_TOTALS[choose], len(pool), size)))


def _permutations(m: Machine, /, iterable: Value, r: Value = None) -> Stream:
    if r is None:
        iterable = tuple(elements(m, iterable))
    return _selections(itertools.permutations, m, iterable, len(iterable) if r is None else r)


def _product(m: Machine, /, *collections: Value, repeat: Value = 1) -> Stream:
    times = _count_of(m, repeat, "'repeat'")
    m.spend(times * (1 + len(collections)))
    pools = [list(entries(m, collection)) for collection in collections] * times
    return m.new_stream(lambda: _tuples(m, itertools.product(*pools), lambda: math.prod(map(len, pools))))


def flattened(m: Machine, collections: Value, /) -> Stream:
    def run(outer: Iterator[Entry]) -> Iterator[Entry]:
        for there, inner in mapped(m, outer, partial(entries, m)):
            while (entry := m.under(there, partial(next, inner, NOTHING))) is not NOTHING:
                m.spend(2)
                yield m.graph.and_(there, entry[0]), entry[1]

    return m.new_stream(lambda: run(entries(m, collections)))


def running(m: Machine, found: Iterator[Entry], function: Value, start: Value) -> Iterator[Entry]:
    """The totals of a fold. An entry that is not there holds the total so far."""
    started, total = (FALSE, NOTHING) if start is NOTHING else (TRUE, start)
    if started:
        yield TRUE, total
    for there, value in found:
        m.spend(8)
        add = partial(operators.binary, m, "+", total, value)
        step = add if function is None else partial(m.call, function, [total, value], {})
        following = m.select(started, m.under(m.graph.and_(there, started), step), value)
        total, started = m.select(there, following, total), m.graph.or_(started, there)
        yield there, total


def _accumulate(m: Machine, /, iterable: Value, func: Value = None, *, initial: Value = None) -> Stream:
    return m.new_stream(
        lambda: running(m, entries(m, iterable), func, NOTHING if initial is None else initial)
    )


def _pairwise(m: Machine, values: Value, /) -> Stream:
    def run(found: Iterator[Entry]) -> Iterator[Entry]:
        started, last = FALSE, NOTHING
        for there, value in found:
            m.spend(6)
            if started != FALSE:
                yield m.graph.and_(started, there), (last, value)
            started, last = m.graph.or_(started, there), m.select(there, value, last)

    return m.new_stream(lambda: run(entries(m, values)))


def _charged(m: Machine, found: Iterable[Entry]) -> Iterator[Entry]:
    for entry in found:
        m.spend(20)
        yield entry


def _count(m: Machine, /, start: Value = 0, step: Value = 1) -> Stream:
    return _accumulate(m, _repeat(m, step), initial=start)


def _repeat(m: Machine, /, object: Value, times: Value = NOTHING) -> Stream:
    turns = itertools.count() if times is NOTHING else range(fixed(m, times, "'times'"))
    return m.new_stream(lambda: _charged(m, ((TRUE, object) for _ in turns)))


def _cycle(m: Machine, values: Value, /) -> Stream:
    return m.new_stream(lambda: _charged(m, itertools.cycle(entries(m, values))))


def _islice(m: Machine, values: Value, first: Value, stop: Value = NOTHING, step: Value = None, /) -> Stream:
    given = (None, first, None) if stop is NOTHING else (first, stop, step)
    bounds = [x if x is None else min(_count_of(m, x, "a bound of islice()"), 2**62) for x in given]
    if bounds[2] == 0:
        raise m.fault("the step of islice() cannot be zero")
    return m.new_stream(lambda: itertools.islice(in_order(m, values), *bounds))


def _zip_longest(m: Machine, /, *collections: Value, fillvalue: Value = None) -> Stream:
    def run(columns: list[Iterator[Entry]]) -> Iterator[Entry]:
        for row in itertools.zip_longest(*columns, fillvalue=(FALSE, NOTHING)):
            m.spend(4 * len(row))
            yield m.graph.any_(t for t, _ in row), tuple([m.select(t, x, fillvalue) for t, x in row])

    return m.new_stream(lambda: run([in_order(m, collection) for collection in collections]))


def _compress(m: Machine, /, data: Value, selectors: Value) -> Stream:
    pairs = zipped(m, data, selectors)
    return m.new_stream(lambda: ((m.graph.and_(t, truth(m, s)), x) for t, (x, s) in entries(m, pairs)))


def _starmap(m: Machine, function: Value, rows: Value, /) -> Stream:
    def call(row: Value) -> Value:
        return m.call(function, list(elements(m, row)), {})

    return m.new_stream(lambda: mapped(m, entries(m, rows), call))


def _split(takes: bool, m: Machine, test: Value, values: Value, /) -> Stream:
    """`takewhile`, or else `dropwhile`."""

    def run(found: Iterator[Entry]) -> Iterator[Entry]:
        going = TRUE
        while (entry := m.under(going if takes else TRUE, partial(next, found, NOTHING))) is not NOTHING:
            there, value = entry
            passed = passes(m, test, (m.graph.and_(going, there), value))
            going = m.graph.mux(there, passed, going)
            if (literal := m.graph.and_(there, going if takes else going ^ 1)) != FALSE:
                yield literal, value

    return m.new_stream(lambda: run(entries(m, values)))


def _groupby(m: Machine, /, iterable: Value, key: Value = None) -> Stream:
    def run(values: list[Value]) -> Iterator[Entry]:
        keys = values if key is None else [m.call(key, [value], {}) for value in values]
        joins = [FALSE, *(equal(m, a, b) for a, b in itertools.pairwise(keys)), FALSE]

        def members(start: int) -> Iterator[Entry]:
            there = TRUE
            for i in range(start, len(values)):
                m.spend(4)
                yield there, values[i]
                if (there := m.graph.and_(there, joins[i + 1])) == FALSE:
                    return

        for start, name in enumerate(keys):
            if joins[start] != TRUE:
                yield joins[start] ^ 1, (name, m.new_stream(partial(members, start)))

    return m.new_stream(lambda: run(list(elements(m, iterable))))


NAMES: dict[str, Callable[..., Value]] = {
    "accumulate": _accumulate,
    "chain": lambda m, /, *collections: flattened(m, collections),
    "combinations": partial(_selections, itertools.combinations),
    "combinations_with_replacement": partial(_selections, itertools.combinations_with_replacement),
    "compress": _compress,
    "count": _count,
    "cycle": _cycle,
    "dropwhile": partial(_split, False),
    "filterfalse": partial(kept, False),
    "groupby": _groupby,
    "islice": _islice,
    "pairwise": _pairwise,
    "permutations": _permutations,
    "product": _product,
    "repeat": _repeat,
    "starmap": _starmap,
    "takewhile": partial(_split, True),
    "zip_longest": _zip_longest,
}
