"""Finds GF(2^8) in a table that is its inversion, up to affine maps on both sides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import xor

BYTES = range(256)
ORDER = 255


class ByteField:
    """A multiplication of bytes, with XOR for the addition."""

    def __init__(self, powers: Sequence[int]) -> None:
        self.powers = powers
        """Those of a generator. Every 17th is in the subfield GF(16), and every 85th in GF(4)."""
        self._logs = {element: log for log, element in enumerate(powers)}

    def times(self, x: int, y: int) -> int:
        return x and y and self.powers[(self._logs[x] + self._logs[y]) % ORDER]

    def power(self, x: int, exponent: int) -> int:
        return x and self.powers[self._logs[x] * exponent % ORDER]

    def trace(self, x: int, bits: int, down_to: int) -> int:
        """The linear map from the subfield of so many bits, which holds x, onto a smaller one."""
        return reduce(xor, (self.power(x, 1 << i) for i in range(0, bits, down_to)))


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


def find_field(entries: Sequence[int]) -> ByteField | None:
    """The field in which the entries, with 0 at address 0, are a linear map of 1/x, if they are that.

    Hua's identity, x²/y = x + 1/(1/x + 1/(x + y)), holds through the linear map, and gives each power of
    an element from the two before it. Other tables can pass too, so the caller checks what it builds.
    """
    address = {entry: x for x, entry in enumerate(entries)}
    if len(address) < len(BYTES):
        return None
    for generator in BYTES[2:]:
        powers = [1, generator]
        while len(powers) < ORDER and powers[-1] > 1:
            y, x = powers[-2:]
            powers.append(x ^ address[entries[x] ^ entries[x ^ y]])
        if len(set(powers) - {0}) == ORDER:
            return ByteField(powers)
    return None
