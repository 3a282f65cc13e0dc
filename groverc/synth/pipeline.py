"""The stages of synthesis, in order: graph, network, netlist. The winning candidate is lowered to gates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from groverc.activity import activity
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Sandwich
from groverc.circuit.peephole import cancel_copies, without_idle_wires
from groverc.circuit.schedule import reorder_for_depth
from groverc.logic.graph import Graph, Kind
from groverc.synth.allocate import Cutter, Placement, Segments, allocate
from groverc.synth.candidate import Candidate
from groverc.synth.constructions import construct
from groverc.synth.network import Network
from groverc.synth.options import Options
from groverc.synth.passes import AND_PASSES, CONDITION_PASSES, GRAPH_PASSES
from groverc.synth.passes.rewrite import and_count
from groverc.synth.strategies.choose import try_strategies
from groverc.synth.strategies.survey import Drafts
from groverc.synth.strategies.table import SMALL
from groverc.synth.style import Style


def candidates(graph: Graph, roots: Sequence[int], middle: Middle, options: Options) -> list[Candidate]:
    """The graph is simplified once. Each strategy then takes it to a network and a netlist in its own way."""
    style = Style(options.gates, as_written=options.method == "literal")
    versions = [(graph, roots)] if style.as_written else simplify(graph, roots)
    return try_strategies(Drafts(versions, style, middle, to_network, to_netlist), options)


def simplify(graph: Graph, roots: Sequence[int]) -> list[tuple[Graph, Sequence[int]]]:
    """The versions of the graph that are worth trying, the most promising first."""
    for run_pass in GRAPH_PASSES:
        graph, roots = run_pass(graph, roots)
    before = simpler = graph, roots
    for run_pass in AND_PASSES:
        simpler = run_pass(*simpler)
    if and_count(*simpler) >= and_count(*before):
        return [before]
    return [simpler, before] if len(graph) < SMALL else [simpler]


def to_network(graph: Graph, roots: Sequence[int], style: Style) -> tuple[Network, list[int]]:
    network, outputs = construct(graph, roots, style)
    if len(outputs) != 1 or style.as_written:
        return network, outputs
    # An OR is the negation of an AND of conditions.
    negated = outputs[0] & 1 if network.kinds[outputs[0] >> 1] is Kind.AND else 0
    conditions = [outputs[0] ^ negated]
    for run_pass in CONDITION_PASSES:
        network, conditions = run_pass(network, conditions, style)
    return network, [network.all_(conditions) ^ negated]


@activity("placing the logic on qubits")
def to_netlist(
    network: Network,
    roots: Sequence[int],
    style: Style,
    middle: Middle,
    placement: Placement,
    segments: Segments,
) -> tuple[Sandwich, Callable[[], Cutter]]:
    netlist, cutter = allocate(network, roots, style, middle, placement, segments)
    steps = cancel_copies(netlist.compute)
    if placement.spend == "wires":
        steps = reorder_for_depth(steps)
    return without_idle_wires(replace(netlist, compute=tuple(steps)), netlist.inputs + middle.qubits), cutter
