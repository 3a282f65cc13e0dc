"""Truth, equality, order and membership of any values. Each answers with a literal."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import zip_longest

from groverc.frontend.machine import Fault, Machine
from groverc.frontend.operations import filtered, integers, rows, texts
from groverc.frontend.operations.numeric import amounts, arithmetic
from groverc.frontend.operations.sequences import SEQUENCES, entries, size
from groverc.frontend.operations.strings import cells, matching
from groverc.frontend.reals import NOT_INTEGERS, REALS, Ratio
from groverc.frontend.scalars import BOOLS, NUMBERS, Bit, Either, boolean, integer, literal_of, word_of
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
    unfolded,
)
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, flatten, linear
from groverc.truth import variable_limit

_FEW_VALUES = 64
"""A range this short is taken as the list of its values."""
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def _across(m: Machine, choice: Choice, test: Callable[[Value], int]) -> int:
    return literal_of(m.across(choice, lambda option: boolean(test(option))))


def truth(m: Machine, value: Value) -> int:
    kind = type(value)
    if kind in BOOLS:
        return literal_of(value)
    if kind is Choice or (kind is str and m.text_columns):
        texts.check_truth(m, value)
    if kind is int or kind in SEQUENCES or value is None:
        return TRUE if value else FALSE
    if kind in NUMBERS:
        m.spend(30)
        return m.maths.nonzero(word_of(value))
    if kind in NOT_INTEGERS:
        return arithmetic.equal(m, value, 0) ^ 1
    if kind in (Bag, Dict, View, Text):
        return m.graph.any_(there for there, _ in entries(m, value))
    return _across(m, value, lambda option: truth(m, option)) if kind is Choice else TRUE


def every(m: Machine, tests: Iterable[int]) -> int:
    """The AND of literals that are worked out one by one, each only for the inputs that passed so far."""
    outer, passed = m.guard, []
    try:
        for literal in tests:
            if literal == FALSE:
                return FALSE
            if literal != TRUE:
                passed.append(literal)
                m.guard = Guard(m.guard, literal)
    except Fault as fault:
        if not passed:
            raise
        m.absorb(fault)
        return FALSE
    finally:
        m.guard = outer
    m.spend(4 * len(passed))
    return m.graph.all_(passed) if passed else TRUE


def compare(m: Machine, symbol: str, a: Value, b: Value) -> int:
    if symbol in ("==", "!="):
        return equal(m, a, b) ^ (symbol == "!=")
    if symbol in _ORDERS:
        return ordered(m, symbol, a, b)
    if symbol in ("is", "is not"):
        return _identical(m, a, b) ^ (symbol != "is")
    return contains(m, b, a) ^ (symbol != "in")


def _identical(m: Machine, a: Value, b: Value) -> int:
    if type(a) is Choice:
        return _across(m, a, lambda option: _identical(m, option, b))
    if type(b) is Choice:
        return _identical(m, b, a)
    if a is None or b is None or type(a) is type(b) is List:
        return int(a is b)
    if Either in (type(a), type(b)) or not (type(a) in BOOLS or type(b) in BOOLS):
        raise m.error("'is' compares only with None, or bools with each other", "write '==' or '!='")
    return equal(m, a, b) if type(a) in BOOLS and type(b) in BOOLS else FALSE


def constant_key(m: Machine, value: Value) -> Value:
    """Equal constants have equal keys. NOTHING for what depends on the unknowns."""
    kind = type(value)
    if kind in (int, bool, str, bytes, range) or value is None:
        return value
    if kind is Dict and not value.is_counter and not value.unknown_slots and filtered.are_certain(value.keys):
        pairs = [constant_key(m, pair) for _, pair in entries(m, View(value, "items"))]
        return NOTHING if any(pair is NOTHING for pair in pairs) else (Row, frozenset(x for _, x in pairs))
    if kind is float or (kind is Ratio and value.constant is not None):
        return value if kind is float else value.constant
    if kind not in (tuple, List, Row):
        return NOTHING
    m.spend(4 + 2 * len(value.cells if kind is Row else value))
    keys = [constant_key(m, part) for part in (value.cells.values() if kind is Row else value)]
    if any(key is NOTHING for key in keys):
        return NOTHING
    return (kind, frozenset(zip(value.cells, keys, strict=True)) if kind is Row else tuple(keys))


def possible(value: Value) -> list[Value]:
    """Whatever a value may be, with choices opened."""
    return [each for each in unfolded(value) if type(each) is not Choice]


def numbered(m: Machine, value: Value, numbers: dict[Hashable, int]) -> Word | None:
    """A number for each constant that a value may be, equal for equal ones. None if one is no constant."""

    def number(option: Value) -> Value:
        key = constant_key(m, option)
        return None if key is NOTHING else numbers.setdefault(key, len(numbers))

    if type(value) is not Choice:
        result = number(value)
    elif any(type(option) is Choice for option in value.options):
        result = m.across(value, number)
    else:
        m.spend(3 * len(value.options))
        codes = [number(option) for option in value.options]
        if None in codes:
            return None
        result = value.index if codes == list(range(len(codes))) else m.choose(value.index, codes)
    return word_of(result) if type(result) in NUMBERS else None


def equal(m: Machine, a: Value, b: Value) -> int:
    kind, other = type(a), type(b)
    if kind in NUMBERS and other in NUMBERS:
        if isinstance(a, int) and isinstance(b, int):
            return int(a == b)
        if kind in BOOLS and other in BOOLS:
            m.spend(6)
            return m.graph.xor(literal_of(a), literal_of(b)) ^ 1
        return _on_words(m, m.maths.equal, a, b)
    if a is b:
        return TRUE
    if kind in REALS and other in REALS:
        return arithmetic.equal(m, a, b)
    if m.cells and amounts.equal_by_meaning(m, a, b):
        if numbers_in_cells := amounts.as_numbers(m, a, b):
            return equal(m, *numbers_in_cells)
        if Choice not in (kind, other):
            return int(a == b or amounts.are_alike(m, a, b))
        choice, rest = (a, b) if kind is Choice else (b, a)
        return _across(m, choice, lambda option: equal(m, option, rest))
    if other is Choice and kind is not Choice:
        return equal(m, b, a)
    if m.text_columns and kind in (str, Choice) and other in (str, Choice):
        texts.check_spelling(m, possible(a), possible(b))
    if kind is Text or other is Text:
        a = cells.merged(m, a)
        if type(a) is not Choice:
            return matching.equal(m, a, b)
    if kind is Choice:
        numbers: dict[Hashable, int] = {}
        if (first := numbered(m, a, numbers)) and (second := numbered(m, b, numbers)):
            return _on_words(m, m.maths.equal, first, second)
        return _across(m, a, lambda option: equal(m, b, option))
    if Dict in (kind, other):
        both = {kind, other} <= {Dict, Row}
        return _equal_dicts(m, a, b) if both else FALSE
    if View in (kind, other):
        a, b = as_set(m, a), as_set(m, b)
        return equal(m, a, b) if type(a) is type(b) is Bag else FALSE
    if Bag in (kind, other):
        return _equal_bags(m, a, b) if kind is Bag else _equal_bags(m, b, a)
    if kind is not other:
        return FALSE
    if kind is Row:
        names = list(a.cells)
        same = a.cells.keys() == b.cells.keys()
        return equal(m, tuple(a.cells.values()), tuple(b.cells[name] for name in names)) if same else FALSE
    if kind in (tuple, List):
        if len(a) != len(b):
            return FALSE
        m.spend(4 + 2 * len(a))
        return m.graph.all_([equal(m, x, y) for x, y in zip(a, b, strict=True)])
    m.spend(len(a) // 256 if kind in (str, bytes) else 0)
    return int(a == b)


def _on_words(m: Machine, test: Callable[[Word, Word], int], a: Value, b: Value) -> int:
    x, y = word_of(a), word_of(b)
    m.spend(40)
    return test(x, y)


def _equal_bags(m: Machine, bag: Bag, other: Value) -> int:
    if bag.is_set:
        both = type(other) is Bag and other.is_set
        return m.graph.and_(_subset(m, bag, other), _subset(m, other, bag)) if both else FALSE
    if type(other) is List and not other:
        return truth(m, bag) ^ 1
    if type(other) is not List and not filtered.is_filtered(other):
        return FALSE
    first, second = (filtered.packed(m, list(entries(m, each))) for each in (bag, other))
    agreements = []
    for (has_x, x), (has_y, y) in zip_longest(first, second, fillvalue=(FALSE, NOTHING)):
        same = FALSE if FALSE in (has_x, has_y) else m.graph.and_(has_y, equal(m, x, y))
        agreements.append(m.graph.mux(has_x, same, has_y ^ 1))
    return m.graph.all_(agreements)


def _equal_dicts(m: Machine, a: Value, b: Value) -> int:
    def items(d: Value) -> Bag:
        if type(d) is Row:
            return Bag([(TRUE, pair) for pair in d.cells.items()], is_set=True)
        found = list(entries(m, View(d, "items")))
        if type(a) is type(b) and a.is_counter and b.is_counter:  # a count of 0 is as good as none
            found = [(m.graph.and_(there, truth(m, pair[1])), pair) for there, pair in found]
        return Bag(found, is_set=True)

    return _equal_bags(m, items(a), items(b))


def as_set(m: Machine, value: Value) -> Value:
    """The keys or the items of a dictionary as the set that they stand for; anything else as it is."""
    is_like_set = type(value) is View and value.part != "values"
    return Bag(list(entries(m, value)), is_set=True, born=m.guard) if is_like_set else value


def _subset(m: Machine, a: Bag, b: Bag) -> int:
    return m.graph.all_([m.graph.or_(there ^ 1, contains(m, b, value)) for there, value in a.entries])


def ordered(m: Machine, symbol: str, a: Value, b: Value) -> int:
    if m.cells:
        a, b = amounts.as_numbers(m, a, b) or amounts.beside_text(m, a, b) or (a, b)
    kind, other = type(a), type(b)
    if (isinstance(a, int) and isinstance(b, int)) or kind is other is str:
        m.spend(len(a) // 256 if kind is str else 0)
        if kind is str and m.text_columns:
            texts.check_order(m, str(a), str(b))
        return int(_ORDERS[symbol](a, b))
    if kind in NUMBERS and other in NUMBERS:
        a, b = (a, b) if symbol in ("<", ">=") else (b, a)
        return _on_words(m, m.maths.less, a, b) ^ (len(symbol) == 2)
    if kind in REALS and other in REALS:
        a, b = (a, b) if symbol in ("<", ">=") else (b, a)
        return arithmetic.less(m, a, b) ^ (len(symbol) == 2)
    if kind is Choice:
        return _across(m, a, lambda option: ordered(m, symbol, option, b))
    if other is Choice:
        return _across(m, b, lambda option: ordered(m, symbol, a, option))
    if matching.are_alike(a, b):
        a, b = (a, b) if symbol in ("<", ">=") else (b, a)
        return matching.less(m, a, b) ^ (len(symbol) == 2)
    if kind is other and kind in (tuple, List):
        return _lexicographic(m, symbol, a, b)
    if kind is other is Bag and a.is_set and b.is_set:
        a, b = (a, b) if symbol[0] == "<" else (b, a)
        return m.graph.and_(_subset(m, a, b), TRUE if len(symbol) == 2 else _subset(m, b, a) ^ 1)
    if filtered.is_filtered(a):
        return ordered(m, symbol, filtered.by_length(m, a.entries), b)
    if filtered.is_filtered(b):
        return ordered(m, symbol, a, filtered.by_length(m, b.entries))
    if any(type(x) is View and x.part != "values" for x in (a, b)):
        return ordered(m, symbol, as_set(m, a), as_set(m, b))
    if kind is other is Dict and a.is_counter and b.is_counter:
        raise m.error(f"'{symbol}' cannot compare counters", "for 'a <= b', write 'not a - b'")
    raise m.fault(f"'{symbol}' cannot compare {describe(a)} with {describe(b)}")


def _lexicographic(m: Machine, symbol: str, a: Sequence[Value], b: Sequence[Value]) -> int:
    """The first pair that differs decides."""
    decisions = []
    tied = TRUE
    for x, y in zip(a, b, strict=False):
        m.spend(6)
        differ = equal(m, x, y) ^ 1
        verdict = m.under(m.graph.and_(tied, differ), lambda: boolean(ordered(m, symbol, x, y)))  # noqa: B023
        decisions.append((differ, verdict))
        if (tied := m.graph.and_(tied, differ ^ 1)) == FALSE:
            break
    result = _ORDERS[symbol](len(a), len(b))
    for differ, verdict in reversed(decisions):
        result = m.select(differ, verdict, result)
    return literal_of(result)


def contains(m: Machine, container: Value, value: Value) -> int:
    kind = type(container)
    if kind is Choice:
        return _across(m, container, lambda option: contains(m, option, value))
    if type(value) is Choice and kind is not Stream:
        return _across(m, value, lambda option: contains(m, container, option))
    if kind is Text or kind is bytes or (kind is str and type(value) is Text):
        return matching.contains(m, container, value)
    if kind is str:
        if type(value) is not str:
            raise m.fault(f"only a string can be in a string, not {describe(value)}")
        m.spend(len(container) // 64)
        return int(value in container)
    if kind is range:
        value = amounts.as_number(m, value)
        if type(value) in NOT_INTEGERS - {float}:
            inside = _in_range(m, arithmetic.floor(m, value), container)
            return m.graph.and_(arithmetic.is_whole(m, value), inside)
        return _in_range(m, value, container) if type(value) in NUMBERS else FALSE
    if kind is Stream:
        found = entries(m, container)
        return every(m, (m.graph.and_(there, _found_as(m, value, x)) ^ 1 for there, x in found)) ^ 1
    if kind in NUMBERS:
        raise m.fault(f"'in' needs a collection on its right, not {describe(container)}")
    if kind is Dict:
        check_hashable(m, value)
        if not container.unknown_slots and (key := constant_key(m, value)) is not NOTHING:
            return m.graph.any_(container.keys[slot][0] for slot in container.slots.get(key, ()))
    constants, hits = set(), []
    for there, candidate in entries(m, container):
        if there == TRUE and isinstance(candidate, int) and type(value) in (Word, Bit):
            constants.add(int(candidate))
        else:
            hits.append(m.graph.and_(there, _found_as(m, value, candidate)))
    return m.graph.any_([*hits, _among(m, word_of(value), constants)] if constants else hits)


def _found_as(m: Machine, value: Value, element: Value) -> int:
    """As `equal`, but a tuple also finds a row by its cells, and an edge in either order."""
    if type(value) is tuple and type(element) is Choice and any(map(rows.is_record, element.options)):
        return _across(m, element, lambda option: _found_as(m, value, option))
    if type(value) is not tuple or not (id(element) in m.edges or rows.is_record(element)):
        return equal(m, value, element)
    spellings = rows.spellings(m, element, value)
    if all(type(part) is int for part in value):
        m.spend(4)
        return int(value in spellings)
    return m.graph.any_([equal(m, value, spelling) for spelling in spellings])


def _between(m: Machine, word: Word, low: int, high: int) -> int:
    if low == high:
        return equal(m, word, low)
    return m.graph.and_(ordered(m, ">=", word, low), ordered(m, "<=", word, high))


def _in_range(m: Machine, value: Value, span: range) -> int:
    if isinstance(value, int) or not span:
        return int(bool(span) and int(value) in span)
    word, step = word_of(value), abs(span.step)
    is_small = (word.high - word.low).bit_length() <= variable_limit(len(m.graph.inputs))
    if step.bit_count() > 1 and (is_small or size(span) <= _FEW_VALUES):
        candidates = range(word.low, word.high + 1) if is_small else span
        m.spend(size(candidates))
        return _among(m, word, {number for number in candidates if number in span})
    inside = _between(m, word, min(span[0], span[-1]), max(span[0], span[-1]))
    return m.graph.and_(inside, equal(m, integers.binary(m, "%", integer(word), step), span[0] % step))


def _among(m: Machine, word: Word, numbers: set[int]) -> int:
    runs: list[list[int]] = []
    for number in sorted(number for number in numbers if word.low <= number <= word.high):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    base = max(flatten(word, m.spend)[0], word.low) if word.bits is None or word.low < 0 else 0
    if len(runs) > 1 and word.high - base < max(64, 16 * len(runs)):
        table = [number in numbers for number in range(base, word.high + 1)]
        return literal_of(m.choose(linear([(1, word)], -base) if base else word, table))
    if len(runs) > 1:
        # A run of two is cheaper as two matches than as two comparisons.
        runs = [
            part
            for low, high in runs
            for part in ([[low, low], [high, high]] if high == low + 1 else [[low, high]])
        ]
    return m.graph.any_([_between(m, word, low, high) for low, high in runs])


def check_hashable(m: Machine, value: Value) -> None:
    kind = type(value)
    if kind is tuple:
        m.spend(len(value))
        for part in value:
            check_hashable(m, part)
    elif kind is Choice and any(type(option) is not str for option in value.options):
        m.across(value, lambda option: check_hashable(m, option))
    elif kind in (List, Dict) or (kind is Bag and not value.is_frozen):
        raise m.fault(f"{describe(value)} cannot be a key or be in a set", "use a tuple")


def all_different(m: Machine, found: Sequence[Entry]) -> int:
    keys = [constant_key(m, x) if there == TRUE else NOTHING for there, x in found]
    if all(key is not NOTHING for key in keys):
        return int(len(set(keys)) == len(keys))
    m.graph.reserve(len(found) ** 2 // 2)
    m.spend(len(found) ** 2)
    clashes = [
        m.graph.all_([first, second, equal(m, x, y)])
        for i, (first, x) in enumerate(found)
        for second, y in found[i + 1 :]
    ]
    return m.graph.any_(clashes) ^ 1


def make_set(m: Machine, found: Iterable[Entry]) -> Bag:
    """Each element is there unless an earlier one equals it."""
    constants: dict[Hashable, Value] = {}
    others: list[Entry] = []
    given = list(found)
    for there, value in given:
        m.spend(4)
        if type(value) in (List, Dict) or (type(value) is Bag and not value.is_frozen):
            raise m.fault(f"a set cannot hold {describe(value)}", "use a tuple")
        key = constant_key(m, value) if there == TRUE else NOTHING
        if key is NOTHING:
            others.append((there, value))
        else:
            constants.setdefault(key, value)
    if len(others) <= _FEW_VALUES and all(there == TRUE and type(x) is Word for there, x in given):
        # The order of the nodes shapes the circuit, so `len(set(q)) == len(q)` makes them as `distinct` does.
        all_different(m, given)
    values = list(constants.values())
    if all(isinstance(value, int) for value in values):
        values = list(set(values))  # Python's own order
    kept: list[Entry] = [(TRUE, value) for value in values]
    for there, value in others:
        there = m.graph.and_(there, contains(m, Bag(kept, is_set=True), value) ^ 1)
        if there != FALSE:
            kept.append((there, value))
    made = Bag(kept, is_set=True, born=m.guard)
    if others and filtered.are_certain(given):
        made.made_from = [value for _, value in given]
    return made
