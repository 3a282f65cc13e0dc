"""Restate the obligations in a net where the circuit's values are the problem's own nodes.

The problem is read first, and the circuit is then copied in order. The products that end a block turn out to
be XORs of the block's outputs. So the next block starts from the problem's nodes again, no question grows
with the rounds, and only the comparison at the end is left.
"""

from __future__ import annotations

from contextlib import suppress

from groverc.check.blocks.adders import Adders
from groverc.check.blocks.conditions import Doubt
from groverc.check.blocks.reader import NODES_PER_CHECK, BlockReader
from groverc.check.blocks.samples import Samples
from groverc.check.blocks.windows import Walk, window
from groverc.check.claims.claim import Obligations
from groverc.check.sat.prover import Prover, RefutedError
from groverc.check.sat.solver import Deadline, Solver
from groverc.check.symbolic.net import AND2, XOR2, Net

_DEPTHS = (0, 16, 128)
_REPAIR_CONFLICTS, _END_CONFLICTS = 2000, 5000
_MOST_FAILED_REPAIRS = 8
_RARE = 32


class Matching:
    def __init__(self, obligations: Obligations, deadline: Deadline) -> None:
        old, claim = obligations.net, obligations.claim
        faults = [fault for group in obligations.faults.values() for fault in group]
        cone = old.cone([*faults, *(actual for actual, _ in obligations.pairs)])
        nodes = sorted({*cone, *range(len(old.inputs) + 1, obligations.traced)})
        self._net = net = Net(len(old.inputs))
        self._deadline, self._samples = deadline, Samples(net)
        adders = Adders(old, nodes, net, self._samples)
        reader = BlockReader(net, claim.problem.graph, claim.results, adders, deadline)
        enabled = 1 if claim.control is None else net.inputs[-1]
        expected = [net.and_(enabled, literal) for literal in reader.read(claim.results)]
        self._frames, self._problem = reader.frames, range(len(net.nodes))
        self._by_samples = {self._signature(x): x for x in reversed(reader.values.values())}
        self._tried: set[int] = set()
        self._failed_repairs = 0
        new = self._copy(old, nodes)
        computed = net.cone(literal for literal in new if literal >> 1 in self._problem)
        self._shared = {*computed, *range(len(net.inputs) + 1)}
        """The problem's nodes that the circuit has too."""
        self.obligations = obligations._replace(
            net=net,
            faults={
                statement: sorted({new[x >> 1] ^ x & 1 for x in group} - {0})
                for statement, group in obligations.faults.items()
            },
            pairs=[(new[x >> 1] ^ x & 1, y) for (x, _), y in zip(obligations.pairs, expected, strict=False)],
        )
        """These hold exactly if the given ones do."""
        self.is_mostly_shared = 2 * len(self._shared) > len(net.cone(expected)) + 2 * len(net.inputs)
        self._differs_at_the_end = False

    def _signature(self, literal: int) -> int:
        return self._samples.positive(self._samples.of(literal))

    def _copy(self, old: Net, nodes: list[int]) -> list[int]:
        """The new literal of each old node."""
        net = self._net
        new = [0, *net.inputs] + [0] * len(old.nodes)
        origins: dict[int, int] = {}
        """Where in `nodes` each product of the new net was first made."""
        position = 0
        while position < len(nodes):
            if not position % NODES_PER_CHECK:
                self._deadline.check()
            kind, a, b = old.nodes[nodes[position]]
            a, b = new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1
            size = len(net.nodes)
            literal = new[nodes[position]] = self._frames.and_(a, b) if kind == AND2 else net.xor(a, b)
            if kind == AND2 and len(net.nodes) > size:
                origins[size] = position
            position += 1
            if literal >> 1 >= size and (product := self._repair(literal)):
                position = origins.get(product, position)
        return new

    def _repair(self, literal: int) -> int:
        """Where no frame saw that a value is the problem's, ask SAT. Return the product that is rewritten."""
        net, samples = self._net, self._samples
        twin = self._by_samples.get(self._signature(literal))
        if twin is None or self._failed_repairs == _MOST_FAILED_REPAIRS:
            return 0
        # Values that are seldom true all look alike, and so do their XORs with another.
        kind, a, b = net.nodes[literal >> 1]
        if not all(samples.is_balanced(x, _RARE) for x in ((a, b) if kind == XOR2 else (literal,))):
            return 0
        zero = net.xor(literal, twin) ^ (samples.of(literal) != samples.of(twin))
        walk = Walk(net, [zero])
        while (node := walk.next()) not in self._problem and net.nodes[node][0] == XOR2:
            walk.open(node)
        if node in self._problem or zero in self._tried:
            return 0
        self._tried.add(zero)
        if not self._is_zero(zero):
            self._failed_repairs += 1
            return 0
        self._frames.rewrite(*net.nodes[node][1:], zero)
        return node

    def _is_zero(self, literal: int) -> bool:
        for depth in (0, 4, *_DEPTHS[1:]):
            found = window(self._net, [literal], self._problem, depth)
            if found is None:
                break
            with Solver(found[0], self._deadline) as solver:
                answer = solver.can_hold(found[1], _REPAIR_CONFLICTS)
            if not answer:
                return answer is False
        return False

    def is_proved(self) -> bool:
        """Whether windows on what the two sides do not share show that each pair is equal."""
        roots = [literal for pair in self.obligations.pairs if pair[0] != pair[1] for literal in pair]
        for depth in _DEPTHS:
            found = window(self._net, roots, self._shared, depth)
            if found is None:
                break
            small, sides = found
            with suppress(RefutedError):
                prover = Prover(small, self._deadline, _END_CONFLICTS)
                return prover.are_equal(list(zip(sides[::2], sides[1::2], strict=True)))
            self._differs_at_the_end = depth > 0
        return False

    def finding(self, doubt: Doubt) -> str | None:
        """After `is_proved` has failed: the evidence that the circuit is wrong, if there is any."""
        if doubt.foreign:
            return f"none of the {doubt.conditions} conditions that the circuit tests is one of the problem's"
        if self._differs_at_the_end:
            return "the circuit and the problem differ in their last steps, for some values of those before"
        return None
