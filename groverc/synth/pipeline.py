"""The stages of synthesis, in order: graph, network, netlist. The winning candidate is lowered to gates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from groverc import truth
from groverc.activity import activity
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Routine, Sandwich
from groverc.circuit.peephole import cancel_copies, without_idle_wires
from groverc.circuit.schedule import reorder_for_depth
from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import conjuncts
from groverc.synth.allocate import Cutter, Placement, Segments, allocate
from groverc.synth.allocate.in_place import allocate_in_place, in_place_routine
from groverc.synth.constructions import construct, permutation
from groverc.synth.network import Network
from groverc.synth.options import Options
from groverc.synth.passes import AND_PASSES, BLOCK_PASSES, CONDITION_PASSES, GRAPH_PASSES
from groverc.synth.passes.permutations import replace_permutations
from groverc.synth.passes.products import factor_products, is_about_as_cheap
from groverc.synth.passes.rewrite import and_count
from groverc.synth.strategies.offers import Request
from groverc.synth.strategies.survey import Drafts
from groverc.synth.strategies.table import LARGE, SMALL
from groverc.synth.style import Style
from groverc.synth.two_input import two_input_form


def request_for(graph: Graph, roots: Sequence[int], middle: Middle, options: Options) -> Request:
    """The graph is simplified once. Each strategy then takes it to a network and a netlist in its own way."""
    style = Style(options.gates, as_written=options.method == "literal")
    versions = partial(simplify, graph, roots, counts_ands=options.optimize == "t")
    drafts = Drafts((graph, roots), style, middle, versions, to_network, to_netlist)
    return Request(drafts, options)


def simplify(
    graph: Graph, roots: Sequence[int], style: Style, *, counts_ands: bool = False
) -> list[tuple[Graph, Sequence[int]]]:
    """The versions of the graph that are worth trying, the most promising first."""
    if style.as_written:
        return [(graph, roots)]
    for run_pass in GRAPH_PASSES:
        graph, roots = run_pass(graph, roots)
    if style.in_place:
        return _rewritten(graph, roots, style)
    gates = "toffoli" if counts_ands else style.gates
    factored = factor_products(graph, roots, gates)
    if factored[0] is graph:
        return _rewritten(graph, roots, style)
    # Factored sums need the fewest wires, but sums that share their products can need fewer gates.
    if len(graph) > LARGE and is_about_as_cheap(factored, (graph, roots), gates):
        return _rewritten(*factored, style)
    return [factored, *_rewritten(graph, roots, style)]


def _rewritten(graph: Graph, roots: Sequence[int], style: Style) -> list[tuple[Graph, Sequence[int]]]:
    before = simpler = graph, roots
    for run_pass in BLOCK_PASSES if style.in_place else AND_PASSES:
        simpler = run_pass(*simpler)
    if simpler[0] is graph or and_count(*simpler) >= and_count(*before):
        return [before]
    return [simpler, before] if len(graph) < SMALL else [simpler]


def to_network(graph: Graph, roots: Sequence[int], style: Style) -> tuple[Network, list[int]]:
    network, outputs = construct(graph, roots, style)
    if style.in_place:
        return to_blocks(network, outputs, style)
    if len(outputs) != 1 or style.as_written:
        return network, outputs
    # An OR is the negation of an AND of conditions.
    negated = outputs[0] & 1 if network.kinds[outputs[0] >> 1] is Kind.AND else 0
    conditions = [outputs[0] ^ negated]
    for run_pass in CONDITION_PASSES:
        network, conditions = run_pass(network, conditions, style)
    return network, [network.all_(conditions) ^ negated]


def to_blocks(network: Network, outputs: Sequence[int], style: Style) -> tuple[Network, list[int]]:
    """The form for allocation in place. A predicate's conditions stay a list, to be joined at the end."""
    is_predicate, inputs = len(outputs) == 1, len(network.inputs)
    wanted = conjuncts(network, outputs) if is_predicate else outputs
    most_bits = truth.variable_limit(inputs) if is_predicate else inputs
    network, wanted = replace_permutations(network, wanted, most_bits, partial(permutation, style))
    network, wanted = two_input_form(network, wanted)
    return network, [network.all_(wanted)] if is_predicate else wanted


def to_routine(graph: Graph, roots: Sequence[int]) -> Routine | None:
    """Steps that take the inputs to the roots on the same wires, or None if they would leave garbage."""
    style = Style("toffoli", in_place=True)
    return in_place_routine(*to_network(*simplify(graph, roots, style)[0], style))


@activity("placing the logic on qubits")
def to_netlist(
    network: Network,
    roots: Sequence[int],
    style: Style,
    middle: Middle,
    placement: Placement,
    segments: Segments,
) -> tuple[Sandwich, Callable[[], Cutter] | None]:
    if style.in_place:
        netlist, cutter = allocate_in_place(network, roots, style, middle, placement), None
    else:
        netlist, cutter = allocate(network, roots, style, middle, placement, segments)
    steps = cancel_copies(netlist.compute)
    if placement.spend == "wires" or placement.width:
        steps = reorder_for_depth(steps)
    return without_idle_wires(replace(netlist, compute=tuple(steps)), netlist.inputs + middle.qubits), cutter
