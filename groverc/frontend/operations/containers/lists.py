"""The methods of lists and tuples. A list whose length comes to depend on the unknowns is a filtered one."""

from __future__ import annotations

from collections.abc import Callable

from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered
from groverc.frontend.operations.comparisons import equal, ordered
from groverc.frontend.operations.containers.sorting import sorted_entries
from groverc.frontend.operations.sequences import collect, element, entries, fixed, replace, written_where
from groverc.frontend.scalars import NUMBERS
from groverc.frontend.values import NOTHING, Choice, Entry, List, Value, describe
from groverc.logic.graph import FALSE, TRUE


def _add(m: Machine, target: Value, found: list[Entry]) -> None:
    m.spend(2 * len(found))
    where = written_where(m, target)
    if type(target) is List and where == TRUE and filtered.are_certain(found):
        target.extend(value for _, value in found)
    elif found:
        bag = target.become_filtered() if type(target) is List else target
        bag.entries += [(m.graph.and_(where, there), value) for there, value in found]


def _append(m: Machine, target: Value, value: Value, /) -> None:
    _add(m, target, [(TRUE, value)])


def extend(m: Machine, target: Value, values: Value, /) -> None:
    _add(m, target, list(entries(m, values)))


def _checked_index(m: Machine, index: Value) -> Value:
    if type(index) is Choice:
        return m.across(index, lambda option: _checked_index(m, option))
    if type(index) not in NUMBERS:
        raise m.fault(f"an index must be an integer, not {describe(index)}")
    return index


def _insert(m: Machine, target: Value, index: Value, value: Value, /) -> None:
    index, found = _checked_index(m, index), list(entries(m, target))
    where = written_where(m, target)
    if isinstance(index, int) and (index == 0 or filtered.are_certain(found)):
        found[index:index] = [(where, value)]
        replace(m, target, found, TRUE)
        return
    hits = filtered.at_index(m, found, index)
    outside, is_negative = m.graph.any_(hits) ^ 1, ordered(m, "<", index, 0)
    slots = [(m.graph.all_([where, outside, is_negative]), value)]
    for hit, entry in zip(hits, found, strict=True):
        slots += [(m.graph.and_(where, hit), value), entry]
    slots.append((m.graph.all_([where, outside, is_negative ^ 1]), value))
    grown = filtered.packed(m, slots)[: len(found) + 1]
    is_certain = where == TRUE and filtered.are_certain(found)
    replace(m, target, [(TRUE, x) for _, x in grown] if is_certain else grown, TRUE)


def _take_out(m: Machine, target: Value, found: list[Entry], hits: list[int]) -> None:
    """Remove the element that is hit, given that one is."""
    where = written_where(m, target)
    if where == TRUE and filtered.are_certain(found):
        left, passed = [], FALSE
        for hit, (_, this), (_, following) in zip(hits, found, found[1:], strict=False):
            passed = m.graph.or_(passed, hit)
            left.append((TRUE, m.select(passed, following, this)))
    else:
        pairs = zip(hits, found, strict=True)
        left = [(m.graph.and_(there, m.graph.and_(where, hit) ^ 1), x) for hit, (there, x) in pairs]
    replace(m, target, left, TRUE)


def pop(m: Machine, target: Value, index: Value = -1, /) -> Value:
    index = _checked_index(m, index)
    if type(target) is List and isinstance(index, int) and written_where(m, target) == TRUE:
        element(m, target, index)
        m.spend(len(target) // 256)
        return target.pop(index)
    found = list(entries(m, target))
    hits = filtered.at_index(m, found, index)
    m.fail_if(m.graph.any_(hits) ^ 1, "the list has no such element to pop")
    _take_out(m, target, found, hits)
    return filtered.the_one(m, [(hit, x) for hit, (_, x) in zip(hits, found, strict=True)])


def _hits(m: Machine, found: list[Entry], value: Value) -> list[int]:
    return [m.graph.and_(there, equal(m, x, value)) for there, x in found]


def _remove(m: Machine, target: Value, value: Value, /) -> None:
    found = list(entries(m, target))
    hits = _hits(m, found, value)
    m.fail_if(m.graph.any_(hits) ^ 1, "the value to remove is not in the list")
    _take_out(m, target, found, filtered.first_only(m, hits))


def _count(m: Machine, values: Value, value: Value, /) -> Value:
    return filtered.how_many(m, _hits(m, list(entries(m, values)), value))


def _index(m: Machine, values: Value, value: Value, start: Value = 0, stop: Value = NOTHING, /) -> Value:
    found = list(entries(m, values))
    if not filtered.are_certain(found):
        return m.across(filtered.by_length(m, found), lambda plain: _index(m, plain, value, start, stop))
    if type(value) is Choice:
        return m.across(value, lambda option: _index(m, values, option, start, stop))
    end = None if stop is NOTHING else fixed(m, stop, "the end of the search")
    part = slice(fixed(m, start, "the start of the search"), end)
    hits = _hits(m, found[part], value)
    m.fail_if(m.graph.any_(hits) ^ 1, f"the value is not in {describe(values).replace('a ', 'the ', 1)}")
    positions = range(len(found))[part]
    return filtered.the_one(m, list(zip(filtered.first_only(m, hits), positions, strict=True)))


def _sort(m: Machine, target: Value, /, *, key: Value = None, reverse: Value = False) -> None:
    replace(m, target, sorted_entries(m, list(entries(m, target)), key, reverse))


def _reverse(m: Machine, target: Value, /) -> None:
    replace(m, target, list(entries(m, target, backwards=True)))


READING_METHODS: dict[str, Callable[..., Value]] = {"count": _count, "index": _index}
METHODS: dict[str, Callable[..., Value]] = {
    **READING_METHODS,
    "append": _append,
    "clear": lambda m, target, /: replace(m, target, []),
    "copy": lambda m, target, /: collect(m, list(entries(m, target))),
    "extend": extend,
    "insert": _insert,
    "pop": pop,
    "remove": _remove,
    "reverse": _reverse,
    "sort": _sort,
}
