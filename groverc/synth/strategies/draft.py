"""A network, and its placements so far."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from groverc.circuit.lower import Lowering, Middle
from groverc.circuit.netlist import Sandwich
from groverc.logic.graph import Kind
from groverc.logic.structure import conjuncts
from groverc.synth.allocate import Cutter, Placement, Segments, clusters
from groverc.synth.allocate.in_place import NotInPlaceError
from groverc.synth.candidate import Candidate
from groverc.synth.cost_model import logic_price
from groverc.synth.network import Network
from groverc.synth.style import Style

ToNetlist = Callable[
    [Network, Sequence[int], Style, Middle, Placement, Segments], tuple[Sandwich, Callable[[], Cutter] | None]
]


@dataclass(frozen=True, eq=False)
class Draft:
    network: Network
    roots: Sequence[int]
    style: Style
    middle: Middle
    gate_set: str
    to_netlist: ToNetlist
    _placed: dict[tuple[Placement, Segments], tuple[Candidate, Callable[[], Cutter] | None]] = field(
        default_factory=dict
    )

    @cached_property
    def groups(self) -> int:
        """How many parts of the predicate can be computed and uncomputed on their own."""
        if len(self.roots) > 1:
            return 1
        return len(clusters(self.network, conjuncts(self.network, [self.roots[0] & ~1])))

    @cached_property
    def conditions(self) -> int:
        return len(conjuncts(self.network, [root & ~1 for root in self.roots]))

    @cached_property
    def price(self) -> int:
        return logic_price(self.network, self.network.cone(self.roots), self.style.gates)

    @cached_property
    def share_of_xors(self) -> float:
        """Of the nodes, with the inputs among them."""
        kinds = [self.network.kinds[node] for node in self.network.cone(self.roots)]
        return kinds.count(Kind.XOR) / max(len(kinds), 1)

    @cached_property
    def leaves_no_garbage(self) -> bool:
        """Whether no product reads another, so that each condition can be added up on its own wire."""
        kinds, fanins, linear = self.network.kinds, self.network.fanins, set[int]()
        for node in self.network.cone(conjuncts(self.network, [root & ~1 for root in self.roots])):
            reads_parities = all(literal >> 1 in linear for literal in fanins[node])
            if kinds[node] in (Kind.INPUT, Kind.XOR):
                linear.update([node] * reads_parities)
            elif not reads_parities:
                return False
        return True

    @cached_property
    def is_cube(self) -> bool:
        """Whether the logic is one AND of inputs, which every order places alike."""
        conditions = conjuncts(self.network, [root & ~1 for root in self.roots])
        return all(self.network.kinds[x >> 1] <= Kind.INPUT for x in conditions)

    @property
    def multiplies_parities(self) -> bool:
        kinds, roots = self.network.kinds, {root >> 1 for root in self.roots}
        ands = (
            node for node in self.network.cone(self.roots) if kinds[node] is Kind.AND and node not in roots
        )
        return any(sum(kinds[x >> 1] is Kind.XOR for x in self.network.fanins[node]) > 1 for node in ands)

    def place(self, strategy: str, placement: Placement, segments: Segments = ()) -> Candidate:
        """A netlist that two strategies come to is one candidate, named after the first."""
        key = placement, tuple(map(tuple, segments))
        if key not in self._placed:
            network, roots, middle = self.network, self.roots, self.middle
            netlist, cutter = self.to_netlist(network, roots, self.style, middle, placement, segments)
            lowering = Lowering(self.gate_set, placement.erases)
            same = (x for x, _ in self._placed.values() if (x.lowering, x.netlist) == (lowering, netlist))
            candidate = next(same, None) or Candidate(netlist, middle, lowering, strategy, (network, roots))
            self._placed[key] = candidate, None if segments else cutter
        return self._placed[key][0]

    def cutter(self, placement: Placement) -> Cutter:
        """For a placement that has been made."""
        make = self._placed[placement, ()][1]
        assert make is not None
        return make()


@dataclass(frozen=True)
class Attempt:
    """One strategy on one network."""

    strategy: str
    draft: Draft
    placement: Placement

    def but(self, **changes: Any) -> Attempt:
        return replace(self, placement=replace(self.placement, **changes))

    def place(self, segments: Segments = ()) -> Candidate:
        return self.draft.place(self.strategy, self.placement, segments)

    def try_in_place(self) -> Candidate | None:
        """For a network of blocks, whose allocator may give up."""
        try:
            return self.place()
        except NotInPlaceError:
            return None

    def cutter(self) -> Cutter:
        return self.draft.cutter(self.placement)
