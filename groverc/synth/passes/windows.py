"""Conditions on the same few qubits, rebuilt together from their joint truth table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container
from functools import reduce
from operator import and_

from groverc import truth
from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import conjuncts, truth_tables
from groverc.synth.constructions.decompose import build_tree, decompose, quadratic, tree_price
from groverc.synth.cost_model import and_price, logic_price, step_price
from groverc.synth.network import Network
from groverc.synth.passes.propagate import propagate
from groverc.synth.style import Style

_SHARED = frozenset([-1])
_NEIGHBOURS = 40
"""How many of the conditions on one qubit are looked at, which keeps the work linear."""
Support = frozenset[int]


def supports(graph: Graph, nodes: list[int], limit: int) -> dict[int, Support | None]:
    """The input nodes that each node depends on, or None if there are more than `limit`."""
    found: dict[int, Support | None] = {0: frozenset()}
    for node in nodes:
        support: Support | None = frozenset([node] if graph.kinds[node] is Kind.INPUT else [])
        for literal in graph.fanins[node]:
            below = found[literal >> 1]
            if below is None or support is None or len(support := support | below) > limit:
                support = None
                break
        found[node] = support
    return found


def rebuild_windows(network: Network, required: list[int], style: Style) -> tuple[Network, list[int]]:
    """Conditions with the same AND, and cheaper where a window shows how."""
    windows = _Windows(network, required, style)
    for support in list(windows.groups):
        if windows.is_compound(support):
            windows.rebuild([support], support)
    for support in list(windows.groups):
        if support in windows.groups and windows.is_compound(support):
            windows.merge_around(support)
    for support in list(windows.groups):
        if support in windows.groups and windows.is_compound(support):
            windows.absorb_into(support)
    if not windows.changed:
        return network, required
    # Conditions keep their order, and merged ones go last.
    groups, ordered = windows.groups, []
    for literal, support in windows.first_support.items():
        ordered += [literal] if support is _SHARED else groups.pop(support, [])
    rebuilt = conjuncts(network, ordered + [literal for group in groups.values() for literal in group])
    return (network, required) if rebuilt == required else propagate(network, rebuilt, style)


class _Windows:
    """The conditions by the inputs that they read. Each change leaves the AND of them all as it was."""

    def __init__(self, network: Network, required: list[int], style: Style) -> None:
        self.network, self.style = network, style
        nodes = network.cone(required)
        inputs = sum(network.kinds[node] is Kind.INPUT for node in nodes)
        self.limit = truth.variable_limit(inputs)
        support_of = supports(network, nodes, self.limit)
        self.first_support = {literal: support_of[literal >> 1] or _SHARED for literal in required}
        self.groups: dict[Support, list[int]] = {}
        for literal, support in self.first_support.items():
            self.groups.setdefault(support, []).append(literal)
        self.private: dict[Support, list[int]] = {support: [] for support in (*self.groups, _SHARED)}
        """The logic that would go if a group were replaced."""
        self.groups.pop(_SHARED, None)
        self.changed = False
        self.absorbed: dict[Support, list[int]] = {}
        """Conditions that another now implies."""
        owner = {literal >> 1: support for literal, support in self.first_support.items()}
        for node in reversed(nodes):
            if network.kinds[node] is not Kind.INPUT:
                self.private[owner[node]].append(node)
            for literal in network.fanins[node]:
                if owner.setdefault(literal >> 1, owner[node]) != owner[node]:
                    owner[literal >> 1] = _SHARED
        self.touching: dict[int, list[Support]] = {}
        for support in self.groups:
            for node in support:
                self.touching.setdefault(node, []).append(support)

    def is_compound(self, support: Support) -> bool:
        """One AND, such as a clause, cannot get cheaper."""
        return len(self.private[support]) > 1

    def _near(self, window: Support, among: Container[Support]) -> list[Support]:
        found = (support for node in sorted(window) for support in self.touching[node][:_NEIGHBOURS])
        return [support for support in dict.fromkeys(found) if support in among]

    def _literals(self, members: list[Support]) -> list[int]:
        return [literal for support in members for literal in self.groups[support]]

    def _cost(self, members: list[Support]) -> int:
        nodes = [node for support in members for node in self.private[support]]
        joining = and_price(self.style.gates) * (len(self._literals(members)) - 1)
        return logic_price(self.network, nodes, self.style.gates) + joining

    def _tables(self, literals: list[int], window: Support) -> list[int] | None:
        network = self.network
        network.line = network.lines[literals[0] >> 1]
        return truth_tables(network, literals, sorted(window))

    def _replace(self, members: list[Support], window: Support, better: int) -> None:
        self.changed = True
        for support in members:
            del self.groups[support]
        self.groups.setdefault(window, []).append(better)
        self.private[window] = [
            x for x in self.network.cone([better]) if self.network.kinds[x] is not Kind.INPUT
        ]

    def merge_around(self, window: Support) -> None:
        """Grow the window while it stays a clique of conditions, as `distinct` makes."""
        members = [window]
        while True:
            near = [
                s
                for s in self._near(window, self.groups)
                if self.is_compound(s) and len(s | window) <= self.limit
            ]
            beyond = Counter(support - window for support in near if not support <= window)
            extra, links = beyond.most_common(1)[0] if beyond else (window, 0)
            if links * len(extra) < len(window):
                break
            window |= extra
            members = [support for support in near if support <= window]
        if len(members) > 2:
            self.rebuild(members, window)

    def rebuild(self, members: list[Support], window: Support) -> None:
        group, count, style = self._literals(members), len(window), self.style
        # Where another condition on these qubits fails, the value of these does not matter.
        given = self._literals(
            [s for s in self._near(window, self.groups) if s <= window and s not in members]
        )
        if not (tables := self._tables(group + given, window)):
            return
        holds, matters = (
            reduce(and_, tables[: len(group)]),
            reduce(and_, tables[len(group) :], truth.ones(count)),
        )
        tree = decompose(holds & matters, ~holds & matters, count, 3 if count <= 6 else 1)
        leaves, before, as_tree = (
            [2 * node for node in sorted(window)],
            self._cost(members),
            tree_price(tree, count, style.gates),
        )
        # Here other logic is uncomputed at once and so costs double; a single step has nothing to uncompute.
        to_beat = min(before, as_tree) * (1 + style.single_steps)
        as_step = step_price(holds, count, style.gates) if count <= 6 and to_beat > 2 * count else None
        if as_step is not None and as_step < to_beat:
            self._replace(members, window, self.network.table(leaves, holds))
        elif as_tree < before:
            self._replace(members, window, build_tree(self.network, tree, leaves))

    def absorb_into(self, window: Support) -> None:
        """Take in the conditions on fewer of the window's qubits, such as domains, where that is cheaper."""
        members, count = [window, *(s for s in self._near(window, self.groups) if s < window)], len(window)
        if len(members) == 1 or count > 6:
            return
        implied = [x for s in self._near(window, self.absorbed) if s < window for x in self.absorbed[s]]
        if not (tables := self._tables(self._literals(members) + implied, window)):
            return
        holds = reduce(and_, tables)
        tree = quadratic(holds, count) or decompose(holds, holds ^ truth.ones(count), count, 1)
        if tree_price(tree, count, self.style.gates) < self._cost(members):
            self.absorbed |= {support: self.groups[support] for support in members[1:]}
            self._replace(
                members, window, build_tree(self.network, tree, [2 * node for node in sorted(window)])
            )
