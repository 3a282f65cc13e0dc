"""From an edited workspace back to a graph."""

from __future__ import annotations

from groverc.logic.graph import Graph
from groverc.logic.transfer import Transfer
from groverc.synth.passes.rewrite.workspace import ALIAS, AND_GATE, OPAQUE, XOR_GATE, Workspace


def export(workspace: Workspace, *, in_order: bool = False) -> tuple[Graph, list[int]]:
    """Chains of ANDs, or of XORs, that come from one line and have one reader become one node."""
    source, kinds, fanins, lines = workspace.source, workspace.kinds, workspace.fanins, workspace.lines
    transfer = Transfer(source)
    graph, image = transfer.graph, transfer.image
    chains: dict[int, list[int]] = {}
    # In the program's order values die early. Otherwise the newest logic follows what it reads.
    original = sorted(node for node in workspace.order() if node < workspace.top) if in_order else []
    for node in workspace.order(original):
        kind = kinds[node]
        if kind == OPAQUE:
            transfer.copy(node, fanins[node])
            continue
        graph.line = lines[node]
        if kind not in (AND_GATE, XOR_GATE):
            operands = transfer.literals(fanins[node])
            image[node] = operands[0] if kind == ALIAS else graph.mux(*operands)
            continue
        operands = []
        for literal in fanins[node]:
            chain = chains.pop(literal >> 1, None)
            if chain is None:
                operands.append(image[literal >> 1] ^ literal & 1)
            else:
                chain[0] ^= literal & 1
                if len(chain) > len(operands):
                    operands, chain = chain, operands
                operands += chain
        if _continues(workspace, node):
            chains[node] = operands
        else:
            image[node] = graph.all_(operands) if kind == AND_GATE else graph.parity(operands)
    # The limit comes last: a graph that was accepted must not fail for a few more XORs.
    graph.line, graph.max_nodes = source.line, source.max_nodes
    return graph, transfer.literals(fanins[workspace.top])


def _continues(workspace: Workspace, node: int) -> bool:
    reader, *others = workspace.fanouts[node]
    kind = workspace.kinds[node]
    return (
        not others
        and workspace.kinds[reader] == kind
        and workspace.lines[reader] == workspace.lines[node]
        and (kind == XOR_GATE or 2 * node in workspace.fanins[reader])
    )
