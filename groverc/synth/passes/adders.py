"""Find additions that are written out as carry chains, and make sums of them again."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.logic.graph import Graph, Kind
from groverc.logic.transfer import Total, Transfer

Column = tuple[int, list[int]]
"""The literal of the carry into a column, and the column's other bits."""


def recover_adders(graph: Graph, roots: Sequence[int]) -> tuple[Graph, Sequence[int]]:
    nodes = graph.cone(roots)
    majorities = {node: votes for node in nodes if (votes := _majority(graph, node))}
    if not majorities:
        return graph, roots
    readers: dict[int, list[int]] = {}
    for node in nodes:
        for literal in graph.fanins[node]:
            readers.setdefault(literal >> 1, []).append(node)
    # A node is the XOR of a bit of a sum and some literals.
    replaced: dict[int, tuple[int, int, list[int]]] = {}
    sums: list[list[tuple[int, int]]] = []
    for last in reversed(majorities):
        if last not in replaced and (found := _adder(graph, last, majorities, readers)):
            terms, parts = found
            if max(terms)[0] >> 1 < min(parts) and replaced.keys().isdisjoint(parts):
                replaced |= {node: (len(sums), *part) for node, part in parts.items()}
                sums.append(terms)
    if not sums:
        return graph, roots
    transfer = Transfer(graph)
    totals: dict[int, Total] = {}
    for node in nodes:
        if node not in replaced:
            transfer.copy(node)
            continue
        index, position, others = replaced[node]
        transfer.graph.line = graph.lines[node]
        if index not in totals:
            literals, weights = zip(*sums[index], strict=True)
            totals[index] = Total(transfer.graph, zip(transfer.literals(literals), weights, strict=True))
        bit = totals[index].read(Kind.BIT, position)
        transfer.image[node] = transfer.graph.parity([bit, *transfer.literals(others)])
    return transfer.graph, transfer.literals(roots)


def _majority(graph: Graph, node: int) -> tuple[int, ...] | None:
    """The three votes, if the node is `c if a ^ b else a`."""
    if graph.kinds[node] is Kind.MUX:
        select, if_true, if_false = graph.fanins[node]
        pair = graph.fanins[select >> 1]
        if graph.kinds[select >> 1] is Kind.XOR and len(pair) == 2:
            for a, c, same in ((if_false, if_true, 0), (if_true, if_false, 1)):
                if a & ~1 in pair:
                    return a, sum(pair) - (a & ~1) ^ a & 1 ^ same, c
    return None


def _adder(
    graph: Graph, last: int, majorities: dict[int, tuple[int, ...]], readers: dict[int, list[int]]
) -> tuple[list[tuple[int, int]], dict[int, tuple[int, list[int]]]] | None:
    """The terms of the sum with this last carry, and for each node that it replaces, a bit and literals."""
    columns: list[Column] = [(2 * last, _top_column(graph, last, readers))]
    while (carry := columns[-1][0]) >> 1 in majorities:
        # The carry from below is the newest vote. Negating all votes negates their majority.
        *bits, below = sorted(vote ^ carry & 1 for vote in majorities[carry >> 1])
        columns.append((below, bits))
    if graph.kinds[carry >> 1] is not Kind.AND or len(graph.fanins[carry >> 1]) != 2:
        return None
    # The lowest carry is an AND. If it has come out negated, so has the whole chain.
    flip, lowest = carry & 1, graph.fanins[carry >> 1]
    terms = [(literal, 1) for literal in lowest]
    parts: dict[int, tuple[int, list[int]]] = {}
    for position, (carry, bits) in enumerate(reversed(columns), 1):
        terms += [(literal ^ flip, 1 << position) for literal in bits]
        parts[carry >> 1] = position, [literal ^ flip for literal in (*bits, carry & 1)]
    pair = tuple(literal & ~1 for literal in lowest)
    for node in readers[pair[0] >> 1]:
        if graph.kinds[node] is Kind.XOR and graph.fanins[node] == pair:
            parts[node] = 0, [sum(lowest) & 1]
    return terms, parts


def _top_column(graph: Graph, last: int, readers: dict[int, list[int]]) -> list[int]:
    """What the last carry is XORed with. Whatever is taken for it, the sum stays right."""
    (reader, *others) = readers.get(last, [last])
    if others or graph.kinds[reader] is not Kind.XOR:
        return []
    bits: list[int] = []
    for literal in graph.fanins[reader]:
        if literal >> 1 != last:
            is_half_sum = graph.kinds[literal >> 1] is Kind.XOR and len(readers[literal >> 1]) == 1
            bits += graph.fanins[literal >> 1] if is_half_sum else [literal]
    return bits
