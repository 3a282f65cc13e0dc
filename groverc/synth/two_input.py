"""The form that allocation in place takes: ANDs of two operands, macros, and XORs that are opened up."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import assert_never

from groverc.logic.graph import FALSE, Kind
from groverc.logic.structure import fanouts
from groverc.synth.network import Network

_MOST_SHARED_TERMS = 40


def two_input_form(network: Network, roots: Sequence[int]) -> tuple[Network, list[int]]:
    """An XOR that only XORs read joins them, so that each result meets the values that it may land on."""
    network, roots = _without_wide_gates(network, roots)
    kinds, nodes = network.kinds, network.cone(roots)
    readers = fanouts(network, nodes, roots)
    kept = fanouts(network, (node for node in nodes if kinds[node] is not Kind.XOR), roots)
    new = Network(len(network.inputs))
    # The terms of each node in the new network, with TRUE for a negation.
    terms: dict[int, set[int]] = {0: set()}
    results: set[int] = set()
    """The nodes that are XORs of nothing but results of ANDs and macros."""

    def literal(old: int) -> int:
        return new.parity(terms[old >> 1]) ^ old & 1

    for node in nodes:
        new.line, fanins = network.lines[node], network.fanins[node]
        if kinds[node] is Kind.INPUT:
            terms[node] = {new.inputs[network.data[node]]}
            continue
        if kinds[node] is Kind.XOR:
            terms[node] = total = set[int]()
            for fanin in fanins:
                total ^= terms[fanin >> 1]
            if len(total) <= _MOST_SHARED_TERMS and all(fanin >> 1 in results for fanin in fanins):
                results.add(node)
            if node not in kept and (readers[node] == 1 or node in results):
                continue
            made = new.parity(total)
        else:
            made = new.rebuild(network, node, [literal(fanin) for fanin in fanins])
        terms[node] = {made & ~1, made & 1} - {FALSE}
        if kinds[node] is Kind.XOR:
            results.discard(node)
        else:
            results.add(node)
    return new, [literal(root) for root in roots]


def _without_wide_gates(network: Network, roots: Sequence[int]) -> tuple[Network, list[int]]:
    nodes = network.cone(roots)
    kinds, fanins = network.kinds, network.fanins
    if not any(kinds[x] is Kind.MUX or (kinds[x] is Kind.AND and len(fanins[x]) > 2) for x in nodes):
        return network, list(roots)
    new, image = Network(len(network.inputs)), {0: FALSE}
    for node in nodes:
        new.line = network.lines[node]
        operands = [image[x >> 1] ^ x & 1 for x in fanins[node]]
        match kind := kinds[node]:
            case Kind.INPUT:
                image[node] = new.inputs[network.data[node]]
            case Kind.AND:
                image[node] = reduce(new.and_, operands)
            case Kind.MUX:
                select, high, low = operands
                image[node] = new.xor(low, new.and_(select, new.xor(high, low)))
            case Kind.XOR | Kind.MACRO | Kind.OUTPUT:
                image[node] = new.rebuild(network, node, operands)
            case Kind.CONSTANT | Kind.TABLE | Kind.SUM | Kind.BIT | Kind.EQUAL | Kind.AT_LEAST:
                raise AssertionError("a network of Toffolis has none of these")
            case _:
                assert_never(kind)
    return new, [image[root >> 1] ^ root & 1 for root in roots]
