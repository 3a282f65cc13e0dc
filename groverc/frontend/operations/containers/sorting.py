"""`sorted`, as a stable sorting network."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key, partial

from groverc.frontend.machine import Machine
from groverc.frontend.operations.comparisons import constant_key, ordered, possible, truth
from groverc.frontend.operations.filtered import are_certain
from groverc.frontend.operations.sequences import collect, entries
from groverc.frontend.scalars import integer, word_of
from groverc.frontend.values import NOTHING, Bag, Choice, Entry, Value
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word, as_extreme


def _neighbours(count: int) -> Iterator[tuple[int, int]]:
    """Odd-even transposition. It swaps only neighbours, so ties keep their order."""
    return ((i, i + 1) for turn in range(count) for i in range(turn % 2, count - 1, 2))


def _merge_exchange(count: int) -> Iterator[tuple[int, int]]:
    """Batcher's network, which is smaller but may reorder ties."""
    run = 1
    while run < count:
        gap = run
        while gap:
            for start in range(gap % run, count - gap, 2 * gap):
                for i in range(start, min(start + gap, count - gap)):
                    if i // (2 * run) == (i + gap) // (2 * run):
                        yield i, i + gap
            gap //= 2
        run *= 2


def _sorted_integers(m: Machine, values: list[Value]) -> list[Value]:
    words = [word_of(value) for value in values]
    for i, j in _merge_exchange(len(words)):
        a, b = words[i], words[j]
        m.spend(40)
        swap = m.maths.less(b, a)
        low, high = word_of(m.select(swap, b, a)), word_of(m.select(swap, a, b))
        if swap > TRUE:
            low, high = as_extreme(low, False, a, b), as_extreme(high, True, a, b)
        words[i], words[j] = low, high
    return [integer(word) for word in words]


def _sorted_plainly(m: Machine, values: list[Value]) -> list[Value] | None:
    """Integers, or texts by their ranks: equal ones cannot be told apart. None for anything else."""
    if all(type(value) in (int, Word) for value in values):
        return _sorted_integers(m, values)
    options = [option for value in values for option in possible(value)]
    m.spend(len(options))
    if m.text_columns or any(type(option) is not str for option in options):
        return None
    texts = sorted(set(options))
    rank = {text: i for i, text in enumerate(texts)}.__getitem__
    ranks = [m.across(value, rank) if type(value) is Choice else rank(value) for value in values]
    return [m.choose(word_of(each), texts) for each in _sorted_integers(m, ranks)]


def sorted_entries(m: Machine, found: list[Entry], key: Value, reverse: Value) -> list[Entry]:
    if (backwards := truth(m, reverse)) > TRUE:
        raise m.error("'reverse' must be known at compile time", "sort in each arm of an 'if'")
    symbol = ">" if backwards else "<"
    rows = [
        (there, x if key is None else m.under(there, partial(m.call, key, [x], {})), x) for there, x in found
    ]
    rows = [row for row in rows if row[1] is not NOTHING]
    if any(type(option) is Bag and option.is_set for _, rank, _ in rows for option in possible(rank)):
        raise m.error("sets have no order to sort by", "give a key, such as 'key=sorted' or 'key=len'")
    if all(constant_key(m, rank) is not NOTHING for _, rank, _ in rows) and (
        are_certain(found) or {type(rank) for _, rank, _ in rows} in ({int}, {str})
    ):
        m.spend(4 * len(rows) * len(rows).bit_length())

        def order(a: Value, b: Value) -> int:
            return -ordered(m, symbol, a[1], b[1])

        rows.sort(key=cmp_to_key(order))
        return [(there, x) for there, _, x in rows]
    if key is None and are_certain(found) and (plain := _sorted_plainly(m, [x for _, x in found])):
        return [(TRUE, x) for x in (plain[::-1] if backwards else plain)]
    for i, j in _neighbours(len(rows)):
        m.spend(10)
        (has_a, rank_a, a), (has_b, rank_b, b) = rows[i], rows[j]
        before = m.under(m.graph.and_(has_a, has_b), partial(ordered, m, symbol, rank_b, rank_a))
        # Absent elements go to the end.
        swap = m.graph.and_(has_b, m.graph.or_(has_a ^ 1, FALSE if before is NOTHING else before))
        first, second = m.select(swap, b, a), m.select(swap, a, b)
        rows[i] = m.graph.or_(has_a, has_b), first if key is None else m.select(swap, rank_b, rank_a), first
        rows[j] = (
            m.graph.and_(has_a, has_b),
            second if key is None else m.select(swap, rank_a, rank_b),
            second,
        )
    return [(there, x) for there, _, x in rows]


def sorted_list(m: Machine, values: Value, /, *, key: Value = None, reverse: Value = False) -> Value:
    found = list(entries(m, values))
    result = collect(m, sorted_entries(m, found, key, reverse))
    if key is None and are_certain(found) and any(type(x) in (Word, Choice) for _, x in found):
        m.sortings[id(result)] = result, tuple(result), [x for _, x in found], bool(truth(m, reverse))
    return result
