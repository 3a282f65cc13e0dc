"""GF(2^8), and how to find it in a table that is its inversion up to affine maps.

A nonzero element goes by its logarithm: it is g^log, where g is a root of `MODULUS`. A Boolean function
that is 0 at the field's zero is an integer, with its value at g^log in bit `log`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from itertools import accumulate
from operator import xor

from groverc import truth

BITS, ORDER = 8, 255
BYTES = range(256)
MODULUS = 0b1_0001_1101
"""Any primitive polynomial would serve: all fields of one size are the same up to a linear map."""


@cache
def _traces(bits: int) -> list[int]:
    """By logarithm, the trace of each element of the subfield of so many bits."""
    powers = list(accumulate(range(ORDER - 1), lambda x, _: min(2 * x, 2 * x ^ MODULUS), initial=1))
    return [reduce(xor, (powers[(log << i) % ORDER] for i in range(bits))) for log in range(ORDER)]


@cache
def trace_bit(log: int, exponent: int = 1, bits: int = BITS) -> int:
    """The function Tr(g^log x^exponent): one bit of a power of x that lies in a subfield of so many bits."""
    traces = _traces(bits)
    return sum(traces[(log + exponent * x) % ORDER] << x for x in range(ORDER))


def in_a_basis(functions: Iterable[int]) -> tuple[list[int], list[int]]:
    """The functions that are no XOR of earlier ones, and every function as a mask of those."""
    basis: list[int] = []
    masks: list[int] = []
    rows: list[tuple[int, int]] = []
    for function in functions:
        rest, mask = function, 0
        for row, row_mask in rows:
            if rest ^ row < rest:
                rest, mask = rest ^ row, mask ^ row_mask
        if rest:
            rows.append((rest, mask | 1 << len(basis)))
            mask = 1 << len(basis)
            basis.append(function)
        masks.append(mask)
    return basis, masks


def find_zero(entries: Sequence[int]) -> int | None:
    """The address that stands for the field's zero.

    An inversion's differences along one direction come in pairs, but for one set of four, which holds it.
    """
    candidates = set(BYTES)
    # A set of four holds three directions at most, so these cannot all have the same set.
    for direction in (1, 2, 4):
        differences = [entries[x] ^ entries[x ^ direction] for x in BYTES]
        counts = Counter(differences)
        candidates = {x for x in candidates if counts[differences[x]] == 4}
    return candidates.pop() if len(candidates) == 1 else None


def find_powers(entries: Sequence[int]) -> list[int] | None:
    """The address of each power of g, if the entries, with 0 at address 0, are 1/x between linear maps.

    Hua's identity, x²/y = x + 1/(1/x + 1/(x + y)), holds through the linear maps, and gives each power of
    an element from the two before it. Other tables can pass too, so the caller checks what it builds.
    """
    address = {entry: x for x, entry in enumerate(entries)}
    if len(address) < len(BYTES):
        return None
    for guess in BYTES[2:]:
        powers = [1, guess]
        while len(powers) < ORDER and powers[-1] > 1:
            y, x = powers[-2:]
            powers.append(x ^ address[entries[x] ^ entries[x ^ y]])
            if len(powers) == BITS + 1 and reduce(xor, (powers[i] for i in truth.set_bits(MODULUS))):
                break
        if len(set(powers) - {0}) == ORDER:
            return powers
    return None
