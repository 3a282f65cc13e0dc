"""Dictionaries. A key may depend on the unknowns, and so may whether it is there."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers, sequences
from groverc.frontend.operations.comparisons import check_hashable, constant_key, equal
from groverc.frontend.operations.filtered import the_one
from groverc.frontend.operations.sequences import entries, unpack, written_where
from groverc.frontend.scalars import boolean, literal_of, word_of
from groverc.frontend.values import NOTHING, Choice, Dict, Entry, Guard, Row, Value, View
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word


def make_dict(m: Machine, pairs: Iterable[Entry]) -> Dict:
    """From entries that are pairs of a key and a value."""
    made = Dict(m.guard)
    for there, (key, value) in pairs:
        m.under(there, partial(check_hashable, m, key))
        _put(m, made, there, key, value)
    return made


def of_distinct_keys(m: Machine, pairs: Iterable[Entry]) -> Dict:
    """As `make_dict`, where no two keys that are there can be equal."""
    made = Dict(m.guard)
    for there, (key, value) in pairs:
        _add_slot(m, made, there, key, value)
    return made


def _add_slot(m: Machine, d: Dict, there: int, key: Value, value: Value) -> None:
    m.spend(4)
    known = constant_key(m, key)
    (d.unknown_slots if known is NOTHING else d.slots.setdefault(known, [])).append(len(d.keys))
    d.keys.append((there, key))
    d.values.append(value)
    d.edits += 1


def as_dict(m: Machine, value: Value) -> Dict:
    """A row reads as a dictionary does."""
    return make_dict(m, [(TRUE, pair) for pair in value.cells.items()]) if type(value) is Row else value


def _matches(m: Machine, d: Dict, key: Value) -> list[tuple[int, int]]:
    """The slots that may hold the key, each after the literal that says where it does."""
    known = constant_key(m, key)
    slots = range(len(d.keys)) if known is NOTHING else sorted([*d.slots.get(known, ()), *d.unknown_slots])
    m.spend(4 + 4 * len(slots))
    hits = [(m.graph.and_(d.keys[slot][0], equal(m, key, d.keys[slot][1])), slot) for slot in slots]
    hits = [hit for hit in hits if hit[0] != FALSE]
    return next(([(TRUE, slot)] for hit, slot in hits if _is_assumed(m, hit)), hits)


def _is_assumed(m: Machine, literal: int) -> bool:
    """Whether a branch around the current code has tested the literal, as a loop over the keys does."""
    guard: Guard | None = m.guard
    while guard is not None and literal != TRUE and guard.condition != literal:
        m.spend(1)
        guard = guard.parent
    return guard is not None


def _spread(key: Value) -> int:
    """A bound on the number of values that a key may have."""
    if type(key) is Word:
        return key.high - key.low + 1
    if type(key) is Choice:
        return len(key.options)
    return math.prod(map(_spread, key)) if type(key) is tuple else 1


def _find_each(m: Machine, d: Dict, key: Value) -> tuple[Value, Value]:
    """Try each value of the key, which makes a table that the key's own bits address."""
    parts = key if type(key) is tuple else (key,)
    for i, part in enumerate(parts):
        if type(part) is Word:
            offset = word_of(integers.binary(m, "-", part, part.low))
            part = Choice(offset, list(range(part.low, part.high + 1)))
        if type(part) is Choice:

            def with_part(option: Value, i: int = i) -> Value:
                return _find(m, d, (*parts[:i], option, *parts[i + 1 :]) if parts is key else option)

            found: tuple[Value, Value] = m.across(part, with_part)
            return found
    return _find_among(m, d, key)


def _find_among(m: Machine, d: Dict, key: Value) -> tuple[Value, Value]:
    hits = _matches(m, d, key)
    return boolean(m.graph.any_(hit for hit, _ in hits)), the_one(m, [(hit, d.values[i]) for hit, i in hits])


def _find(m: Machine, d: Dict, key: Value) -> tuple[Value, Value]:
    is_table = not d.unknown_slots and 1 < _spread(key) <= 16 + 4 * len(d.keys)
    return (_find_each if is_table else _find_among)(m, d, key)


def find(m: Machine, d: Dict, key: Value) -> Entry:
    """Where the key is there, and its value."""
    check_hashable(m, key)
    there, value = _find(m, d, key)
    return literal_of(there), value


def _put(m: Machine, d: Dict, where: int, key: Value, value: Value) -> None:
    hits = _matches(m, d, key)
    for hit, slot in hits:
        # What an absent key holds does not matter.
        is_only_match = hit == d.keys[slot][0]
        d.values[slot] = m.select(where if is_only_match else m.graph.and_(where, hit), value, d.values[slot])
    is_new = m.graph.and_(where, m.graph.any_(hit for hit, _ in hits) ^ 1)
    if is_new != FALSE and not _is_covered(m, d, key):
        _add_slot(m, d, is_new, key, value)


