"""Making, joining, indexing and slicing a `Text`.

A cell that is not there leaves a gap, so that joining and filtering cost nothing. Only what needs
positions closes the gaps, with `packed`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from groverc.frontend.machine import Machine
from groverc.frontend.operations import integers
from groverc.frontend.operations.strings import codes
from groverc.frontend.scalars import NUMBERS, boolean, integer, known, literal_of, word_of
from groverc.frontend.values import NOTHING, Cell, Choice, Code, Entry, Text, Value, describe
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import constant, linear

STRINGS = (str, bytes, Text)
GAP = Cell(FALSE, NOTHING)
_FEW_SPELLINGS = 64
"""Up to so many, the sum of two choices of strings stays a choice of whole strings."""


def is_bytes(value: Value) -> bool:
    return type(value) is bytes or (type(value) is Text and value.is_bytes)


def is_fixed(cells: Iterable[Cell]) -> bool:
    return all(cell.there == TRUE for cell in cells)


def made(m: Machine, cells: Iterable[Cell], of_bytes: bool = False, *, is_packed: bool = False) -> Value:
    """The string of these cells: a constant if it is one."""
    kept = [cell for cell in cells if cell.there != FALSE]
    m.spend(4 + len(kept))
    numbers = [cell.code for cell in kept if cell.there == TRUE and isinstance(cell.code, int)]
    if len(numbers) == len(kept):
        return bytes(numbers) if of_bytes else "".join(map(chr, numbers))
    return Text(kept, of_bytes, is_packed or is_fixed(kept[:-1]))


def cells_of(m: Machine, string: Value) -> list[Cell]:
    if isinstance(string, Text):
        m.spend(len(string.cells))
        return string.cells
    m.spend(2 * len(string))
    return [Cell(TRUE, code) for code in (string if type(string) is bytes else map(ord, string))]


def gated(m: Machine, literal: int, cells: Sequence[Cell]) -> list[Cell]:
    """The cells where the literal holds, and nothing elsewhere."""
    if literal <= TRUE:
        return list(cells) if literal == TRUE else []
    m.spend(4 * len(cells))
    return [Cell(m.graph.and_(literal, cell.there), cell.code) for cell in cells]


def either(m: Machine, condition: int, if_true: Cell, if_false: Cell) -> Cell:
    m.spend(4)
    there = m.graph.mux(condition, if_true.there, if_false.there)
    return Cell(there, m.select(condition, if_true.code, if_false.code))


def packed(m: Machine, string: Value) -> list[Cell]:
    """Cell i is character i, and is there if the string is that long."""
    if not isinstance(string, Text) or string.is_packed:
        return cells_of(m, string)
    if string.closed_up is None:
        rest: list[Cell] = []
        for cell in reversed(string.cells):
            m.spend(1 + len(rest) // 64)
            moved = [Cell(TRUE, cell.code), *rest]
            if cell.there != TRUE:
                moved = [either(m, cell.there, a, b) for a, b in zip_longest(moved, rest, fillvalue=GAP)]
            rest = moved
        string.closed_up = [cell for cell in rest if cell.there != FALSE]
    return string.closed_up


def merged(m: Machine, value: Value) -> Value:
    """A choice of strings, or one of bytes, as one `Text`. Anything else as it is."""
    if type(value) is not Choice:
        return value
    leaves = m.leaves(value)
    if any(type(leaf) not in STRINGS for leaf in leaves) or len(set(map(is_bytes, leaves))) > 1:
        return value
    done: dict[int, Value] = {}

    def merge(option: Value) -> Value:
        if type(option) is Choice and id(option) not in done:
            done[id(option)] = _chosen(m, option, [merge(inner) for inner in option.options])
        return done.get(id(option), option)

    return merge(value)


def _chosen(m: Machine, choice: Choice, strings: list[Value]) -> Value:
    # What `text += piece` under a condition leaves alone needs no multiplexer.
    rows = [cells_of(m, string) for string in strings]
    shared = 0
    while all(shared < len(row) and row[shared] == rows[0][shared] for row in rows):
        shared += 1
    cells = rows[0][:shared]
    tails = [
        packed(m, made(m, row[shared:], is_packed=type(string) is Text and string.is_packed))
        for row, string in zip(rows, strings, strict=True)
    ]
    is_packed = is_fixed(cells)
    for column in zip_longest(*tails, fillvalue=GAP):
        there = literal_of(m.choose(choice.index, [boolean(cell.there) for cell in column]))
        cells.append(Cell(there, codes.chosen(m, choice.index, [cell.code for cell in column])))
    return made(m, cells, is_bytes(strings[0]), is_packed=is_packed)


def joined(m: Machine, strings: Sequence[Value], of_bytes: bool = False) -> Value:
    """Strings, or choices of strings, end to end."""
    if all(type(string) in (str, bytes) for string in strings):
        m.spend(sum(map(len, strings)) // 2)
        return b"".join(strings) if of_bytes else "".join(strings)
    varying = [i for i, string in enumerate(strings) if type(string) not in (str, bytes)]
    if len(strings) == 1:
        return strings[0]
    parts = [merged(m, string) for string in strings]
    rows = [cells_of(m, part) for part in parts]
    last = parts[varying[-1]]
    is_packed = all(map(is_fixed, rows[:-1])) and (type(last) is not Text or last.is_packed)
    return made(m, [cell for row in rows for cell in row], of_bytes, is_packed=is_packed)


def add(m: Machine, a: Value, b: Value) -> Value:
    """`a + b` for strings whose spellings should not be multiplied out; else NOTHING."""
    first, second = m.leaves(a), m.leaves(b)
    kinds = set(map(type, first + second))
    if not kinds <= {*STRINGS} or len(set(map(is_bytes, first + second))) > 1:
        return NOTHING
    if Text not in kinds:
        choices = [each for each in (a, b) if type(each) is Choice]
        is_one_list = len(choices) == 1 and Choice not in map(type, choices[0].options)
        if is_one_list or len(first) * len(second) <= _FEW_SPELLINGS:
            return NOTHING
    return joined(m, [a, b], is_bytes(first[0]))


def repeated(m: Machine, string: Value, times: Value) -> Value:
    count, cells = word_of(times), cells_of(m, string)
    m.spend(max(count.high, 0) * (len(cells) + 20))
    copies = [gated(m, m.maths.less(constant(i), count), cells) for i in range(count.high)]
    return made(m, [cell for copy in copies for cell in copy], is_bytes(string), is_packed=is_fixed(cells))


def length(m: Machine, string: Value) -> Value:
    cells = cells_of(m, string)
    return integers.total(m, [1] * len(cells), [boolean(cell.there) for cell in cells])


def _item(m: Machine, code: Code, of_bytes: bool) -> Value:
    if of_bytes:
        return code
    if not isinstance(code, int) and code.entries:
        return Choice(code.entries[0], [chr(value) for value in codes.possible(m, code)])
    return made(m, [Cell(TRUE, code)])


def characters(m: Machine, text: Text) -> list[Entry]:
    return [(cell.there, _item(m, cell.code, text.is_bytes)) for cell in cells_of(m, text)]


def element(m: Machine, text: Text, key: Value) -> Value:
    """`text[key]`."""
    if type(key) not in NUMBERS:
        raise m.fault(f"an index must be an integer, not {describe(key)}")
    index, message = word_of(key), f"the index is out of range for {describe(text)}"
    if index.high < 0:
        text, index = made(m, text.cells[::-1], text.is_bytes), linear([(-1, index)], -1)
    elif index.low < 0:
        index = word_of(from_start(m, text, key))
    cells = packed(m, text)
    at = word_of(codes.within(m, index, 0, len(cells) - 1, message))
    m.fail_if(literal_of(m.choose(at, [boolean(cell.there) for cell in cells])) ^ 1, message)
    return _item(m, m.choose(at, [cell.code for cell in cells]), text.is_bytes)


def from_start(m: Machine, string: Value, position: Value) -> Value:
    """A negative position counts from the end."""
    word = word_of(position)
    if word.low >= 0:
        return integer(word)
    wrapped = integers.binary(m, "+", position, length(m, string))
    return m.select(m.maths.less(word, integers.ZERO), wrapped, integer(word))


def section(m: Machine, string: Value, bounds: Sequence[Value]) -> Value:
    """`string[start:stop:step]`, where the start and the stop may depend on the unknowns."""
    start, stop, step = map(known, bounds)
    for bound in (start, stop, step):
        if bound is not None and type(bound) not in NUMBERS:
            raise m.fault(f"a bound of a slice must be an integer, not {describe(bound)}")
    step = 1 if step is None else step
    if not isinstance(step, int):
        raise m.error("the step of a slice must be known at compile time", "test each step with 'if'")
    if step == 0:
        raise m.fault("the step of a slice cannot be zero")
    cells, of_bytes = cells_of(m, string), is_bytes(string)
    if all(bound is None or isinstance(bound, int) for bound in (start, stop)):
        skips_a_prefix = step == 1 and (start or 0) >= 0 and is_fixed(cells[: start or 0])
        if is_fixed(cells) or (stop is None and (skips_a_prefix or (start is None and step == -1))):
            is_packed = step == 1 and type(string) is Text and string.is_packed
            return made(m, cells[start:stop:step], of_bytes, is_packed=is_packed)
    if step < 0:  # the same places, counted from the other end
        start, stop = (None if b is None else integers.total(m, [-1, -1], [b, 1]) for b in (start, stop))
        return section(m, made(m, cells[::-1], of_bytes), (start, stop, -step))
    first = word_of(0 if start is None else from_start(m, string, start))
    end = word_of(len(cells) if stop is None else from_start(m, string, stop))
    phase: Value = 0
    if step > 1:
        clamped = m.select(m.maths.less(first, integers.ZERO), 0, integer(first))
        phase = integers.binary(m, "%", clamped, step)
    kept = []
    for i, cell in enumerate(packed(m, string)):
        m.spend(40)
        inside = [m.maths.less(constant(i), first) ^ 1, m.maths.less(constant(i), end)]
        kept += gated(m, m.graph.all_([*inside, codes.same(m, phase, i % step)]), [cell])
    return made(m, kept, of_bytes, is_packed=first.is_constant)


def bits(m: Machine, text: Text) -> list[int]:
    """Bits that differ wherever the strings do."""
    found = []
    for there, code, _ in packed(m, text):
        found += [there] * (there != TRUE)
        found += [m.graph.and_(there, bit) for bit in m.maths.bits(word_of(code))]
    return found
