"""Try the strategies that suit the objective and the qubit budget, and keep the best circuit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from groverc.logic.graph import Kind
from groverc.logic.structure import conjuncts
from groverc.synth.allocate import Placement, clusters
from groverc.synth.allocate.in_place import NotInPlaceError
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.draft import Draft
from groverc.synth.strategies.offers import Request
from groverc.synth.strategies.squeeze import squeezed
from groverc.synth.strategies.survey import Survey
from groverc.synth.strategies.table import LARGE, SMALL, STRATEGIES

_LAST_WIRES = 2
"""For joining the conditions."""


def try_strategies(request: Request) -> list[Candidate]:
    drafts, options = request.drafts, request.options
    objective, budget = options.optimize, options.max_qubits
    erases = objective == "t" and options.gates != "toffoli"
    blocks: list[Candidate] | None = None
    if objective == "qubits" and (graph_size := drafts.given[0].size) > SMALL:
        blocks = _blocks(Survey(drafts, graph_size, erases=False), None)
        if any(map(_runs_in_place, blocks)):
            return blocks
    size = len(drafts.draft(replace(drafts.style, gates="toffoli") if erases else drafts.style).network)
    erasing, unitary = Survey(drafts, size, erases=True), Survey(drafts, size, erases=False)
    # The default has to be quick. The others choose from one list, so that none beats another.
    everything = objective != "cx" and size <= SMALL
    found: list[Candidate] = []
    if erases:
        found += _placed("t", erasing)
    if everything or not erases:
        found += _placed("cx", unitary)
    if everything or objective == "depth":
        found += _placed("depth", unitary)
    natural = min(found, key=lambda candidate: candidate.score(objective)).width
    too_wide = budget is not None and natural > budget
    if everything or objective == "qubits" or too_wide:
        # Near the natural width of large logic, uncomputing a little is cheaper, and quicker to find.
        is_tight = size > SMALL and 2 * (budget or natural) < natural
        if blocks is None and (size <= LARGE or is_tight or objective == "qubits"):
            blocks = _blocks(erasing if erases else unitary, budget if too_wide else None)
        found += blocks or []
        if is_tight and any(map(_runs_in_place, blocks or [])):
            return found
        if too_wide and erases:
            found += _squeezed(erasing, budget)
        if not (erases and size > LARGE and _any_fits(found, budget)):
            found += _squeezed(unitary, budget)
        if blocks is None and not _any_fits(found, budget):
            found += _blocks(erasing if erases else unitary, budget)
    return [candidate for candidate in dict.fromkeys(found) if candidate.keeps_to_gate_set]


def _any_fits(candidates: Sequence[Candidate], budget: int | None) -> bool:
    return budget is not None and any(candidate.width <= budget for candidate in candidates)


def _attempts(objective: str, survey: Survey) -> Iterator[tuple[str, Draft, Placement]]:
    drafts, tried = survey.drafts, set()
    for strategy in STRATEGIES[objective]:
        if survey.size not in strategy.sizes or not strategy.when(survey):
            continue
        gates = "toffoli" if strategy.style.gates == "toffoli" else survey.gates
        style = replace(strategy.style, gates=gates, as_written=drafts.style.as_written)
        if style.in_place:
            style = replace(style, erases=survey.erases)
        placement = replace(strategy.placement, erases=survey.erases)
        chosen = [drafts.draft(style)] if strategy.networks == "first" else drafts.promising(style)
        if len(chosen) > 1 and (strategy.networks == "cheapest" or len(chosen[0].network) > LARGE):
            chosen = [min(chosen, key=lambda draft: draft.price)]
        for draft in chosen:
            if (draft, placement) not in tried:
                tried.add((draft, placement))
                yield strategy.name, draft, placement


def _placed(objective: str, survey: Survey) -> list[Candidate]:
    return [draft.place(name, placement) for name, draft, placement in _attempts(objective, survey)]


def _blocks(survey: Survey, budget: int | None) -> list[Candidate]:
    """The narrowest circuit of blocks; and under a budget, one that spends the wires that are left."""
    found = []
    for name, draft, placement in _attempts("blocks", survey):
        with suppress(NotInPlaceError):
            found.append(narrowest := draft.place(name, placement))
            if budget is not None and budget > narrowest.width and Kind.MACRO in draft.network.kinds:
                found.append(draft.place(name, replace(placement, spare=budget - narrowest.width)))
    if survey.erases and budget is not None and found and not _any_fits(found, budget):
        # ANDs that a measurement can undo need more scratch.
        found += _blocks(replace(survey, erases=False), budget)
    return found


def _runs_in_place(candidate: Candidate) -> bool:
    """Whether it is one long computation that soon stops taking new wires, which is hard to beat."""
    (network, roots), netlist = candidate.network, candidate.netlist
    ancillas = netlist.width - netlist.inputs
    results = network.kinds.count(Kind.AND) + network.kinds.count(Kind.OUTPUT)
    first_half = netlist.compute[: len(netlist.compute) // 2]
    half_way = max((step.target + 1 - netlist.inputs for step in first_half), default=0)
    if 4 * ancillas > results or max(half_way, 0) + _LAST_WIRES < 0.9 * ancillas:
        return False
    return len(roots) > 1 or len(clusters(network, conjuncts(network, roots))) == 1


def _squeezed(survey: Survey, budget: int | None) -> list[Candidate]:
    found: list[Candidate] = []
    for name, draft, placement in _attempts("qubits", survey):
        found += squeezed(draft, name, placement, budget, thorough=survey.size <= SMALL)
        if survey.size > LARGE and _any_fits(found, budget):
            break
    return found
