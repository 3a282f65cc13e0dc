"""The module `collections`: `Counter` and `defaultdict`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial, reduce

from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered, integers
from groverc.frontend.operations.comparisons import equal, ordered
from groverc.frontend.operations.containers import dicts
from groverc.frontend.operations.containers.sorting import sorted_entries
from groverc.frontend.operations.sequences import collect, entries, fixed
from groverc.frontend.scalars import NUMBERS
from groverc.frontend.values import Builtin, Dict, Entry, Row, Value, View
from groverc.logic.graph import TRUE


def _arithmetic(m: Machine, symbol: str, a: Value, b: Value) -> Value:
    if type(a) not in NUMBERS or type(b) not in NUMBERS:
        raise m.error("the counts of a counter must be integers", "use a dictionary")
    return integers.binary(m, symbol, a, b)


def _tallies(m: Machine, values: Value) -> list[Entry]:
    """Pairs of an element and how often it occurs, in the order of first occurrence."""
    if type(values) in (Dict, Row):
        return list(entries(m, View(dicts.as_dict(m, values), "items")))
    found = list(entries(m, values))
    if filtered.are_certain(found) and all(type(x) in (int, str) for _, x in found):
        return [(TRUE, pair) for pair in Counter(x for _, x in found).items()]
    firsts = entries(m, dicts.make_dict(m, [(there, (x, None)) for there, x in found]))
    return [
        (first, (x, filtered.how_many(m, [m.graph.and_(there, equal(m, x, y)) for there, y in found])))
        for first, x in firsts
    ]


def _tally(symbol: str, m: Machine, counter: Dict, values: Value = (), /, **named: Value) -> None:
    def add(key: Value, count: Value) -> None:
        dicts.put(m, counter, key, _arithmetic(m, symbol, dicts.get(m, counter, key, 0), count))

    for there, pair in _tallies(m, values):
        m.under(there, partial(add, *pair))
    for pair in named.items():
        add(*pair)


def _counter(m: Machine, values: Value = (), /, **named: Value) -> Dict:
    counter = dicts.of_distinct_keys(m, _tallies(m, values))
    counter.is_counter = True
    _tally("+", m, counter, **named)
    return counter


def combine(m: Machine, symbol: str, a: Dict, b: Dict) -> Dict:
    """`+`, `-`, `&` and `|` of counters, which keep only positive counts."""
    pairs = []
    for there, key in entries(m, dicts.from_keys(m, collect(m, [*entries(m, a), *entries(m, b)]))):
        x, y = dicts.get(m, a, key, 0), dicts.get(m, b, key, 0)
        if symbol in ("+", "-"):
            count = _arithmetic(m, symbol, x, y)
        else:
            count = m.select(ordered(m, "<" if symbol == "&" else ">", x, y), x, y)
        pairs.append((m.graph.and_(there, ordered(m, ">", count, 0)), (key, count)))
    result = dicts.of_distinct_keys(m, pairs)
    result.is_counter = True
    return result


def _most_common(m: Machine, counter: Dict, /, n: Value = None) -> Value:
    count = Builtin("count", lambda m, pair: pair[1])
    ranked = sorted_entries(m, list(entries(m, View(counter, "items"))), count, True)
    return collect(m, ranked if n is None else filtered.packed(m, ranked)[: max(fixed(m, n, "'n'"), 0)])


def _total(m: Machine, counter: Dict, /) -> Value:
    terms = [m.select(there, count, 0) for there, count in entries(m, View(counter, "values"))]
    return reduce(partial(_arithmetic, m, "+"), terms, 0)


def _defaultdict(m: Machine, factory: Value = None, other: Value = (), /, **named: Value) -> Dict:
    made = dicts.new(m, other, **named)
    made.factory = factory
    return made


COUNTER_METHODS: dict[str, Callable[..., Value]] = {
    **dicts.METHODS,
    "most_common": _most_common,
    "subtract": partial(_tally, "-"),
    "total": _total,
    "update": partial(_tally, "+"),
}
NAMES: dict[str, Callable[..., Value]] = {"Counter": _counter, "defaultdict": _defaultdict}
