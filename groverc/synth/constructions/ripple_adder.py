"""Addition in place, with no carry wires (Takahashi, Tani and Kunihiro's construction)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from groverc.circuit.netlist import TOFFOLI
from groverc.logic.graph import FALSE
from groverc.synth.allocate import Macro, Tape, Value, Wires
from groverc.synth.network import Network


def add_in_place(network: Network, row: Sequence[int], addend: Sequence[int]) -> list[int]:
    """`row + addend` modulo 2**len(row), to be written over one of the two."""
    start = next((i for i, bit in enumerate(addend) if bit != FALSE), len(row))
    return [*row[:start], *network.macro(RippleAdder(len(row) - start), [*row[start:], *addend[start:]])]


@dataclass(frozen=True)
class RippleAdder(Macro):
    """Its operands are one row and then the other."""

    outputs: int

    @property
    def ands(self) -> int:
        return 4 * self.outputs

    def evaluate(self, operands: Sequence[int]) -> int:
        return sum(bit << i % self.outputs for i, bit in enumerate(operands)) % (1 << self.outputs)

    def place(self, wires: Wires, operands: list[Value], last_read: Sequence[bool]) -> list[Value]:
        row, addend = operands[: self.outputs], operands[self.outputs :]
        for i in range(self.outputs):
            if last_read[self.outputs + i] and not last_read[i]:
                row[i], addend[i] = addend[i], row[i]
        _add(wires, row, addend)
        return row


def _add(wires: Wires, row: list[Value], addend: list[Value]) -> None:
    """`row += addend`. Bits of the row that are still needed elsewhere are copied first."""
    tape = wires.tape
    settled: set[int] = set()
    for value in addend + row:
        if value.wires - settled:
            wires.gather(value, settled)
            settled |= value.wires
    for value in row:
        if len(value.wires) != 1 or wires.private_wire(value) is None:
            fresh = tape.take()
            tape.copy(value.wires, fresh)
            wires.toggle(value, value.wires | {fresh})
        tape.negate(min(value.wires), value.negated)
        value.negated = 0
    targets = [min(value.wires) for value in row]
    # Loading the addend is undone afterwards. The ripple is not: it restores the addend by itself.
    with tape.undone():
        sources: list[int] = []
        for value in addend:
            sources.append(min(value.wires) if len(value.wires) == 1 else -1)
            if sources[-1] in (-1, *sources[:-1]):
                sources[-1] = tape.take()
                tape.copy(value.wires, sources[-1])
        for value, source in zip(addend, sources, strict=True):
            tape.negate(source, value.negated)
        loaded = len(tape.steps)
    unload = tape.steps[loaded:]
    del tape.steps[loaded:]
    _ripple(tape, sources, targets)
    tape.steps += unload
    for value in addend:
        wires.drop(value)


def _ripple(tape: Tape, a: list[int], b: list[int]) -> None:
    top = len(a) - 1
    for i in range(1, top + 1):
        tape.copy([a[i]], b[i])
    for i in range(top - 1, 0, -1):
        tape.copy([a[i]], a[i + 1])
    for i in range(top):
        tape.emit(a[i + 1], TOFFOLI, ((2 * a[i],), (2 * b[i],)))
    for i in range(top, 0, -1):
        tape.copy([a[i]], b[i])
        tape.emit(a[i], TOFFOLI, ((2 * a[i - 1],), (2 * b[i - 1],)))
    for i in range(1, top):
        tape.copy([a[i]], a[i + 1])
    for i in range(top + 1):
        tape.copy([a[i]], b[i])
