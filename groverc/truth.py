"""Truth tables as integers: bit i is the value where variable j is bit j of i."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import or_

MAX_VARIABLES = 8


def variable_limit(qubits: int) -> int:
    """The most variables of a truth table that the compiler may make for a predicate on so many qubits.

    Every pass keeps to this, since a table of the whole predicate is the list of its solutions.
    """
    return min(MAX_VARIABLES, qubits - 1, max(qubits // 2, 4))


def ones(count: int) -> int:
    """The constant true, over `count` variables."""
    return (1 << (1 << count)) - 1


@cache
def variables(count: int) -> tuple[int, ...]:
    """The table of each of `count` variables."""
    if count == 0:
        return ()
    half = 1 << count - 1
    return (*(table | table << half for table in variables(count - 1)), ones(count - 1) << half)


def cofactors(bits: int, count: int, variable: int) -> tuple[int, int]:
    """The table with a variable fixed to 0 and to 1, still over `count` variables."""
    high = bits & variables(count)[variable]
    low = bits ^ high
    return low | low << (1 << variable), high | high >> (1 << variable)


def with_negated(bits: int, count: int, variable: int) -> int:
    """The table with one variable replaced by its negation."""
    high = bits & variables(count)[variable]
    return high >> (1 << variable) | (bits ^ high) << (1 << variable)


def set_bits(bits: int) -> Iterator[int]:
    digits = bin(bits)[:1:-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)


def union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def connected(masks: dict[int, int]) -> list[list[int]]:
    """The keys, grouped by the bits that their masks share."""
    components: list[int] = []
    for mask in dict.fromkeys(masks.values()):
        joined = mask | sum(other for other in components if other & mask)
        components = [*(other for other in components if not other & mask), joined]
    return [[key for key, mask in masks.items() if mask & component] for component in components]


def monomials(bits: int, count: int) -> int:
    """The algebraic normal form: bit m is set if the product of the variables in m is a term."""
    for j, table in enumerate(variables(count)):
        bits ^= bits << (1 << j) & table
    return bits


def add_up(terms: Iterable[tuple[int, int]]) -> list[int]:
    """The table of each bit of a sum, from the table and the positive weight of each term."""
    bits: list[int] = []
    for table, weight in terms:
        for position in set_bits(weight):
            carry, at = table, position
            while carry:
                bits += [0] * (at + 1 - len(bits))
                bits[at], carry, at = bits[at] ^ carry, bits[at] & carry, at + 1
    return bits


def compare(bits: Sequence[int], number: int, everything: int) -> tuple[int, int]:
    """Where the integer whose bits have these tables is above the number, and where it is equal to it."""
    above, equal = 0, 0 if number >> len(bits) else everything
    for position, table in reversed(list(enumerate(bits))):
        if number >> position & 1:
            equal &= table
        else:
            above, equal = above | equal & table, equal & ~table
    return above, equal


def entries(columns: Sequence[int], count: int) -> list[int]:
    """The integer on each row, from the table of each of its bits."""
    rows = [0] * (1 << count)
    for i, column in enumerate(columns):
        for row in set_bits(column):
            rows[row] |= 1 << i
    return rows


def columns(entries: Sequence[int], width: int) -> list[int]:
    """The table of each bit, from the integer on each row."""
    return [int("".join("01"[entry >> i & 1] for entry in reversed(entries)), 2) for i in range(width)]


def _without(bits: int, count: int, variable: int) -> int:
    """Drop a variable that the table does not depend on."""
    run = 1 << variable
    digits = format(bits, f"0{1 << count}b")
    return int("".join(digits[i : i + run] for i in range(0, len(digits), 2 * run)), 2)


def simplify(literals: Sequence[int], bits: int) -> tuple[list[int], int]:
    """The same function on distinct, positive, non-constant literals that it all depends on."""
    index = list(literals)
    are_plain = len({literal for literal in index if literal and not literal & 1}) == len(index)
    for j in () if are_plain else reversed(range(len(index))):
        count = len(index)
        low, high = cofactors(bits, count, j)
        if index[j] & 1:
            low, high, index[j] = high, low, index[j] ^ 1
        twin = next((i for i in range(j) if index[i] & ~1 == index[j]), None)
        if index[j] == 0:
            select = 0
        elif twin is None:
            select = variables(count)[j]
        else:
            select = variables(count)[twin] ^ (ones(count) if index[twin] & 1 else 0)
        bits = high & select | low & ~select
    for j in reversed(range(len(index))):
        low, high = cofactors(bits, len(index), j)
        if low == high:
            bits = _without(bits, len(index), j)
            del index[j]
    return index, bits
