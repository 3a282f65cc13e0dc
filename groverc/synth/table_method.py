"""`--method table`: an oracle from the predicate's truth table. Building it solves the problem."""

from __future__ import annotations

from dataclasses import replace

from groverc import truth
from groverc.circuit.lower import Lowering
from groverc.circuit.netlist import Sandwich
from groverc.errors import LimitError
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.structure import truth_tables
from groverc.synth.candidate import Candidate
from groverc.synth.constructions import construct
from groverc.synth.constructions.decompose import build_tree, decompose
from groverc.synth.network import Network
from groverc.synth.pipeline import request_for
from groverc.synth.sources import offers
from groverc.synth.strategies.offers import Offers, Request
from groverc.synth.style import Style

MAX_TABLE_BITS = 20
MAX_TABLE_NODES = 100_000
_WALSH_BITS = 10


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
    if count <= _WALSH_BITS and options.gates == "native" and middle.takes_xor:
        # Cubes this long are lowered together, as one walk through the Walsh spectrum.
        marks = tuple(
            tuple(
                tuple(2 * j for j in truth.set_bits(m)) for m in truth.set_bits(truth.monomials(table, count))
            )
            for table in tables
        )
        netlist = Sandwich(count, count + middle.qubits, (), marks)
        found.append(Candidate(netlist, middle, Lowering(), "walsh", (cubes, versions[0])))
    return found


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
