"""The low bits of a sum, as rows that are added in place with no carry wires."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import accumulate, pairwise, zip_longest

from groverc import truth
from groverc.circuit.netlist import TOFFOLI, Routine
from groverc.logic.graph import FALSE, TRUE
from groverc.synth.allocate import Macro, Stage, Tape
from groverc.synth.constructions.carry_save import signed_digits, tidy
from groverc.synth.constructions.parts import Offer, Part, Sum
from groverc.synth.network import Network
from groverc.synth.style import Style


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if isinstance(part, Sum) and style.in_place and part.is_word:
        yield partial(_build, part)


def _build(part: Sum, network: Network, operands: Sequence[int]) -> list[int]:
    offset, terms = tidy(zip(operands, part.weights, strict=True))
    less, recoded = signed_digits(terms)
    width = max(position for _, position in part.questions) + 1
    columns: list[list[int]] = [[] for _ in range(width)]
    for literal, weight in [*sorted(recoded), (TRUE, offset + less)]:
        for i in truth.set_bits(weight % (1 << width)):
            columns[i].append(literal)
    # Below the first column with two bits in it, nothing is added.
    start = next((i for i, column in enumerate(columns) if len(column) > 1), width)
    bits = [column[0] if column else FALSE for column in columns[:start]]
    if start < width:
        adder = RowAdder(tuple(map(len, columns[start:])))
        bits += network.macro(adder, [literal for column in columns[start:] for literal in column])
    return [bits[position] for _, position in part.questions]


@dataclass(frozen=True)
class RowAdder(Macro):
    """Its operands are the bits of each column in turn. In each, any one of them may take the sum."""

    heights: tuple[int, ...]

    @property
    def outputs(self) -> int:
        return len(self.heights)

    @cached_property
    def replaceable(self) -> list[range]:
        return [range(*ends) for ends in pairwise(accumulate(self.heights, initial=0))]

    def evaluate(self, operands: Sequence[int]) -> int:
        total = sum(operands[at] << i for i, column in enumerate(self.replaceable) for at in column)
        return total % (1 << self.outputs)

    def in_place(self, replaced: Sequence[int | None]) -> list[Stage]:
        rest = [
            [at for at in column if at != taken]
            for column, taken in zip(self.replaceable, replaced, strict=True)
        ]
        stages = []
        for row in zip_longest(*rest):
            start = next(i for i, at in enumerate(row) if at is not None)
            stages.append(Stage(_ripple(self.outputs - start), range(start, self.outputs), row[start:]))
        return stages


@cache
def _ripple(width: int) -> Routine:
    """`b += a` modulo 2**width, in 2 * width - 3 Toffolis (after Takahashi, Tani and Kunihiro)."""
    tape = Tape(2 * width, prefer_clean=True)
    b, a, top = range(width), range(width, 2 * width), width - 1
    # Wire i of a takes the carry into column i, but the last carry goes straight onto the sum.
    carry = [*a[:top], b[top]]
    for i in range(1, top):
        tape.copy([a[i]], b[i])
    for i in range(top - 1, 0, -1):
        tape.copy([a[i]], carry[i + 1])
    for i in range(top):
        tape.emit(carry[i + 1], TOFFOLI, ((2 * a[i],), (2 * b[i],)))
    for i in range(top - 1, 0, -1):
        tape.copy([a[i]], b[i])
        tape.emit(a[i], TOFFOLI, ((2 * a[i - 1],), (2 * b[i - 1],)))
    for i in range(1, top - 1):
        tape.copy([a[i]], a[i + 1])
    for i in range(width):
        tape.copy([a[i]], b[i])
    return Routine(tuple(tape.steps), 2 * width, 0, tuple(2 * wire for wire in b))
