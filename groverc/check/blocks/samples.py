"""Random simulation of a growing net. It only ever suggests what to prove."""

from __future__ import annotations

import random

from groverc.check.symbolic.net import AND2, Net


class Samples:
    """Bit s of a literal's samples is its value on input s. Nets with equal inputs get the same ones."""

    def __init__(self, net: Net, count: int = 256) -> None:
        generator = random.Random(0)
        self._net, self.count = net, count
        self.ones = (1 << count) - 1
        self._values = [0, *(generator.getrandbits(count) for _ in net.inputs)]

    def of(self, literal: int) -> int:
        values, ones = self._values, self.ones
        if literal >> 1 >= len(values):
            for kind, a, b in self._net.nodes[len(values) : (literal >> 1) + 1]:
                x = values[a >> 1] ^ ones if a & 1 else values[a >> 1]
                y = values[b >> 1] ^ ones if b & 1 else values[b >> 1]
                values.append(x & y if kind == AND2 else x ^ y)
        return values[literal >> 1] ^ ones if literal & 1 else values[literal >> 1]

    def positive(self, samples: int) -> int:
        """The same for a value and its negation."""
        return samples ^ self.ones if samples & 1 else samples

    def is_balanced(self, literal: int, share: int) -> bool:
        """Whether it is true on one input in `share` at least, and false on as many."""
        true = self.of(literal).bit_count()
        return min(true, self.count - true) * share >= self.count
