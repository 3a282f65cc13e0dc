"""Turn a qubit by an angle that depends on the others, with few controls, when few codes can occur."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, reduce
from operator import or_

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, joined
from groverc.circuit.netlist import Cube
from groverc.search.starts.preparation.turns import cube_of, from_zero, ry, turn_if
from groverc.truth import set_bits


@cache
def turn_price(controls: int) -> int:
    """The CX of `turn_if`."""
    return turn_if(tuple(range(0, 2 * controls, 2)), controls, 0, 1).cx


def within(cubes: Iterable[Cube], most_cx: int) -> list[Cube] | None:
    """The cubes, unless turning a qubit under each of them takes more CX than that."""
    kept = []
    for cube in cubes:
        most_cx -= turn_price(len(cube))
        if most_cx < 0:
            return None
        kept.append(cube)
    return kept


class _Codes:
    """The codes that can occur. A set of them is a number, with a bit for each."""

    def __init__(self, codes: Sequence[int]) -> None:
        self.codes = codes
        self.all = (1 << len(codes)) - 1
        varying = reduce(or_, (code ^ codes[0] for code in codes))
        width = max(codes).bit_length()
        digits = "".join(format(code, f"0{width}b") for code in reversed(codes))
        self.having = {qubit: int(digits[width - 1 - qubit :: width], 2) for qubit in set_bits(varying)}

    def covering(self, chosen: int) -> Iterator[Cube]:
        left = chosen
        while left:
            code = self.codes[left.bit_length() - 1]
            agreeing = {q: having if code >> q & 1 else ~having for q, having in self.having.items()}
            mask, inside = 0, self.all
            while wrong := inside & ~left:
                # The literal that keeps the fewest wrong codes for each right one.
                right = inside & left
                _, qubit = min(
                    (((wrong & same).bit_count() + 0.5) / (right & same).bit_count(), qubit)
                    for qubit, same in agreeing.items()
                    if wrong & ~same
                )
                mask, inside = mask | 1 << qubit, inside & agreeing[qubit]
            yield cube_of(code, mask)
            left ^= inside


def covering(codes: Collection[int], others: Collection[int]) -> Iterator[Cube]:
    """Short cubes, of which exactly one is true for each of the codes, and none for the others."""
    return _Codes([*sorted(codes), *others]).covering((1 << len(codes)) - 1)


def steer(target: int, angles: Mapping[int, float]) -> Piece:
    """Take a target at 0 to the angle given for each code of the other qubits. No other code occurs."""
    groups = Counter[float]()
    for i, angle in enumerate(angles.values()):
        groups[angle] |= 1 << i
    usual = max(groups, key=lambda angle: groups[angle].bit_count())
    codes = _Codes(list(angles))
    turns = [(cube, angle) for angle in groups if angle != usual for cube in codes.covering(groups[angle])]
    selects = _deciding(angles, sorted({literal >> 1 for cube, _ in turns for literal in cube}))
    if sum(turn_price(len(cube)) for cube, _ in turns) < 1 << len(selects):
        corrections = (turn_if(cube, target, usual, angle) for cube, angle in turns)
        return joined([Piece(from_zero(target, usual)), *corrections])
    table = [usual] * (1 << len(selects))
    for code, angle in angles.items():
        table[sum((code >> qubit & 1) << i for i, qubit in enumerate(selects))] = angle
    return Piece(_multiplexed(target, selects, table))


def _deciding(angles: Mapping[int, float], qubits: Sequence[int]) -> list[int]:
    """A few of the qubits whose values decide the angle: those left after dropping the others in turn."""
    found = []
    for order in (qubits, qubits[::-1]):
        mask = sum(1 << qubit for qubit in qubits)
        for qubit in order:
            fewer, seen = mask ^ 1 << qubit, dict[int, float]()
            if all(seen.setdefault(code & fewer, angle) == angle for code, angle in angles.items()):
                mask = fewer
        found.append(list(set_bits(mask)))
    return min(found, key=len)


def _multiplexed(target: int, selects: Sequence[int], table: Sequence[float]) -> list[Gate]:
    """From 0 to the table's angle in 2^n - 1 CX: a rotation at each parity of the selects, in Gray order."""
    # The walk ends at the last select alone. Where that is 1, the target has been flipped once more.
    half = len(table) // 2
    spectrum = [*table[:half], *(angle - math.pi for angle in table[half:])]
    for _ in selects:
        pairs = list(zip(spectrum[::2], spectrum[1::2], strict=True))
        spectrum = [(a + b) / 2 for a, b in pairs] + [(a - b) / 2 for a, b in pairs]
    gates = ry(target, spectrum[half])
    for step in range(1, len(table)):
        gates.append(Gate("cx", (selects[(step & -step).bit_length() - 1], target)))
        gates += ry(target, spectrum[step ^ step >> 1 ^ half])
    return gates
