"""A tape with wires to spare, which it hands out so that steps need not wait for each other."""

from __future__ import annotations

from collections import defaultdict

from groverc.circuit.schedule import layers_of
from groverc.synth.allocate.wires import Tape


class TimedTape(Tape):
    def __init__(self, reserved: int, width: int) -> None:
        super().__init__(max(reserved, width), prefer_clean=False)
        self.clean = list(range(reserved, width))
        self._idle: dict[int, int] = defaultdict(int)
        self._timed = 0

    def idle_from(self, wire: int) -> int:
        """The layer in which the steps so far are done with a wire."""
        idle = self._idle
        for step in self.steps[self._timed :]:
            wires = [step.target, *(literal >> 1 for operand in step.operands for literal in operand)]
            idle.update(dict.fromkeys(wires, max(idle[x] for x in wires) + layers_of(step)))
        self._timed = len(self.steps)
        return idle[wire]

    def take(self) -> int:
        """The free wire that has been idle longest."""
        if not self.free:
            return super().take()
        wire = min(self.conditional + self.clean, key=self.idle_from)
        if wire in self.conditional:
            self.conditional.remove(wire)
        else:
            self.clean.remove(wire)
            self.untouched.add(wire)
        return wire
