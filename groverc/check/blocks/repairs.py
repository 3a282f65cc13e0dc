"""Where no frame shows that a value of the circuit is the problem's, but simulation suggests it, ask SAT.

That is needed in a cipher's first rounds, where constants make different carries equal.
"""

from __future__ import annotations

from itertools import product

from groverc.check.blocks.frames import product_key
from groverc.check.blocks.reader import BlockReader
from groverc.check.blocks.samples import Samples
from groverc.check.blocks.windows import Walk, window
from groverc.check.sat.solver import Deadline, Solver
from groverc.check.symbolic.linear import MOST_ROWS, Span
from groverc.check.symbolic.net import XOR2

_DEPTHS = (0, 4, 8, 12, 16, 24, 32, 64, 256)
_CONFLICTS = 1000
_MOST_NODES = 5000
_FAILURES = 4
"""How many questions may fail for each that succeeds."""
_RARE = 32
_TELLING_MISSES = 6


class Repairs:
    def __init__(self, reader: BlockReader, samples: Samples, deadline: Deadline) -> None:
        """Call it when the problem has been read, and nothing else."""
        self._net, self._frames = reader.net, reader.frames
        self._samples, self._deadline = samples, deadline
        self._problem = range(len(reader.net.nodes))
        self._values = {self._signature(x): x for x in reversed(reader.values.values())}
        self._carries = {self._key(a, b): (a, b) for a, b in reader.carries}
        self._zeros = Span()
        """The fingerprints of literals that were shown to be always 0."""
        self._failed: set[int] = set()
        self._rewritten: set[int] = set()

    def _signature(self, literal: int) -> int:
        return self._samples.positive(self._samples.of(literal))

    def _key(self, a: int, b: int) -> tuple[int, int]:
        return product_key(self._signature(a), self._signature(b))

    def _difference(self, literal: int, twin: int) -> int:
        """A literal that is 0 on all samples."""
        return self._net.xor(literal, twin) ^ (self._samples.of(literal) != self._samples.of(twin))

    def _is_zero(self, literal: int) -> bool:
        fingerprint = self._net.prints[literal]
        if not self._zeros.reduced(fingerprint)[0]:
            return True
        if literal in self._failed or len(self._failed) >= _FAILURES * (4 + len(self._zeros.rows)):
            return False
        for depth in _DEPTHS:
            found = window(self._net, [literal], self._problem, depth, _MOST_NODES)
            if found is None:
                break
            with Solver(found[0], self._deadline) as solver:
                answer = solver.can_hold(found[1], _CONFLICTS)
            if answer is None:
                break
            if not answer:
                if len(self._zeros.rows) < MOST_ROWS:
                    self._zeros.add(fingerprint)
                return True
        self._failed.add(literal)
        return False

    def and_(self, a: int, b: int) -> int:
        """`a & b`, on the problem's own operands if it is one of its carries."""
        net, samples = self._net, self._samples
        if not self._carries or self._frames.has_met(a, b):
            return self._frames.and_(a, b)
        if (key := self._key(a, b))[0] and key in self._carries:
            p, q = self._carries[key]
            twins = {self._signature(x): x for x in (p, q, net.xor(p, q))}
            zeros = [self._difference(x, twins[self._signature(x)]) for x in (a, b)]
            if all(map(self._is_zero, zeros)):
                return self._frames.and_(net.xor(a, zeros[0]), net.xor(b, zeros[1]))
        if not self._frames.holders(a, b):
            # Two carries often exclude each other.
            for x, y in product((a, a ^ 1), (b, b ^ 1)):
                first, second = samples.of(x), samples.of(y)
                is_telling = first.bit_count() * second.bit_count() >= _TELLING_MISSES * samples.count
                if is_telling and not first & second and self._is_zero(zero := net.and_(x, y)):
                    self._frames.rewrite(a, b, zero)
                    break
        return self._frames.and_(a, b)

    def match(self, literal: int) -> tuple[int, int]:
        """An equal literal, and the node of a product that was rewritten to make it so, or 0."""
        net = self._net
        twin = self._values.get(self._signature(literal))
        if twin is None:
            return literal, 0
        # Values that are seldom true all look alike, and so do their XORs with another.
        kind, a, b = net.nodes[literal >> 1]
        if not all(self._samples.is_balanced(x, _RARE) for x in ((a, b) if kind == XOR2 else (literal,))):
            return literal, 0
        zero = self._difference(literal, twin)
        if not self._is_zero(zero):
            return literal, 0
        walk = Walk(net, [zero])
        while (node := walk.next()) not in self._problem and net.nodes[node][0] == XOR2:
            walk.open(node)
        if node in self._problem or node in self._rewritten:
            return net.xor(literal, zero), 0
        self._rewritten.add(node)
        self._frames.rewrite(*net.nodes[node][1:], zero)
        return net.xor(literal, zero), node
