"""From an edited network back to a graph."""

from __future__ import annotations

from groverc.logic.graph import FALSE, Graph, Kind
from groverc.logic.rewrite.network import ALIAS, AND, OPAQUE, XOR, Network
from groverc.logic.transfer import MovedSum


def export(network: Network) -> tuple[Graph, list[int]]:
    """Chains of ANDs, or of XORs, that come from one line and have one reader become one node."""
    source, kinds, fanins, lines = network.source, network.kinds, network.fanins, network.lines
    graph = Graph(len(source.inputs))
    literals = [FALSE] * len(kinds)
    for old, new in zip(source.inputs, graph.inputs, strict=True):
        literals[old >> 1] = new
        graph.lines[new >> 1] = lines[old >> 1]
    chains: dict[int, list[int]] = {}
    sums: dict[int, MovedSum] = {}
    for node in network.order():
        if not fanins[node] and source.kinds[node] is not Kind.SUM:
            continue
        kind = kinds[node]
        graph.line = lines[node]
        if kind in (AND, XOR):
            operands: list[int] = []
            for literal in fanins[node]:
                chain = chains.pop(literal >> 1, None)
                if chain is None:
                    operands.append(literals[literal >> 1] ^ literal & 1)
                else:
                    chain[0] ^= literal & 1
                    if len(chain) > len(operands):
                        operands, chain = chain, operands
                    operands += chain
            if _continues(network, node):
                chains[node] = operands
            elif len(operands) == 2:
                literals[node] = graph.and_(*operands) if kind == AND else graph.xor(*operands)
            else:
                literals[node] = graph.all_(operands) if kind == AND else graph.parity(operands)
            continue
        operands = [literals[literal >> 1] ^ literal & 1 for literal in fanins[node]]
        if kind != OPAQUE:
            literals[node] = operands[0] if kind == ALIAS else graph.mux(*operands)
        elif source.kinds[node] is Kind.SUM:
            sums[node] = MovedSum(graph, zip(operands, source.data[node], strict=True))
        elif source.kinds[node] in (Kind.BIT, Kind.EQUAL, Kind.AT_LEAST):
            literals[node] = sums[fanins[node][0] >> 1].read(source.kinds[node], source.data[node])
        else:
            literals[node] = graph.rebuild(source, node, operands)
    for root in fanins[network.top]:
        if root >> 1 in sums:
            literals[root >> 1] = sums[root >> 1].node(sums[root >> 1].offset)
    # The limit comes last: a graph that was accepted must not fail for a few more XORs.
    graph.line, graph.max_nodes = source.line, source.max_nodes
    return graph, [literals[root >> 1] ^ root & 1 for root in fanins[network.top]]


def _continues(network: Network, node: int) -> bool:
    reader, *others = network.fanouts[node]
    kind = network.kinds[node]
    return (
        not others
        and network.kinds[reader] == kind
        and network.lines[reader] == network.lines[node]
        and (kind == XOR or 2 * node in network.fanins[reader])
    )
