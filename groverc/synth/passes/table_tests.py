"""Fold a comparison with an entry of a user's table into the table, which then gives one bit."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.logic.graph import Graph
from groverc.logic.transfer import Transfer


def fold_table_tests(graph: Graph, roots: Sequence[int]) -> tuple[Graph, Sequence[int]]:
    if not graph.table_tests:
        return graph, roots
    addresses = [literal for address, _ in graph.table_tests.values() for literal in address]
    transfer = Transfer(graph)
    for node in graph.cone([*roots, *addresses]):
        address, rows = graph.table_tests.get(node, ((), 0))
        # A test that came to a node older than its own address is as plain as it can be.
        if address and max(address) >> 1 < node:
            transfer.graph.line = graph.lines[node]
            transfer.image[node] = transfer.graph.table(transfer.literals(address), rows)
        else:
            transfer.copy(node)
    return transfer.graph, transfer.literals(roots)