def _is_covered(m: Machine, d: Dict, key: Value) -> bool:
    """Whether the dictionary has every value that an unknown key may take."""
    return _spread(key) > 1 and not d.unknown_slots and _find(m, d, key)[0] is True


def put(m: Machine, d: Dict, key: Value, value: Value) -> None:
    check_hashable(m, key)
    _put(m, d, written_where(m, d), key, value)


def _missing(key: Value) -> str:
    return f"the dictionary has no key {show(key)}" if type(key) in (int, str) else "the key is missing"


def element(m: Machine, container: Value, key: Value) -> Value:
    """`container[key]`, for any container."""
    if type(container) is Choice and any(type(option) in (Dict, Choice) for option in container.options):
        each = m.for_each if _may_grow(m, container) else m.across
        return each(container, lambda option: element(m, option, key))
    if type(container) is Row and container.texts is None and type(key) is not str:
        container = as_dict(m, container)
    if type(container) is not Dict:
        return sequences.element(m, container, key)
    there, value = find(m, container, key)
    if container.is_counter:
        return m.select(there, value, 0)
    if container.factory is None:
        m.fail_if(there ^ 1, _missing(key))
        return value
    return _or_insert(m, container, key, partial(m.call, container.factory, [], {}))


def _may_grow(m: Machine, choice: Choice) -> bool:
    return m.across(choice, lambda option: type(option) is Dict and option.factory is not None) is not False


def _or_insert(m: Machine, d: Dict, key: Value, make: Callable[[], Value]) -> Value:
    def insert() -> Value:
        put(m, d, key, new := make())
        return new

    there, value = find(m, d, key)
    return m.survivor(m.select(there, value, m.under(there ^ 1, insert)))


def store(m: Machine, target: Value, key: Value, value: Value) -> None:
    """`target[key] = value`, for any target."""
    if type(target) is Choice:
        m.for_each(target, lambda option: store(m, option, key, value))
    elif type(target) is Dict:
        put(m, target, key, value)
    else:
        sequences.store(m, target, key, value)


def get(m: Machine, d: Value, key: Value, default: Value = None, /) -> Value:
    return m.select(*find(m, as_dict(m, d), key), default)


def _setdefault(m: Machine, d: Dict, key: Value, default: Value = None, /) -> Value:
    return _or_insert(m, d, key, lambda: default)


def _drop(m: Machine, d: Dict, hits: Iterable[tuple[int, int]]) -> None:
    where = written_where(m, d)
    for hit, slot in hits:
        there, key = d.keys[slot]
        gone = where if hit == there else m.graph.and_(where, hit)
        d.keys[slot] = m.graph.and_(there, gone ^ 1), key
        d.edits += 1


def pop(m: Machine, d: Dict, key: Value, default: Value = NOTHING, /) -> Value:
    there, value = find(m, d, key)
    if default is NOTHING:
        m.fail_if(there ^ 1, _missing(key))
    _drop(m, d, _matches(m, d, key))
    return m.select(there, value, default)


def _popitem(m: Machine, d: Dict, /) -> Value:
    pair = sequences.element(m, sequences.collect(m, list(entries(m, View(d, "items")))), -1)
    pop(m, d, pair[0])
    return pair


def _clear(m: Machine, d: Dict, /) -> None:
    m.spend(len(d.keys))
    _drop(m, d, [(there, slot) for slot, (there, _) in enumerate(d.keys)])


def update(m: Machine, d: Dict, other: Value = (), /, **named: Value) -> None:
    def put_pair(pair: Value) -> None:
        put(m, d, *unpack(m, pair, 2, None))

    if type(other) is Choice:
        m.for_each(other, lambda option: update(m, d, option, **named))
        return
    pairs = View(as_dict(m, other), "items") if type(other) in (Dict, Row) else other
    for there, pair in entries(m, pairs):
        m.under(there, partial(put_pair, pair))
    for pair in named.items():
        put_pair(pair)


def new(m: Machine, other: Value = (), /, **named: Value) -> Dict:
    update(m, made := Dict(m.guard), other, **named)
    return made


def copy(m: Machine, d: Value, /) -> Dict:
    made = new(m, d)
    if type(d) is Dict:
        made.factory, made.is_counter = d.factory, d.is_counter
    return made


def from_keys(m: Machine, keys: Value, value: Value = None, /) -> Dict:
    return make_dict(m, ((there, (key, value)) for there, key in entries(m, keys)))


def _view(part: str, m: Machine, d: Value, /) -> View:
    return View(as_dict(m, d), part)


READING_METHODS: dict[str, Callable[..., Value]] = {
    **{part: partial(_view, part) for part in ("keys", "values", "items")},
    "get": get,
    "copy": copy,
}
METHODS: dict[str, Callable[..., Value]] = {
    **READING_METHODS,
    "clear": _clear,
    "pop": pop,
    "popitem": _popitem,
    "setdefault": _setdefault,
    "update": update,
}
