"""The methods that look for a string in another, where either depends on the unknowns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins.strings.letters import has_class
from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.comparisons import ordered, truth
from groverc.frontend.operations.sequences import collect, fixed
from groverc.frontend.operations.strings import codes, matching
from groverc.frontend.operations.strings.cells import (
    cells_of,
    from_start,
    gated,
    is_bytes,
    length,
    made,
    merged,
    packed,
    section,
)
from groverc.frontend.operations.strings.matching import pattern_for
from groverc.frontend.scalars import boolean, word_of
from groverc.frontend.values import Cell, Entry, Value
from groverc.logic.graph import FALSE, TRUE


def _mirror(m: Machine, text: Value) -> Value:
    return made(m, cells_of(m, text)[::-1], is_bytes(text))


def _window(m: Machine, text: Value, start: Value, end: Value) -> tuple[Value, Value, int]:
    """`text[start:end]`, where it begins, and whether even an empty string can be found in it."""
    if start is None and end is None:
        return text, 0, TRUE
    part = section(m, text, (start, end, None))
    if start is None:
        return part, 0, TRUE
    first = from_start(m, text, start)
    first = m.select(ordered(m, "<", first, 0), 0, first)
    return part, first, ordered(m, "<=", first, length(m, section(m, text, (None, end, None))))


def _count(m: Machine, text: Value, sub: Value, start: Value = None, end: Value = None, /) -> Value:
    part, _, exists = _window(m, text, start, end)
    _, starts, _ = matching.occurrences(m, part, pattern_for(m, text, sub, or_byte=True))
    return integers.total(m, [1] * len(starts), [boolean(m.graph.and_(exists, x)) for x in starts])


def _find(name: str, m: Machine, text: Value, sub: Value, start: Value = None, end: Value = None, /) -> Value:
    part, offset, exists = _window(m, text, start, end)
    hits = list(enumerate(matching.matches(m, packed(m, part), pattern_for(m, text, sub, or_byte=True))))
    found, places, firsts = FALSE, [], []
    for place, hit in reversed(hits) if name.startswith("r") else hits:
        places.append(place)
        firsts.append(boolean(m.graph.and_(hit, found ^ 1)))
        found = m.graph.or_(found, hit)
    found = m.graph.and_(found, exists)
    number = word_of(integers.total(m, places, firsts))
    last = max((place for place, hit in hits if hit != FALSE), default=0)
    position = integers.binary(m, "+", offset, codes.at_most(number, last))
    if name.endswith("find"):
        return m.select(found, position, -1)
    m.fail_if(found ^ 1, f"{name}() does not find this in the string")
    return position


def _has_end(
    backwards: bool, m: Machine, text: Value, ends: Value, start: Value = None, end: Value = None, /
) -> Value:
    part, _, exists = _window(m, text, start, end)
    part, tests = _mirror(m, part) if backwards else part, []
    for each in ends if type(ends) is tuple else [ends]:
        each = pattern_for(m, text, merged(m, each))
        tests.append(matching.starts_with(m, part, _mirror(m, each) if backwards else each))
    return boolean(m.graph.and_(exists, m.graph.any_(tests)))


def _removeprefix(m: Machine, text: Value, prefix: Value, /) -> Value:
    is_there = matching.starts_with(m, text, pattern_for(m, text, prefix))
    return section(m, text, (m.select(is_there, length(m, prefix), 0), None, None))


def _removesuffix(m: Machine, text: Value, suffix: Value, /) -> Value:
    return _mirror(m, _removeprefix(m, _mirror(m, text), _mirror(m, pattern_for(m, text, suffix))))


def _replace(m: Machine, text: Value, old: Value, new: Value, /, count: Value = -1) -> Value:
    put = cells_of(m, pattern_for(m, text, new))
    cells, starts, covered = matching.occurrences(
        m, text, pattern_for(m, text, old), fixed(m, count, "the count")
    )
    result: list[Cell] = []
    if length(m, old) == 1 == length(m, new):  # one for one leaves no gaps
        code = packed(m, new)[0].code
        result = [
            Cell(c.there, m.select(start, code, c.code)) for c, start in zip(cells, starts, strict=False)
        ]
        return made(m, result, is_bytes(text))
    for i, start in enumerate(starts):
        result += gated(m, start, put)
        result += gated(m, covered[i] ^ 1, [cells[i]]) if i < len(cells) else []
    return made(m, result, is_bytes(text))


def _strip(sides: tuple[int, ...], m: Machine, text: Value, chars: Value = None, /) -> Value:
    """`sides` has 1 for the left, and -1 for the right."""
    cells = cells_of(m, text)
    if chars is None:
        stripped = [has_class(m, text, cell, "isspace") for cell in cells]
    else:
        chars = pattern_for(m, text, chars)
        stripped = [matching.contains(m, chars, made(m, [Cell(TRUE, c.code)], is_bytes(text))) for c in cells]
    kept = [TRUE] * len(cells)
    for side in sides:
        seen = FALSE
        for i in range(len(cells))[::side]:
            seen = m.graph.or_(seen, m.graph.and_(cells[i].there, stripped[i] ^ 1))
            kept[i] = m.graph.and_(kept[i], seen)
    result = [new for cell, literal in zip(cells, kept, strict=True) for new in gated(m, literal, [cell])]
    return made(m, result, is_bytes(text))


def _words(m: Machine, text: Value, most: int) -> list[Entry]:
    cells = packed(m, text)
    begins, ends = [], []
    after_space = TRUE
    count: Value = 0
    for cell in cells:
        space = has_class(m, text, cell, "isspace")
        may_split = TRUE if most < 0 else ordered(m, "<=", count, most)
        begins.append(m.graph.all_([cell.there, after_space, space ^ 1, may_split]))
        ends.append(m.graph.and_(space, may_split))
        count, after_space = integers.binary(m, "+", count, boolean(begins[-1])), space
    return matching.pieces(m, cells, begins, ends, is_bytes(text))


def _parts(m: Machine, text: Value, separator: Value, most: int) -> list[Entry]:
    if separator is None:
        return _words(m, text, most)
    m.fail_if(truth(m, pattern_for(m, text, separator)) ^ 1, "the separator is empty")
    closed_up = made(m, packed(m, text), is_bytes(text), is_packed=True)
    cells, starts, covered = matching.occurrences(m, closed_up, separator, most)
    # A piece begins where a separator has just ended.
    goes_on = [m.graph.and_(inside, start ^ 1) for inside, start in zip(covered, starts, strict=False)]
    begins = [m.graph.and_(a, b ^ 1) for a, b in zip(covered, [*goes_on[1:], FALSE], strict=False)]
    return matching.pieces(m, cells, [TRUE, *begins], starts, is_bytes(text))


def _split(m: Machine, text: Value, /, sep: Value = None, maxsplit: Value = -1) -> Value:
    return collect(m, _parts(m, text, sep, fixed(m, maxsplit, "'maxsplit'")))


def _rsplit(m: Machine, text: Value, /, sep: Value = None, maxsplit: Value = -1) -> Value:
    sep = None if sep is None else _mirror(m, pattern_for(m, text, sep))
    parts = _parts(m, _mirror(m, text), sep, fixed(m, maxsplit, "'maxsplit'"))
    return collect(m, [(there, _mirror(m, part)) for there, part in reversed(parts)])


def _partition(m: Machine, text: Value, sep: Value, /) -> Value:
    m.fail_if(truth(m, pattern_for(m, text, sep)) ^ 1, "the separator is empty")
    cells, starts, covered = matching.occurrences(m, text, sep, 1)
    before, after, seen = [], [], FALSE
    for cell, start, inside in zip(cells, starts, covered, strict=False):
        seen = m.graph.or_(seen, start)
        before += gated(m, seen ^ 1, [cell])
        after += gated(m, m.graph.and_(seen, inside ^ 1), [cell])
    return tuple(made(m, part, is_bytes(text)) for part in (before, gated(m, seen, cells_of(m, sep)), after))


def _rpartition(m: Machine, text: Value, sep: Value, /) -> Value:
    parts = _partition(m, _mirror(m, text), _mirror(m, pattern_for(m, text, sep)))
    return tuple(_mirror(m, part) for part in reversed(parts))


METHODS: dict[str, Callable[..., Value]] = {
    **{name: partial(_find, name) for name in ("find", "rfind", "index", "rindex")},
    "count": _count,
    "startswith": partial(_has_end, False),
    "endswith": partial(_has_end, True),
    "removeprefix": _removeprefix,
    "removesuffix": _removesuffix,
    "replace": _replace,
    "strip": partial(_strip, (1, -1)),
    "lstrip": partial(_strip, (1,)),
    "rstrip": partial(_strip, (-1,)),
    "split": _split,
    "rsplit": _rsplit,
    "partition": _partition,
    "rpartition": _rpartition,
}
