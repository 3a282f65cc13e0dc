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
from groverc.check.blocks.repairs import Repairs
from groverc.check.blocks.samples import Samples
from groverc.check.blocks.windows import window
from groverc.check.claims.claim import Obligations
from groverc.check.sat.prover import Prover, RefutedError
from groverc.check.sat.solver import Deadline
from groverc.check.symbolic.net import AND2, Net

_DEPTHS = (0, 1, 4, 16, 64)
_DEEP = 16
_MOST_NODES = 30_000


class Matching:
    def __init__(self, obligations: Obligations, deadline: Deadline) -> None:
        old, claim = obligations.net, obligations.claim
        faults = [fault for group in obligations.faults.values() for fault in group]
        cone = old.cone([*faults, *(actual for actual, _ in obligations.pairs)])
        nodes = sorted({*cone, *range(len(old.inputs) + 1, obligations.traced)})
        self._net = net = Net(len(old.inputs))
        self._deadline, samples = deadline, Samples(net)
        adders = Adders(old, nodes, net, samples)
        reader = BlockReader(net, claim.problem.graph, claim.results, adders, deadline)
        enabled = 1 if claim.control is None else net.inputs[-1]
        expected = [net.and_(enabled, literal) for literal in reader.read(claim.results)]
        self._problem = range(len(net.nodes))
        new = self._copy(old, nodes, Repairs(reader, samples, deadline))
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

    def _copy(self, old: Net, nodes: list[int], repairs: Repairs) -> list[int]:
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
            literal = repairs.and_(a, b) if kind == AND2 else net.xor(a, b)
            if kind == AND2:
                origins.update(dict.fromkeys(range(size, len(net.nodes)), position))
            literal, rewritten = repairs.match(literal) if literal >> 1 >= size else (literal, 0)
            new[nodes[position]] = literal
            # All that was made from a rewritten product is made again.
            position = origins.get(rewritten, position + 1)
        return new

    def is_proved(self, doubt: Doubt | None) -> bool:
        """Whether windows on what the two sides do not share show that each pair is equal."""
        if not (self.is_mostly_shared or doubt):
            return False
        roots = [literal for pair in self.obligations.pairs if pair[0] != pair[1] for literal in pair]
        # Where little is shared, even a shallow window holds most of both sides.
        for depth in _DEPTHS if self.is_mostly_shared else _DEPTHS[:2]:
            found = window(self._net, roots, self._shared, depth, _MOST_NODES)
            if found is None:
                break
            small, sides = found
            with suppress(RefutedError):
                prover = Prover(small, self._deadline, is_hurried=True)
                return prover.are_equal(list(zip(sides[::2], sides[1::2], strict=True)))
            self._differs_at_the_end = depth >= _DEEP
        return False

    def finding(self, doubt: Doubt) -> str | None:
        """After `is_proved` has failed: the evidence that the circuit is wrong, if there is any."""
        if doubt.suspicion:
            return doubt.suspicion
        if self._differs_at_the_end:
            return "the circuit and the problem differ in their last steps, for some values of those before"
        return None
