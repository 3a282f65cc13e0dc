"""Guess the small blocks of a problem's graph, such as S-boxes. A bad guess only loses a proof."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from groverc.logic.graph import Graph, Kind

Cut = frozenset[int]
"""The nodes that a block reads."""
MOST_LEAVES = 10
_BITWISE_LEAVES = 6
_DEEP_LEAVES = 5
_DEEP_STEPS = 60
_NONLINEAR = (Kind.AND, Kind.MUX, Kind.TABLE)
_LOGIC = (Kind.XOR, *_NONLINEAR)


def _deep_cuts(graph: Graph, operands: Cut) -> Iterator[Cut]:
    """Open the latest leaf again and again. A few leaves under several levels of logic may be a block."""
    leaves, is_telling = set(operands), False
    for _ in range(_DEEP_STEPS):
        node = max(leaves)
        if graph.kinds[node] not in _LOGIC or len(leaves) > MOST_LEAVES:
            return
        fanins = {literal >> 1 for literal in graph.fanins[node]}
        is_telling = is_telling or graph.kinds[node] is not Kind.XOR or not leaves.isdisjoint(fanins)
        leaves.remove(node)
        leaves |= fanins
        if is_telling and len(leaves) <= _DEEP_LEAVES:
            yield frozenset(leaves)


def _by_leaf(cuts: Sequence[Cut]) -> dict[int, list[Cut]]:
    found = defaultdict(list)
    for cut in cuts:
        for leaf in cut:
            found[leaf].append(cut)
    return found


def _joined(cuts: Sequence[Cut]) -> Iterator[Cut]:
    """Each chain of overlapping cuts if it is small, and else those around each of its leaves."""
    around = _by_leaf(cuts)
    seen: set[int] = set()
    for start in around:
        if start in seen:
            continue
        seen.add(start)
        chain = [start]
        for leaf in chain:
            new = frozenset().union(*around[leaf]) - seen
            chain += new
            seen |= new
        if len(chain) <= _BITWISE_LEAVES:
            yield frozenset(chain)
        else:
            stars = (frozenset().union(*around[leaf]) for leaf in chain)
            yield from (star for star in stars if len(star) <= _BITWISE_LEAVES)


def block_cuts(graph: Graph, nodes: Sequence[int]) -> list[Cut]:
    """No cut is part of another."""
    gates = (graph.fanins[node] for node in nodes if graph.kinds[node] in _NONLINEAR)
    flat = list(dict.fromkeys(frozenset(x >> 1 for x in gate) for gate in gates if len(gate) <= MOST_LEAVES))
    deep = [cut for operands in flat for cut in _deep_cuts(graph, operands)]
    cuts = list(dict.fromkeys([*flat, *deep, *_joined(flat), *_joined(deep)]))
    around = _by_leaf(cuts)
    return [
        cut for cut in cuts if not any(cut < other for other in min(map(around.__getitem__, cut), key=len))
    ]


def interior(graph: Graph, cut: Cut, fanouts: Mapping[int, Sequence[int]], most: int) -> list[int]:
    """The logic that reads nothing but the cut, up to about `most` nodes."""
    inside, found = set(cut), list(cut)
    for node in found:
        for reader in fanouts.get(node, ()) if len(found) < most else ():
            if reader not in inside and all(x >> 1 in inside for x in graph.fanins[reader]):
                inside.add(reader)
                found.append(reader)
    return found[len(cut) :]


def logic_fanouts(graph: Graph, nodes: Sequence[int]) -> dict[int, list[int]]:
    fanouts = defaultdict(list)
    for node in nodes:
        if graph.kinds[node] in _LOGIC:
            for literal in graph.fanins[node]:
                fanouts[literal >> 1].append(node)
    return fanouts
