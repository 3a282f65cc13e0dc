"""Going through collections, and reading and writing their elements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from groverc.frontend.hints import counted, show
from groverc.frontend.machine import Machine
from groverc.frontend.operations import filtered, integers, rows, slices
from groverc.frontend.operations.strings import cells, matching
from groverc.frontend.scalars import NUMBERS, Bit, boolean, known, literal_of, word_of
from groverc.frontend.values import (
    NOTHING,
    Bag,
    Choice,
    Dict,
    Entry,
    Guard,
    List,
    Row,
    Stream,
    Text,
    Value,
    View,
    describe,
)
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, constant, flatten, linear

SEQUENCES = (List, tuple, str, bytes, range)
_FIXED_LENGTH = "the length of a list must be known at compile time"


def size(sequence: Sequence[Value]) -> int:
    """`len`, also of a range that is too long for it."""
    if isinstance(sequence, range):
        return max(0, -((sequence.start - sequence.stop) // sequence.step))
    return len(sequence)


def fixed(m: Machine, value: Value, what: str) -> int:
    """An integer that must not depend on the unknowns."""
    value = known(value)
    if isinstance(value, int):
        return int(value)
    if type(value) in NUMBERS or type(value) is Choice:
        hint = "go through every possible value, and test each with 'if'"
        raise m.error(f"{what} must be known at compile time, but this depends on the unknowns", hint)
    length = "'len(...)' gives the number of its elements" if type(value) in (List, tuple, Dict) else None
    raise m.fault(f"{what} must be an integer, not {describe(value)}", length)


def entries(m: Machine, value: Value, *, backwards: bool = False) -> Iterator[Entry]:
    kind = type(value)
    if backwards and (kind is Stream or (kind is Bag and value.is_set)):
        raise m.fault(f"cannot reverse {describe(value)}", "make a list of it first")
    if kind is List or kind is Bag:
        m.spend(2 * len(value if kind is List else value.entries))
        plain = None if kind is Bag else reversed(value) if backwards else iter(value)
        return _live_entries(m, value, plain, 0 if kind is List else value.edits, backwards)
    if kind is Dict or kind is View:
        view = View(value, "keys") if kind is Dict else value
        m.spend(2 * len(view.of.keys))
        return _dict_entries(m, view, view.of.edits, backwards)
    if kind in SEQUENCES:
        m.spend(2 * size(value))
        return ((TRUE, element) for element in (reversed(value) if backwards else value))
    if kind is Text:
        return iter(cells.characters(m, value)[:: -1 if backwards else 1])
    if kind is Stream:
        stream: Iterator[Entry] | None = value.entries
        if stream is None:
            raise m.error("this generator has been used already", "keep its elements in a list")
        value.entries, m.stream_depth = None, max(m.stream_depth, value.depth)
        return stream
    if kind is Choice:
        return _chosen_entries(m, value, backwards)
    if kind is Row:
        return entries(m, tuple(value.cells), backwards=backwards)
    hint = "for its bits, write 'x[i] for i in range(width)'" if kind is Word else None
    raise m.fault(f"cannot go through {describe(value)}", "write 'range(n)'" if kind is int else hint)


def _changed(m: Machine, value: Value) -> Exception:
    return m.error(f"{describe(value)} changes while a loop goes through it", "loop over a copy: 'list(...)'")


def _live_entries(
    m: Machine, value: Value, plain: Iterator[Value] | None, edits: int, backwards: bool
) -> Iterator[Entry]:
    """A loop sees what is written and appended to its list, even if that makes it a filtered list."""
    done = 0
    if plain is not None:
        for element in plain:
            done += 1
            yield TRUE, element
        if type(value) is List:
            return
        if backwards:
            raise _changed(m, value)
    last = len(value.entries) - 1
    while value.edits == edits:
        if done > (last if backwards else len(value.entries) - 1):
            return
        done += 1
        yield value.entries[last + 1 - done if backwards else done - 1]
    raise _changed(m, value)


def _dict_entries(m: Machine, view: View, edits: int, backwards: bool) -> Iterator[Entry]:
    d = view.of
    for slot in range(len(d.keys))[:: -1 if backwards else 1]:
        (there, key), value = d.keys[slot], d.values[slot]
        if there != FALSE:
            yield there, key if view.part == "keys" else value if view.part == "values" else (key, value)
        if d.edits != edits:
            raise _changed(m, d)


def _chosen_entries(m: Machine, choice: Choice, backwards: bool) -> Iterator[Entry]:
    """Position by position, so that a loop sees its own writes. Longer options go on for their inputs."""
    cursors: dict[int, Iterator[Entry]] = {}
    # This also rules out the options that are no collections.
    m.across(
        choice, lambda option: bool(cursors.setdefault(id(option), entries(m, option, backwards=backwards)))
    )

    def combined(value: Value, found: dict[int, Entry]) -> Entry:
        if type(value) is Choice and id(value) not in found:
            parts = [combined(option, found) for option in value.options]
            there = m.choose(value.index, [boolean(literal) for literal, _ in parts])
            found[id(value)] = literal_of(there), m.choose(value.index, [part for _, part in parts])
        return found.get(id(value), (FALSE, NOTHING))

    def positions() -> Iterator[Entry]:
        while found := {key: entry for key, cursor in cursors.items() if (entry := next(cursor, None))}:
            if (entry := combined(choice, found))[0] != FALSE:
                yield entry

    return positions()


def elements(m: Machine, value: Value) -> Iterator[Value]:
    """The elements of a collection whose length does not depend on the unknowns."""
    node = m.node

    def certain(entry: Entry) -> Value:
        if entry[0] != TRUE:
            m.locate(node)
            hint = "make a list of it first" if type(value) is Stream else "go through it with a loop"
            raise m.error(_FIXED_LENGTH, hint)
        return entry[1]

    return map(certain, entries(m, value))


def collect(m: Machine, found: list[Entry]) -> Value:
    """A list of the entries."""
    if all(there == TRUE for there, _ in found):
        return m.new_list([value for _, value in found])
    return Bag(found, is_set=False, born=m.guard)


def unpack(m: Machine, value: Value, count: int, star: int | None) -> Sequence[Value]:
    """Values for `count` targets, of which the one at `star` takes what the others leave."""
    if type(value) is Choice:
        parts: Sequence[Value] = m.across(value, lambda option: tuple(unpack(m, option, count, star)))
        return parts
    if type(value) in NUMBERS:
        raise m.fault(f"cannot unpack {describe(value)} into {count} targets")
    if type(value) in (Bag, Dict, View, Stream):
        found = list(entries(m, value))
        return unpack(m, filtered.by_length(m, found), count, star)
    value = rows.as_tuple(m, value, count if star is None else None)
    values = list(value if type(value) is tuple else elements(m, value))
    if len(values) != count if star is None else len(values) < count - 1:
        raise m.fault(f"cannot unpack {counted(len(values), 'value')} into {count} targets")
    if star is not None:
        end = len(values) - (count - star - 1)
        values[star:end] = [m.new_list(values[star:end])]
    return values


def element(m: Machine, container: Value, key: Value) -> Value:
    """`container[key]`."""
    kind, key = type(container), known(key)
    if kind in SEQUENCES and isinstance(key, int):
        try:
            return container[key]
        except IndexError:
            raise m.fault(_out_of_range(container, f"index {show(key)}")) from None
    if kind is Choice:
        return m.across(container, lambda option: element(m, option, key))
    if type(key) is Choice:
        return m.across(key, lambda option: element(m, container, option))
    if kind is Text:
        return cells.element(m, container, key)
    if kind is Row and type(key) is Text:
        return _column_named(m, container, key)
    if kind is Row:
        if type(key) is not str:
            raise m.fault(f"a row takes the name of a column, not {describe(key)}")
        return rows.column(m, container, key)
    if kind is Bag and not container.is_set:
        found = container.entries
        hits = _filtered_index(m, found, key)
        return filtered.the_one(m, [(hit, x) for hit, (_, x) in zip(hits, found, strict=True)])
    if kind not in SEQUENCES and kind not in NUMBERS:
        raise m.fault(f"cannot index {describe(container)}")
    if type(key) not in NUMBERS:
        hint = "write 'grid[i][j]'" if type(key) is tuple else None
        raise m.fault(f"an index must be an integer, not {describe(key)}", hint)
    if kind in NUMBERS:
        return integers.bit(m, container, key)
    index, length = word_of(key), size(container)
    low, high = _check_index(m, container, index)
    # An index that is stored as `value - base` addresses the table by its own bits, with no adder.
    base, terms = flatten(index, m.spend)
    is_direct = sum(terms.values()).bit_count() == len(terms) and base >= -2 * length
    base = base if is_direct and (base < 0 or index.bits is None) else min(low, 0)
    m.spend(high - base)
    options = [container[i] if i >= low else NOTHING for i in range(base, high + 1)]
    return m.choose(linear([(1, index)], -base) if base else index, options)


def _filtered_index(m: Machine, found: list[Entry], key: Value) -> list[int]:
    if type(key) not in NUMBERS:
        raise m.fault(f"an index must be an integer, not {describe(key)}")
    hits = filtered.at_index(m, found, key)
    m.fail_if(m.graph.any_(hits) ^ 1, "the index is out of range for the filtered list")
    return hits


def _column_named(m: Machine, row: Row, name: Text) -> Value:
    cell, hits = NOTHING, []
    for title in row.cells:
        hits.append(matching.equal(m, name, title))
        cell = m.select(hits[-1], rows.column(m, row, title), cell)
    m.fail_if(m.graph.any_(hits) ^ 1, "the row has no column of this name")
    return cell


def _out_of_range(sequence: Sequence[Value], index: str) -> str:
    return f"{index} is out of range for {describe(sequence)} of length {show(size(sequence))}"


def _check_index(m: Machine, sequence: Sequence[Value], index: Word) -> tuple[int, int]:
    """Rule out an index that is out of range, and return the least and the greatest that are left."""
    length = size(sequence)
    outside = m.graph.or_(m.maths.less(index, constant(-length)), m.maths.less(constant(length - 1), index))
    m.fail_if(outside if length else TRUE, _out_of_range(sequence, "the index"))
    return max(index.low, -length), min(index.high, length - 1)


def _bounds(m: Machine, bounds: Sequence[Value]) -> slice:
    start, stop, step = (None if b is None else fixed(m, b, "a bound of a list's slice") for b in bounds)
    if step == 0:
        raise m.fault("the step of a slice cannot be zero")
    return slice(start, stop, step)


def section(m: Machine, container: Value, bounds: Sequence[Value]) -> Value:
    """`container[start:stop:step]`."""
    kind = type(container)
    if kind is Choice:
        return m.across(container, lambda option: section(m, option, bounds))
    if kind is Text or (kind in (str, bytes) and any(type(b) in (Word, Bit) for b in bounds)):
        return cells.section(m, container, bounds)
    if kind in NUMBERS:
        if bounds[2] is not None:
            raise m.error("a slice of bits takes no step")
        for bound in bounds:
            if bound is not None and type(bound) not in NUMBERS:
                raise m.fault(f"a bit's position must be an integer, not {describe(bound)}")
        return integers.bit_slice(m, container, bounds[0], bounds[1])
    if kind is Bag and not container.is_set:
        return section(m, filtered.by_length(m, container.entries), bounds)
    if kind not in SEQUENCES:
        raise m.fault(f"cannot slice {describe(container)}")
    if slices.is_unknown(bounds[0]) or slices.is_unknown(bounds[1]):
        return slices.section(m, size(container), bounds, lambda places: section(m, container, places))
    part = container[_bounds(m, bounds)]
    m.spend(0 if kind is range else len(part))
    return List(part, m.guard) if kind is List else part


def written_where(m: Machine, target: List | Bag | Dict) -> int:
    """The inputs on which a write to this container takes effect: TRUE if on all on which it exists."""
    guard: Guard | None = target.born
    while guard is not None:
        if guard is m.guard:
            return TRUE
        m.spend(1)
        guard = guard.parent
    return TRUE if m.reached() == m.reached(target.born or m.everywhere) else m.reached()


def replace(m: Machine, target: Value, found: list[Entry], where: int | None = None) -> None:
    """Give a list or a set these entries, on the inputs `where`: by default, those that get here."""
    where = written_where(m, target) if where is None else where
    m.spend(len(found))
    if where != TRUE:
        old = list(entries(m, target))
        if len(old) == len(found):
            pairs = zip(found, old, strict=True)
            found = [(m.graph.mux(where, a, b), m.select(where, x, y)) for (a, x), (b, y) in pairs]
        else:
            kept = [(m.graph.and_(where ^ 1, there), x) for there, x in old]
            found = kept + [(m.graph.and_(where, there), x) for there, x in found]
    found = [entry for entry in found if entry[0] != FALSE]
    if type(target) is List and filtered.are_certain(found):
        target[:] = [value for _, value in found]
    else:
        bag = target.become_filtered() if type(target) is List else target
        bag.entries, bag.made_from = found, None
        bag.edits += 1


def _writable(m: Machine, target: Value) -> None:
    if type(target) is Bag and not target.is_set:
        raise m.error(_FIXED_LENGTH, "change a filtered list one element at a time")
    if type(target) is Row:
        raise m.error("a row cannot be changed")
    if type(target) is not List:
        hint = "build the new value with '|', '&' and '<<'" if type(target) in NUMBERS else None
        raise m.fault(f"cannot assign to a part of {describe(target)}", hint)


def store(m: Machine, target: Value, key: Value, value: Value) -> None:
    """`target[key] = value`."""
    if type(target) is Choice:
        m.for_each(target, lambda option: store(m, option, key, value))
        return
    if type(key) is Choice:
        m.for_each(key, lambda option: store(m, target, option, value))
        return
    if filtered.is_filtered(target):
        where = written_where(m, target)
        for i, hit in enumerate(_filtered_index(m, target.entries, key)):
            there, old = target.entries[i]
            target.entries[i] = there, m.select(m.graph.and_(where, hit), value, old)
        return
    _writable(m, target)
    if type(key) not in NUMBERS:
        raise m.fault(f"an index must be an integer, not {describe(key)}")
    where = written_where(m, target)
    if isinstance(key, int):
        target[key] = m.select(where, value, element(m, target, key))
        return
    index = word_of(key)
    low, high = _check_index(m, target, index)
    for position in range(low, high + 1):
        m.spend(20 + 2 * index.width)
        hit = m.graph.and_(where, m.maths.equal(index, constant(position)))
        target[position] = m.select(hit, value, target[position])


def store_section(m: Machine, target: Value, bounds: Sequence[Value], values: Sequence[Value]) -> None:
    """`target[start:stop:step] = values`."""
    if type(target) is Choice:
        m.for_each(target, lambda option: store_section(m, option, bounds, values))
        return
    _writable(m, target)
    where, part = written_where(m, target), _bounds(m, bounds)
    old = target[part]
    m.spend(len(old) + len(values) + len(target) // 64)
    if len(old) == len(values):
        target[part] = [m.select(where, new, before) for new, before in zip(values, old, strict=True)]
    elif part.step not in (None, 1):
        raise m.fault(f"cannot assign {len(values)} values to a slice of {len(old)} with a step")
    elif where != TRUE:
        changed = list(target)
        changed[part] = values
        replace(m, target, [(TRUE, value) for value in changed], where)
    else:
        target[part] = values
