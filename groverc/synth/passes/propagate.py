"""Let the logic that reads a condition take it as true: only the accepting branch matters."""

from __future__ import annotations

from groverc.logic.graph import FALSE, Kind
from groverc.logic.structure import conjuncts, fanouts
from groverc.synth.network import Network
from groverc.synth.style import Style

_ROUNDS, _WORK = 12, 50_000


def propagate(network: Network, required: list[int], style: Style) -> tuple[Network, list[int]]:
    required = conjuncts(network, required)
    for _ in range(min(_ROUNDS, 1 + _WORK // len(network))):
        nodes = network.cone(required)
        facts = {literal >> 1: literal & 1 ^ 1 for literal in required}
        if facts.keys().isdisjoint(fanouts(network, nodes, ())):
            break
        simpler = Network(len(network.inputs))
        image, seen = {0: FALSE}, {0: FALSE}
        for node in nodes:
            simpler.line = network.lines[node]
            if network.kinds[node] is Kind.INPUT:
                image[node] = simpler.inputs[network.data[node]]
            else:
                fanins = [seen[x >> 1] ^ x & 1 for x in network.fanins[node]]
                image[node] = simpler.rebuild(network, node, fanins)
            seen[node] = facts.get(node, image[node])
        network, required = simpler, conjuncts(simpler, [image[x >> 1] ^ x & 1 for x in required])
    return network, required
