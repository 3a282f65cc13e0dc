"""Narrow circuits for large logic, where a placement takes too long to offer every width.

These aim at one budget, so a larger budget may by bad luck get a slightly costlier circuit.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from groverc.logic.graph import Kind
from groverc.logic.structure import conjuncts
from groverc.synth.allocate import clusters
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.attempts import attempts
from groverc.synth.strategies.draft import Attempt
from groverc.synth.strategies.survey import Survey
from groverc.synth.strategies.table import LARGE

_RETRIES = 4
_LAST_WIRES = 2
"""For joining the conditions."""


def aimed(survey: Survey, natural: int, budget: int | None) -> list[Candidate]:
    """For a budget under the `natural` width; with none, as narrow as can be."""
    is_huge, is_tight = survey.size > LARGE, 2 * (budget or natural) < natural
    # Near the natural width of huge logic, uncomputing a little is cheaper, and quicker to find.
    blocks_first = not is_huge or is_tight or budget is None
    found = blocks(survey, budget) if blocks_first else []
    if is_tight and any(map(runs_in_place, found)):
        return found
    if survey.erases and budget is not None:
        found += _all_squeezed(survey, budget)
    if not (survey.erases and is_huge and _any_fits(found, budget)):
        found += _all_squeezed(replace(survey, erases=False), budget)
    if not blocks_first and not _any_fits(found, budget):
        found += blocks(survey, budget)
    return found


def _any_fits(candidates: Sequence[Candidate], budget: int | None) -> bool:
    return budget is not None and any(candidate.width <= budget for candidate in candidates)


def blocks(survey: Survey, budget: int | None) -> list[Candidate]:
    """The narrowest circuit of blocks; and under a budget, one that spends the wires that are left."""
    found = []
    for attempt in attempts("blocks", survey):
        if narrowest := attempt.try_in_place():
            found.append(narrowest)
            spare = (budget or 0) - narrowest.width
            if spare > 0 and Kind.MACRO in attempt.draft.network.kinds:
                found += filter(None, [attempt.but(spare=spare).try_in_place()])
    if survey.erases and budget is not None and found and not _any_fits(found, budget):
        # ANDs that a measurement can undo need more scratch.
        found += blocks(replace(survey, erases=False), budget)
    return found


def runs_in_place(candidate: Candidate) -> bool:
    """Whether it is one long computation that soon stops taking new wires, which is hard to beat."""
    (network, roots), netlist = candidate.network, candidate.netlist
    ancillas = netlist.width - netlist.inputs
    results = network.kinds.count(Kind.AND) + network.kinds.count(Kind.OUTPUT)
    first_half = netlist.compute[: len(netlist.compute) // 2]
    half_way = max((step.target + 1 - netlist.inputs for step in first_half), default=0)
    if 4 * ancillas > results or max(half_way, 0) + _LAST_WIRES < 0.9 * ancillas:
        return False
    return len(roots) > 1 or len(clusters(network, conjuncts(network, roots))) == 1


def _all_squeezed(survey: Survey, budget: int | None) -> list[Candidate]:
    found: list[Candidate] = []
    for attempt in attempts("qubits", survey):
        found += _squeezed(attempt, budget)
        if survey.size > LARGE and _any_fits(found, budget):
            break
    return found


def _squeezed(attempt: Attempt, budget: int | None) -> Iterator[Candidate]:
    if attempt.draft.groups > 1:
        attempt = attempt.but(nesting=1)
        yield (nested := attempt.place())
        # Conditions that leave nothing behind need no uncomputing, and then there is nothing to search for.
        if attempt.draft.leaves_no_garbage:
            yield (plain := attempt.but(nesting=0).place())
            if plain.width <= (budget or nested.width):
                return
        if budget and nested.width <= budget:
            yield from _keep_most(attempt, budget)
    yield from _cut(
        attempt if attempt.placement.order == "made" else attempt.but(order="depth-first"), budget
    )


def _keep_most(attempt: Attempt, budget: int) -> Iterator[Candidate]:
    """Spare as many conditions from being uncomputed as the budget allows."""
    groups = attempt.draft.groups
    fits, too_many = 1, groups + 1
    while too_many - fits > 1 + groups // 32:
        kept = (fits + too_many) // 2
        yield (candidate := attempt.but(kept=kept).place())
        fits, too_many = (kept, too_many) if candidate.width <= budget else (fits, kept)


def _cut(attempt: Attempt, budget: int | None) -> Iterator[Candidate]:
    yield (candidate := attempt.place())
    cutter = attempt.cutter()
    room = cutter.uncut
    # The cutter only estimates the width, so the room is corrected by what each try turns out to need.
    for _ in range(_RETRIES if budget else 0):
        room -= candidate.width - (budget or 0)
        if room >= cutter.uncut or not (segments := cutter.segments(room)):
            break
        yield (candidate := attempt.place(segments))
        if candidate.width <= (budget or 0):
            break
    if candidate.width > (budget or 0) and (segments := cutter.segments(cutter.least_room())):
        yield attempt.place(segments)
