"""The oracles that the rest of groverc asks for. Qubits: inputs, then outputs or a control, then ancillas."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from dataclasses import replace

from groverc.activity import activity
from groverc.circuit.cost import Cost
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Step
from groverc.collector import rare_collections
from groverc.logic.graph import Graph
from groverc.synth.candidate import Candidate, Synthesis
from groverc.synth.cost_model import counts_of
from groverc.synth.options import Options
from groverc.synth.pipeline import request_for
from groverc.synth.sources import offers
from groverc.synth.strategies.offers import Offers, built
from groverc.synth.strategies.selection import best_of, frontier
from groverc.synth.table_method import table_offers


@rare_collections()
@activity("simplifying the logic")
def _offers(graph: Graph, roots: Sequence[int], middle: Middle, options: Options) -> Offers:
    source = table_offers if options.method == "table" else offers
    return list(source(request_for(graph, roots, middle, options)))


@rare_collections()
@activity("placing the logic on qubits")
def _best(found: Offers, options: Options) -> Candidate:
    return best_of(found, options)


def _final(candidate: Candidate, options: Options) -> Synthesis:
    return candidate.synthesis.with_runs_merged() if options.optimize == "depth" else candidate.synthesis


@rare_collections()
@activity("lowering to gates")
def _named(candidate: Candidate, name: str, options: Options) -> Synthesis:
    synthesis = _final(candidate, options)
    return replace(synthesis, block=replace(synthesis.block, name=name))


def phase_oracle(
    graph: Graph,
    literal: int,
    options: Options,
    *,
    angle: float = math.pi,
    controlled: bool = False,
    name: str = "oracle",
) -> Synthesis:
    """exp(i angle) on the inputs where the literal is true."""
    middle = Middle(angle=angle, controlled=controlled)
    return _named(_best(_offers(graph, [literal], middle, options), options), name, options)


@rare_collections()
def phase_tradeoff(graph: Graph, literal: int, options: Options) -> list[Cost]:
    """From narrow to wide, the phase oracles that no other beats in both qubits and `options.measure`."""
    options = replace(options, optimize=options.measure, max_qubits=options.max_qubits or sys.maxsize)
    found = _offers(graph, [literal], Middle(), options)
    with activity("weighing qubits against gates"):
        return [_final(candidate, options).cost for candidate in frontier(found, options)]


def value_oracle(
    graph: Graph, literals: Sequence[int], options: Options, *, name: str = "oracle"
) -> Synthesis:
    """XOR each literal onto its output qubit."""
    found = _offers(graph, literals, Middle(outputs=len(literals)), options)
    return _named(_best(found, options), name, options)


def zero_phase(
    bits: int,
    width: int,
    options: Options,
    *,
    angle: float = math.pi,
    controlled: bool = False,
    name: str = "zero_phase",
) -> Synthesis:
    """exp(i angle) where the first `bits` qubits are all 0, for a circuit that has `width` qubits anyway."""
    graph = Graph(bits)
    options = replace(options, method="synthesis")
    middle = Middle(angle=angle, controlled=controlled)
    found = _offers(graph, [graph.all_(literal ^ 1 for literal in graph.inputs)], middle, options)
    best = best_of(found, options)
    if options.optimize == "qubits":
        within = [x for x in built(found) if x.width <= width and x.keeps_to_gate_set]
        within = [x for x in within if not x.counts.rotations] or within
        best = best_of(within, replace(options, optimize="cx")) if within else best
    return _named(best, name, options)


def cost_by_line(synthesis: Synthesis) -> dict[int, tuple[int, int]]:
    """The Toffolis and CXs that each source line causes. Line 0 has the mark and what no line owns."""
    by_line: dict[int, list[Step]] = {}
    for step in synthesis.netlist.compute:
        by_line.setdefault(step.line, []).append(step)
    costs = {line: counts_of(steps, synthesis.lowering)[:2] for line, steps in by_line.items() if line}
    toffolis, cx = (sum(cost[i] for cost in costs.values()) for i in range(2))
    costs[0] = synthesis.cost.toffoli - toffolis, synthesis.cost.cx - cx
    return {line: cost for line, cost in costs.items() if max(cost) > 0}
