"""The circuits that truth tables lead to: logic for the usual strategies, and marks alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from groverc import truth
from groverc.errors import LimitError
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.structure import truth_tables
from groverc.synth.constructions import construct
from groverc.synth.constructions.decompose import build_tree, decompose
from groverc.synth.marks_alone import mark_offers
from groverc.synth.network import Network
from groverc.synth.pipeline import request_for
from groverc.synth.sources import offers
from groverc.synth.strategies.offers import Offer, Offers, Request
from groverc.synth.style import Style
from groverc.synth.table_method.classes import by_classes
from groverc.synth.table_method.esop import esop

MAX_TABLE_BITS = 20
MAX_TABLE_NODES = 100_000
_QUICK_BITS = 10
"""Up to here marks alone are tried even where width does not matter."""
WALK_BITS = 16
"""Up to here any table can be marked by a walk through its Walsh spectrum, in 2^n CX."""
_MOST_CUBES = 4096


def table_offers(request: Request) -> Offers:
    graph, roots, middle, options = request.graph, request.roots, request.middle, request.options
    count = len(graph.inputs)
    if count > MAX_TABLE_BITS:
        raise LimitError(
            f"the table method takes at most {MAX_TABLE_BITS} input bits, and this problem has {count}",
            hint="leave out --method table: synthesis has no such limit",
        )
    network, outputs = construct(graph, roots, Style("toffoli"))
    tables = truth_tables(network, outputs, [literal >> 1 for literal in network.inputs])
    assert tables is not None
    cubes = Network(count)
    cubes.max_nodes = MAX_TABLE_NODES
    built: dict[tuple[int, int], int] = {}
    versions = [[_factored_cubes(cubes, table, count, built) for table in tables]]
    if count <= truth.MAX_VARIABLES:
        trees = [decompose(table, table ^ truth.ones(count), count) for table in tables]
        versions.append([build_tree(cubes, tree, cubes.inputs) for tree in trees])
    options = replace(options, method="synthesis")
    found = [x for version in versions for x in offers(request_for(cubes, version, middle, options))]
    logic = request_for(cubes, versions[0], middle, options)
    if request.width_matters or count <= _QUICK_BITS:
        found.append(Offer(partial(_marks, logic, tables), count + middle.qubits))
    if options.optimize == "depth" and options.gates == "native" and len(tables) == 1:
        found += by_classes(logic, tables[0])
    return found


def _marks(request: Request, tables: Sequence[int]) -> Iterator[Offer]:
    count = len(request.graph.inputs)
    can_walk = request.options.gates == "native" and request.options.optimize != "t" and count <= WALK_BITS
    marks = []
    for table in tables:
        cubes = esop(table, count, 1 << count if can_walk else _MOST_CUBES)
        if cubes is None:
            return
        marks.append(tuple(cubes))
    narrowest, *wider = mark_offers(request, (), tuple(marks), WALK_BITS + request.middle.controlled)
    # A walk may take fewer gates than there are cubes.
    yield replace(narrowest, cx=0) if count <= _QUICK_BITS else narrowest
    if sum(map(len, marks)) <= _MOST_CUBES:
        yield from wider


def _factored_cubes(network: Network, table: int, count: int, built: dict[tuple[int, int], int]) -> int:
    """An XOR of disjoint cubes, with the literals and tails that they share factored out."""
    if table in (0, truth.ones(count)):
        return TRUE if table else FALSE
    if table & 1:
        return _factored_cubes(network, table ^ truth.ones(count), count, built) ^ 1
    if (table, count) not in built:
        halves = table >> (1 << count - 1), table & truth.ones(count - 1)
        high, low = (_factored_cubes(network, half, count - 1, built) for half in halves)
        built[table, count] = network.mux(network.inputs[count - 1], high, low)
    return built[table, count]
