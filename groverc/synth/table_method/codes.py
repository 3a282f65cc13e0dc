"""Choose the codes of a table's rows and columns so that few rotations load them and mark them.

Each rotation is a non-zero entry of a Walsh spectrum. A spectrum is held as one integer with 16 bits for each
entry, so that the spectrum of a sum of functions is one addition.
"""

from __future__ import annotations

import math
import random
import sys
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from groverc import truth

_LANE, _ZERO = 16, 1 << 15
_WORK = 1 << 23
"""In entries of the mark's spectrum that are computed."""
_MOVES_PER_ENTRY = 100
_LIKELY_SHARE = 0.95
_FIRST_TEMPERATURE = 0.012
"""As a share of the first cost."""


@dataclass(frozen=True)
class Side:
    """Some of the inputs. The values of theirs that leave the same table for the others are one *class*."""

    wires: range
    classes: tuple[int, ...]
    """Of each value."""
    kept: tuple[int, ...]
    """The positions of the bits that the mark reads as they are."""
    code_bits: int
    """The ancillas that tell apart the classes whose kept bits are the same."""

    def kept_value(self, value: int) -> int:
        return sum((value >> position & 1) << i for i, position in enumerate(self.kept))

    @property
    def read_bits(self) -> int:
        return len(self.kept) + self.code_bits


@cache
def _characters(bits: int, stride: int = 1) -> list[int]:
    """The spectrum of each single value, with its entries `stride` lanes apart."""
    if not bits:
        return [1]
    half, shift = _characters(bits - 1, stride), _LANE * stride << bits - 1
    return [x + (x << shift) for x in half] + [x - (x << shift) for x in half]


def _rotations(spectrum: int, bits: int) -> int:
    lanes = (spectrum + _ZERO * _all_lanes(bits)).to_bytes(2 << bits, sys.byteorder)
    return (1 << bits) - array("H", lanes).count(_ZERO)


@cache
def _all_lanes(bits: int) -> int:
    return ((1 << (_LANE << bits)) - 1) // ((1 << _LANE) - 1)


class Slot(NamedTuple):
    """What one code stands for."""

    kind: int
    """The class."""
    values: Sequence[int] = ()
    """The side's values that get this code. If it is unused, the mark may treat it as any class."""
    spectrum: int = 0


class Coding:
    """A slot for each value that the mark can read from a side: the code, and above it the kept bits."""

    def __init__(self, side: Side) -> None:
        self.side = side
        members: list[dict[int, list[int]]] = [{} for _ in range(1 << len(side.kept))]
        for value, kind in enumerate(side.classes):
            members[side.kept_value(value)].setdefault(kind, []).append(value)
        characters = _characters(len(side.wires))
        self.slots: list[Slot] = []
        for classes in members:
            used = [
                Slot(kind, values, sum(characters[x] for x in values)) for kind, values in classes.items()
            ]
            self.slots += used + [Slot(used[0].kind)] * ((1 << side.code_bits) - len(used))

    def _with_bit(self, bit: int) -> list[Slot]:
        return [slot for code, slot in enumerate(self.slots) if code >> bit & 1]

    def tables(self) -> list[int]:
        """Of each bit of the code."""
        bits = range(self.side.code_bits)
        return [sum(1 << value for slot in self._with_bit(bit) for value in slot.values) for bit in bits]

    def layers(self) -> float:
        """The rotations for each wire that load the codes."""
        wires, bits = len(self.side.wires), self.side.code_bits
        spectra = (sum([slot.spectrum for slot in self._with_bit(bit)]) for bit in range(bits))
        return sum(_rotations(spectrum, wires) for spectrum in spectra) / (wires + bits)

    def change(self, generator: random.Random) -> None:
        """Swap two codes, or let an unused one stand for another class."""
        first = generator.randrange(len(self.slots))
        second = first ^ generator.randrange(1, 1 << self.side.code_bits)
        if not self.slots[first].values and generator.getrandbits(1):
            self.slots[first] = Slot(generator.choice(self.slots).kind)
        else:
            self.slots[first], self.slots[second] = self.slots[second], self.slots[first]


def _mark_layers(low: Coding, high: Coding, marked: Sequence[set[int]]) -> float:
    """`marked` has, for each class of the low side, the high side's classes with which it is a solution."""
    low_bits, high_bits = low.side.read_bits, high.side.read_bits
    of_class = [0] * len(high.side.classes)
    for slot, character in zip(low.slots, _characters(low_bits), strict=True):
        for other in marked[slot.kind]:
            of_class[other] += character
    spread = _characters(high_bits, 1 << low_bits)
    spectrum = sum(
        of_class[slot.kind] * character for slot, character in zip(high.slots, spread, strict=True)
    )
    return _rotations(spectrum, low_bits + high_bits) / max(low_bits + high_bits, 1)


def _both_loads(loads: Sequence[float]) -> float:
    """The sides are loaded at the same time, and twice. The quicker counts a little, to guide the search."""
    return 0.4 * min(loads) + 1.6 * max(loads)


def choose_codes(low: Side, high: Side, table: int) -> tuple[Sequence[Coding], float]:
    """By simulated annealing. Also the rotations that each wire then takes, on average."""
    codings = Coding(low), Coding(high)
    marked: list[set[int]] = [set() for _ in set(low.classes)]
    for value in truth.set_bits(table):
        marked[low.classes[value % len(low.classes)]].add(high.classes[value // len(low.classes)])
    free = [i for i, coding in enumerate(codings) if coding.side.code_bits]
    entries = 1 << low.read_bits + high.read_bits
    moves = min(_MOVES_PER_ENTRY * entries, _WORK // entries) if free else 0
    generator = random.Random(0)
    loads, mark = [coding.layers() for coding in codings], _mark_layers(*codings, marked)
    first_temperature = _FIRST_TEMPERATURE * (_both_loads(loads) + mark)
    for move in range(moves):
        i = generator.choice(free)
        temperature = first_temperature * (1 - move / moves)
        allowed = _both_loads(loads) + mark - temperature * math.log(1 - generator.random())
        before, new_loads = codings[i].slots[:], loads[:]
        codings[i].change(generator)
        new_loads[i] = codings[i].layers()
        room = allowed - _both_loads(new_loads)
        # The mark takes the longest to price, and one move seldom makes it much cheaper.
        if room >= _LIKELY_SHARE * mark and (new_mark := _mark_layers(*codings, marked)) <= room:
            loads, mark = new_loads, new_mark
        else:
            codings[i].slots = before
    return codings, 2 * max(loads) + mark
