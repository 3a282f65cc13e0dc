"""Questions about the shape and the function of a graph, which change nothing."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from functools import reduce
from operator import and_, xor
from typing import assert_never

from groverc import truth
from groverc.logic.graph import FALSE, TRUE, Graph, Kind


def conjuncts(graph: Graph, literals: Iterable[int], leaves: Container[int] = ()) -> list[int]:
    """Literals with the same AND, none of which is an AND unless it is a leaf, in their first order."""
    found: dict[int, None] = {}
    opened = set()
    pending = list(literals)[::-1]
    while pending:
        literal = pending.pop()
        if literal & 1 or graph.kinds[literal >> 1] is not Kind.AND or literal >> 1 in leaves:
            found[literal] = None
        elif literal not in opened:
            opened.add(literal)
            pending += graph.fanins[literal >> 1][::-1]
    found.pop(TRUE, None)
    return [FALSE] if FALSE in found or any(literal ^ 1 in found for literal in found) else list(found)


def fanouts(graph: Graph, nodes: Iterable[int], roots: Iterable[int]) -> dict[int, int]:
    """How often the nodes and the roots read each node."""
    counts: dict[int, int] = {}
    for literals in (roots, *(graph.fanins[node] for node in nodes)):
        for literal in literals:
            counts[literal >> 1] = counts.get(literal >> 1, 0) + 1
    return counts


def factors(graph: Graph, node: int, readers: dict[int, int]) -> list[int]:
    """The operands of an AND, through the inner ANDs that nothing else reads."""
    found, pending = set(), list(graph.fanins[node])
    while pending:
        literal = pending.pop()
        if not literal & 1 and graph.kinds[literal >> 1] is Kind.AND and readers[literal >> 1] == 1:
            pending += graph.fanins[literal >> 1]
        else:
            found.add(literal)
    return sorted(found)


def truth_tables(graph: Graph, roots: Sequence[int], leaves: Sequence[int]) -> list[int] | None:
    """The roots as functions of the nodes `leaves`, which every path reaches; None if they read a macro."""
    everything = truth.ones(len(leaves))
    given = dict(zip(leaves, truth.variables(len(leaves)), strict=True))
    tables, totals = {0: 0, **given}, dict[int, list[int]]()
    for node in graph.cone(roots, given):
        if node in given:
            continue
        fanins, data = graph.fanins[node], graph.data[node]
        operands = [tables[x >> 1] ^ everything if x & 1 else tables[x >> 1] for x in fanins]
        match kind := graph.kinds[node]:
            case Kind.CONSTANT | Kind.INPUT:
                pass
            case Kind.AND | Kind.XOR:
                tables[node] = reduce(and_ if kind is Kind.AND else xor, operands)
            case Kind.MUX:
                tables[node] = operands[0] & operands[1] | ~operands[0] & operands[2]
            case Kind.TABLE:
                terms = truth.set_bits(truth.monomials(data, len(operands)))
                products = (reduce(and_, (operands[j] for j in truth.set_bits(m)), everything) for m in terms)
                tables[node] = reduce(xor, products, 0)
            case Kind.SUM:
                tables[node], totals[node] = 0, truth.add_up(zip(operands, data, strict=True))
            case Kind.BIT:
                bits = totals[fanins[0] >> 1]
                tables[node] = bits[data] if data < len(bits) else 0
            case Kind.EQUAL | Kind.AT_LEAST:
                above, equal = truth.compare(totals[fanins[0] >> 1], data, everything)
                tables[node] = equal if kind is Kind.EQUAL else above | equal
            case Kind.MACRO | Kind.OUTPUT:
                return None
            case _:
                assert_never(kind)
    return [tables[x >> 1] ^ everything * (x & 1) for x in roots]
