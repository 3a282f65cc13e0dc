"""What the strategies may ask about the logic, and the networks that are made to answer them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import or_
from typing import Any

from groverc.circuit.lower import Middle
from groverc.logic.graph import Graph, Kind
from groverc.synth.network import Network
from groverc.synth.strategies.draft import Draft, ToNetlist
from groverc.synth.style import Style

_MANY_PRODUCTS, _FEW_ADDERS, _FEW_TERMS = 16, 200, 200
_CLOSE_ENOUGH = 1.07
Version = tuple[Graph, Sequence[int]]


def _live_logic(network: Network, roots: Sequence[int]) -> list[Any]:
    """Equal for networks that differ only in nodes that the roots do not need."""
    new = {0: 0, 1: 1}
    logic: list[Any] = []
    for node in network.cone(roots):
        new[2 * node], new[2 * node + 1] = len(new), len(new) + 1
        logic.append((network.kinds[node], network.data[node], *map(new.__getitem__, network.fanins[node])))
    return [*logic, *map(new.__getitem__, roots)]


@dataclass(eq=False)
class Drafts:
    """The networks of one oracle. Styles that lead to the same logic share a draft, and its placements."""

    given: Version
    """The graph before any pass, and its roots."""
    style: Style
    middle: Middle
    simplify: Callable[[Style], list[Version]]
    to_network: Callable[[Graph, Sequence[int], Style], tuple[Network, list[int]]]
    to_netlist: ToNetlist
    _by_style: dict[tuple[Style, int], Draft] = field(default_factory=dict)
    _by_logic: dict[Any, Draft] = field(default_factory=dict)

    @cached_property
    def versions(self) -> list[Version]:
        return self.simplify(self.style)

    @cached_property
    def sums(self) -> list[tuple[Sequence[int], int]]:
        """The weights of each, and how many of its terms are products."""
        graph, roots = self.versions[0]
        nodes = [node for node in graph.cone(roots) if graph.kinds[node] is Kind.SUM]
        return [(graph.data[x], sum(graph.kinds[y >> 1] is Kind.AND for y in graph.fanins[x])) for x in nodes]

    @cached_property
    def has_weights(self) -> bool:
        return any(weight.bit_count() > 2 for weights, _ in self.sums for weight in weights)

    def draft(self, style: Style, version: int = 0) -> Draft:
        if (style, version) not in self._by_style:
            versions = self.simplify(style) if style.in_place else self.versions
            network, roots = self.to_network(*versions[version], style)
            placing = style.gates, style.sums == "counter", style.in_place
            logic = (*placing, *_live_logic(network, roots))
            draft = Draft(network, roots, style, self.middle, self.style.gates, self.to_netlist)
            self._by_style[style, version] = self._by_logic.setdefault(logic, draft)
        return self._by_style[style, version]

    def promising(self, style: Style) -> list[Draft]:
        """Those whose logic is about the cheapest."""
        styles = [style]
        if self.has_weights:
            styles.append(replace(style, sums="signed-digit"))
        if sum(products for _, products in self.sums) >= _MANY_PRODUCTS:
            styles.append(replace(style, xor_products=True))
        drafts = dict.fromkeys(self.draft(each, i) for i in range(len(self.versions)) for each in styles)
        if len(drafts) == 1:
            return list(drafts)
        least = min(draft.price for draft in drafts)
        return [draft for draft in drafts if draft.price <= _CLOSE_ENOUGH * least]


@dataclass(frozen=True)
class Survey:
    drafts: Drafts
    size: int
    """Of the network, in nodes."""
    erases: bool
    """Whether ANDs are to be undone by measuring, which leaves only Toffolis for steps."""

    @property
    def gates(self) -> str:
        return "toffoli" if self.erases else self.drafts.style.gates

    @property
    def has_sums(self) -> bool:
        """With carries."""
        return any(sum(weights) != reduce(or_, weights) for weights, _ in self.drafts.sums)

    @property
    def has_weights(self) -> bool:
        return self.drafts.has_weights

    @property
    def compares_long_sums(self) -> bool:
        """Whether much of the logic is the adders of sums that are compared, which overwrite nothing."""
        graph, roots = self.drafts.given
        tests = [node for node in graph.cone(roots) if graph.kinds[node] in (Kind.EQUAL, Kind.AT_LEAST)]
        sums = [graph.data[node] for node in {graph.fanins[test][0] >> 1 for test in tests}]
        adders = sum(sum(map(int.bit_count, weights)) - sum(weights).bit_length() for weights in sums)
        return adders > max(_FEW_ADDERS, graph.size // 8)

    @property
    def sums_many_products(self) -> bool:
        """Whether much of the logic XORs up products of the inputs, which have to outlive them all."""
        graph, roots = self.drafts.given
        factors, products, terms = {x >> 1 for x in graph.inputs}, set(), 0
        for node in graph.cone(roots):
            if graph.kinds[node] is Kind.AND and all(x >> 1 in factors for x in graph.fanins[node]):
                factors.add(node)
                products.add(node)
            elif graph.kinds[node] is Kind.XOR:
                terms += sum(x >> 1 in products for x in graph.fanins[node])
        return terms > max(_FEW_TERMS, graph.size // 4)

    @cached_property
    def promising(self) -> list[Draft]:
        return self.drafts.promising(self.drafts.style)

    @property
    def is_cube(self) -> bool:
        first, *others = self.promising
        return not others and first.is_cube

    @property
    def multiplies_parities(self) -> bool:
        return min(self.promising, key=lambda draft: draft.price).multiplies_parities
