"""From a graph to a network: each sum and table goes to the construction that offers it cheapest."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import assert_never

from groverc.circuit.netlist import Routine
from groverc.logic.graph import FALSE, Graph, Kind
from groverc.synth.allocate.in_place import clean_routine
from groverc.synth.constructions import (
    carry_save,
    counter,
    field_inversion,
    lookup,
    prefix_adder,
    ripple_adder,
    separate_outputs,
    split_table,
)
from groverc.synth.constructions.parts import Construction, Offer, Part, Sum, Table
from groverc.synth.cost_model import STEP_LIMIT, logic_price
from groverc.synth.network import Network
from groverc.synth.style import Style
from groverc.synth.two_input import two_input_form

CONSTRUCTIONS: tuple[Construction, ...] = (
    carry_save.offers,
    prefix_adder.offers,
    counter.offers,
    ripple_adder.offers,
    separate_outputs.offers,
    split_table.offers,
    field_inversion.offers,
)


def construct(graph: Graph, roots: Sequence[int], style: Style) -> tuple[Network, list[int]]:
    network = Network(len(graph.inputs))
    nodes = graph.cone(roots)
    readers: dict[int, list[int]] = {}
    tables: dict[tuple[int, ...], list[int]] = {}
    for node in nodes:
        if graph.kinds[node] in (Kind.BIT, Kind.EQUAL, Kind.AT_LEAST):
            readers.setdefault(graph.fanins[node][0] >> 1, []).append(node)
        elif graph.kinds[node] is Kind.TABLE:
            tables.setdefault(graph.fanins[node], []).append(node)
    image = {0: FALSE}
    for node in nodes:
        if node in image:
            continue
        network.line = graph.lines[node]
        operands = [image[literal >> 1] ^ literal & 1 for literal in graph.fanins[node]]
        part: Part
        match kind := graph.kinds[node]:
            case Kind.AND | Kind.XOR | Kind.MUX | Kind.MACRO | Kind.OUTPUT:
                image[node] = network.rebuild(graph, node, operands)
            case Kind.INPUT:
                image[node] = network.inputs[graph.data[node]]
            case Kind.TABLE:
                outputs = tables[graph.fanins[node]]
                earlier, outputs = [x for x in outputs if x in image], [x for x in outputs if x not in image]
                part = Table(len(operands), tuple(graph.data[x] for x in outputs))
                found = lookup.permutation_at(graph, node, earlier) if style.in_place else None
                if found and all(literal >> 1 in image for literal in found[1]):
                    outputs, address, part = found
                    operands = [image[literal >> 1] for literal in address]
                image.update(zip(outputs, _build(network, part, operands, style), strict=True))
            case Kind.SUM:
                part = Sum(graph.data[node], tuple((graph.kinds[x], graph.data[x]) for x in readers[node]))
                image.update(zip(readers[node], _build(network, part, operands, style), strict=True))
            case Kind.CONSTANT | Kind.BIT | Kind.EQUAL | Kind.AT_LEAST:
                raise AssertionError("these have their image before their turn")
            case _:
                assert_never(kind)
    return network, [image[root >> 1] ^ root & 1 for root in roots]


def permutation(style: Style, network: Network, images: Sequence[int], operands: Sequence[int]) -> list[int]:
    """For a permutation that was written as logic."""
    return _build(network, lookup.table_of(images, len(operands)), operands, style)


def _build(network: Network, part: Part, operands: Sequence[int], style: Style) -> list[int]:
    if style.in_place and isinstance(part, Table) and lookup.is_a_block(part):
        return lookup.look_up(network, part, operands, _erasing_clean if style.erases else _narrowest_clean)
    offers = _offers(part, style)
    if len(offers) == 1 and isinstance(part, Sum):
        # Built where it stands, a sum can look into its terms.
        return offers[0](network, operands)
    return network.embed(*_cheapest(offers, len(operands), style.gates), operands)


def _offers(part: Part, style: Style) -> tuple[Offer, ...]:
    return tuple(offer for construction in CONSTRUCTIONS for offer in construction(part, style))


def _narrowest_clean(table: Table) -> Routine:
    """Logic with a few more ANDs and fewer XORs can have fewer values alive at a time."""
    gate_sets = ["toffoli", "clifford+t"] if table.address_bits <= STEP_LIMIT else ["toffoli"]
    found = [_cheapest(_offers(table, Style(gates)), table.address_bits, gates) for gates in gate_sets]
    routines = [
        clean_routine(*two_input_form(network, roots), erases=False)
        for network, roots in found
        if Kind.TABLE not in network.kinds
    ]
    return min(routines, key=lambda routine: (routine.scratch, routine.toffolis))


def _erasing_clean(table: Table) -> Routine:
    logic = _cheapest(_offers(table, Style("toffoli")), table.address_bits, "toffoli")
    return clean_routine(*two_input_form(*logic), erases=True)


@lru_cache(maxsize=16)
def _cheapest(offers: tuple[Offer, ...], operands: int, gates: str) -> tuple[Network, list[int]]:
    """Each offer is tried on inputs of its own. A table is often read many times."""
    networks = [Network(operands) for _ in offers]
    trials = [(trial, offer(trial, trial.inputs)) for trial, offer in zip(networks, offers, strict=True)]
    return min(trials, key=lambda trial: logic_price(trial[0], trial[0].cone(trial[1]), gates))
