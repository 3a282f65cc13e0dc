"""The methods of a `Text` that classify or change its characters."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from groverc.frontend.machine import Machine
from groverc.frontend.operations.strings import codes
from groverc.frontend.operations.strings.cells import cells_of, gated, is_bytes, made, packed
from groverc.frontend.scalars import boolean
from groverc.frontend.values import Cell, Value
from groverc.logic.graph import FALSE, TRUE

_SIGMA = 0x3A3


def _character(text: Value, code: int) -> Value:
    return bytes([code]) if is_bytes(text) else chr(code)


def has_class(m: Machine, text: Value, cell: Cell, name: str) -> int:
    """Whether one of Python's `is...` tests holds for the cell's character."""
    return codes.passes(m, cell.code, lambda code: getattr(_character(text, code), name)())


def _all_are(name: str, m: Machine, text: Value, /) -> Value:
    cells = cells_of(m, text)
    tests = [m.graph.or_(cell.there ^ 1, has_class(m, text, cell, name)) for cell in cells]
    if name not in ("isascii", "isprintable"):
        tests.append(m.graph.any_(cell.there for cell in cells))
    return boolean(m.graph.all_(tests))


def _has_one_case(name: str, m: Machine, text: Value, /) -> Value:
    """`islower` or `isupper`: some character has that case, and none has another."""
    letter = _character(text, ord("a" if name == "islower" else "A"))

    def spoils(code: int) -> bool:
        return not getattr(letter + _character(text, code), name)()

    cells = cells_of(m, text)
    some = m.graph.any_([m.graph.and_(cell.there, has_class(m, text, cell, name)) for cell in cells])
    if len(cells) == 1:
        return boolean(some)
    spoilt = m.graph.any_([m.graph.and_(cell.there, codes.passes(m, cell.code, spoils)) for cell in cells])
    return boolean(m.graph.and_(some, spoilt ^ 1))


def _after_cased(m: Machine, text: Value) -> list[tuple[Cell, int]]:
    """Each cell, and whether the character before it has a case."""
    found, previous = [], FALSE
    for cell in cells_of(m, text):
        found.append((cell, previous))
        is_cased = m.graph.or_(has_class(m, text, cell, "istitle"), has_class(m, text, cell, "islower"))
        previous = m.graph.mux(cell.there, is_cased, previous)
    return found


def _istitle(m: Machine, text: Value, /) -> Value:
    capitals, misplaced = [], []
    for cell, inside_word in _after_cased(m, text):
        capital, small = (has_class(m, text, cell, name) for name in ("istitle", "islower"))
        capitals.append(m.graph.and_(cell.there, capital))
        misplaced.append(m.graph.and_(cell.there, m.graph.mux(inside_word, capital, small)))
    return boolean(m.graph.and_(m.graph.any_(capitals), m.graph.any_(misplaced) ^ 1))


def substituted(m: Machine, cell: Cell, spelling: Callable[[int], list[int]]) -> list[Cell]:
    """The cells of what the character becomes, which may be longer or empty."""
    spelling = cache(spelling)
    cells = []

    def code_at(i: int, code: int) -> int | None:
        return spelling(code)[i] if i < len(spelling(code)) else None

    def reaches(i: int, code: int) -> bool:
        return i < len(spelling(code))

    for i in range(max(len(spelling(code)) for code in codes.possible(m, cell.code))):
        there = m.graph.and_(cell.there, codes.passes(m, cell.code, partial(reaches, i)))
        cells.append(Cell(there, codes.mapped(m, cell.code, partial(code_at, i))))
    return cells


def _in_case(m: Machine, text: Value, cell: Cell, name: str) -> list[Cell]:
    if name in ("lower", "swapcase") and len(text.cells) > 1 and _SIGMA in codes.possible(m, cell.code):
        message = "this string may hold 'Σ', whose lower case depends on its neighbours"
        raise m.error(message, "write 'casefold()', or change each character by itself")

    def spelling(code: int) -> list[int]:
        changed = getattr(_character(text, code), name)()
        return list(changed if is_bytes(text) else map(ord, changed))

    return substituted(m, cell, spelling)


def _change_case(name: str, m: Machine, text: Value, /) -> Value:
    return made(m, [new for cell in text.cells for new in _in_case(m, text, cell, name)], is_bytes(text))


def _with_capitals(m: Machine, text: Value, cells: list[tuple[Cell, int]]) -> Value:
    """Each cell in lower case where its literal holds, and else as a capital."""
    result = []
    for cell, is_small in cells:
        for name, where in (("lower", is_small), ("title", is_small ^ 1)):
            result += gated(m, where, _in_case(m, text, cell, name)) if where != FALSE else []
    return made(m, result, is_bytes(text))


def _capitalize(m: Machine, text: Value, /) -> Value:
    return _with_capitals(m, text, [(cell, TRUE if i else FALSE) for i, cell in enumerate(packed(m, text))])


def _title(m: Machine, text: Value, /) -> Value:
    return _with_capitals(m, text, _after_cased(m, text))


_CLASSES = ("isalnum", "isalpha", "isascii", "isdecimal", "isdigit", "isnumeric", "isprintable", "isspace")
METHODS: dict[str, Callable[..., Value]] = {
    **{name: partial(_all_are, name) for name in _CLASSES},
    **{name: partial(_has_one_case, name) for name in ("islower", "isupper")},
    **{name: partial(_change_case, name) for name in ("lower", "upper", "swapcase", "casefold")},
    "istitle": _istitle,
    "capitalize": _capitalize,
    "title": _title,
}
