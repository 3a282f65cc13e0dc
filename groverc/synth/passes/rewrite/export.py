"""From an edited workspace back to a graph."""

from __future__ import annotations

from groverc.logic.graph import FALSE, Graph, Kind
from groverc.logic.transfer import MovedSum
from groverc.synth.passes.rewrite.workspace import ALIAS, AND_GATE, OPAQUE, XOR_GATE, Workspace


def export(workspace: Workspace) -> tuple[Graph, list[int]]:
    """Chains of ANDs, or of XORs, that come from one line and have one reader become one node."""
    source, kinds, fanins, lines = workspace.source, workspace.kinds, workspace.fanins, workspace.lines
    graph = Graph(len(source.inputs))
    literals = [FALSE] * len(kinds)
    for old, new in zip(source.inputs, graph.inputs, strict=True):
        literals[old >> 1] = new
        graph.lines[new >> 1] = lines[old >> 1]
    chains: dict[int, list[int]] = {}
    sums: dict[int, MovedSum] = {}
    for node in workspace.order():
        if not fanins[node] and source.kinds[node] is not Kind.SUM:
            continue
        kind = kinds[node]
        graph.line = lines[node]
        if kind in (AND_GATE, XOR_GATE):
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
            if _continues(workspace, node):
                chains[node] = operands
            elif len(operands) == 2:
                literals[node] = graph.and_(*operands) if kind == AND_GATE else graph.xor(*operands)
            else:
                literals[node] = graph.all_(operands) if kind == AND_GATE else graph.parity(operands)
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
    for root in fanins[workspace.top]:
        if root >> 1 in sums:
            literals[root >> 1] = sums[root >> 1].node(sums[root >> 1].offset)
    # The limit comes last: a graph that was accepted must not fail for a few more XORs.
    graph.line, graph.max_nodes = source.line, source.max_nodes
    return graph, [literals[root >> 1] ^ root & 1 for root in fanins[workspace.top]]


def _continues(workspace: Workspace, node: int) -> bool:
    reader, *others = workspace.fanouts[node]
    kind = workspace.kinds[node]
    return (
        not others
        and workspace.kinds[reader] == kind
        and workspace.lines[reader] == workspace.lines[node]
        and (kind == XOR_GATE or 2 * node in workspace.fanins[reader])
    )
